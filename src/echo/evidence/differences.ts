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

function partDifferences({ rule, facts }: Use): Difference[] {
  const { example, slot, anchor, dropped } = rule;
  if (dropped) return [];
  const differences: Difference[] = [];
  const differ = (key: string): boolean => example[key] !== facts[key];
  const operands = anchor.sort === "operator" ? ["1", "2"] : [];
  for (const each of new Set([...(slot ? [slot] : []), ...operands])) {
    const [form, head] = [facts[`${each} form`], facts[`${each} head`]];
    if (classOf(form) !== classOf(example[`${each} form`]))
      differences.push({ feature: "otherForm", phrase: `with ${formInWords(form)}` });
    else if (each === slot && differ(`${each} head`) && !isAboutForm(rule))
      differences.push(
        form === "number" || OPTION.test(head ?? "")
          ? { feature: "otherValue", phrase: `with \`${head ?? ""}\`` }
          : { feature: "otherPart", phrase: "with another value" },
      );
  }
  for (const each of new Set(["receiver", ...(slot ? [slot] : []), ...operands])) {
    const [own, other] = [example[`${each} type`], facts[`${each} type`]];
    if (own && other && own !== other) differences.push({ feature: "otherType", phrase: "on another type" });
  }
  const option = slotsOf(facts).find(
    (each) =>
      /^\d|=$/.test(each) &&
      each !== slot &&
      each !== "1" &&
      differ(`${each} head`) &&
      OPTION.test(facts[`${each} head`] ?? ""),
  );
  if (option && anchor.sort === "call")
    differences.push({ feature: "otherOption", phrase: `with \`${facts[`${option} head`] ?? ""}\`` });
  // An operator, or a format, means what its values mean.
  const values = isAboutFormat(rule) ? ["last"] : operands;
  const words = values.flatMap((each) => example[`${each} word`] ?? []);
  if (words.length > 0 && !values.some((each) => words.includes(facts[`${each} word`] ?? "")))
    differences.push({ feature: "otherWords", phrase: "with unrelated values" });
  if (slotsOf(facts).some((each) => facts[`${each} form`] === "spread") && !Object.values(example).includes("spread"))
    differences.push({ feature: "spread", phrase: "with arguments that are spread" });
  return differences;
}

function settingDifferences({ rule: { example, remedy, anchor }, facts, answer }: Use): Difference[] {
  const differences: Difference[] = [];
  const add = (feature: string, phrase: string): number => differences.push({ feature, phrase });
  const addsArgument = /^(keyword|argument)$/.test(remedy) && anchor.sort === "call";
  if (example["in handler"] && !facts["in handler"] && !addsArgument)
    add("outsideHandler", "outside a handler of exceptions");
  if (anchor.sort === "construct" && facts["passes caught"] && !example["passes caught"])
    add("otherForm", "with the caught exception");
  if (remedy === "result" && facts.use !== example.use) add("otherUse", `where it is ${facts.use ?? ""}`);
  else if (remedy === "replacement" && example.use === "dropped" && facts.use !== "dropped")
    add("otherUse", "where its result is used");
  if (anchor.sort === "construct" && example["in callback"] !== facts["in callback"] && example["in callback"])
    add("otherCallback", `outside a callback of \`${example["in callback"]}\``);
  const countsParts = anchor.sort === "construct" || /^(argument|replacement)$/.test(remedy) || facts.arity === "0";
  if (countsParts && facts.arity !== example.arity)
    add(
      "otherArity",
      `with ${Number(facts.arity) < Number(example.arity) ? "fewer" : "more"} ${anchor.sort === "call" ? "arguments" : "parts"}`,
    );
  if (answer?.because === "named") add("resultByName", "judging by its name");
  if (answer?.because === "habit") add("resultByHabit", "judging by its other callers");
  return differences;
}

/** `habits` are facts of the example that the fixed uses share, and many others lack. `alike` have the use's name. */
export function differencesOf(use: Use, habits: readonly string[], alike: number): Difference[] {
  const { rule, facts, answer } = use;
  const all = [
    ...(use.isSameDeclaration ? [] : originDifference(use)),
    ...partDifferences(use),
    ...settingDifferences(use),
  ];
  if (habits.some((key) => facts[key] !== rule.example[key]))
    all.push({ feature: "againstHabit", phrase: "unlike the uses that have the fix" });
  if (answer && answer.because !== "declared" && alike > answer.takers)
    all.push({ feature: "mostlyDropped", phrase: "though most callers drop it" });
  return [...new Map(all.map((each) => [each.phrase, each])).values()];
}

/** The mistake, said of one name or of all that the rule reaches. */
export function mistakeOf({ rule, kinship, name }: Use, isNamed: boolean): string {
  const label = labelOf({ sort: rule.anchor.sort, name });
  if (rule.dropped)
    return `${isNamed ? label : "A call"} gives ${rule.dropped === "error" ? "an error" : "a promise"} that is dropped`;
  if (isNamed || kinship === "alike" || kinship === "module") return `${label} ${rule.lack}`;
  return `${kinship === "thrown" ? "A new exception" : labelOf(rule.anchor)} ${rule.lack}`;
}
