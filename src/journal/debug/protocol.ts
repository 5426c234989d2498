import * as z from "zod/mini";

// The parts of the Debug Adapter Protocol that Echofix reads. Adapters send null for optional fields, hence `nullish`.
const text = z.nullish(z.string());
const number = z.nullish(z.number());
const flag = z.nullish(z.boolean());

const Source = z.object({ name: text, path: text, presentationHint: text });

const StackFrame = z.object({
  id: z.number(),
  name: z.string(),
  source: z.nullish(Source),
  line: z.number(),
  presentationHint: text,
});
export type StackFrame = z.infer<typeof StackFrame>;

const Variable = z.object({
  name: z.string(),
  value: z.string(),
  variablesReference: number,
  indexedVariables: number,
});
export type AdapterVariable = z.infer<typeof Variable>;

const Breakpoint = z.object({ id: number, verified: flag, message: text, line: number });
export type BreakpointStatus = z.infer<typeof Breakpoint>;

const SourceBreakpoint = z.object({
  line: z.number(),
  column: number,
  condition: text,
  hitCondition: text,
  logMessage: text,
});
export type SourceBreakpoint = z.infer<typeof SourceBreakpoint>;

export const Replies = {
  stackTrace: z.object({ stackFrames: z.array(StackFrame) }),
  scopes: z.object({
    scopes: z.array(
      z.object({ name: z.string(), variablesReference: z.number(), expensive: flag, presentationHint: text }),
    ),
  }),
  variables: z.object({ variables: z.array(Variable) }),
  evaluate: z.object({ result: z.string(), variablesReference: number, indexedVariables: number }),
  exceptionInfo: z.object({ exceptionId: text, description: text }),
};
export type Command = keyof typeof Replies;
export type Reply<Name extends Command> = z.infer<(typeof Replies)[Name]>;

const Capabilities = z.object({ supportsExceptionInfoRequest: flag, supportsSingleThreadExecutionRequests: flag });
export type Capabilities = z.infer<typeof Capabilities>;

const Stopped = z.object({
  reason: z.string(),
  threadId: number,
  description: text,
  text,
  allThreadsStopped: flag,
  hitBreakpointIds: z.nullish(z.array(z.number())),
});
export type Stopped = z.infer<typeof Stopped>;

export const FromAdapter = z.union([
  z.discriminatedUnion("event", [
    z.object({ event: z.literal("stopped"), body: Stopped }),
    z.object({ event: z.literal("continued"), body: z.object({ threadId: number, allThreadsContinued: flag }) }),
    z.object({ event: z.literal("breakpoint"), body: z.object({ breakpoint: Breakpoint }) }),
    z.object({ event: z.literal("capabilities"), body: z.object({ capabilities: Capabilities }) }),
    z.object({ event: z.literal("output"), body: z.object({ category: text, output: z.string() }) }),
    z.object({ event: z.literal("exited"), body: z.object({ exitCode: z.number() }) }),
    z.object({ event: z.literal("terminated"), body: z.optional(z.unknown()) }),
  ]),
  z.discriminatedUnion("command", [
    z.object({ command: z.literal("initialize"), body: Capabilities }),
    z.object({ command: z.literal("stackTrace"), request_seq: z.number(), body: Replies.stackTrace }),
    z.object({
      command: z.literal("setBreakpoints"),
      request_seq: z.number(),
      body: z.object({ breakpoints: z.array(Breakpoint) }),
    }),
  ]),
]);
export type FromAdapter = z.infer<typeof FromAdapter>;

export const FromEditor = z.discriminatedUnion("command", [
  z.object({
    command: z.enum(["continue", "reverseContinue", "next", "stepIn", "stepOut", "stepBack", "goto", "pause"]),
    arguments: z.object({ threadId: z.number() }),
  }),
  z.object({ command: z.enum(["configurationDone", "terminate", "disconnect", "restart"]) }),
  z.object({ command: z.literal("stackTrace"), seq: z.number(), arguments: z.object({ startFrame: number }) }),
  z.object({
    command: z.literal("setBreakpoints"),
    seq: z.number(),
    arguments: z.object({ source: Source, breakpoints: z.nullish(z.array(SourceBreakpoint)) }),
  }),
  z.object({
    command: z.literal("setExceptionBreakpoints"),
    arguments: z.object({
      filters: z.array(z.string()),
      filterOptions: z.nullish(z.array(z.object({ filterId: z.string() }))),
    }),
  }),
]);
