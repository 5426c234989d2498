import { isInsider, labelsAndType, type Issue, type PullSummary } from "../../platform/github/issues";
import { learnCategories } from "../category/category";
import { categoryOfLabels, type Category } from "../category/labels";
import { IssueIndex } from "../likeness/likeness";
import { rolesOf, type TriageSettings } from "../settings";
import type { Rejection } from "../states/out-of-scope";
import { rejectionFinder } from "../states/rejections";
import { closedBy } from "./closing-keywords";
import { recommend, type Findings, type Recommendation } from "./recommend";
import { gravestSign } from "./risk";

export interface Backlog {
  repo: string;
  /** Open and closed. */
  issues: Issue[];
  pulls: PullSummary[];
  /** In lower case. Absent where GitHub would not say. */
  collaborators: ReadonlySet<string> | undefined;
  records: Rejection[];
}

export type AuditedIssue = Findings & Recommendation;

const DAY = 86_400_000;

function pullsByIssue({ pulls, repo }: Backlog): Map<number, number[]> {
  const linked = new Map<number, number[]>();
  for (const { number, title, body } of pulls.toSorted((one, other) => one.number - other.number)) {
    for (const issue of closedBy(`${title}\n.\n${body}`, repo))
      linked.set(issue, [...(linked.get(issue) ?? []), number]);
  }
  return linked;
}

/** Each open issue, oldest first. */
export function auditBacklog(backlog: Backlog, settings: TriageSettings, now: number): AuditedIssue[] {
  const { issues, collaborators, records } = backlog;
  const names = { bug: settings.labels.bug, feature: settings.labels.enhancement };
  const categorise = learnCategories(issues, names);
  const index = new IssueIndex(issues, { duplicateThreshold: settings.duplicateThreshold });
  const rejectionOf = rejectionFinder(issues, records, settings);
  const linked = pullsByIssue(backlog);
  const closed = new Set(issues.filter(({ isOpen }) => !isOpen).map(({ number }) => number));
  const open = issues.filter(({ isOpen }) => isOpen).map((issue) => ({ issue, ...index.earlierThan(issue.number) }));
  const originals = new Set(open.map(({ duplicateOf }) => duplicateOf));
  const isOwn = (issue: Issue): boolean => collaborators?.has(issue.author?.toLowerCase() ?? "") ?? isInsider(issue);
  const daysSince = (time: string): number => (now - Date.parse(time)) / DAY;

  const statedCategories = (issue: Issue): Category[] =>
    labelsAndType(issue).flatMap((label) => categoryOfLabels([label], names) ?? []);

  function reasonToKeep(issue: Issue, category: Category, isRed: boolean): string | null {
    if (isRed) return "a red risk";
    if (category === "bug" || statedCategories(issue).includes("bug")) return "a bug";
    if (issue.isAssigned) return "assigned";
    if (issue.milestone !== undefined) return "in a milestone";
    if (isOwn(issue)) return "from a collaborator";
    // Else one batch could close an issue as stale, and its duplicates in its favour.
    return originals.has(issue.number) ? "the original of a duplicate" : null;
  }

  return open.map(({ issue, similar, duplicateOf }) => {
    const { number, title, url } = issue;
    const { category } = categorise(issue);
    const sign = gravestSign(issue, category);
    const isLongUnclear = category === "unclear" && daysSince(issue.createdAt) > settings.unclearDays;
    const risky = sign && sign.risk !== "green" ? sign : undefined;
    const idle = daysSince(issue.updatedAt);
    const findings: Findings = {
      number,
      title,
      url,
      category,
      severity: category === "bug" ? (sign?.severity ?? "medium") : null,
      risk: risky?.risk ?? (isLongUnclear ? "yellow" : "green"),
      riskReason: risky?.name ?? (isLongUnclear ? `unclear for over ${settings.unclearDays} days` : null),
      staleness: idle > settings.veryStaleDays ? "very-stale" : idle > settings.staleDays ? "stale" : "active",
      idleDays: Math.max(0, Math.floor(idle)),
      linkedPulls: linked.get(number) ?? [],
      similar: similar.map((each) => each.number),
      duplicateOf,
      resembles: category === "bug" ? null : (rejectionOf(issue) ?? null),
      keepOpen: reasonToKeep(issue, category, sign?.risk === "red"),
    };
    const circumstances = {
      isOriginalClosed: closed.has(duplicateOf ?? -1),
      isOwn: isOwn(issue),
      isClassified: statedCategories(issue).length > 0,
      isAccepted: rolesOf(issue, ["ready-for-agent", "ready-for-human"], settings).length > 0,
      isWaiting: rolesOf(issue, ["needs-info"], settings).length > 0,
    };
    return { ...findings, ...recommend(findings, circumstances) };
  });
}
