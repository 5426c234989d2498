import * as z from "zod/mini";
import { defineTool } from "../tool";
import { about, anywhere, filled, Findings, maybe, pagedReply, paging, reply, text, texts } from "./fields";

/** Flat, since several clients drop the unions of `EchoInput` from a schema. */
export const WhichBug = z.object({
  commit: maybe(filled, "Or a range A..B."),
  before: maybe(filled, "With no fix: buggy code, or an ast-grep pattern."),
  after: maybe(z.string(), "The same, fixed."),
  language: z.optional(filled),
});

const paths = z.optional(z.array(filled));
const ids = z.array(filled).check(z.minLength(1));

export const ECHO_FIX = defineTool({
  name: "echo_fix",
  title: "Find the same bug elsewhere",
  description:
    "Call after every bug fix. Learns the bug from the fix (staged, else unstaged, else the last commit) and " +
    "lists the other places that have it, with their edits. BUG is the same bug; read a REVIEW first.",
  effect: "reads",
  input: z.strictObject({
    ...WhichBug.shape,
    paths,
    types: maybe(z.boolean(), "Ask language servers; slow."),
    all: maybe(z.boolean(), "List folded groups too."),
    accept: maybe(z.array(filled), "Ids of groups that are BUG."),
    reject: z.optional(z.array(filled)),
    showOk: z.optional(z.boolean()),
    ...paging,
    ...anywhere,
  }),
  output: z.object({ ...pagedReply, patterns: texts, groups: texts, findings: Findings }),
});

export const ECHO_APPLY = defineTool({
  name: "echo_apply",
  title: "Fix echoes",
  description: "Make the edits of echo_fix's findings, imports included.",
  effect: "edits",
  input: z.strictObject({
    ids: about(ids, 'Ids of findings, or ["bug"] for every open BUG whose edit is safe.'),
    unsafe: maybe(z.boolean(), "With bug, make unsafe edits too."),
    dryRun: z.optional(z.boolean()),
    ...anywhere,
  }),
  output: z.object({ ...reply, diff: text }),
});

export const ECHO_DEFER = defineTool({
  name: "echo_defer",
  title: "Defer or dismiss echoes",
  description: "Leave findings unfixed: as rows in the ledger or, if the code is right, as intentional.",
  effect: "records",
  input: z.strictObject({
    ids,
    reason: filled,
    intentional: z.optional(z.boolean()),
    target: maybe(z.enum(["THIS", "NEXT", "LATER", "SOMEDAY"]), "The release that must fix it."),
    ...anywhere,
  }),
  output: z.object(reply),
});

export const ECHO_HISTORY = defineTool({
  name: "echo_history",
  title: "Find siblings of past fixes",
  description: "With no fix at hand: list the past fix commits that left siblings. Then call echo_fix with one.",
  effect: "reads",
  input: z.strictObject({
    since: maybe(filled, 'YYYY-MM-DD, or as "6 months ago".'),
    limit: z.optional(z.int().check(z.minimum(1))),
    ...paging,
    ...anywhere,
  }),
  output: z.object({
    ...pagedReply,
    fixes: z.array(z.object({ commit: z.string(), subject: z.string(), siblings: z.string(), best: z.string() })),
  }),
});

export const GUARD_ADD = defineTool({
  name: "guard_add",
  title: "Guard against a relapse",
  description:
    "Use once a bug and its siblings are fixed. Saves the fix as a rule in .echofix/guards, so that the editor, CI " +
    "and guard_check mark the bug if it is written again. It finds the fix as echo_fix does.",
  effect: "records",
  input: z.strictObject({
    name: maybe(filled, "What the guard says where it matches."),
    ...WhichBug.shape,
    dryRun: maybe(z.boolean(), "Save nothing; list the guards that the fix would give."),
    only: maybe(z.array(filled), "Guard only these patterns, by their ids from a dry run."),
    ...anywhere,
  }),
  output: z.object({
    ...reply,
    guards: z.array(z.object({ pattern: z.string(), name: z.string(), file: z.string(), matchesToday: z.string() })),
  }),
});

export const GUARD_CHECK = defineTool({
  name: "guard_check",
  title: "Check for relapses",
  description:
    "Call before you commit. Runs the repository's guards, and lists each place where a bug that was fixed before " +
    "is back, with its fix. Edit those by hand.",
  effect: "reads",
  input: z.strictObject({
    since: maybe(filled, "Only what is new since this commit or branch. HEAD gives the uncommitted changes."),
    paths,
    ...paging,
    ...anywhere,
  }),
  output: z.object({
    ...pagedReply,
    relapses: z.array(z.object({ at: z.string(), code: z.string(), reason: z.string(), fix: text })),
  }),
});
