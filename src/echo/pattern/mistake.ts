// Compares the facts of an anchor before and after the fix: what was wrong with it, and how a fixed one is told.
import { contains } from "../../platform/positions";
import { insertsLines } from "../edits/edits";
import type { Change } from "../edits/tree-diff";
import { isCreation, slotOf, type Operation } from "../semantics/operation";
import { spanOfRun, type Node } from "../syntax/node";
import { isFunction, isNull, isReceiver, isString, isVariable } from "../syntax/roles";
import { abridge, isWord } from "../syntax/tokens";
import { CALLS_BASE, type Sides } from "./anchor";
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

/** A value, or what is called on. Other code may have the fix with another. */
const isPassive = (name: Node): boolean =>
  isReceiver(name) || (isVariable(name) && name.parent?.sibling(1)?.text !== ":");

/** The name or keyword by which code that has the fix is told. */
export const signatureOf = ({ template: { fresh, locals, declared }, rarity }: Probe): string[] =>
  fresh
    .filter(
      (leaf) => isWord(leaf.text) && !leaf.closest(isString) && !locals.has(leaf.text) && !declared.has(leaf.text),
    )
    .filter((leaf) => leaf.named && !isNull(leaf))
    .sort((a, b) => Number(isPassive(a)) - Number(isPassive(b)) || rarity(b.text) - rarity(a.text))
    .map(({ text }) => text)
    .slice(0, 1);

function changedPart(
  slot: string,
  { sort, parts }: Operation,
  old: Facts,
  fixed: Facts,
  change: Change,
): Mistake | undefined {
  const differing = (a: Facts, b: Facts, aspect: string): string[] =>
    Object.keys(a).filter((key) => key.startsWith(`${slot} ${aspect}`) && a[key] !== b[key]);
  const gainsVerb = differing(fixed, old, "has %").length > 0 && old[`${slot} form`] === "string";
  const aspects = (change.parent.closest(isString) ?? (gainsVerb || change.removed.length === 0)) ? ["has"] : [];
  const gained = [...aspects, "head", "form"]
    .map((aspect) => differing(fixed, old, aspect))
    .find((keys) => keys.length > 0);
  const isSameForm = old[`${slot} form`] === fixed[`${slot} form`];
  const isWrapped = change.moved.size > 0 && fixed[`${slot} form`] !== "string";
  const key = fixed[`${slot} form`] === "string" && !isSameForm ? [`${slot} form`] : gained;
  // A call says what its argument is for. An operator or a construct does not, so there the old value is the mistake.
  const isAboutValue =
    sort !== "call" && (isSameForm || (isWrapped && !/^(string|template)$/.test(old[`${slot} form`] ?? "")));
  if (!key || (isAboutValue && !(`${slot} head` in old))) return undefined;
  const place = /^\d/.test(slot)
    ? `${sort === "call" ? "argument" : "operand"} ${slot}`
    : slot.endsWith("=")
      ? `\`${slot}\``
      : `its ${slot}`;
  const added = / has (.*)/.exec(key[0] ?? "")?.[1];
  // The wording of a text is its own. Its copies are found by their likeness.
  if (added && change.parent.closest(isString) && !added.startsWith("%")) return undefined;
  const isSplit = Number(fixed.arity) > Number(old.arity) && /^(operator|call)$/.test(old[`${slot} form`] ?? "");
  const isAnyValue =
    sort === "call" && (old[`${slot} form`] === "number" || (isWrapped && old[`${slot} form`] !== "template"));
  const wrongAspects = isSplit ? ["form", "head"] : isAnyValue ? [] : [isAboutValue ? "head" : "form"];
  return {
    remedy: "part",
    slot,
    mistake: pick(
      old,
      wrongAspects.map((aspect) => `${slot} ${aspect}`),
    ),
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

/** Where the fix puts an argument before a text, the mistake is that text in its place, however many follow it. */
function leadingArgument({ added, removed }: Change, { after }: Sides, old: Facts): Facts | undefined {
  const slot = [...(after?.parts ?? [])].find(([, part]) => added.some((node) => contains(node, part)))?.[0];
  const key = `${slot ?? ""} form`;
  return removed.length === 0 && after?.sort === "call" && old[key] === "string" ? { [key]: "string" } : undefined;
}

export function mistakeIn(probe: Probe, sides: Sides, old: Facts): Mistake | undefined {
  const { before, after } = sides;
  const { change } = probe;
  if (after?.name !== before.name || after.sort !== before.sort) return undefined;
  const fixed = factsOf(after, { follows: insertsLines(change), words: signatureOf(probe) });
  const gained = (prefix: RegExp): string[] => Object.keys(fixed).filter((key) => prefix.test(key) && !(key in old));
  const lacking = (remedy: Rule["remedy"], fixedForm: Facts, mistake: Facts = {}): Mistake => ({
    remedy,
    mistake,
    fixedForm,
    lack: `lacks ${codeOf(change.added)}`,
  });

  const base = CALLS_BASE.exec(change.added[0]?.text ?? "")?.[1];
  if (base && isFunction(before.node))
    return old.overrides ? lacking("clause", { [`mentions ${base}`]: YES }, { overrides: old.overrides }) : undefined;
  const [keyword] = gained(/= form$/);
  if (keyword && isCreation(after.node)) return lacking("keyword", { [keyword]: "*" });
  if (keyword) return { ...lacking("keyword", { [keyword]: "*" }), lack: `lacks \`${keyword.replace(" form", "")}\`` };
  const clauses = gained(/^(has|kept with) /);
  if (clauses.length > 0 && change.removed.length === 0) return lacking("clause", pick(fixed, clauses));
  if (fixed["passes caught"] && !old["passes caught"])
    return lacking("clause", { "passes caught": YES }, { "in handler": YES });
  if (old.body === "empty" && fixed.body !== "empty")
    return { ...lacking("clause", { body: "filled" }), lack: "has an empty body" };
  if (gained(/^made with new$/).length > 0)
    return { ...lacking("clause", { "made with new": YES }), lack: "lacks `new`" };
  if (gained(/^in try$/).length > 0) return { ...lacking("try", { "in try": YES }), lack: "is not inside a `try`" };
  if (Number(fixed.targets) > Number(old.targets))
    return { ...lacking("result", pick(fixed, ["targets"])), lack: "gives a second result that is not taken" };
  const leading = leadingArgument(change, sides, old);
  if (leading) return lacking("argument", pick(fixed, gained(/^mentions /)), leading);
  const later = gained(/^later released$/)[0] ?? gained(/^later /)[0];
  if (later) {
    // Whoever is given the value lets go of it.
    const fixedForm = { [later]: YES, ...(later === "later released" && { "later returned": YES, "later kept": YES }) };
    const lack = `gives a result that is ${later.replace("later", "never")}`;
    return { ...lacking("follow-up", fixedForm, { held: YES }), lack };
  }
  // Whether a test above protects a call is a question of flow, and not of its words.
  const [companion] =
    before.sort === "call" ? gained(probe.template.kind === "guard" ? /^before / : /^(after|before) /) : [];
  if (companion) {
    const lack = `is not ${companion.startsWith("after") ? "preceded" : "followed"} by \`${companion.replace(/^\w+ /, "")}\``;
    return { ...lacking("companion", { [companion]: YES }), lack };
  }
  if (old.setting === "assigned to" && gained(/^mentions /).length > 0) {
    const lack = `is given a value that does not pass through \`${signatureOf(probe)[0] ?? ""}\``;
    return { ...lacking("part", pick(fixed, gained(/^mentions /)), pick(old, ["setting"])), lack };
  }
  if (old.use !== fixed.use && !change.parent.closest((node) => node === before.node)) {
    const lack = /^(in an? |an operand|dropped)/.test(fixed.use ?? "")
      ? `is used as it is, where the fix has ${codeOf(change.added)}`
      : `gives a result that is not ${fixed.use ?? ""}`;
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
  const part = slot && after.parts.has(slot) ? changedPart(slot, after, old, fixed, change) : undefined;
  const mentions = gained(/^mentions /);
  // What is added to a part is told by its name, and a part that is wrapped or swapped by its new form.
  const addsTo =
    change.removed.length === 0 ||
    (change.moved.size > 0 && (fixed[`${slot ?? ""} form`] === "operator" || before.name.startsWith("await")));
  if (mentions.length > 0 && slot && addsTo) return lacking("clause", pick(fixed, mentions));
  if (slot && after.parts.has(slot)) return part;
  if (Number(fixed.arity) > Number(old.arity)) return lacking("argument", pick(fixed, ["arity"]));
  if (old.origin !== fixed.origin) return lacking("clause", pick(fixed, ["origin"]));
  if (mentions.length > 0) return lacking("clause", pick(fixed, mentions));
  if (change.added.length > 0) return undefined;
  const mistake = pick(old, ["passes caught", "arity"]);
  return {
    remedy: "removal",
    mistake,
    fixedForm: pick(fixed, ["arity"]),
    lack: `has ${codeOf(change.removed)}, which the fix removed`,
  };
}
