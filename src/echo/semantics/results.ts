// Which functions give a result that must not be dropped: a promise or an error. Built on first use, and only parses
// the files that may declare a name that is asked about.
import type { Node, Tree } from "../syntax/node";
import { isBlock, isFunction, isName, isType } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";
import { namedChildren, type Operation } from "./operation";
import { declarationIn, declaredBy, originOf, typeOf } from "./resolve";

export type Result = "promise" | "error";

interface Habits {
  result: Result;
  /** Tells such a function by its head. */
  head: RegExp;
  /** A head that does not say so says the opposite. Elsewhere a function may hand on another's promise. */
  isTyped?: true;
  /** Finds, by text, the names that may be declared so. */
  declared: RegExp;
  /** Finds, by text, the names whose result is taken as one. */
  taken: RegExp;
  /** Those of the language itself. */
  standard?: RegExp;
}

const AWAITED = /\bawait\s+(?:[\w$]+\??\.)*([\w$]+)\s*(?:<[^()\n]*>)?\(/g;

const BY_FAMILY: Record<string, Habits> = {
  script: {
    result: "promise",
    head: /^[^(]*\basync\b|\)\s*:\s*Promise(Like)?<(?![^]*\)\s*(:|=>|$))/,
    declared:
      /\basync\s+(?:function\s+)?([\w$]+)\s*[(<]|([\w$]+)\s*[=:]\s*async\b|([\w$]+)(?:<[^()\n]*>)?\([^()]{0,400}\)\s*:\s*Promise</g,
    taken: AWAITED,
    standard: /^(then|finally)$/,
  },
  python: { result: "promise", head: /^async\b/, declared: /\basync def (\w+)/g, taken: AWAITED },
  csharp: {
    result: "promise",
    head: /^[^(]*\b(Value)?Task\b/,
    isTyped: true,
    declared: /\b(?:Value)?Task(?:<[^()\n]*>)?\s+(\w+)\s*[(<]/g,
    taken: AWAITED,
  },
  go: {
    result: "error",
    head: /\berror\)?\s*$/,
    isTyped: true,
    declared: /^func (?:\([^)]*\) )?(\w+)[([].*\berror\)? \{/gm,
    taken: /\berr :?= (?:\w+\.)*(\w+)\(/g,
  },
};

export const resultIn = (family: string): Result | undefined => BY_FAMILY[family]?.result;

/** The sources of one language family. */
export interface Sources {
  keys: readonly string[];
  textOf(key: string): string;
  treeOf(key: string): Tree | undefined;
}

export interface Answer {
  result: Result;
  /** The very function that is called is `declared` so, or one of that name is, or its other callers treat it so. */
  because: "declared" | "named" | "habit";
  /** How many calls of that name take the result. */
  takers: number;
}

const MOST_DECLARATIONS = 6;

const ownerOf = (declaration: Node): string | undefined => {
  const owner = declaration.parent?.closest(isType);
  return owner && namedChildren(owner).find(isName)?.text;
};

function returnsNoValue(declaration: Node): boolean {
  const body = declaration.children.findLast(isBlock);
  const nodes = body?.descendants((node) => !isFunction(node)) ?? [];
  return (
    body !== undefined && !nodes.some((node) => node.kind === "return_statement" && namedChildren(node).length > 0)
  );
}

function functionIn(tree: Tree, name: string, owner: string | undefined): Node | undefined {
  const leaf = declarationIn(tree, name);
  const declaration = leaf && declaredBy(leaf);
  return declaration && ownerOf(declaration) === owner ? declaration : undefined;
}

export class Results {
  /** Where each name may be declared with such a result. */
  private readonly declared = new Map<string, { key: string; offset: number }[]>();
  private readonly taken = new Map<string, number>();
  private readonly homes = new Map<string, string[]>();
  private readonly owners = new Map<string, (string | undefined)[]>();

  private constructor(
    private readonly habits: Habits,
    private readonly sources: Sources,
  ) {
    for (const key of sources.keys) {
      const text = sources.textOf(key);
      for (const { 0: whole, 1: a, 2: b, 3: c, index } of text.matchAll(habits.declared)) {
        const name = a ?? b ?? c ?? "";
        const places = this.declared.get(name) ?? [];
        this.declared.set(name, places);
        places.push({
          key,
          offset: index + whole.search(new RegExp(`(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`)),
        });
      }
      for (const [, name = ""] of text.matchAll(habits.taken)) this.taken.set(name, (this.taken.get(name) ?? 0) + 1);
    }
  }

  static of(family: string, sources: Sources): Results | undefined {
    const habits = BY_FAMILY[family];
    return habits && new Results(habits, sources);
  }

  mayGiveOne(name: string): boolean {
    return this.declared.has(name) || this.taken.has(name) || this.habits.standard?.test(name) === true;
  }

  /** `false` where the function is known to give none, and undefined where that cannot be told. */
  answerFor(call: Operation): Answer | false | undefined {
    const { name, node, parts } = call;
    const { result, standard } = this.habits;
    const receiver = parts.get("receiver");
    const known = (because: Answer["because"]): Answer => ({ result, because, takers: this.taken.get(name) ?? 0 });
    if (receiver && standard?.test(name)) return parts.has("2") ? false : known("declared");
    const type = receiver && typeOf(receiver);
    const declaration = receiver
      ? type && this.methodOf(type, name, node.tree)
      : functionIn(node.tree, name, undefined);
    if (declaration && this.givesOne(declaration)) return known("declared");
    if (declaration && (this.habits.isTyped ?? returnsNoValue(declaration))) return false;
    const owners = this.ownersOf(name);
    const isDeclared = receiver
      ? type !== undefined && owners.includes(type)
      : originOf(call) === "own" && owners.includes(undefined);
    if (isDeclared) return known("declared");
    const origin = originOf(call);
    const mayBeOwn = origin !== "local" && owners.some((owner) => (owner !== undefined) === (origin === "method"));
    return mayBeOwn ? known("named") : this.taken.has(name) ? known("habit") : undefined;
  }

  private methodOf(type: string, name: string, here: Tree): Node | undefined {
    const own = functionIn(here, name, type);
    if (own) return own;
    const homes =
      this.homes.get(type) ?? this.sources.keys.filter((key) => hasToken(this.sources.textOf(key), `class ${type}`));
    this.homes.set(type, homes);
    // Of two classes of one name, either may be meant.
    const tree = homes.length === 1 ? this.sources.treeOf(homes[0] as string) : undefined;
    return tree && functionIn(tree, name, type);
  }

  private givesOne(declaration: Node): boolean {
    const body = declaration.children.findLast((child) => isBlock(child) || child.kind === "=>");
    return this.habits.head.test(declaration.tree.text.slice(declaration.start, body?.start ?? declaration.end));
  }

  /** The types that declare such a function of this name; undefined for one that stands by itself. */
  private ownersOf(name: string): (string | undefined)[] {
    const owners =
      this.owners.get(name) ??
      (this.declared.get(name) ?? []).slice(0, MOST_DECLARATIONS).flatMap(({ key, offset }) => {
        const leaf = this.sources.treeOf(key)?.nodeAt({ start: offset, end: offset + name.length });
        const declaration = leaf && declaredBy(leaf);
        return declaration && this.givesOne(declaration)
          ? [ownerOf(declaration) ?? (/method/.test(declaration.kind) ? "" : undefined)]
          : [];
      });
    this.owners.set(name, owners);
    return owners;
  }
}
