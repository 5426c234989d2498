import { join } from "node:path";
import type { Recalled } from "../../journal/knowledge/recall";
import type { InvestigationSummary } from "../../journal/model";
import type { Need } from "../../journal/need";
import { relativePath } from "../../platform/paths";
import { countOf, oneLine, visible } from "../../platform/wording";
import type { TextStyle } from "../action";
import type { Drafts, JournalView, StepOutcome } from "./view";

const SUMMARY_LENGTH = 160;

/** A user's text of any number of lines, made safe for a terminal. */
export const asLines = (text: string, indent = ""): string =>
  text
    .split(/\r?\n/)
    .map((line) => `${(indent + visible(line)).trimEnd()}\n`)
    .join("");

function brief(text: string): string {
  const line = oneLine(text);
  return visible(line.length > SUMMARY_LENGTH ? `${line.slice(0, SUMMARY_LENGTH)}…` : line);
}

export const shownPath = ({ root, investigation }: JournalView, { cwd }: TextStyle): string =>
  visible(relativePath(cwd, join(root, investigation.path)));

export function renderList(investigations: readonly InvestigationSummary[], { colors }: TextStyle): string {
  if (investigations.length === 0) return "There are no investigations.\n";
  const widest = investigations.reduce((most, { slug }) => Math.max(most, slug.length), 0);
  const rows = investigations.map(({ slug, stage, title, idleDays, problem }) => {
    const idle = idleDays === undefined ? "" : colors.yellow(` (idle for ${countOf(idleDays, "day")}: abandon it?)`);
    const state = (problem ? "unreadable" : stage).padEnd("awaiting_human_verify".length);
    return `${colors.bold(visible(slug).padEnd(widest))}  ${state}  ${brief(problem ?? title)}${idle}\n`;
  });
  return rows.join("");
}

const renderNeeds = (needs: readonly Need[], { colors }: TextStyle): string =>
  needs
    .map(({ met, optional, text }) => {
      const mark = met ? colors.green("[x]") : optional ? colors.dim("[?]") : colors.red("[ ]");
      return `  ${mark} ${visible(text)}\n`;
    })
    .join("");

export function renderProgress({ investigation, progress }: JournalView, style: TextStyle): string {
  const { stage, next, ready, needs, concerns } = progress;
  const outcome = investigation.outcome && stage !== "blocked" ? `, ${brief(investigation.outcome)}` : "";
  const onward = next === undefined ? "" : ready ? ` Ready for ${next}.` : ` To enter ${next}:`;
  const lines = ready ? needs.filter(({ met }) => !met) : needs;
  const notes = next === undefined ? concerns.map((concern) => asLines(concern, "  ")).join("") : "";
  return `At ${style.colors.bold(stage)}${outcome}.${onward}\n${renderNeeds(lines, style)}${notes}`;
}

export function renderRecalled(similar: readonly Recalled[], { colors }: TextStyle): string {
  const detail = (label: string, text: string): string => (text ? `  ${label}: ${brief(text)}\n` : "");
  return similar
    .map(({ title, path, line, rootCause, fix }) => {
      const place = colors.dim(visible(`${path}:${line}`));
      return `${colors.bold(brief(title))}  ${place}\n${detail("Cause", rootCause)}${detail("Fix", fix)}`;
    })
    .join("");
}

export function renderStarted(view: JournalView & { similar: Recalled[] }, style: TextStyle): string {
  const similar = view.similar.length > 0 ? `\nSimilar, from the past:\n${renderRecalled(view.similar, style)}\n` : "";
  const slug = style.colors.bold(view.investigation.slug);
  return `Started ${slug} in ${shownPath(view, style)}\n${similar}${renderProgress(view, style)}`;
}

export function renderDrafts({ knowledge, commitMessage }: Drafts, { colors }: TextStyle): string {
  const title = knowledge.saved ? `The entry is in ${knowledge.path}` : `Draft entry for ${knowledge.path}`;
  return `${colors.bold(title)}\n\n${asLines(knowledge.entry)}\n${colors.bold("Draft commit message")}\n\n${asLines(commitMessage)}`;
}

/** Questions that hold nothing up would fill the screen after every step, so there they are only counted. */
function withQuestionsCounted(needs: readonly Need[]): Need[] {
  const open = needs.filter(({ optional, met }) => optional && !met);
  const text = `Optional: reflect on the cause (${countOf(open.length, "open question")}).`;
  return [...needs.filter(({ optional }) => !optional), ...open.slice(0, 1).map((need) => ({ ...need, text }))];
}

export function renderOutcome(outcome: StepOutcome, style: TextStyle): string {
  const { added, drafts } = outcome;
  const recorded = added.length > 0 ? `Recorded ${added.join(", ")}.\n` : "";
  const ending = drafts ? `Filed as ${shownPath(outcome, style)}\n\n${renderDrafts(drafts, style)}` : "";
  const progress = { ...outcome.progress, needs: withQuestionsCounted(outcome.progress.needs) };
  return recorded + renderProgress({ ...outcome, progress }, style) + ending;
}
