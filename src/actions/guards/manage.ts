import * as z from "zod/mini";
import { Codebase, languageNamed } from "../../echo";
import { GuardChecker } from "../../guards/checker";
import { findGuardFile, removeGuardFile } from "../../guards/location";
import { traceOrigins } from "../../guards/origin";
import { staleAmong } from "../../guards/stale";
import { loadGuards } from "../../guards/store";
import { findRoot } from "../../platform/git";
import { readStoredSides, textIn } from "../../platform/git-conversions";
import type { Range } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { asSentence, visible } from "../../platform/wording";
import type { Action } from "../action";
import { renderList } from "./render";
import type { GuardList } from "./results";

export const listGuardsAction: Action<object, GuardList> = {
  name: "guard_list",
  description: "List the repository's guards, each with the fix that it came from, and run their tests.",
  input: z.object({}),
  async run(_input, { cwd }) {
    const root = await findRoot(cwd);
    const codebase = new Codebase({ root });
    const checker = await GuardChecker.open(root, loadGuards(root), codebase);
    const [traced, stale] = await Promise.all([traceOrigins(root, checker.guards), staleAmong(checker, codebase)]);
    const guards = checker.guards.map((guard, at) => {
      const { path = "", line = 0, message = "" } = checker.failures.get(guard) ?? {};
      const failure = message ? asSentence(`line ${line}: ${message.slice(`${path}:${line}: `.length)}`) : undefined;
      return { ...(traced[at] ?? guard), failure, stale: stale.get(guard) };
    });
    const failures = new Set(checker.failures.values());
    return { root, guards, problems: checker.problems.filter((problem) => !failures.has(problem)) };
  },
  render: renderList,
};

const RemoveInput = z.object({
  ids: z.array(z.string()).check(z.minLength(1), z.describe("The ids of the guards, or the paths of their files.")),
  dryRun: z.optional(z.boolean()).check(z.describe("Name the files, and remove none.")),
});

export const removeGuardAction: Action<z.infer<typeof RemoveInput>, { removed: string[]; dryRun: boolean }> = {
  name: "guard_remove",
  description: "Delete guards from .echofix/guards.",
  input: RemoveInput,
  async run({ ids, dryRun = false }, { cwd }) {
    const root = await findRoot(cwd);
    // Every id is checked before the first file goes.
    const removed = [...new Set(ids.map((id) => findGuardFile(root, id)))];
    if (!dryRun) for (const path of removed) removeGuardFile(root, path);
    return { removed, dryRun };
  },
  render: ({ removed, dryRun }) =>
    removed.map((path) => `${dryRun ? "Would remove" : "Removed"} ${visible(path)}\n`).join(""),
};

/** The fixed file on both sides of a guard's commit or, where the repository lacks that, the guard's own example. */
export async function guardedFix(
  root: string,
  guardPath: string,
): Promise<{ path: string; before: string; after: string; range?: Range }> {
  const [guard] = await traceOrigins(
    root,
    loadGuards(root).guards.filter(({ path }) => path === guardPath),
  );
  const { commit, path, line = 1 } = guard?.origin ?? {};
  const sides =
    commit && path
      ? await readStoredSides(root, [
          [path, `${commit}^:${path}`],
          [path, `${commit}:${path}`],
        ])
      : [];
  const [before, after] = sides.map(textIn);
  if (path && before && after && before !== after)
    return { path, before, after, range: { start: { line, column: 1 }, end: { line, column: 1 } } };
  if (guard?.before)
    return {
      path: path ?? `${guard.id}.${languageNamed(guard.language)?.extensions[0] ?? "txt"}`,
      before: guard.before,
      after: guard.after,
    };
  throw new UserError("no-example", {
    message: `${guardPath} does not say which fix it came from.`,
    nextStep: "Open the file to read its rule.",
  });
}
