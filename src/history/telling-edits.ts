// Picks the edits of a past fix that say something about other code. Nobody is there to choose a hunk, so most go.
import {
  hasToken,
  insertsLines,
  isLiteral,
  isName,
  isOperation,
  isStatement,
  isString,
  partsOfName,
  scopeOf,
  statementOf,
  templateOf,
  type Edit,
  type Node,
  type Template,
} from "../echo";
import { sentenceOf } from "./fix-message";

/** An edit with more new tokens than this is logic for its own place. */
const MOST_FRESH_TOKENS = 30;
/** Beside more edits than these, even the one that the message names is a step of a larger change. */
const MOST_OTHER_EDITS = 8;
const FEW_OTHER_EDITS = 2;
const STEM = 5;
const EMPTY_WORD = /^(fix\w*|when|with|from|that|this|into|have|null|none|true|false|return|error|value|string|name)$/;
const TYPE_TEST = /^(instanceof|isinstance|is_a\?)$/;
const TYPE_POSITION = /^(type_(annotation|arguments?|argument_list|parameters?|parameter_list)|.*parameter.*)$/;

const isValue = (leaf: Node): boolean => isLiteral(leaf) || leaf.closest(isString) !== undefined;
const isPunctuation = (leaf: Node): boolean => /^([()[\]{},;]|:?=)$/.test(leaf.text);
const removedBy = ({ core }: Template): Node[] => [...core.values()].flat();

/** The names that an edit brings into its function. */
export function newNames({ fresh, changes }: Template): string[] {
  const before = changes[0] ? scopeOf(changes[0].parent).text : "";
  return [...new Set(fresh.filter((leaf) => isName(leaf) && !isValue(leaf)).map(({ text }) => text))].filter(
    (name) => !hasToken(before, name),
  );
}

/** The comparisons that an edit brings into its function. */
export function newComparisons({ fresh, changes }: Template): string[] {
  const before = changes[0] ? scopeOf(changes[0].parent).key : "";
  const comparisons = fresh.flatMap(({ text, parent }) => (/^[=!]==?$/.test(text) && parent ? parent.key : []));
  return comparisons.filter((key) => !before.includes(key));
}

/** One more comparison with a word, or test of a type: the cases that can occur differ from place to place. */
function addsCase({ kind, fresh }: Template): boolean {
  const operations = fresh.flatMap((leaf) => leaf.closest(isString)?.parent ?? []).filter(isOperation);
  const comparesWord = operations.some(({ children }) => children.some(({ text }) => /^[=!]==?$/.test(text)));
  return kind === "guard" && (comparesWord || fresh.some(({ text }) => TYPE_TEST.test(text)));
}

/** A setting or a message: which value is right depends on the place. */
function onlyChangesValues(template: Template): boolean {
  const { fresh, changes, kind } = template;
  const line = changes.map(({ parent }) => statementOf(parent).text).join();
  const changed = [...removedBy(template), ...fresh.filter((leaf) => !isName(leaf) || !hasToken(line, leaf.text))];
  const telling = changed.filter((leaf) => !isPunctuation(leaf));
  return kind !== "argument" && telling.length > 0 && telling.every(isValue);
}

/** Whether the same edit could be right somewhere else, for the same reason. */
function travels(template: Template): boolean {
  const { changes, fresh, kind, source, declared } = template;
  const brought = newNames(template);
  if (fresh.length > MOST_FRESH_TOKENS || brought.some((name) => declared.has(name))) return false;
  if (addsCase(template)) return false;
  // A statement is only the neighbour of what is inserted, unless its value is what gets checked or let go of.
  if (changes.every(insertsLines)) return source !== undefined;
  if (kind === "delete" && changes.every(({ removed }) => removed.some(isStatement))) return false;
  // The compiler has made the other signatures agree with their callers.
  if (changes.every(({ parent }) => parent.closest((node) => TYPE_POSITION.test(node.kind)))) return false;
  return !onlyChangesValues(template);
}

const stemsOf = (text: string): string[] =>
  partsOfName(text)
    .filter((word) => word.length > 3 && !EMPTY_WORD.test(word))
    .map((word) => word.slice(0, STEM));

/** Whether the commit's subject has a word that the edit adds or removes. */
function isNamedBy(message: string, template: Template): boolean {
  const said = new Set(stemsOf(sentenceOf(message)));
  const removed = removedBy(template).map(({ text }) => text);
  const gone = removed.filter((text) => !template.fresh.some((leaf) => leaf.text === text));
  return [...gone, ...newNames(template)].flatMap(stemsOf).some((stem) => said.has(stem));
}

/** Nobody adds an `await`, a `?.` or an `=` to a `<` in passing. */
export function speaksForItself(template: Template): boolean {
  const changed = [...removedBy(template), ...template.fresh];
  return (
    template.kind === "await" || (changed.length > 0 && changed.every(({ text }) => /^([<>]=?|[?&]\.|\?)$/.test(text)))
  );
}

export interface TellingEdits {
  templates: Template[];
  /** How many kinds of edit the fix has besides. */
  others: number;
}

/** The edits that are the fix itself, and could be needed elsewhere. `unusable` counts edits that were no pattern. */
export function tellingEditsOf(edits: readonly Edit[], unusable: number, message: string): TellingEdits {
  const all = edits.map(templateOf);
  const shapes = (templates: Template[]): number => new Set(templates.map(({ shape }) => shape)).size;
  const others = shapes(all) + unusable - 1;
  const isTelling = (template: Template): boolean =>
    others === 0 ||
    (others <= FEW_OTHER_EDITS && speaksForItself(template)) ||
    (others <= MOST_OTHER_EDITS && isNamedBy(message, template));
  // What one edit takes away, another may bring back in a better form.
  const isWhole = ({ kind }: Template): boolean => others === 0 || kind !== "delete";
  const templates = all.filter((template) => isTelling(template) && isWhole(template) && travels(template));
  return { templates, others: others + 1 - shapes(templates) };
}
