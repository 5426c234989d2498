import * as z from "zod/mini";
import { defineTool } from "../tool";
import { about, anywhere, filled, Findings, maybe, pagedReply, paging, reply, text, texts } from "./fields";

/** Flat, since several clients drop the unions of `EchoInput` from a schema. */
export const WhichBug = z.object({
  commit: maybe(filled, "The fix is this commit, or this range A..B."),
  before: maybe(filled, "With no fix at hand: a snippet that has the bug, or an ast-grep pattern with $WILDCARDS."),
  after: maybe(z.string(), "The same snippet or pattern, fixed."),
  language: maybe(filled, "The language of `before`, such as typescript. A pattern needs it."),
});

const paths = maybe(z.array(filled), "Search only these files and folders.");
const ids = z.array(filled).check(z.minLength(1));

export const ECHO_FIX = defineTool({
  name: "echo_fix",
  title: "Find the same bug elsewhere",
  description:
    "Call this after every bug fix, in place of searching by hand. It learns the bug from the fix and finds the other " +
    "places that have it, by syntax tree, in about a second. With no arguments the fix is the staged change, else the " +
    "unstaged change, else the last commit. Findings come best first. BUG is the same bug: fix it with echo_apply, or " +
    "leave it with echo_defer. REVIEW is similar: read the code first. Changes nothing.",
  effect: "reads",
  input: z.strictObject({
    ...WhichBug.shape,
    paths,
    types: maybe(z.boolean(), "Also ask language servers, for firmer verdicts. Takes up to 45 seconds."),
    all: maybe(z.boolean(), "Also list the places of folded groups."),
    accept: maybe(z.array(filled), "Ids of groups whose places are all BUG."),
    reject: maybe(z.array(filled), "Ids of groups to leave out."),
    showOk: maybe(z.boolean(), "Also list the places that look alike but are OK."),
    ...paging,
    ...anywhere,
  }),
  output: z.object({ ...pagedReply, patterns: texts, groups: texts, findings: Findings }),
});

export const ECHO_APPLY = defineTool({
  name: "echo_apply",
  title: "Fix echoes",
  description:
    "Make the same fix at findings of echo_fix, imports included, and get the diff. A place that has changed since " +
    "is skipped. A finding whose state is 'no edit' you fix by hand.",
  effect: "edits",
  input: z.strictObject({
    ids: about(ids, 'Ids of findings, or ["bug"] for every open BUG whose edit is safe.'),
    unsafe: maybe(z.boolean(), "With bug, make unsafe edits too."),
    dryRun: maybe(z.boolean(), "Only show the diff."),
    ...anywhere,
  }),
  output: z.object({ ...reply, diff: text }),
});

export const ECHO_DEFER = defineTool({
  name: "echo_defer",
  title: "Defer or dismiss echoes",
  description:
    "Leave findings of echo_fix unfixed, with a reason. A real bug that must wait gets a row in the ledger, " +
    "UNFORGET.md. Code that is right as it stands is marked intentional, and is not reported again.",
  effect: "records",
  input: z.strictObject({
    ids: about(ids, "Ids of findings."),
    reason: about(filled, "Why it stays."),
    intentional: maybe(z.boolean(), "It is no bug."),
    target: maybe(
      z.enum(["THIS", "NEXT", "LATER", "SOMEDAY"]),
      "The release that must fix it. THIS blocks the release.",
    ),
    ...anywhere,
  }),
  output: z.object(reply),
});

export const ECHO_HISTORY = defineTool({
  name: "echo_history",
  title: "Find siblings of past fixes",
  description:
    "Use when asked to look for bugs and there is no fix at hand. Echoes past fix commits against today's code, and " +
    "lists those that left siblings, best first. Then call echo_fix with a commit.",
  effect: "reads",
  input: z.strictObject({
    since: maybe(filled, 'YYYY-MM-DD, or as "6 months ago".'),
    limit: maybe(z.int().check(z.minimum(1)), "How many fixes to echo, newest first. 200 by default."),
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
