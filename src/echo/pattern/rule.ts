// A rule says that every use of one call, operator or construct needs something. It is plain data, and holds no tree.
import type { Span } from "../../platform/positions";
import { constructInWords, type Operation } from "../semantics/operation";
import type { Result } from "../semantics/results";
import { overlap, partsOfName } from "../syntax/tokens";
import { classOf, type Asked, type Facts } from "./facts";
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
  /** The names that the standard library has for the anchor's job. */
  relatives?: string[];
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
export type Kinship = "same" | "opposite" | "result" | "thrown" | "related" | "alike" | "module";

/** The uses of a call by which nothing takes its result. */
export const UNTAKEN = /^(dropped|marked `(defer|go)`)$/;

const FATES: Record<string, string> = { tested: "tested and not awaited", returned: "returned past a handler" };

/** What went wrong with the promise or the error that the fix took care of. */
export const fateOf = ({ example }: Rule): string => FATES[example.use ?? ""] ?? "dropped";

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

/** Whether a use is of another function than the fixed one, which may or may not need the same. */
export const isOtherName = (kinship: Kinship): boolean => /^(related|alike|module)$/.test(kinship);

/** The fix makes a comparison strict, which holds whatever is compared. */
export const makesStrict = ({ shape }: Pick<Rule, "shape">): boolean =>
  /^\$A [!=]= \$B$/.test(shape?.before ?? "") && /^\$A [!=]== \$B$/.test(shape?.after ?? "");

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
  if (rule.relatives?.includes(name)) return "related";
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
  /^(follow-up|companion|try|keyword)$/.test(remedy) ||
  Object.keys(fixedForm).some((key) => key.startsWith("has ")) ||
  fixedForm.use === "awaited" ||
  Object.keys(fixedForm).some((key) => key.startsWith("mentions "));

/** The value of a keyword may be given by its position, and is then told by its name. */
function isGivenByPosition({ remedy, fixedForm, example, edit }: Rule, facts: Facts): boolean {
  if (remedy !== "keyword" || Number(facts.arity) <= Number(example.arity)) return false;
  return [...Object.keys(fixedForm), ...edit.addedNames].flatMap(partsOfName).includes(facts["last word"] ?? "");
}

export function isFixed(rule: Rule, facts: Facts): boolean {
  const { fixedForm, remedy } = rule;
  if (isGivenByPosition(rule, facts)) return true;
  return Object.entries(fixedForm).some(([key, value]) => {
    if (key === "arity" && remedy === "argument") return Number(facts.arity) >= Number(value);
    return value === "*" ? key in facts : facts[key] === value;
  });
}

const isText = (form?: string): boolean => form === "string" || form === "template";

/** Where a text is the mistake, it may be interpolated or not, unless the fix is about just that. */
const isOtherText = (wrong: string, found?: string, fixed?: string): boolean =>
  wrong === "string" && isText(found) && !isText(fixed);

/** Where the fix has a literal for a variable, a call or a member is as wrong as that variable. */
const isOtherValue = (wrong: string, found?: string, fixed?: string): boolean =>
  wrong === "name" && (found === "call" || found === "member") && classOf(fixed) !== "value";

export const hasMistake = ({ mistake, fixedForm }: Rule, facts: Facts): boolean =>
  Object.entries(mistake).every(
    ([key, value]) =>
      facts[key] === value || [isOtherText, isOtherValue].some((test) => test(value, facts[key], fixedForm[key])),
  );

export const labelOf = ({ sort, name }: Rule["anchor"]): string =>
  sort === "construct" ? constructInWords(name).replace("a", "A") : `\`${name}${sort === "call" ? "()" : ""}\``;
