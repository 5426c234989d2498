import { oneLine, visible } from "../../platform/wording";
import { signatureOf, type Draft } from "../../triage/drafts/draft";
import type { Outcome } from "../../triage/drafts/send";
import type { Proposal } from "../../triage/drafts/sheet";
import type { TextStyle } from "../action";

export const shown = (text: string): string => visible(oneLine(text));

/** All that would be posted. */
function renderDraft(draft: Draft, { colors }: TextStyle): string {
  const fields = Object.entries(draft.fields).flatMap(([name, value]) =>
    value ? [`  ${shown(`${name}: ${value}`)}`] : [],
  );
  const text = draft.body.trim() ? `${draft.body.trim()}\n\n${signatureOf(draft)}`.split("\n") : [];
  const lines = text.map((line) => `  ${colors.dim("│")} ${visible(line)}`.trimEnd());
  return `${[colors.bold(shown(draft.summary)), ...fields, ...lines].join("\n")}\n`;
}

export function renderProposal({ drafts, notes = [] }: Proposal, style: TextStyle): string {
  const warnings = notes.map((note) => `${style.colors.yellow("note:")} ${shown(note)}\n`).join("");
  return [...drafts.map((draft) => renderDraft(draft, style)), warnings].filter(Boolean).join("\n");
}

const STATUS_WORDS: Record<Outcome["status"], string> = {
  sent: "sent",
  already: "done before",
  skipped: "skipped",
  failed: "failed",
  "not-tried": "not tried",
};

/** Such as "2 sent, 1 skipped". */
export const tally = (outcomes: readonly Outcome[]): string =>
  Object.entries(STATUS_WORDS)
    .map(([status, word]) => [outcomes.filter((outcome) => outcome.status === status).length, word] as const)
    .flatMap(([count, word]) => (count > 0 ? [`${count} ${word}`] : []))
    .join(", ");

export const detailsOf = ({ done, note, error }: Outcome): string[] =>
  [
    done.length > 0 ? `Done: ${done.join("; ")}.` : "",
    note ?? "",
    error ? `${error.message} ${error.nextStep}` : "",
  ].filter(Boolean);

export function renderOutcomes(outcomes: readonly Outcome[], { colors }: TextStyle): string {
  const paint = {
    sent: colors.green,
    already: colors.dim,
    skipped: colors.yellow,
    failed: colors.red,
    "not-tried": colors.yellow,
  };
  const lines = outcomes.flatMap((outcome) => [
    `${paint[outcome.status](STATUS_WORDS[outcome.status].padEnd(12))}${shown(outcome.summary)}`,
    ...[...detailsOf(outcome), ...(outcome.url ? [outcome.url] : [])].map((line) => " ".repeat(12) + shown(line)),
  ]);
  return `${lines.join("\n")}\n\n${tally(outcomes)}.\n`;
}
