import type { Comment, Issue } from "../../platform/github/issues";
import { codeSpan } from "../../platform/markdown";
import { countOf } from "../../platform/wording";
import { categoryOfLabels } from "../category/labels";
import { isMarked, type Draft } from "../drafts/draft";
import { draftIssueChange, type IssueChange } from "../drafts/issue-change";
import { findLabel, rolesIn, STATES, type TriageSettings } from "../settings";
import { askForInfo } from "../states/needs-info";
import type { AuditedIssue } from "./audit";
import { ACTION_TITLES } from "./recommend";

export interface AuditedThread {
  audited: AuditedIssue;
  issue: Issue;
  comments: readonly Comment[];
}

/** The others are the maintainer's own work, with nothing to post. */
export const hasDraft = ({ action }: AuditedIssue): boolean => !["review-pull", "investigate", "keep"].includes(action);

function changeFor(
  { audited, issue, comments }: AuditedThread,
  known: readonly string[],
  settings: TriageSettings,
): Omit<IssueChange, "does"> | undefined {
  const { action, category, duplicateOf, resembles, idleDays } = audited;
  const original = `#${String(duplicateOf)}`;
  const idle = `This issue has had no activity for ${countOf(idleDays, "day")}`;
  switch (action) {
    case "close-duplicate": {
      // GitHub links the two issues when a comment starts with these words.
      const comment = `Duplicate of ${original}\n\nClosing this one to keep the discussion in one place. If it is a different matter, say how and we will reopen it.`;
      return { key: `duplicate-of-${String(duplicateOf)}`, comment, add: ["duplicate"], close: "duplicate" };
    }
    case "link-duplicate":
      return {
        key: `like-${String(duplicateOf)}`,
        comment: `This looks very like ${original}. Is it the same problem?`,
      };
    case "point-to-decision": {
      const place = resembles?.startsWith("#") ? resembles : codeSpan(resembles ?? "");
      return {
        key: "decided",
        comment: `A similar request was turned down: see ${place}. If this one differs, please say how.`,
      };
    }
    case "close-stale":
      return {
        key: "closed-stale",
        comment: `${idle}, so we are closing it. If it still matters, say so and we will reopen it.`,
        close: "not planned",
      };
    case "ping":
      return { key: "stale", comment: `${idle}. Does it still apply to the latest version?` };
    case "ask-for-info": {
      const asking = askForInfo(issue, comments, undefined, []);
      const remove = rolesIn(issue.labels, STATES, settings).map((state) => settings.labels[state]);
      return asking && { ...asking, add: [settings.labels["needs-info"]], remove };
    }
    case "label":
      if (category === "bug" || category === "feature")
        return { key: "label", add: [settings.labels[category === "bug" ? "bug" : "enhancement"]] };
      return { key: "label", add: known.filter((label) => categoryOfLabels([label]) === category).slice(0, 1) };
    default:
      return undefined;
  }
}

/** Nothing where the recommendation was carried out before, or needs a label that the repository lacks. */
export function draftRecommendation(
  thread: AuditedThread,
  known: readonly string[],
  settings: TriageSettings,
): Draft | undefined {
  const { audited, issue, comments } = thread;
  const change = changeFor(thread, known, settings);
  if (!change) return undefined;
  const add = (change.add ?? []).flatMap((label) => findLabel(known, label) ?? []);
  const isSaid = comments.some(({ body }) => isMarked(body, change.key));
  // After the comment, a close is still due only if it failed: not if someone has objected or reopened.
  const isCloseDue =
    change.close && issue.stateReason !== "reopened" && isMarked(comments.at(-1)?.body ?? "", change.key);
  if ((isSaid && !isCloseDue) || (!change.comment && add.length === 0)) return undefined;
  const does = ACTION_TITLES[audited.action].toLowerCase();
  const remove = add.length > 0 ? change.remove : undefined;
  return draftIssueChange(issue, { ...change, does, add, remove, keepOpen: audited.keepOpen ?? undefined });
}
