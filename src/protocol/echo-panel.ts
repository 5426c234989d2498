import * as z from "zod/mini";
import type { ProjectCommands, SkippedFix } from "../actions/echo/fix-model";
import type { EchoResult } from "../echo/model";
import { AXIS_TITLES, type Axis } from "../rating/rating";
import type { DiffLine } from "./diff-lines";
import type { Failure } from "./failure";
import type { Phase } from "./phase";
import type { FixPlan, MatchCount } from "./requests/echo";

/** The form of described mode. It keeps every field, so that switching `kind` loses nothing. */
export const Draft = z.object({
  kind: z.enum(["example", "pattern", "regex", "rule"]),
  name: z.string(),
  language: z.string(),
  before: z.string(),
  after: z.string(),
  pattern: z.string(),
  regex: z.string(),
  rewrite: z.string(),
  yaml: z.string(),
});
export type Draft = z.infer<typeof Draft>;

export type LiveCount =
  { kind: "incomplete" | "counting" } | ({ kind: "counted" } & MatchCount) | { kind: "failed"; failure: Failure };

/** What has come of a preview. */
export interface Applied {
  findingIds: string[];
  files: number;
  skipped: SkippedFix[];
  notes: string[];
  /** The language servers have yet to say whether the fixes bring errors. */
  isChecking?: boolean;
  isFormatted?: boolean;
}

/** Absent parts are null, because an undefined one would drop out of an update. */
export interface PanelState {
  phase: Phase;
  result: EchoResult | null;
  /** Why the user's edit of the pattern was refused. */
  patternProblem: { patternId: string; failure: Failure } | null;
  form: { draft: Draft; languages: string[] } | null;
  liveCount: LiveCount;
  preview: (FixPlan & { commands: ProjectCommands }) | null;
  applied: Applied | null;
}

export type ToPanel =
  | { kind: "state"; state: PanelState }
  | { kind: "update"; changes: Partial<PanelState> }
  | { kind: "excerpt"; id: string; lines: DiffLine[] };

const id = z.string();

export const FromPanel = z.discriminatedUnion("kind", [
  z.object({ kind: z.enum(["echo", "chooseSource", "describe", "rescan", "scan", "cancel", "saveReport", "showLog"]) }),
  z.object({ kind: z.enum(["closeForm", "discardPreview", "guard"]) }),
  z.object({ kind: z.enum(["excerpt", "reveal", "fix", "markIntentional", "showRow"]), id }),
  z.object({ kind: z.literal("revealOrigin"), patternId: id, origin: z.int() }),
  z.object({ kind: z.literal("editPattern"), patternId: id, query: z.string(), rewrite: z.string() }),
  z.object({ kind: z.literal("preview"), ids: z.array(id), unsafe: z.optional(z.boolean()) }),
  z.object({ kind: z.literal("applyPreview"), withCommands: z.boolean() }),
  z.object({ kind: z.literal("defer"), ids: z.array(id) }),
  z.object({ kind: z.literal("openRecord"), path: z.string() }),
  z.object({ kind: z.literal("rate"), id, axis: z.enum(Object.keys(AXIS_TITLES) as Axis[]), value: z.string() }),
  z.object({ kind: z.enum(["count", "submitForm"]), draft: Draft }),
]);
export type FromPanel = z.infer<typeof FromPanel>;
