// Lists every use of a rule's anchor, beside the places that are copies of the fixed code.
import { groupBy } from "../../platform/group-by";
import { contains } from "../../platform/positions";
import { escapeRegExp } from "../../platform/regexp";
import { carryOver } from "../evidence/compare";
import type { Use } from "../evidence/differences";
import type { Match, Finder, Hit } from "../evidence/match";
import { useOf } from "../flow/use";
import { fileKey, type FileRef, type Pattern } from "../model";
import { factsOf, type Facts } from "../pattern/facts";
import type { Learnt } from "../pattern/learn-rule";
import type { Probe } from "../pattern/probe";
import { followsResult, hasMistake, isFixed, isFixedLater, kinshipOf, type Rule } from "../pattern/rule";
import { operationAround, operationOf, slotOf, type Operation } from "../semantics/operation";
import type { Repository } from "../semantics/repository";
import { declaredBy } from "../semantics/resolve";
import type { Results } from "../semantics/results";
import type { Node, Tree } from "../syntax/node";
import { isCalledName, isMemberName, statementOf, symbolOf } from "../syntax/roles";
import { overlap, partsOfName } from "../syntax/tokens";
import { isTestPath } from "../workspace/file-kinds";
import type { WordFilter } from "../workspace/word-filter";
import type { CopyFinder } from "./copy-finder";

const LONGEST_LINE = 200;

interface Sought extends Learnt {
  regex: RegExp;
  /** The words of the fixed line. Lines that share more of them are parsed first. */
  words: string[];
}

interface Found {
  node: Node;
  example: Node;
  /** Or why it is known to be fine. */
  use: Use | string;
}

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
    /^\s*(\/\/|[*#@]|(await|return|yield|void|async|function|func|def|const|let|var|defer|go|public|private|protected|static|abstract|export)\b|[\w$.,[\] ]+ :?= |[\w$]+: )|([(,]|=>) ?[\w$.]*$|\bconsole\.$/;
  const isInTest = /^\s*(\} else )?if\b/.test(before) && !/\) [\w$.]*$/.test(before);
  const rest = text.slice(at, at + LONGEST_LINE);
  const isDeclared = before.trim() === "" && /^[\w$]+(<[^(]*>)?\(([\w$]+\??: |\): )/.test(rest);
  const isFollowed = /^[\w$]+\([^()]*\)\s*\.\w/.test(rest);
  return !isTaken.test(before) && !isInTest && !isDeclared && !isFollowed;
}

/** The operation whose own name or token stands at the offset. */
function operationNamedAt(tree: Tree, offset: number): Operation | undefined {
  const leaf = tree.nodeAt({ start: offset, end: offset + 1 });
  if (!leaf.isLeaf || declaredBy(leaf)) return undefined;
  const operation = leaf.named ? operationAround(leaf) : leaf.parent && operationOf(leaf.parent);
  return operation && slotOf(operation, leaf) === undefined ? operation : undefined;
}

const isPartOf = (node: Node, anchor: Node): boolean => node === anchor || operationAround(node)?.node === anchor;

export class RuleFinder implements Finder {
  readonly pattern: Pattern;
  readonly family: string;
  readonly ownNames = new Set<string>();
  private readonly declarations: Map<string, RegExp>;
  private readonly searches: Sought[];

  constructor(
    private readonly copies: CopyFinder,
    private readonly probe: Probe,
    rules: readonly Learnt[],
    private readonly results: () => Results | undefined,
    private readonly repository: () => Repository,
  ) {
    this.pattern = copies.pattern;
    this.family = copies.family;
    const names = rules.flatMap(({ rule }) => [
      ...(rule.anchor.sort === "call" ? [rule.anchor.name] : []),
      ...rule.edit.addedNames,
    ]);
    this.declarations = new Map(names.map((name) => [name, declarationOf(name)]));
    this.searches = rules.map((learnt) => ({
      ...learnt,
      regex: new RegExp(learnt.rule.search.regex, "gm"),
      words: partsOfName(lineAround(learnt.example.tree.text, learnt.example.start)),
    }));
  }

  hits(file: FileRef, text: string, words?: WordFilter): Hit[] {
    const hits = this.copies.hits(file, text, words);
    if (isTestPath(fileKey(file)) && !isTestPath(this.probe.template.path)) return hits;
    for (const [name, declaration] of this.declarations)
      if (!this.ownNames.has(name) && text.includes(name) && declaration.test(text)) this.ownNames.add(name);
    for (const [probe, { rule, regex, words: own }] of this.searches.entries()) {
      if (!rule.search.words.some((word) => text.includes(word))) continue;
      const results = rule.dropped && this.results();
      for (const { 0: name, index: offset } of text.matchAll(regex)) {
        if (results && !((results.mayGiveOne(name) || name === rule.anchor.name) && mayBeDropped(text, offset)))
          continue;
        const priority = (overlap(own, partsOfName(lineAround(text, offset))) + Number(name === rule.anchor.name)) / 2;
        hits.push({ offset, probe, tier: "use", priority });
      }
    }
    return hits;
  }

  matches(file: FileRef, tree: Tree, hits: readonly Hit[]): Match[] {
    const alike = hits.filter(({ tier }) => tier !== "use");
    const copies = this.copies.matches(file, tree, alike);
    const byClaim = new Map(copies.map((match) => [match.claim, match]));
    const byStatement = groupBy(copies, ({ node }) => statementOf(node));
    const others: Match[] = [];
    for (const { node, example, use } of this.usesIn(file, tree, hits)) {
      const neighbours = byStatement.get(statementOf(node))?.filter((copy) => !copy.use) ?? [];
      const holdsFocus = contains(example, this.probe.focus);
      const beside = neighbours.find((copy) => (holdsFocus ? isPartOf(copy.node, node) : contains(copy.node, node)));
      if (typeof use === "string") {
        if (beside) beside.cleared ??= use;
        continue;
      }
      const own = carryOver(this.probe, file, example, node, use.isFixed);
      const copy = byClaim.get(own.claim) ?? beside;
      if (!copy || copy.use) others.push({ ...own, use });
      else if (use.isFixed) Object.assign(copy, { use, isFixed: copy.isFixed === true || isFixedLater(use.rule) });
      else Object.assign(copy, { use }, copy.doubt && { fix: own.fix.bind(own) });
      // A doubtful likeness beside a fixed use is owed to that use's words.
      if (use.isFixed && use.rule.anchor.sort === "call")
        for (const each of neighbours) if (each.doubt && !each.use) each.isFixed = true;
    }
    // Lines that the fix added for the result of a call belong to that call, and not to a line like their neighbour.
    const source = this.searches.find(({ rule }) => rule.remedy === "follow-up")?.rule.anchor.name;
    for (const copy of source ? copies : [])
      if (!copy.use) copy.doubt ??= `it does not follow a call of \`${source ?? ""}\``;
    return [...copies, ...others].map((match) => ({
      ...match,
      cleared: this.insideHelper(match.node) ?? match.cleared,
    }));
  }

  private *usesIn(file: FileRef, tree: Tree, hits: readonly Hit[]): Generator<Found> {
    const written = this.copies.writtenIn(file, tree);
    const seen = new Set<Node>();
    for (const { offset, probe } of hits.filter(({ tier }) => tier === "use")) {
      const { rule, example } = this.searches[probe] as Sought;
      const operation = operationNamedAt(tree, offset);
      const use = operation && !seen.has(operation.node) ? this.useOf(rule, operation) : undefined;
      if (!operation || use === undefined) continue;
      const { node } = operation;
      seen.add(node);
      // The fix's own lines count towards the habit, and are no findings.
      const hasFix = typeof use !== "string" && use.isFixed;
      if (hasFix || !written.some((span) => contains(span, node))) yield { node, example, use };
    }
  }

  /** The safe helper that the fix calls is built on the unsafe call. */
  private insideHelper(node: Node): string | undefined {
    const owner = symbolOf(node).split(".").at(-1);
    const isCalled = this.probe.template.fresh.some(
      (leaf) => leaf.text === owner && isCalledName(leaf) && !isMemberName(leaf),
    );
    return isCalled ? `it is inside \`${owner ?? ""}\`, which the fix calls` : undefined;
  }

  private useOf(rule: Rule, operation: Operation): Found["use"] | undefined {
    let known: Facts | undefined;
    // Other files are parsed for a type only where there is one of the example's to compare it with.
    const isTyped = !rule.dropped && ["receiver", rule.slot ?? ""].some((slot) => `${slot} type` in rule.example);
    const facts = (): Facts =>
      (known ??= factsOf(operation, followsResult(rule), isTyped ? this.repository() : undefined));
    const kinship = kinshipOf(rule, operation, facts);
    if (!kinship) return undefined;
    const { name } = operation;
    if (!rule.dropped) {
      const use = { rule, name, kinship, facts: facts(), isFixed: isFixed(rule, facts()) };
      return use.isFixed || hasMistake(rule, use.facts) ? use : undefined;
    }
    if (useOf(operation.node) !== "dropped") return undefined;
    const answer = this.results()?.answerFor(operation);
    if (answer === false) return `this \`${name}\` is declared to give no ${rule.dropped}`;
    // The fix itself shows what its own call gives.
    const likeTheFix = name === rule.anchor.name && facts().origin === rule.example.origin;
    return answer || likeTheFix ? { rule, name, kinship, facts: facts(), isFixed: false, answer } : undefined;
  }
}
