import type { JournalView, StepOutcome } from "../../actions/journal/view";
import { SCHEMA_VERSION } from "../../echo";
import type { Need, Refusal } from "../../journal/need";
import { EXIT, printJson, setExitCode, tell } from "../terminal";

export const printObject = (fields: object): void => printJson({ schemaVersion: SCHEMA_VERSION, ...fields });

export const viewAsJson = ({ investigation, progress }: JournalView): object => ({
  ...investigation,
  changedBefore: undefined,
  evidence: investigation.evidence.map((each) => ({ ...each, fingerprint: undefined })),
  progress,
});

export function outcomeAsJson(outcome: StepOutcome): object {
  const { added, warnings, drafts } = outcome;
  return { ...viewAsJson(outcome), added, warnings, drafts };
}

/** What to type after `echofix journal` to supply a need. ID stands for its target. */
const SUPPLIES: Partial<Record<Need["action"], string>> = {
  symptoms: "symptoms SLUG --expected TEXT --actual TEXT",
  reproduce: "reproduce SLUG --command COMMAND   or: check SLUG reproduction --pass TEXT | --skip REASON",
  evidence: "evidence SLUG --checked TEXT --found TEXT --supports ID | --refutes ID",
  "add-hypothesis": "hypothesis SLUG CLAIM",
  "test-hypothesis": "test SLUG ID",
  conclude: "conclude SLUG ID confirmed|rejected --found TEXT",
  "add-why": "why SLUG ANSWER --parent ID --evidence IDS --necessary yes",
  "edit-why": "why SLUG --edit ID --evidence IDS --necessary yes|no",
  "root-cause": "root-cause SLUG TEXT --explains-symptoms",
  plan: "plan SLUG FILE... --confidence high|medium|low",
  "record-fix": "fix SLUG DESCRIPTION",
  "approve-scope": "approve-scope SLUG",
  "red-green": "red-green SLUG --command COMMAND",
  suite: "suite SLUG   or: check SLUG suite --skip REASON",
  logging: "logging SLUG",
  "run-echo": "echo SLUG",
  "skip-sibling": "echo SLUG   or: skip SLUG ID --reason TEXT",
  move: "move SLUG",
  confirm: "confirm SLUG",
  "question-design": "question-design SLUG ANSWER   or: hand-off SLUG --reason TEXT",
};

export function commandFor({ action, target }: Pick<Need, "action" | "target">, slug: string): string | undefined {
  // The line is there to be pasted into a shell, and both names come from a file.
  const safe = (name: string, standIn: string): string => (/^\w[\w./-]*$/.test(name) ? name : standIn);
  const usage = target === undefined ? SUPPLIES[action]?.replace(" --parent ID", "") : SUPPLIES[action];
  const names = { SLUG: safe(slug, "SLUG"), ID: safe(target ?? "", "ID") };
  return usage && `echofix journal ${usage.replace(/\b(SLUG|ID)\b/g, (name) => names[name as keyof typeof names])}`;
}

export function reportRefusal({ code, message, nextStep, needs }: Refusal, slug: string, asJson: boolean): void {
  tell(`refused: ${message}`);
  for (const need of needs) {
    tell(`  ${need.text}`);
    const command = commandFor(need, slug);
    if (command) tell(`    ${command}`);
  }
  tell(nextStep);
  if (asJson) printObject({ error: { code, message, nextStep }, needs });
  setExitCode(EXIT.gateSaidNo);
}
