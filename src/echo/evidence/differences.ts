// How a use differs from the one that was fixed, in the ways that may decide whether it is wrong too.
import { classOf, formInWords, type Facts } from "../pattern/facts";
import { labelOf, type Kinship, type Rule } from "../pattern/rule";
import type { Answer } from "../semantics/results";

/** One use of a rule's anchor. */
export interface Use {
  rule: Rule;
  name: string;
  kinship: Kinship;
  facts: Facts;
  isFixed: boolean;
  /** It has the name that the rule's shape is found by, but not the shape. */
  hasOtherShape?: boolean;
  /** Why its result is taken for a promise or an error. */
  answer?: Answer;
  /** A language server has found that it names the very declaration that the fixed use does. */
  isSameDeclaration?: boolean;
}

/** Uses with the same differences form a group. */
export interface Difference {
  /** The ranker's name for it. */
  feature: string;
  /** To follow the statement of the mistake. */
  phrase: string;
}

/** A literal this short is an option, such as the mode of a file, and not data. */
const OPTION = /^"[\w+]{1,3}"$/;

export const slotsOf = (facts: Facts): string[] =>
  Object.keys(facts).flatMap((key) => /^(\S+) form$/.exec(key)?.[1] ?? []);

function originDifference({ rule: { example, dropped }, facts, kinship }: Use): Difference[] {
  const [own, other] = [example.origin, facts.origin];
  if (dropped || kinship === "thrown" || kinship === "module" || !own || !other || own === other) return [];
  // The import may be one that its file does not show, as with a star.
  if (other === "method" && "called on" in facts && facts["called on"] === example["called on"]) return [];
  const isUnsure = [own, other].includes("own") && ![own, other].includes("method");
  const phrase = other.startsWith("module")
    ? `from \`${other.slice("module ".length)}\``
    : { method: "as a method", local: "as a local variable", own: "as the repository's own" }[other];
  return [{ feature: isUnsure ? "originUnsure" : "otherOrigin", phrase: phrase ?? "as a global" }];
}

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

const fineClassOf = (form: string): string => (/^(call|function|regex|collection)$/.test(form) ? form : "plain");

function partDifferences({ rule, facts, hasOtherShape }: Use): Difference[] {
  const { example, slot, anchor, dropped } = rule;
  if (dropped || hasOtherShape) return [];
  const differences: Difference[] = [];
  const add = (feature: string, phrase: string): number => differences.push({ feature, phrase });
  const differ = (key: string): boolean => example[key] !== facts[key];
  const slots = slotsAtStake(rule);
  for (const each of slots) {
    const [form, head] = [facts[`${each} form`], facts[`${each} head`]];
    const [own, other] = [example[`${each} type`], facts[`${each} type`]];
    if (classOf(form) !== classOf(example[`${each} form`])) add("otherForm", `with ${formInWords(form)}`);
    else if (each === slot && differ(`${each} head`) && !isAboutForm(rule)) {
      if (form === "number" || OPTION.test(head ?? "")) add("otherValue", `with \`${head ?? ""}\``);
      else add("otherPart", "with another value");
    } else if (
      other &&
      (own ? classOfType(own) !== classOfType(other) : classOfType(other) === "a number" && /^[=!]=/.test(anchor.name))
    )
      add("otherType", `on ${classOfType(other)}`);
  }
  if (
    rule.shape &&
    anchor.sort === "call" &&
    example["1 form"] &&
    facts["1 form"] &&
    fineClassOf(example["1 form"]) !== fineClassOf(facts["1 form"])
  )
    add("otherArgument", "with another kind of argument");
  if (example["receiver type"] && facts["receiver type"] && differ("receiver type"))
    add("otherReceiver", "on another type");
  if (rule.shape && example["value form"] === "call" && differ("value head")) add("otherSubject", "with another call");
  const option = slotsOf(facts).find(
    (each) =>
      /^\d|=$/.test(each) &&
      each !== slot &&
      each !== "1" &&
      differ(`${each} head`) &&
      OPTION.test(facts[`${each} head`] ?? ""),
  );
  if (option && anchor.sort === "call" && !rule.shape) add("otherOption", `with \`${facts[`${option} head`] ?? ""}\``);
  const values = isAboutFormat(rule)
    ? ["last"]
    : isBare(rule) && !rule.slot && (rule.shape?.size ?? 1) === 1 && anchor.name !== "await_expression"
      ? slots
      : [];
  const words = values.flatMap((each) => example[`${each} word`] ?? []);
  if (words.length > 0 && !values.some((each) => words.includes(facts[`${each} word`] ?? "")))
    add("otherWords", "with unrelated values");
  if (
    !rule.shape &&
    slotsOf(facts).some((each) => facts[`${each} form`] === "spread") &&
    !Object.values(example).includes("spread")
  )
    add("spread", "with arguments that are spread");
  return differences;
}

/** A shape of this size means the same wherever it stands. */
const SELF_EXPLAINING = 3;

function hasTellingSetting({ example: { setting = "" }, anchor, shape }: Rule): boolean {
  if (setting === "a value" || /(declaration|statement)$/.test(anchor.name) || (shape?.size ?? 1) >= SELF_EXPLAINING)
    return false;
  if (setting === "returned") return anchor.sort === "construct";
  // Every comparison is tested, and a call means the same whatever it is passed to.
  if (anchor.sort === "operator") return setting !== "tested" || !/[=<>]|^is/.test(anchor.name);
  return anchor.sort !== "call" || !setting.startsWith("passed");
}

function settingDifferences({ rule, facts, answer, hasOtherShape }: Use): Difference[] {
  const { example, remedy, anchor, shape, edit } = rule;
  const differences: Difference[] = [];
  const add = (feature: string, phrase: string): number => differences.push({ feature, phrase });
  const addsArgument = /^(keyword|argument)$/.test(remedy) && anchor.sort === "call";
  if (hasOtherShape) add("otherShape", "");
  if (example["in handler"] && !facts["in handler"] && !addsArgument && example.setting !== "caught")
    add("outsideHandler", "outside a handler of exceptions");
  if (anchor.sort === "construct" && facts["passes caught"] && !example["passes caught"])
    add("otherForm", "with the caught exception");
  if (remedy === "result" && facts.use !== example.use)
    add(
      "otherUse",
      `where it is ${(rule.dropped ? facts.use : facts.setting === example.setting ? "used otherwise" : facts.setting) ?? ""}`,
    );
  else if (shape && hasTellingSetting(rule) && facts.setting !== example.setting)
    add(
      /^(caught|a type|assigned to)$/.test(example.setting ?? "") ? "otherRole" : "otherSetting",
      `where it is not ${example.setting ?? ""}`,
    );
  // A helper that stands in for a call often catches what that throws.
  if (shape && edit.addedNames.length > 0 && facts["in try"] && !example["in try"] && edit.addsFallback)
    add("inTry", "inside a `try`");
  if (
    /_statement$|parameters$/.test(anchor.name) &&
    example["in callback"] !== facts["in callback"] &&
    example["in callback"]
  )
    add("otherCallback", `outside a callback of \`${example["in callback"]}\``);
  const addsToBody = Object.keys(rule.fixedForm).some((key) => key.startsWith("mentions "));
  if (addsToBody && example.subject && facts.subject !== example.subject)
    add("otherSubject", `not of \`${example.subject}\``);
  const keyword = Object.keys(example).find((key) => /^has \w+$/.test(key) && !(key in facts));
  if (keyword && !shape) add("otherKeyword", `without \`${keyword.slice("has ".length)}\``);
  const countsParts = shape
    ? anchor.sort === "call" && !hasOtherShape
    : anchor.sort === "construct" || remedy === "argument" || facts.arity === "0";
  if (countsParts && !rule.dropped && facts.arity !== example.arity)
    add(
      "otherArity",
      `with ${Number(facts.arity) < Number(example.arity) ? "fewer" : "more"} ${anchor.sort === "call" ? "arguments" : "parts"}`,
    );
  if (answer?.because === "named") add("resultByName", "judging by its name");
  if (answer?.because === "habit") add("resultByHabit", "judging by its other callers");
  return differences;
}

/** The weightiest first. */
const ORDER =
  `otherOrigin otherShape otherRole otherOption otherForm otherUse outsideHandler otherSetting otherCallback otherKeyword
  mostlyDropped resultByHabit resultByName otherReceiver otherType otherWords otherValue otherSubject otherPart inTry againstHabit spread
  originUnsure otherArity otherArgument`.split(/\s+/);

/** `habits` are facts of the example that the fixed uses share, and many others lack. `alike` have the use's name. */
export function differencesOf(use: Use, habits: readonly string[], alike: number): Difference[] {
  const { rule, facts, answer } = use;
  const from = (example: Facts): Difference[] => {
    const own = { ...use, rule: { ...rule, example } };
    return [
      ...(use.isSameDeclaration ? [] : originDifference(own)),
      ...partDifferences(own),
      ...settingDifferences(own),
    ];
  };
  const all = [rule.example, ...rule.moreExamples].map(from).reduce((a, b) => (b.length < a.length ? b : a));
  if (habits.some((key) => facts[key] !== rule.example[key]))
    all.push({ feature: "againstHabit", phrase: "unlike the uses that have the fix" });
  if (answer && answer.because !== "declared" && alike > answer.takers)
    all.push({ feature: "mostlyDropped", phrase: "though most callers drop it" });
  const distinct = [...new Map(all.map((each) => [each.phrase, each])).values()];
  return distinct.sort((a, b) => ORDER.indexOf(a.feature) - ORDER.indexOf(b.feature));
}

/** The mistake, said of one name or of all that the rule reaches. */
export function mistakeOf({ rule, kinship, name, hasOtherShape }: Use, isNamed: boolean): string {
  const label = labelOf({ sort: rule.anchor.sort, name });
  if (rule.dropped)
    return `${isNamed ? label : "A call"} gives ${rule.dropped === "error" ? "an error" : "a promise"} that is dropped`;
  const subject =
    isNamed || kinship === "alike"
      ? label
      : ({ thrown: "A new exception", module: `Another function of \`${rule.qualifier ?? ""}\`` }[kinship as string] ??
        labelOf(rule.anchor));
  if (!rule.shape) return `${subject} ${rule.lack}`;
  return hasOtherShape
    ? `${subject} is used, but not as \`${rule.shape.before}\``
    : `\`${rule.shape.before}\` ${rule.lack}`;
}
