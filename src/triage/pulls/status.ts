import { setTimeout as sleep } from "node:timers/promises";
import type { GitHub } from "../../platform/github/client";
import { isInsider, listCollaborators } from "../../platform/github/issues";
import type { LabelNames } from "../category/labels";
import { type ChangeType, typeOfChange } from "../review/change-type";
import type { TriageSettings } from "../settings";
import { type Check, getPull, listChecks, listFiles, listReviews, type Pull, type PullFile, type Review } from "./api";

export interface PullStatus {
  type: ChangeType;
  checks: "passing" | "failing" | "pending" | "none" | "unknown";
  failedChecks: string[];
  reviews: "approved" | "changes-requested" | "none";
  /** Null while GitHub has not worked it out. */
  conflicts: boolean | null;
}

export interface ReadPull {
  pull: Pull;
  files: PullFile[];
  reviews: Review[];
  status: PullStatus;
}

interface Team {
  labels: LabelNames;
  /** In lower case. */
  collaborators?: ReadonlySet<string>;
}

const MERGEABLE_WAIT_MS = 1000;

function judgeChecks(checks: readonly Check[], isComplete: boolean): Pick<PullStatus, "checks" | "failedChecks"> {
  const has = (outcome: string): boolean => checks.some((check) => check.outcome === outcome);
  const failed = checks.filter(({ outcome }) => !["success", "neutral", "skipped", "pending"].includes(outcome));
  const failedChecks = failed.map(({ name }) => name);
  if (failed.length > 0) return { checks: "failing", failedChecks };
  if (has("pending")) return { checks: "pending", failedChecks };
  return { checks: !isComplete ? "unknown" : has("success") ? "passing" : "none", failedChecks };
}

/** Each reviewer's last verdict counts. Anyone can approve a public pull request, so only the team's approval does. */
function judgeReviews(reviews: readonly Review[], { collaborators }: Team): PullStatus["reviews"] {
  const verdicts = reviews.filter(({ state }) => ["APPROVED", "CHANGES_REQUESTED", "DISMISSED"].includes(state));
  const latest = [...new Map(verdicts.map((review) => [review.user, review])).values()];
  if (latest.some(({ state }) => state === "CHANGES_REQUESTED")) return "changes-requested";
  const isOfTeam = ({ user = "", author_association }: Review): boolean =>
    collaborators?.has(user.toLowerCase()) === true || isInsider({ association: author_association ?? "" });
  return latest.some((review) => review.state === "APPROVED" && isOfTeam(review)) ? "approved" : "none";
}

export const readTeam = async (github: GitHub, { labels }: TriageSettings): Promise<Team> => ({
  labels: { bug: labels.bug, feature: labels.enhancement },
  collaborators: await listCollaborators(github),
});

export async function readPull(github: GitHub, number: number, team: Team): Promise<ReadPull> {
  const pull = await getPull(github, number);
  const isUndecided = pull.state === "open" && typeof pull.mergeable !== "boolean";
  const [files, reviews, { checks, isComplete }, later] = await Promise.all([
    listFiles(github, number),
    listReviews(github, number),
    listChecks(github, pull.head.sha),
    // The first request makes GitHub try the merge in the background.
    isUndecided ? sleep(MERGEABLE_WAIT_MS).then(() => getPull(github, number)) : pull,
  ]);
  const signs = {
    message: `${pull.title}\n\n${pull.body}`,
    paths: files.map(({ filename }) => filename),
    changedLines: files.reduce((sum, { changes }) => sum + changes, 0),
    branch: pull.head.ref,
    labels: pull.labels,
  };
  const status: PullStatus = {
    type: typeOfChange(signs, team.labels),
    ...judgeChecks(checks, isComplete),
    reviews: judgeReviews(reviews, team),
    conflicts: typeof later.mergeable === "boolean" && later.head.sha === pull.head.sha ? !later.mergeable : null,
  };
  return { pull, files, reviews, status };
}

const CHECKS_IN_WORDS: Record<PullStatus["checks"], string> = {
  passing: "checks pass",
  failing: "checks fail",
  pending: "checks are running",
  none: "no checks ran",
  unknown: "checks cannot be read",
};

const REVIEWS_IN_WORDS: Record<PullStatus["reviews"], string> = {
  approved: "approved",
  "changes-requested": "changes requested",
  none: "not approved",
};

const conflictsInWords = (conflicts: PullStatus["conflicts"]): string =>
  conflicts === null ? "conflicts not yet known" : conflicts ? "has conflicts" : "no conflicts";

export const statusInWords = (status: PullStatus): Record<"checks" | "reviews" | "conflicts", string> => ({
  checks:
    CHECKS_IN_WORDS[status.checks] + (status.failedChecks.length > 0 ? ` (${status.failedChecks.join(", ")})` : ""),
  reviews: REVIEWS_IN_WORDS[status.reviews],
  conflicts: conflictsInWords(status.conflicts),
});

/** Why merging is not offered. */
export function mergeBlockers({ pull, status }: ReadPull): string[] {
  return [
    pull.state !== "open" && (pull.merged ? "merged already" : "closed"),
    status.type !== "bug" && "not a bug fix",
    pull.draft && "a draft",
    status.checks !== "passing" && CHECKS_IN_WORDS[status.checks],
    status.reviews !== "approved" && REVIEWS_IN_WORDS[status.reviews],
    status.conflicts !== false && conflictsInWords(status.conflicts),
    pull.mergeable_state === "blocked" && "blocked by the branch's rules",
  ].filter((blocker) => blocker !== false);
}
