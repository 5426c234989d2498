import type { Comment, Issue } from "../../platform/github/issues";
import { UserError } from "../../platform/user-error";
import { digest, isMarked, type Draft } from "../drafts/draft";
import { draftIssueChange, type IssueChange } from "../drafts/issue-change";
import {
  CATEGORY_ROLES,
  findLabel,
  rolesIn,
  rolesOf,
  STATES,
  type CategoryRole,
  type Role,
  type State,
  type TriageSettings,
} from "../settings";
import { briefFor } from "./brief";
import { standingOf } from "./machine";
import { askForInfo } from "./needs-info";
import { recordPathFor } from "./out-of-scope";

export interface Move {
  issue: Issue;
  comments: readonly Comment[];
  to: State;
  category: CategoryRole | undefined;
  /** The maintainer's own words. */
  reason: string;
  questions: readonly string[];
  /** The record in .out-of-scope/ that the issue resembles. */
  record: string | undefined;
}

function postFor(move: Move): Pick<IssueChange, "key" | "comment" | "close" | "record"> {
  const { issue, comments, to, category, reason, questions, record } = move;
  const after = (text = ""): string => `${reason}\n\n${text}`.trim();
  switch (to) {
    case "needs-triage":
      return { key: `note-${digest(reason)}`, comment: reason };
    case "needs-info": {
      const asking = askForInfo(issue, comments, category, questions);
      return { key: asking?.key ?? `note-${digest(reason)}`, comment: after(asking?.comment) };
    }
    case "ready-for-agent":
    case "ready-for-human": {
      const reader = to === "ready-for-agent" ? "an agent" : "a contributor";
      return {
        key: `${to}-${digest(reason)}`,
        comment: after(`## Brief for ${reader}\n\n${briefFor(issue, comments, category)}`),
      };
    }
    case "wontfix":
      if (!reason) {
        throw new UserError("no-reason", {
          message: "An issue is never closed without a reason.",
          nextStep: "Give one with --reason.",
        });
      }
      return {
        key: `wontfix-${digest(reason)}`,
        comment: reason,
        close: "not planned",
        record: category === "enhancement" ? (record ?? recordPathFor(issue)) : undefined,
      };
  }
}

/** `known` are the repository's labels. There is no draft where all is done already. */
export function draftMove(
  move: Move,
  known: readonly string[],
  settings: TriageSettings,
): { drafts: Draft[]; notes: string[] } {
  const { issue, comments, to, category } = move;
  const nameOf = (role: Role): string => settings.labels[role];
  const wanted = [...(category ? [category] : []), to].filter((role) => rolesOf(issue, [role], settings).length === 0);
  const missing = wanted.filter((role) => !findLabel(known, nameOf(role)));
  // An old label goes only where the new one can take its place.
  const replaced = (roles: readonly Role[], next: Role | undefined): Role[] =>
    next && !missing.includes(next) ? rolesIn(issue.labels, roles, settings).filter((role) => role !== next) : [];
  const add = wanted.flatMap((role) => findLabel(known, nameOf(role)) ?? []);
  const remove = [...replaced(STATES, to), ...replaced(CATEGORY_ROLES, category)].map(nameOf);
  const post = postFor(move);
  const isSaid = comments.some(({ body }) => isMarked(body, post.key));
  const comment = isSaid && !post.close ? "" : post.comment;

  const notes = missing.map(
    (role) =>
      `The repository has no label "${nameOf(role)}". Create it, or name yours under triage.labels in .echofix/config.yaml.`,
  );
  const [typed] = rolesOf({ labels: [], type: issue.type }, CATEGORY_ROLES, settings);
  if (typed && category && typed !== category)
    notes.push(`Its type stays ${String(issue.type)}. Change that on GitHub.`);
  if (standingOf(issue, settings) === "unlabelled" && to !== "needs-triage")
    notes.push(`This skips ${nameOf("needs-triage")}.`);
  if (to === "needs-info" && !comment)
    notes.push("No question is left that has not been asked or answered. Add your own if you have one.");
  const does = `move to ${nameOf(to)}`;
  const isDue = Boolean(comment) || add.length + remove.length > 0;
  return { drafts: isDue ? [draftIssueChange(issue, { ...post, comment, does, add, remove })] : [], notes };
}
