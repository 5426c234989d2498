import { countOf } from "../../platform/wording";
import type { Check, CheckResult, FixAttempt, Hypothesis, Journal, Stage } from "../model";
import type { Need, NeedId } from "../need";
import { causalWhys, flattenWhys, isSupported, MIN_WHY_DEPTH } from "./whys";

const MANY_FILES = 5;

type Lack = Pick<Need, "text" | "action" | "target">;

const need = (id: NeedId, condition: string, action: Need["action"], lack?: Partial<Lack> | false): Need => ({
  id,
  met: !lack,
  text: condition,
  action,
  ...lack,
});

export function currentFix({ fixAttempts }: Journal): FixAttempt | undefined {
  const last = fixAttempts.at(-1);
  return last?.outcome === "open" || last?.outcome === "worked" ? last : undefined;
}

/** The latest result for the current fix. What an earlier fix passed does not count. */
export function resultOf(journal: Journal, check: Check): CheckResult | undefined {
  const results = journal.evidence.filter((each) => each.check === check);
  if (check === "reproduction") {
    // One run that failed to show a flaky bug does not undo having seen it.
    return (["PASS", "SKIPPED", "FAIL"] as const).find((wanted) => results.some(({ result }) => result === wanted));
  }
  const fix = currentFix(journal);
  return results.findLast(({ attempt }) => attempt === fix?.id)?.result;
}

export const SKIPPABLE: readonly Check[] = ["reproduction", "suite", "echo"];

function checkNeed(journal: Journal, check: Check, action: Need["action"], texts: [met: string, lack: string]): Need {
  const result = resultOf(journal, check);
  const isMet = result === "PASS" || (result === "SKIPPED" && SKIPPABLE.includes(check));
  const text = result === "FAIL" ? `${texts[1]} The last check failed.` : texts[1];
  return need(
    check,
    result === "SKIPPED" ? `The ${check} check was skipped, with a reason.` : texts[0],
    action,
    !isMet && { text },
  );
}

function toInvestigate(journal: Journal): Need[] {
  const unstated = (["expected", "actual"] as const).filter((key) => journal.symptoms[key].trim() === "");
  const lack = unstated.length > 0 && { text: `State the ${unstated.join(" and the ")} behaviour.` };
  return [
    need("symptoms", "Expected and actual behaviour are stated.", "symptoms", lack),
    checkNeed(journal, "reproduction", "reproduce", [
      "The bug is reproduced.",
      "Reproduce the bug, or record why it cannot be.",
    ]),
  ];
}

export const hasSupport = (journal: Journal, { id, note }: Hypothesis): boolean =>
  note !== "" || journal.evidence.some(({ supports }) => supports === id);

function hypothesisLack(journal: Journal): Lack | undefined {
  const having = (wanted: string): Hypothesis[] => journal.hypotheses.filter(({ status }) => status === wanted);
  if (having("confirmed").some((each) => hasSupport(journal, each))) return undefined;
  const [confirmed, testing, pending] = ["confirmed", "testing", "pending"].map((status) => having(status)[0]?.id);
  if (confirmed) return { text: `Add evidence for ${confirmed}.`, action: "evidence", target: confirmed };
  if (testing) return { text: `Confirm or reject ${testing}.`, action: "conclude", target: testing };
  if (pending) return { text: `Test a hypothesis, such as ${pending}.`, action: "test-hypothesis", target: pending };
  return { text: "Add a hypothesis and confirm it.", action: "add-hypothesis" };
}

function whysLack(journal: Journal): Lack | undefined {
  const links = flattenWhys(causalWhys(journal.whys));
  const weak = links.find(({ why }) => !isSupported(why, journal))?.why;
  if (weak) {
    const question = weak.necessary ? "" : ", and say whether the bug would be gone without it";
    return { text: `Give ${weak.id} its evidence${question}.`, action: "edit-why", target: weak.id };
  }
  const deepest = links.toSorted((a, b) => b.depth - a.depth)[0];
  const left = MIN_WHY_DEPTH - (deepest?.depth ?? 0);
  if (left <= 0) return undefined;
  return { text: `Ask why ${countOf(left, "more time")}.`, action: "add-why", target: deepest?.why.id };
}

function rootCauseLack({ resolution: { rootCause, explainsSymptoms } }: Journal): Partial<Lack> | false {
  const lacking = !/[^\s\d:]:\d+/.test(rootCause) ? "file:line" : !/\bbecause\s+\S/i.test(rootCause) && '"because"';
  if (lacking) {
    const hint = rootCause.trim() === "" ? "" : ` The one given has no ${lacking}.`;
    return { text: `State the root cause as "X, at file:line, because Y".${hint}` };
  }
  return !explainsSymptoms && { text: "Check that the root cause explains every symptom." };
}

const PROMPTS: Record<keyof Journal["reflection"], string> = {
  invariant: "Which invariant was broken?",
  sideEffect: "What was the first unintended side effect?",
  triggerOrCause: "What is the symptom, what the trigger, and what the cause?",
  correctionOrWorkaround: "Is the planned fix a correction or a workaround?",
};

function toDiagnose(journal: Journal): Need[] {
  const prompts = (Object.keys(PROMPTS) as (keyof typeof PROMPTS)[]).map((key): Need => {
    const met = journal.reflection[key] !== "";
    return { id: "reflection", met, text: PROMPTS[key], action: "reflect", target: key, optional: true };
  });
  const whys = need("whys", "A chain of whys has no unsupported link.", "add-why", whysLack(journal));
  return [
    need("hypothesis", "A hypothesis is confirmed, with evidence.", "add-hypothesis", hypothesisLack(journal)),
    ...(journal.track === "deep" ? [whys, ...prompts] : []),
    need("root-cause", "The root cause is stated and explains every symptom.", "root-cause", rootCauseLack(journal)),
  ];
}

function toFix(journal: Journal): Need[] {
  const { files, confidence } = journal.plan;
  const lack = (files.length === 0 || !confidence) && { text: "Plan the fix: its files, and your confidence." };
  return [...toDiagnose(journal), need("plan", "The fix is planned.", "plan", lack)];
}

export const isPlanned = ({ files }: Journal["plan"], file: string): boolean =>
  files.some((planned) => file === planned || file.startsWith(planned.replace(/\/?$/, "/")));

function toVerify(journal: Journal): Need[] {
  const fix = currentFix(journal);
  const made = need("fix", "A fix is recorded.", "record-fix", !fix && { text: "Make the fix and record it." });
  if (!fix) return [made];
  const outside = fix.files.filter((file) => !isPlanned(journal.plan, file));
  if (outside.length === 0 && fix.files.length <= MANY_FILES) return [made];
  const named = outside.slice(0, MANY_FILES).join(", ") + (outside.length > MANY_FILES ? " and more" : "");
  const what = outside.length > 0 ? `files outside the plan: ${named}` : countOf(fix.files.length, "file");
  const lack = !fix.scopeApproved && { text: `Approve that the fix changes ${what}.` };
  return [made, need("scope", "The size of the fix is approved.", "approve-scope", lack)];
}

function toHandOver(journal: Journal): Need[] {
  const fix = currentFix(journal);
  const open = journal.siblings.filter(
    ({ attempt, status, reason }) => attempt === fix?.id && (status === "open" || (status === "skipped" && !reason)),
  );
  const places = open.slice(0, MANY_FILES).map(({ id, location }) => `${location} [${id}]`);
  const lack = open.length > 0 && {
    text: `Fix and echo again, or skip with a reason, ${countOf(open.length, "BUG")}: ${places.join(", ")}.`,
    target: open[0]?.id,
  };
  const siblings = need("siblings", "Each BUG of the echo is fixed, deferred or skipped.", "skip-sibling", lack);
  return [
    checkNeed(journal, "red-green", "red-green", [
      "The reproduction fails before the fix and passes after it.",
      "Show that the reproduction fails before the fix and passes after it.",
    ]),
    checkNeed(journal, "suite", "suite", ["The test suite passes.", "Run the test suite, or skip it with a reason."]),
    checkNeed(journal, "logging", "logging", ["Temporary logging is gone.", "Check that temporary logging is gone."]),
    checkNeed(journal, "echo", "run-echo", ["The fix was echoed.", "Echo the fix."]),
    ...(lack || resultOf(journal, "echo") === "PASS" ? [siblings] : []),
  ];
}

const toResolve = (journal: Journal): Need[] => [
  checkNeed(journal, "confirmation", "confirm", ["A person has confirmed the fix.", "Confirm that the bug is gone."]),
];

const open = (): Need[] => [];

/** What it takes to enter each stage. */
export const GATES: Record<Stage, (journal: Journal) => Need[]> = {
  gathering: open,
  investigating: toInvestigate,
  fixing: toFix,
  diagnosed: toDiagnose,
  verifying: toVerify,
  awaiting_human_verify: toHandOver,
  resolved: toResolve,
  blocked: open,
  abandoned: open,
};
