import * as z from "zod/mini";

const filled = z.string().check(z.minLength(1));
const lineNumber = z.int().check(z.minimum(1));

/** Changed files, from the root, that are no part of the fix. */
const without = z.optional(z.array(filled));

const FixSource = z.object({
  kind: z.enum(["staged", "unstaged", "commit", "range", "patch", "described"]),
  label: z.string(),
  commit: z.optional(z.string()),
  message: z.optional(z.string()),
});
const FileChange = z.object({
  path: filled,
  before: z.string(),
  after: z.string(),
  onlyLines: z.optional(z.object({ first: z.int(), last: z.int() })),
});

export const SourceInput = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("staged"), without }),
  z.object({ kind: z.literal("unstaged"), without }),
  z.object({ kind: z.literal("commit"), rev: filled }),
  z.object({ kind: z.literal("range"), range: filled, without }),
  z.object({ kind: z.literal("patch"), file: filled }),
  // A hunk or a selection: the uncommitted change at these lines, or else the commit that last touched them.
  z.object({ kind: z.literal("lines"), path: filled, first: lineNumber, last: lineNumber }),
  // A fix that an echo has read, as it was then, whatever has been edited or committed since.
  z.object({ kind: z.literal("kept"), source: FixSource, files: z.array(FileChange) }),
]);
export type SourceInput = z.infer<typeof SourceInput>;

export const DescribedInput = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("example"), before: filled, after: z.string(), language: z.optional(filled) }),
  z.object({ kind: z.literal("pattern"), pattern: filled, rewrite: z.optional(z.string()), language: filled }),
  z.object({ kind: z.literal("regex"), regex: filled, rewrite: z.optional(z.string()), language: z.optional(filled) }),
  z
    .object({ kind: z.literal("rule"), file: z.optional(filled), yaml: z.optional(filled) })
    .check(z.refine((rule) => (rule.file === undefined) !== (rule.yaml === undefined), "Give either file or yaml")),
]);
export type DescribedInput = z.infer<typeof DescribedInput>;

/** Relative paths are taken from the working folder. */
export const EchoInput = z.object({
  /** By default the first of staged, unstaged and the last commit that changes code. */
  source: z.optional(SourceInput),
  /** Together with `source` it is an edited pattern, validated against that fix. */
  described: z.optional(DescribedInput),
  name: z.optional(z.string()),
  /** Search only these files and folders. */
  paths: z.optional(z.array(filled)),
  /** Search these repositories too. */
  also: z.optional(z.array(filled)),
  platforms: z.optional(z.array(filled)),
  /** Ask language servers about the places. */
  types: z.optional(z.boolean()),
  /** List the places of folded groups too. */
  all: z.optional(z.boolean()),
  /** The ids of groups whose places are all BUG, and of those that are dropped. */
  accept: z.optional(z.array(filled)),
  reject: z.optional(z.array(filled)),
});
export type EchoInput = z.infer<typeof EchoInput>;
