import * as z from "zod/mini";
import { languageNamed } from "../../echo";
import { GuardChecker } from "../../guards/checker";
import { findGuardFile, removeGuardFile } from "../../guards/location";
import { failureOfTest } from "../../guards/matching";
import { traceOrigins } from "../../guards/origin";
import { loadGuards } from "../../guards/store";
import { findRoot } from "../../platform/git";
import { readStoredSides, textIn } from "../../platform/git-conversions";
import type { Range } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { visible } from "../../platform/wording";
import type { Action } from "../action";
import { renderList } from "./render";
import type { GuardList } from "./results";

export const listGuardsAction: Action<object, GuardList> = {
  name: "guard_list",
  description: "List the repository's guards, each with the fix that it came from, and run their tests.",
  input: z.object({}),
  async run(_input, { cwd }) {
    const root = await findRoot(cwd);
    const { guards, problems } = await GuardChecker.open(root);
    const traced = await traceOrigins(root, guards);
    return { root, guards: traced.map((guard) => ({ ...guard, failure: failureOfTest(guard) })), problems };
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
