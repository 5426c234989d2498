import * as z from "zod/mini";

export { filled } from "../../../journal/step";

export const about = <Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema =>
  schema.check(z.describe(description));

export const maybe = <Schema extends z.ZodMiniType>(schema: Schema, description: string): z.ZodMiniOptional<Schema> =>
  about(z.optional(schema), description);

export const anywhere = { folder: z.optional(z.string()) };

export const paging = { offset: z.optional(z.int().check(z.minimum(0))) };

export const text = z.optional(z.string());
export const texts = z.optional(z.array(z.string()));

/** What every reply has. */
export const reply = { summary: z.string(), notes: texts, next: maybe(z.string(), "What to do now.") };

export const pagedReply = { ...reply, nextOffset: maybe(z.int(), "Present while there is more.") };

export const Findings = z.array(
  z.object({
    id: text,
    verdict: z.enum(["BUG", "REVIEW", "OK"]),
    at: about(z.string(), "path:line"),
    code: z.string(),
    reason: maybe(z.string(), "Left out where it is that of the finding before."),
    group: maybe(z.string(), "Left out for a BUG, and where it is that of the finding before."),
    state: maybe(z.string(), "Left out where the finding is open and its edit is ready."),
    diff: maybe(z.string(), "Its edit, as lines that start with - or +."),
    safety: z.optional(z.enum(["safe", "unsafe"])),
    caveat: maybe(z.string(), "Why the edit is unsafe."),
  }),
);
