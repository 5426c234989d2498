// How a use differs from the one that was fixed, in the ways that may decide whether it is wrong too.
import type { Facts } from "../pattern/facts";
import { fateOf, isOtherName, labelOf, type Rule } from "../pattern/rule";
import { partDifferences } from "./part-differences";
import type { Difference, Use } from "./use";

const ANY_EXCEPTION = /^(|Exception|BaseException|Throwable|StandardError)$/;

function originDifference({ rule: { example, dropped }, facts, kinship }: Use): Difference[] {
  const [own, other] = [example.origin, facts.origin];
  if (dropped || kinship === "thrown" || kinship === "module" || !own || !other || own === other) return [];
  const [ownPath, otherPath] = [own, other].map((origin) => origin.replace("module ", ".")) as [string, string];
  if (ownPath.endsWith(otherPath) || otherPath.endsWith(ownPath)) return [];
  // The import may be one that its file does not show, as with a star.
  if (other === "method" && "called on" in facts && facts["called on"] === example["called on"]) return [];
  const isUnsure = [own, other].includes("own") && ![own, other].includes("method");
  const phrase = other.startsWith("module")
    ? `from \`${other.slice("module ".length)}\``
    : { method: "as a method", local: "as a local variable", own: "as the repository's own" }[other];
  return [{ feature: isUnsure ? "originUnsure" : "otherOrigin", phrase: phrase ?? "as a global" }];
}

/** A shape of this size means the same wherever it stands. */
const SELF_EXPLAINING = 3;

function hasTellingSetting({ example: { setting = "" }, anchor, shape }: Rule): boolean {
  if (setting === "a value" || /(declaration|statement)$/.test(anchor.name) || (shape?.size ?? 1) >= SELF_EXPLAINING)
    return false;
  if (setting === "returned") return anchor.sort === "construct";
  // Every comparison is tested, and a call means the same whatever it is passed to.
  if (/^(as|cast|type_cast)_/.test(anchor.name)) return false;
  if (anchor.sort === "operator") return setting !== "tested" || !/[=<>]|^is/.test(anchor.name);
  return anchor.sort !== "call" || !setting.startsWith("passed");
}

const roleOf = ({ use = "" }: Facts): string => use.replace(/ `.*/, "");

function surroundingDifferences({ rule, facts }: Use): Difference[] {
  const { example, shape, anchor } = rule;
  const differences: Difference[] = [];
  const add = (feature: string, phrase: string): number => differences.push({ feature, phrase });
  const [test, intent] = [example["under test"], facts["handler intent"]];
  const replacesOutcome = shape && (example.use === "thrown" || anchor.name === "return_statement");
  if (replacesOutcome && test && facts["under test"] !== test)
    add("otherSetting", `where no test of ${test} leads to it`);
  if (intent && intent !== example["handler intent"]) add("otherSetting", `in a handler that ${intent}`);
  const catchesAll = ({ subject = "" }: Facts): boolean => ANY_EXCEPTION.test(subject);
  if (rule.fixedForm.body && catchesAll(example) && !catchesAll(facts)) add("otherSetting", "for a narrower exception");
  if (shape && /^(function|method)_(declaration|definition)$/.test(anchor.name) && facts.awaits !== example.awaits)
    add("otherRole", `${facts.awaits ? "with" : "without"} an \`await\` in it`);
  if (example.async && !facts.async && shape?.after.startsWith("await ")) add("otherRole", "outside an async function");
  if (example.loop && !facts.loop && /^(lambda|defer_statement|go_statement)$/.test(anchor.name))
    add("otherRole", "outside a loop");
  return differences;
}

function settingDifferences({ rule, facts, answer, hasOtherShape }: Use): Difference[] {
  const { example, remedy, anchor, shape, edit } = rule;
  const differences: Difference[] = [];
  const add = (feature: string, phrase: string): number => differences.push({ feature, phrase });
  const addsArgument = /^(keyword|argument)$/.test(remedy) && anchor.sort === "call";
  if (hasOtherShape) add("otherShape", "");
  if (
    example["in handler"] &&
    !facts["in handler"] &&
    !addsArgument &&
    example.setting !== "caught" &&
    anchor.sort !== "operator"
  )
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
  else if (shape && remedy === "removal" && anchor.sort === "call" && roleOf(facts) !== roleOf(example))
    add("otherSetting", "where its result is used otherwise");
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
    : (anchor.sort === "construct" && !rule.mistake.overrides) ||
      (remedy === "argument" && "arity" in rule.fixedForm) ||
      [facts.arity, example.arity].includes("0");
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
      ...surroundingDifferences(own),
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
    return `${isNamed ? label : "A call"} gives ${rule.dropped === "error" ? "an error" : "a promise"} that is ${fateOf(rule)}`;
  const subject =
    isNamed || kinship === "alike"
      ? label
      : ({
          thrown: "A new exception",
          related: `A relative of ${labelOf(rule.anchor)}`,
          module: `Another function of \`${rule.qualifier ?? ""}\``,
        }[kinship as string] ?? labelOf(rule.anchor));
  if (!rule.shape) return `${subject} ${rule.lack}`;
  if (hasOtherShape) return `${subject} is used, but not as \`${rule.shape.before}\``;
  return isOtherName(kinship)
    ? `${subject} is used like \`${rule.shape.before}\`, which the fix changed`
    : `\`${rule.shape.before}\` ${rule.lack}`;
}
