import { isInsider, type Comment, type Issue } from "../../platform/github/issues";
import { markIn } from "../drafts/draft";
import { CATEGORY_ROLES, rolesOf, STATES, type State, type TriageSettings } from "../settings";

export type Standing = State | "unlabelled";

/** The usual moves. Any other takes an override. */
const MOVES: Record<Standing, readonly State[]> = {
  // Deciding on a new issue is its triage, so it need not wear that label first.
  unlabelled: STATES,
  "needs-triage": ["needs-info", "ready-for-agent", "ready-for-human", "wontfix"],
  "needs-info": ["needs-triage"],
  "ready-for-agent": [],
  "ready-for-human": [],
  wontfix: [],
};

export const standingOf = (issue: Issue, settings: TriageSettings): Standing =>
  rolesOf(issue, STATES, settings)[0] ?? "unlabelled";

/** The labels of which an issue should have only one. */
export const conflictsIn = (issue: Issue, settings: TriageSettings): string[] =>
  [rolesOf(issue, STATES, settings), rolesOf(issue, CATEGORY_ROLES, settings)]
    .flatMap((roles) => (roles.length > 1 ? roles : []))
    .map((role) => settings.labels[role]);

/** The reporter has written since the maintainers last did. */
function isAnswered({ author }: Issue, comments: readonly Comment[]): boolean {
  const isReply = (comment: Comment): boolean =>
    author !== undefined && comment.author === author && !markIn(comment.body);
  const lastAsked = comments.findLastIndex((each) => !isReply(each) && (isInsider(each) || markIn(each.body)));
  return comments.slice(lastAsked + 1).some(isReply);
}

export type Need = "unlabelled" | "needs-triage" | "answered" | "conflict";

/** `comments` matter only for an issue that waits for information. */
export function needOf(issue: Issue, comments: readonly Comment[], settings: TriageSettings): Need | undefined {
  if (conflictsIn(issue, settings).length > 0) return "conflict";
  const standing = standingOf(issue, settings);
  if (standing === "unlabelled" || standing === "needs-triage") return standing;
  return standing === "needs-info" && isAnswered(issue, comments) ? "answered" : undefined;
}

/** Why a move is not a usual one, if it is not. */
export function objectionTo(
  to: State,
  issue: Issue,
  comments: readonly Comment[],
  settings: TriageSettings,
): string | undefined {
  const conflicts = conflictsIn(issue, settings);
  if (conflicts.length > 0) return `#${issue.number} has conflicting labels: ${conflicts.join(", ")}.`;
  const standing = standingOf(issue, settings);
  // A reply puts an issue back into triage, whether or not its label has followed.
  const from = standing === "needs-info" && isAnswered(issue, comments) ? "unlabelled" : standing;
  if (standing === to || MOVES[from].includes(to)) return undefined;
  return `#${issue.number} is ${settings.labels[standing as State]}, and a move from there to ${settings.labels[to]} is unusual.`;
}
