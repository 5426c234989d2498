// A rule says that every use of one call, operator or construct needs something. It is plain data, and holds no tree.
import type { Span } from "../../platform/positions";
import { constructInWords, type Operation } from "../semantics/operation";
import type { Result } from "../semantics/results";
import { overlap, partsOfName } from "../syntax/tokens";
import type { Asked, Facts } from "./facts";
import type { Shape } from "./shape";

/** What the fix did to the use. */
export type Remedy =
  "keyword" | "argument" | "clause" | "result" | "follow-up" | "part" | "replacement" | "removal" | "try" | "companion";

/** Finds the name or token of each use by text, in files that have any of the words. */
export interface Search {
  words: string[];
  regex: string;
  /** The other tokens of its shape. A place that has them is parsed first. */
  near?: string[];
}

/** Nodes of one span differ in their kind. */
export interface NodeRef extends Span {
  kind: string;
}

export interface Rule {
  anchor: Pick<Operation, "sort" | "name">;
  /** The module or shared object that the anchor is called on. Its other functions may need the same. */
  qualifier?: string;
  remedy: Remedy;
  /** The part that the fix changed. */
  slot?: string;
  /** The code that the fix took apart. A use of a name that has another shape is in a looser group. */
  shape?: Shape;
  /** What the fix took away. A use without these is about something else. */
  mistake: Facts;
  /** A use with any of these is fixed. `*` is any value. */
  fixedForm: Facts;
  /** All facts of the example before the fix. Which of them matter is left to the ranker, and to the user. */
  example: Facts;
  /** Those of the other places where the fix did the same. A use differs only from the one that it is most like. */
  moreExamples: Facts[];
  /** The fix takes care of a promise or an error that was dropped, so any call that gives one is a use. */
  dropped?: Result;
  search: Search;
  /** What a use lacks, to follow its name. */
  lack: string;
  /** Where its shape and its anchor stand in the code before the fix, from which an edit is carried over. */
  source: { example: number; root: NodeRef; anchor: NodeRef };
  /** How the fix was made. */
  edit: {
    otherEdits: number;
    addedTokens: number;
    addsLocal: boolean;
    addsFallback: boolean;
    addedNames: string[];
    removedNames: string[];
  };
}

/** How a use's name relates to the anchor's. */
export type Kinship = "same" | "opposite" | "result" | "thrown" | "alike" | "module";

const OPPOSITES = [
  ["==", "!="],
  ["===", "!=="],
  ["is", "is not"],
];

export const oppositeOf = (operator: string): string | undefined =>
  OPPOSITES.find((pair) => pair.includes(operator))?.find((each) => each !== operator);

/** `toLowerCase` and `toUpperCase`. */
function areAlike(a: string, b: string): boolean {
  const [left, right] = [partsOfName(a), partsOfName(b)];
  return left.length >= 3 && left.length === right.length && overlap(left, right) >= (left.length - 1) / left.length;
}

/** An operator, a keyword or a field has too many uses to list, so there the shape is the whole of the rule. */
export const needsShape = ({ anchor, shape }: Pick<Rule, "anchor" | "shape">): boolean =>
  shape !== undefined && anchor.sort !== "call" && anchor.sort !== "name";

/** Where the name itself is the mistake, another name is none. */
export const reachesOtherNames = ({ remedy, anchor, qualifier, edit }: Omit<Rule, "search">): boolean =>
  anchor.sort === "call" &&
  (remedy !== "replacement" ||
    (edit.removedNames.includes(qualifier ?? "") && !edit.removedNames.includes(anchor.name)));

export function kinshipOf(rule: Rule, { sort, name, parts }: Operation, facts: () => Facts): Kinship | undefined {
  const { anchor, example } = rule;
  if (sort !== anchor.sort) return undefined;
  if (rule.dropped) return "result";
  if (name === anchor.name) return "same";
  if (sort === "operator") return name === oppositeOf(anchor.name) ? "opposite" : undefined;
  if (!reachesOtherNames(rule) || rule.edit.addedNames.includes(name)) return undefined;
  if (example.use === "thrown") return facts().use === "thrown" ? "thrown" : undefined;
  if (areAlike(name, anchor.name)) return "alike";
  return rule.qualifier !== undefined && parts.get("receiver")?.text === rule.qualifier ? "module" : undefined;
}

/** What is later done with the result tells whether it is taken care of. */
export const askedBy = ({ remedy, fixedForm }: Rule): Asked => ({
  follows: remedy === "follow-up" || remedy === "result" || remedy === "companion",
  words: Object.keys(fixedForm).flatMap((key) => /^(?:mentions|after|before) (.*)/.exec(key)?.[1] ?? []),
});

/** Likeness looks for the fix where the author put it. Where it may also stand elsewhere, the facts overrule that. */
export const isFixedElsewhere = ({ remedy, fixedForm }: Rule): boolean =>
  /^(follow-up|companion|try)$/.test(remedy) ||
  fixedForm.use === "awaited" ||
  Object.keys(fixedForm).some((key) => key.startsWith("mentions "));

export function isFixed({ fixedForm, remedy }: Rule, facts: Facts): boolean {
  return Object.entries(fixedForm).some(([key, value]) => {
    if (key === "arity" && remedy === "argument") return Number(facts.arity) >= Number(value);
    return value === "*" ? key in facts : facts[key] === value;
  });
}

export const hasMistake = ({ mistake }: Rule, facts: Facts): boolean =>
  Object.entries(mistake).every(([key, value]) => facts[key] === value);

export const labelOf = ({ sort, name }: Rule["anchor"]): string =>
  sort === "construct" ? constructInWords(name).replace("a", "A") : `\`${name}${sort === "call" ? "()" : ""}\``;
