import { countOf } from "../../platform/wording";
import type { Category } from "../category/labels";
import type { Severity } from "./risk";

export interface Findings {
  number: number;
  title: string;
  url: string;
  category: Category;
  severity: Severity | null;
  risk: "red" | "yellow" | "green";
  riskReason: string | null;
  staleness: "active" | "stale" | "very-stale";
  idleDays: number;
  linkedPulls: number[];
  similar: number[];
  duplicateOf: number | null;
  /** An earlier rejection: a file in .out-of-scope/, or "#12". */
  resembles: string | null;
  /** Why it is never closed in bulk. */
  keepOpen: string | null;
}

export const ACTION_TITLES = {
  "review-pull": "Review the pull request",
  investigate: "Investigate",
  "close-duplicate": "Close as a duplicate",
  "link-duplicate": "Link the duplicate",
  "point-to-decision": "Point to the decision",
  "close-stale": "Close as stale",
  "ask-for-info": "Ask for information",
  ping: "Ask if it still matters",
  label: "Label",
  keep: "Keep",
} as const;

export interface Recommendation {
  action: keyof typeof ACTION_TITLES;
  reason: string;
}

export const references = (numbers: readonly number[]): string => numbers.map((number) => `#${number}`).join(", ");

type Circumstances = Record<"isOriginalClosed" | "isOwn" | "isClassified" | "isAccepted" | "isWaiting", boolean>;

const READS_LIKE: Partial<Record<Category, string>> = { docs: "a matter of docs", infra: "a matter of tooling" };

/** The first that applies. */
export function recommend(findings: Findings, circumstances: Circumstances): Recommendation {
  const { category, risk, riskReason, staleness, linkedPulls, duplicateOf, resembles, keepOpen } = findings;
  const { isOriginalClosed, isOwn, isClassified, isAccepted, isWaiting } = circumstances;
  const idle = `no activity for ${countOf(findings.idleDays, "day")}`;
  const kept = `; stays open, as it is ${keepOpen ?? "not classified"}`;
  if (linkedPulls.length > 0) return { action: "review-pull", reason: `${references(linkedPulls)} would close it` };
  if (duplicateOf !== null && !isAccepted) {
    const like = `very like #${duplicateOf}`;
    // A problem that was closed and is reported again may have come back.
    if (isOriginalClosed) return { action: "link-duplicate", reason: `${like}, which is closed: it may be back` };
    return { action: keepOpen ? "link-duplicate" : "close-duplicate", reason: keepOpen ? like + kept : like };
  }
  if (risk === "red")
    return {
      action: "investigate",
      reason: `it reports ${riskReason === "security" ? "a security problem" : String(riskReason)}`,
    };
  if (isAccepted) return { action: "keep", reason: "it is ready to be worked on" };
  if (resembles) return { action: "point-to-decision", reason: `like ${resembles}, which was turned down` };
  if (category === "unclear" && !isWaiting && !isOwn)
    return { action: "ask-for-info", reason: "it says too little to act on" };
  const needsLabel = staleness === "active" ? category === "bug" || category === "feature" : category !== "unclear";
  if (!isClassified && needsLabel)
    return { action: "label", reason: `it reads like ${READS_LIKE[category] ?? `a ${category}`}` };
  // What nobody has classified may be a bug, however it reads.
  if (staleness === "very-stale" && !keepOpen && isClassified) return { action: "close-stale", reason: idle };
  if (staleness !== "active") return { action: "ping", reason: idle + (staleness === "very-stale" ? kept : "") };
  return { action: "keep", reason: isWaiting ? "it waits for its reporter" : "it is active" };
}
