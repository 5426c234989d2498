/** Each scale runs from the most pressing value to the least, which is also the order of a sorted table. */
export const RATING_SCALES = {
  urgency: ["CRITICAL", "HIGH", "MEDIUM", "LOW"],
  riskFix: ["Critical", "High", "Medium", "Low"],
  riskNoFix: ["Critical", "High", "Medium", "Low"],
  roi: ["Excellent", "Good", "Marginal", "Poor"],
  blastRadius: [">15 files", "6-15 files", "2-5 files", "1 file"],
  fixEffort: ["Large", "Medium", "Small", "Trivial"],
} as const;

export type Axis = keyof typeof RATING_SCALES;
export type Rating = { [A in Axis]: (typeof RATING_SCALES)[A][number] };

/** One checkable sentence for each axis. */
export type RatingEvidence = Record<Axis, string>;

export const AXIS_TITLES: Record<Axis, string> = {
  urgency: "Urgency",
  riskFix: "Risk: Fix",
  riskNoFix: "Risk: No Fix",
  roi: "ROI",
  blastRadius: "Blast Radius",
  fixEffort: "Fix Effort",
};

/** Gone: its file was deleted, which fixes nothing. */
export type Status = "Open" | "Fixed" | "Deferred" | "Skipped" | "Gone";
