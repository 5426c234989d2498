import * as z from "zod/mini";
import type { Investigation, InvestigationSummary } from "../journal/model";
import type { Progress } from "../journal/need";
import type { Failure } from "./failure";

/** An investigation: the root of its repository, and its path from there. */
export const Subject = z.object({ root: z.string(), path: z.string() });
export type Subject = z.infer<typeof Subject>;

export const TOOLS = [
  "analyse-error",
  "reproduce",
  "bisect",
  "minimise",
  "compare",
  "record-fix",
  "red-green",
  "suite",
  "logging",
] as const;
export type Tool = (typeof TOOLS)[number];

export interface Repository {
  root: string;
  name: string;
  investigations: InvestigationSummary[];
}

export interface Shown {
  root: string;
  investigation: Investigation;
  progress: Progress;
  /** This is the text of an editor, which the file does not have yet. */
  isUnsaved: boolean;
  similar: { title: string; path: string; line: number; rootCause: string }[];
  /** The test command that was detected, or "". */
  testCommand: string;
  /** Once the investigation has ended with a root cause. */
  knowledge?: { path: string; entry: string; saved: boolean };
}

export interface Notice {
  kind: "success" | "info" | "warning";
  text: string;
  canUndo?: boolean;
}

export interface Running {
  id: string;
  title: string;
  detail: string;
  /** The label of the button that ends it. */
  stop: "Cancel" | "Finish";
}

export interface SidebarState {
  repositories: Repository[];
  shown: Shown | null;
  /** Why a folder or the chosen investigation cannot be read. */
  problem: Failure | null;
  notices: Notice[];
  running: Running[];
  isPaused: boolean;
  /** The ids of the siblings that are fixed only in an editor. */
  unsavedFixes: string[];
}

/** The forms that a command can open. */
export type Prompt = "start" | "predict" | "hand-off" | "knowledge" | Exclude<Tool, "logging" | "record-fix">;

export type ToSidebar =
  | { kind: "state"; state: SidebarState }
  | { kind: "prompt"; prompt: Prompt }
  | { kind: "answer"; ticket: string; failure?: Failure };

const subject = Subject;

/** Steps and the input of tools are checked by their actions, which word a fault for the user. */
export const SidebarRequest = z.discriminatedUnion("kind", [
  z.object({ kind: z.enum(["dismiss", "undo"]) }),
  z.object({ kind: z.literal("stop"), id: z.string() }),
  z.object({ kind: z.literal("start"), root: z.string(), trigger: z.string() }),
  z.object({
    kind: z.enum(["open", "echo", "recordFrame", "saveKnowledge", "commitMessage", "copyHandOff", "defer"]),
    subject,
  }),
  z.object({ kind: z.literal("steps"), subject, steps: z.array(z.unknown()) }),
  z.object({ kind: z.literal("tool"), subject, tool: z.enum(TOOLS), input: z.record(z.string(), z.unknown()) }),
  z.object({
    kind: z.literal("predict"),
    subject,
    id: z.string(),
    expression: z.string(),
    at: z.string(),
  }),
  z.object({ kind: z.literal("reveal"), root: z.string(), path: z.string(), line: z.optional(z.int()) }),
]);
export type SidebarRequest = z.infer<typeof SidebarRequest>;

/** Each request is answered, so that a form keeps its text until it has been written. */
export const FromSidebar = z.object({ kind: z.literal("request"), ticket: z.string(), request: SidebarRequest });
export type FromSidebar = z.infer<typeof FromSidebar>;
