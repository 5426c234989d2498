// Finds by text where the uses of a rule can be, and which of its names the repository declares.
import { escapeRegExp } from "../../platform/regexp";
import { needsShape, type Rule } from "../pattern/rule";
import type { Results } from "../semantics/results";
import type { Node } from "../syntax/node";
import { hasToken, isWord, overlap, partsOfName } from "../syntax/tokens";

const LONGEST_LINE = 200;
const LONGEST_TRY = 3000;

const lineAround = (text: string, at: number): string => {
  const near = text.slice(Math.max(0, at - LONGEST_LINE / 2), at + LONGEST_LINE / 2);
  const middle = Math.min(at, LONGEST_LINE / 2);
  return near.slice(near.lastIndexOf("\n", middle) + 1, near.indexOf("\n", middle) + 1 || undefined);
};

/** By text, since it only weighs in the ranking, and a parse of every file that has the name would not pay. */
const declarationOf = (name: string): RegExp =>
  new RegExp(
    String.raw`${escapeRegExp(name)}\b(?<=(?:\b(?:def|func|fn|fun|function|class|const|type|struct|enum|define) (?:\([^)\n]*\) |self\.)?|^(?:[ \t]*(?:public|private|protected|internal|static|async) (?:[\w<>[\],.?]+ ){0,4}|(?:\w+ ){1,3}\*?))${escapeRegExp(name)})`,
    "m",
  );

/** By its line, which only spares a parse: the call is not kept or handed on there, and is no declaration. */
function mayBeDropped(text: string, at: number): boolean {
  const before = text.slice(Math.max(at - LONGEST_LINE, text.lastIndexOf("\n", at) + 1), at);
  const isTaken =
    /^\s*(\/\/|[*#@]|(await|return|yield|void|async|function|func|def|const|let|var|public|private|protected|static|abstract|export)\b|[\w$.,[\] ]+ :?= |[\w$]+: )|([(,]|=>) ?[\w$.]*$|\bconsole\.$/;
  const isInTest = /^\s*(\} else )?if\b/.test(before) && !/\) [\w$.]*$/.test(before);
  const rest = text.slice(at, at + LONGEST_LINE);
  const isDeclared =
    before.trim() === "" && /^(constructor\(|[\w$]+(<[^(]*>)?\(([\w$]+\??: |\): |[^()]*\) \{))/.test(rest);
  const isFollowed = /^[\w$]+\([^()]*\)\s*\.\w/.test(rest);
  return !isTaken.test(before) && !isInTest && !isDeclared && !isFollowed;
}

function mayBeReturned(text: string, at: number): boolean {
  const above = text.slice(Math.max(0, at - LONGEST_TRY), at);
  return /\breturn (?!await\b)[^;]*$/.test(above.slice(-LONGEST_LINE)) && hasToken(above, "try");
}

const mayBeTested = (text: string, at: number): boolean =>
  /\b(if|elif|while)\b|&&|\|\||[!?][ \w]/.test(lineAround(text, at));

const MAY_BE_USED: Record<string, typeof mayBeDropped> = { returned: mayBeReturned, tested: mayBeTested };

export class UseSearch {
  private readonly regex: RegExp;
  /** The words of the fixed line. Lines that share more of them are parsed first. */
  private readonly words: string[];
  private readonly declarations: [string, RegExp][];

  constructor(
    private readonly rule: Rule,
    example: Node,
    private readonly results: () => Results | undefined,
  ) {
    const { anchor, edit, search } = rule;
    const names = [...(isWord(anchor.name) && anchor.sort !== "construct" ? [anchor.name] : []), ...edit.addedNames];
    this.regex = new RegExp(search.regex, "gm");
    this.words = partsOfName(lineAround(example.tree.text, example.start));
    this.declarations = names.map((name) => [name, declarationOf(name)]);
  }

  addDeclared(names: Set<string>, text: string): void {
    for (const [name, declaration] of this.declarations)
      if (!names.has(name) && text.includes(name) && declaration.test(text)) names.add(name);
  }

  *placesIn(key: string, text: string): Generator<{ offset: number; priority: number; isRemote: boolean }> {
    const { rule } = this;
    if (!rule.search.words.some((word) => text.includes(word))) return;
    const results = rule.dropped && this.results();
    const mayBeLost = MAY_BE_USED[rule.example.use ?? ""] ?? mayBeDropped;
    for (const { 0: name, index: offset } of text.matchAll(this.regex)) {
      if (results && !((results.mayGiveOne(name) || name === rule.anchor.name) && mayBeLost(text, offset))) continue;
      const around = text.slice(Math.max(0, offset - LONGEST_LINE), offset + LONGEST_LINE);
      const hasTokens = rule.search.near?.every((token) => hasToken(around, token)) ?? true;
      if (!hasTokens && needsShape(rule)) continue;
      const likeness = overlap(this.words, partsOfName(lineAround(text, offset)));
      const isRemote = results
        ? name !== rule.anchor.name && !results.isWithinReach(name, key, text, text[offset - 1] === ".")
        : !hasTokens;
      yield { offset, isRemote, priority: (likeness + Number(name === rule.anchor.name && hasTokens)) / 2 };
    }
  }
}
