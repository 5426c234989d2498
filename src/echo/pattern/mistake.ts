// Compares the facts of an anchor before and after the fix: what was wrong with it, and how a fixed one is told.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import type { Change } from "../edits/tree-diff";
import { slotOf, type Operation } from "../semantics/operation";
import { spanOfRun, type Node } from "../syntax/node";
import { isNull, isString } from "../syntax/roles";
import { abridge, isWord } from "../syntax/tokens";
import type { Sides } from "./anchor";
import { factsOf, formInWords, YES, type Facts } from "./facts";
import type { Probe } from "./probe";
import type { Rule } from "./rule";

const pick = (facts: Facts, keys: readonly string[]): Facts =>
  Object.fromEntries(Object.entries(facts).filter(([key]) => keys.includes(key)));

const codeOf = (nodes: readonly Node[]): string => {
  const { start, end } = spanOfRun(nodes);
  return `\`${abridge(nodes[0]?.tree.text.slice(start, end).replace(/^[\s,]+|[\s,;]+$/g, "") ?? "", 40)}\``;
};

export type Mistake = Pick<Rule, "remedy" | "slot" | "mistake" | "fixedForm" | "lack">;

/** The parts that the fix took apart say what it was about, as `Array` does in `x instanceof Array`. */
function replacement({ template, change }: Probe, { before }: Sides, old: Facts): Mistake {
  // A name that is passed along is any value. One that is called on, as in `Array.isArray(x)`, is the subject.
  const kept = new Set(
    change.added.flatMap(({ tokens }) => tokens.filter((_, at) => at > 0 || !/^(\.|::)$/.test(tokens[1] ?? ""))),
  );
  const core = [...template.core.values()]
    .flat()
    .filter((leaf) => (leaf.named || isWord(leaf.text)) && !kept.has(leaf.text));
  const slots = [...before.parts].filter(([, part]) => core.some((leaf) => contains(part, leaf)));
  const keys = slots.flatMap(([slot, part]) => [`${slot} ${isNull(part) ? "form" : "head"}`, `${slot} has async`]);
  const lack =
    change.added.length > 0 ? `is used where the fix has ${codeOf(change.added)}` : "is what the fix removed";
  return { remedy: "replacement", mistake: pick(old, keys), fixedForm: {}, lack };
}

function changedPart(
  slot: string,
  { sort, parts }: Operation,
  old: Facts,
  fixed: Facts,
  change: Change,
): Mistake | undefined {
  const differing = (a: Facts, b: Facts, aspect: string): string[] =>
    Object.keys(a).filter((key) => key.startsWith(`${slot} ${aspect}`) && a[key] !== b[key]);
  const aspects = (change.parent.closest(isString) ?? change.removed.length === 0) ? ["has"] : [];
  const gained = [...aspects, "head", "form"]
    .map((aspect) => differing(fixed, old, aspect))
    .find((keys) => keys.length > 0);
  const isSameForm = old[`${slot} form`] === fixed[`${slot} form`];
  const isWrapped = change.moved.size > 0;
  const key = fixed[`${slot} form`] === "string" && !isSameForm ? [`${slot} form`] : gained;
  // A call says what its argument is for. An operator or a construct does not, so there the old value is the mistake.
  const isAboutValue = sort !== "call" && (isSameForm || isWrapped);
  if (!key || (isAboutValue && !(`${slot} head` in old))) return undefined;
  const place = /^\d/.test(slot)
    ? `${sort === "call" ? "argument" : "operand"} ${slot}`
    : slot.endsWith("=")
      ? `\`${slot}\``
      : `its ${slot}`;
  const added = / has (.*)/.exec(key[0] ?? "")?.[1];
  // The wording of a text is its own. Its copies are found by their likeness.
  if (added && change.parent.closest(isString) && !added.startsWith("%")) return undefined;
  return {
    remedy: "part",
    slot,
    mistake:
      isWrapped && !isAboutValue && old[`${slot} form`] !== "template"
        ? {}
        : pick(old, [`${slot} ${isAboutValue ? "head" : "form"}`]),
    fixedForm: pick(fixed, key),
    lack: added
      ? `lacks \`${added}\` in ${place}`
      : isWrapped && fixed[`${slot} form`] === "call"
        ? `does not pass ${place} through \`${fixed[`${slot} head`] ?? ""}\``
        : isSameForm || isWrapped
          ? `does not have ${place} as the fix has it, ${codeOf([parts.get(slot) as Node])}`
          : `has ${formInWords(old[`${slot} form`])} as ${place}, where the fix has ${formInWords(fixed[`${slot} form`])}`,
  };
}

export function mistakeIn(probe: Probe, sides: Sides, old: Facts): Mistake | undefined {
  const { before, after } = sides;
  const { change } = probe;
  const takesAway = [...probe.template.core.values()].some((leaves) => leaves.length > 0);
  if (after?.name !== before.name)
    return takesAway && probe.template.kind !== "guard" ? replacement(probe, sides, old) : undefined;
  const fixed = factsOf(after, insertsLines(change));
  const gained = (prefix: RegExp): string[] => Object.keys(fixed).filter((key) => prefix.test(key) && !(key in old));
  const lacking = (remedy: Rule["remedy"], fixedForm: Facts, mistake: Facts = {}): Mistake => ({
    remedy,
    mistake,
    fixedForm,
    lack: `lacks ${codeOf(change.added)}`,
  });

  const [keyword] = gained(/= form$/);
  if (keyword) return { ...lacking("keyword", { [keyword]: "*" }), lack: `lacks \`${keyword.replace(" form", "")}\`` };
  if (gained(/^has /).length > 0) return lacking("clause", pick(fixed, gained(/^has /)));
  if (fixed["passes caught"] && !old["passes caught"])
    return lacking("clause", { "passes caught": YES }, { "in handler": YES });
  if (old.body === "empty" && fixed.body !== "empty")
    return { ...lacking("clause", { body: "filled" }), lack: "has an empty body" };
  const later = gained(/^later released$/)[0] ?? gained(/^later /)[0];
  if (later) {
    // Whoever is given the value lets go of it.
    const fixedForm = { [later]: YES, ...(later === "later released" && { "later returned": YES }) };
    const lack = `gives a result that is ${later.replace("later", "never")}`;
    return { ...lacking("follow-up", fixedForm, { use: old.use ?? "" }), lack };
  }
  if (old.use !== fixed.use && !change.parent.closest((node) => node === before.node)) {
    const lack = `gives a result that is not ${fixed.use ?? ""}`;
    // A promise that is kept may be awaited later, by this function or another.
    const laterUses =
      fixed.use === "awaited" ? ["awaited", "returned", "followed by `then`", "collected"] : [fixed.use];
    const fixedForm = {
      ...pick(fixed, ["use"]),
      ...Object.fromEntries(laterUses.map((use) => [`later ${use ?? ""}`, YES])),
    };
    return { remedy: "result", mistake: {}, fixedForm, lack };
  }
  const slot = slotOf(before, change.removed[0] ?? change.parent);
  if (slot && after.parts.has(slot)) return changedPart(slot, after, old, fixed, change);
  if (Number(fixed.arity) > Number(old.arity)) return lacking("argument", pick(fixed, ["arity"]));
  if (old.origin !== fixed.origin) return { ...replacement(probe, sides, old), fixedForm: pick(fixed, ["origin"]) };
  if (change.added.length > 0) return undefined;
  const mistake = pick(old, ["passes caught", "arity"]);
  return {
    remedy: "part",
    mistake,
    fixedForm: pick(fixed, ["arity"]),
    lack: `has ${codeOf(change.removed)}, which the fix removed`,
  };
}
