// How the arguments or operands of a use differ from those of the fixed one.
import { classOf, formInWords, type Facts } from "../pattern/facts";
import { makesStrict, type Rule } from "../pattern/rule";
import type { Difference, Use } from "./use";

/** A literal this short is an option, such as the mode of a file, and not data. */
const OPTION = /^"[\w+]{1,3}"$/;

const CONSTANT = /^[A-Z][A-Z\d_]+$|^class$/;

/** Of the modes of a file, only text and binary differ in what can be done with it. */
function optionOf(head?: string): string | undefined {
  if (!/^"[rwax][bt+]{0,2}"$/.test(head ?? "")) return head;
  return head?.includes("b") ? BINARY : undefined;
}
const BINARY = "a binary mode";
const optionInWords = (head?: string): string => (optionOf(head) === BINARY ? BINARY : `\`${head ?? ""}\``);

export const slotsOf = (facts: Facts): string[] =>
  Object.keys(facts).flatMap((key) => /^(\S+) form$/.exec(key)?.[1] ?? []);

const isAboutFormat = ({ fixedForm }: Rule): boolean => Object.keys(fixedForm).some((key) => key.includes(" has %"));

/** The fix changed what kind of thing a part is, or a verb of its format, so its exact value is beside the point. */
const isAboutForm = (rule: Rule): boolean =>
  isAboutFormat(rule) || [rule.mistake, rule.fixedForm].every((facts) => `${rule.slot ?? ""} form` in facts);

/** An operator or a keyword means what its values mean. */
export const isBare = ({ anchor }: Rule): boolean => anchor.sort === "operator" || anchor.sort === "construct";

/** The parts whose values the rule is about. */
function slotsAtStake(rule: Rule): string[] {
  if (rule.slot) return [rule.slot];
  const slots = isBare(rule) ? slotsOf(rule.example) : [];
  const holes = slots.filter((slot) => /^[A-Z]$/.test(slot));
  return holes.length > 0 ? holes : rule.shape || rule.anchor.sort === "operator" ? slots : [];
}

const PLAIN_TYPE = /^(number|bool(ean)?|char|byte|short|long|float\d*|double|u?int\d*|[iu](\d+|size)|size_t|rune)$/;
const classOfType = (type: string): string =>
  PLAIN_TYPE.test(type) ? "a number" : type === "string" ? "a string" : "an object";

/** Of the name of a type, as in a cast. */
function numberClassOf(type = ""): string | undefined {
  if (!PLAIN_TYPE.test(type)) return undefined;
  return /^(f|double)/.test(type) ? "float" : /^(u|size_t)/.test(type) ? "unsigned" : "signed";
}

/** The fix puts code into a function, so that it runs later or not at all. */
const DEFERS = /\(\|\w*\||=>|->|\blambda\b/;

const fineClassOf = (form: string): string => (/^(call|function|regex|collection)$/.test(form) ? form : "plain");

/** Values whose names say nothing may still be of the example's type, or at least be no constants or numbers. */
function unrelatedValues(slots: readonly string[], example: Facts, facts: Facts): Difference[] {
  const typesIn = (some: Facts): string[] => slots.flatMap((each) => some[`${each} type`] ?? []);
  const hasConstant = (some: Facts): boolean => slots.some((each) => CONSTANT.test(some[`${each} head`] ?? ""));
  if (hasConstant(facts) && !hasConstant(example)) return [{ feature: "otherWords", phrase: "with a constant" }];
  const [own, other] = [typesIn(example), typesIn(facts)];
  if (own.some((type) => other.includes(type))) return [];
  const areObjects = [own, other].every((types) => types.length > 0 && !types.some((type) => PLAIN_TYPE.test(type)));
  return [
    areObjects && other.length === slots.length
      ? { feature: "otherType", phrase: "on objects of other types" }
      : { feature: "otherWords", phrase: "with unrelated values" },
  ];
}

export function partDifferences({ rule, facts, hasOtherShape }: Use): Difference[] {
  const { example, slot, anchor, dropped } = rule;
  if (dropped || hasOtherShape) return [];
  if (makesStrict(rule)) {
    const hasNull = (some: Facts): boolean => [some["1 form"], some["2 form"]].includes("null");
    const phrase = hasNull(facts) ? "with null" : "without null";
    return hasNull(facts) === hasNull(example) ? [] : [{ feature: "otherForm", phrase }];
  }
  const differences: Difference[] = [];
  const add = (feature: string, phrase: string): number => differences.push({ feature, phrase });
  const differ = (key: string): boolean => example[key] !== facts[key];
  const hasOtherOption = (each: string): boolean =>
    optionOf(example[`${each} head`]) !== optionOf(facts[`${each} head`]);
  const slots = slotsAtStake(rule);
  for (const each of slots) {
    const [form, head] = [facts[`${each} form`], facts[`${each} head`]];
    const [own, other] = [example[`${each} type`], facts[`${each} type`]];
    if (classOf(form) !== classOf(example[`${each} form`])) add("otherForm", `with ${formInWords(form)}`);
    else if (each === slot && hasOtherOption(each) && !isAboutForm(rule)) {
      if (form === "number" || OPTION.test(head ?? "")) add("otherValue", `with ${optionInWords(head)}`);
      else add("otherPart", "with another value");
    } else if (
      other &&
      (own ? classOfType(own) !== classOfType(other) : classOfType(other) === "a number" && /^[=!]=/.test(anchor.name))
    )
      add("otherType", `on ${classOfType(other)}`);
  }
  const isNameInText = rule.edit.addedNames.find((name) => example["2 head"] === `"${name}"`);
  if (isNameInText && differ("2 form")) add("otherForm", `with ${formInWords(facts["2 form"])}`);
  const target = slots.find((each) => numberClassOf(example[`${each} head`]) && differ(`${each} head`));
  if (target && numberClassOf(example[`${target} head`]) !== numberClassOf(facts[`${target} head`]))
    add("otherType", "to another kind of type");
  const [ownKind, otherKind] = [example, facts].map((some) => some["1 form"] && fineClassOf(some["1 form"]));
  const kindMatters = ownKind === "call" ? DEFERS.test(rule.shape?.after ?? "") : ownKind !== "plain";
  if (rule.shape && anchor.sort === "call" && kindMatters && ownKind && otherKind && ownKind !== otherKind)
    add("otherArgument", "with another kind of argument");
  const receivers = [example, facts].map((some) =>
    some["receiver type"]?.replace(/^\w*(Exception|Throwable)$/, "Error"),
  );
  if (receivers.every(Boolean) && receivers[0] !== receivers[1]) add("otherReceiver", "on another type");
  if (rule.shape && example["value form"] === "call" && differ("value head")) add("otherSubject", "with another call");
  const option = slotsOf(facts).find(
    (each) =>
      /^\d|=$/.test(each) &&
      each !== slot &&
      each !== "1" &&
      hasOtherOption(each) &&
      OPTION.test(facts[`${each} head`] ?? ""),
  );
  if (option && anchor.sort === "call" && !rule.shape)
    add("otherOption", `with ${optionInWords(facts[`${option} head`])}`);
  const values = isAboutFormat(rule)
    ? ["last"]
    : isBare(rule) && !rule.slot && (rule.shape?.size ?? 1) === 1 && anchor.name !== "await_expression"
      ? slots
      : [];
  const words = values.flatMap((each) => example[`${each} word`] ?? []);
  if (words.length > 0 && !values.some((each) => words.includes(facts[`${each} word`] ?? "")))
    differences.push(...unrelatedValues(values, example, facts));
  if (
    !rule.shape &&
    slotsOf(facts).some((each) => facts[`${each} form`] === "spread") &&
    !Object.values(example).includes("spread")
  )
    add("spread", "with arguments that are spread");
  return differences;
}
