import * as vscode from "vscode";
import { Objection, type TriageAction } from "../../actions/triage/context";
import type { Proposal } from "../../triage/drafts/sheet";
import type { State } from "../../triage/settings";
import { withoutIcons } from "../plain-text";
import { ask, pickItem } from "../questions";
import { openDrafts } from "./drafts";
import { perform } from "./run";
import { IssueRow, type IssuesView } from "./view";

/** The address comes from a reply, and another scheme could start a program. */
export async function openOnGitHub(url: string): Promise<void> {
  if (/^https?:\/\//.test(url)) await vscode.env.openExternal(vscode.Uri.parse(url));
}

/** The row or the number that a command was given, or else the user's choice. */
export async function issueFrom(subject: unknown, { attention, audit }: IssuesView): Promise<number> {
  if (subject instanceof IssueRow) return subject.issue.number;
  if (typeof subject === "number") return subject;
  const known = new Map(
    [...(attention?.issues ?? []), ...(audit?.issues ?? [])].map(({ number, title }) => [number, title]),
  );
  const items = [...known].map(([number, title]) => ({ label: withoutIcons(`#${number} ${title}`), number }));
  const other = { label: "Another issue…", number: 0, alwaysShow: true };
  const { number } = items.length > 0 ? await pickItem([...items, other], "Which issue?") : other;
  const validateInput = (text: string): string | undefined =>
    /^\s*#?[1-9]\d{0,9}\s*$/.test(text) ? undefined : "Give a number such as 12.";
  return number || Number((await ask({ prompt: "The number of the issue", validateInput })).replace("#", ""));
}

const MOVES: Record<State, string> = {
  "needs-triage": "A maintainer has to look at it",
  "needs-info": "Ask the reporter for what is missing",
  "ready-for-agent": "Write a brief for a coding agent",
  "ready-for-human": "Write a brief for a contributor",
  wontfix: "Close it, with your reason",
};

export async function askForMove(issue: number): Promise<object> {
  const states = Object.entries(MOVES).map(([label, description]) => ({ label, description }));
  const { label: to } = await pickItem(states, `Move #${issue} to`);
  return {
    issue,
    to,
    reason: to === "wontfix" ? await ask({ prompt: "Why will it not be done?" }) : undefined,
  };
}

/** Runs an action that drafts, lets the user override its objection, and opens the drafts. */
export async function propose<Input>(
  context: vscode.ExtensionContext,
  action: TriageAction<Input, Proposal>,
  input: object,
  cwd?: string,
): Promise<void> {
  try {
    await openDrafts(context, await perform("Drafting", action, input, cwd));
  } catch (error) {
    if (!(error instanceof Objection)) throw error;
    const isOverridden = await vscode.window.showWarningMessage(error.message, { modal: true }, "Draft anyway");
    if (isOverridden) await propose(context, action, { ...input, override: true }, cwd);
  }
}
