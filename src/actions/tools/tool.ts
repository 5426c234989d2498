import * as z from "zod/mini";
import type { FileAccess } from "../../platform/file-access";
import type { Proposal } from "../../triage/drafts/sheet";
import type { Inspect } from "../../triage/review/model";
import type { GitHubAccess } from "../../platform/github/connect";
import type { ActionContext } from "../action";

/** What a call may do. `records` adds to Echofix's own files; `runs` starts the project's tests. */
export type Effect = "reads" | "records" | "edits" | "runs";

/** A tool as an agent sees it. It reaches no parser, so the extension host can list every tool. */
export interface ToolSpec<Input extends object = object, Output extends object = object> {
  name: string;
  title: string;
  description: string;
  effect: Effect;
  usesGitHub?: true;
  input: z.ZodMiniType<Input>;
  output: z.ZodMiniType<Output>;
}

export const defineTool = <Input extends object, Output extends object>(
  spec: ToolSpec<Input, Output>,
): ToolSpec<Input, Output> => spec;

export type InputOf<Spec extends ToolSpec> = z.infer<Spec["input"]>;
export type OutputOf<Spec extends ToolSpec> = z.infer<Spec["output"]>;

/** `cwd` is the root of the repository, so a path in a reply can go into the next call as it is. */
export interface ToolContext extends ActionContext {
  files: FileAccess;
  /** The user's setting, never a caller's choice. */
  ledgerFile?: string;
}

/** For the tools that run where the editor's sign-in and documents are. */
export interface HostContext extends ToolContext {
  github?: GitHubAccess;
  inspect: Inspect;
  /** Puts drafts before the user, and says in a sentence where they are. */
  offerDrafts(proposal: Proposal): Promise<string>;
}

export interface Tool<Context> {
  spec: ToolSpec;
  /** `input` has passed the spec's schema. */
  run(input: unknown, context: Context): Promise<object>;
}

export const implement = <Input extends object, Output extends object, Context>(
  spec: ToolSpec<Input, Output>,
  run: (input: Input, context: Context) => Promise<NoInfer<Output>>,
): Tool<Context> => ({ spec, run: (input, context) => run(input as Input, context) });

/** An agent reads the list of tools in every conversation, so it has no bounds: a call that breaks one is told. */
const UNLISTED = ["minimum", "maximum", "minLength", "minItems", "pattern", "additionalProperties"];

/** Draft 7 is what most clients validate with. Some reject the `$schema` key. */
export function jsonSchemaOf(schema: z.ZodMiniType): { type: "object" } {
  const json = z.toJSONSchema(schema, {
    target: "draft-7",
    override({ jsonSchema }) {
      for (const key of UNLISTED) Reflect.deleteProperty(jsonSchema, key);
    },
  });
  delete json.$schema;
  return { ...json, type: "object" };
}
