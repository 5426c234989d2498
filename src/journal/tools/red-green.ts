import { existsSync } from "node:fs";
import { join } from "node:path";
import { isTestPath } from "../../echo";
import { uncommittedPaths } from "../../platform/git-changes";
import { hasUnreadableName, UNREADABLE_NAME } from "../../platform/git-listing";
import { readObjects, shortHash } from "../../platform/git-objects";
import type { CommandResult } from "../../platform/process";
import { UserError } from "../../platform/user-error";
import { isProjectFile, readChange, refuseSubmodule, requireInside, type Change, type ChangeSpec } from "./change";
import { describeRun } from "./describe-run";
import { whyNotStarted } from "./not-started";
import { withScratchTree, type ScratchTree } from "./scratch-tree";
import { passed, type ToolOptions } from "./tool-run";

export interface RedGreenOptions extends ToolOptions, ChangeSpec {
  /** By default the changed files that look like tests, and new files that the command names. */
  testFiles?: string[];
  /** Runs before the test on each side, to build or install. */
  setup?: string;
  /** Red is a failure that prints this, even one that looks like a test that could not start. */
  expectOutput?: string;
}

export interface RedGreen {
  summary: string;
  command: string;
  verdict: "red-then-green" | "never-red" | "still-red" | "could-not-start";
  before: CommandResult;
  /** Absent where the first run was not red. */
  after?: CommandResult;
  base: string;
  testFiles: string[];
  fixFiles: string[];
}

interface Sides {
  change: Change;
  committedTests: string[];
  /** Read from the working tree: a test is often written after its fix was committed. */
  uncommittedTests: string[];
  fixFiles: string[];
}

/** Such a file would be missing from the scratch tree, and the verdict would be about other code. */
function refuseUnreadableNames(root: string, paths: readonly string[]): void {
  const path = paths.find((each) => hasUnreadableName(root, each));
  if (path === undefined) return;
  throw new UserError("unreadable-name", {
    message: `${path} is ${UNREADABLE_NAME}, so it cannot be copied to a scratch tree.`,
    nextStep: "Rename it, and run this again.",
  });
}

async function splitChange(root: string, command: string, options: RedGreenOptions): Promise<Sides> {
  const change = await readChange(root, options);
  const uncommitted = change.fix
    ? [...(await uncommittedPaths(root))].filter(isProjectFile)
    : [...change.paths, ...change.unrelated];
  const changed = [...new Set([...change.paths, ...uncommitted])];

  const words = new Set(command.split(/[\s"'=;&|<>]+/).map((word) => word.replaceAll("\\", "/").replace(/^\.\//, "")));
  const named = changed.filter((path) => words.has(path));
  const namedAtBase = await readObjects(
    root,
    named.map((path) => `${change.base}:${path}`),
    0,
  );
  const tests = new Set(
    options.testFiles?.length
      ? options.testFiles.map((file) => requireInside(root, file))
      : [...changed.filter(isTestPath), ...named.filter((_, index) => !namedAtBase[index])],
  );
  const missing = [...tests].find((path) => !changed.includes(path) && !existsSync(join(root, path)));
  if (missing)
    throw new UserError("path-not-found", { message: `There is no ${missing}.`, nextStep: "Check the path." });

  const fixFiles = change.paths.filter(
    (path) => !tests.has(path) && ![...tests].some((test) => path.startsWith(`${test}/`)),
  );
  if (fixFiles.length === 0) {
    await refuseSubmodule(root, change);
    throw new UserError("no-fix", {
      message: `There is no fix to take away: ${tests.size > 0 ? "only tests have" : "nothing has"} changed since ${shortHash(change.base)}.`,
      nextStep:
        "Make the fix first. If it is committed, name its commit; if it is in a test folder, name the test files.",
    });
  }
  const isCommitted = (path: string): boolean => change.paths.includes(path) && !uncommitted.includes(path);
  refuseUnreadableNames(root, [...tests, ...(change.fix ? [] : fixFiles)]);
  return {
    change,
    committedTests: [...tests].filter(isCommitted),
    uncommittedTests: [...tests].filter((path) => !isCommitted(path)),
    fixFiles,
  };
}

async function runTest(
  tree: ScratchTree,
  command: string,
  { setup, expectOutput }: RedGreenOptions,
): Promise<{ run: CommandResult; obstacle?: string }> {
  const prepared = setup ? await tree.run(setup) : undefined;
  if (prepared && !passed(prepared)) return { run: prepared, obstacle: `the setup ${describeRun(prepared)}` };
  const run = await tree.run(command);
  return { run, obstacle: expectOutput && run.output.includes(expectOutput) ? undefined : whyNotStarted(run) };
}

/** Both sides run in the scratch tree. Otherwise a file that only the user's tree has would turn any test red. */
export async function redThenGreen(root: string, command: string, options: RedGreenOptions = {}): Promise<RedGreen> {
  const { change, committedTests, uncommittedTests, fixFiles } = await splitChange(root, command, options);
  const facts = { command, base: change.base, testFiles: [...committedTests, ...uncommittedTests].sort(), fixFiles };
  const without = `without the fix (at ${shortHash(change.base)})`;

  return withScratchTree(root, options, async (tree): Promise<RedGreen> => {
    options.onProgress?.(0, 2);
    await tree.checkOut(change.base);
    if (change.fix) await tree.copyFromCommit(change.fix, committedTests);
    await tree.copyFromWorkingTree([...change.unrelated, ...uncommittedTests]);
    const { run: before, obstacle } = await runTest(tree, command, options);
    if (obstacle !== undefined) {
      const summary = `Not red: the test could not start ${without}: ${obstacle}`;
      return { ...facts, before, verdict: "could-not-start", summary };
    }
    if (passed(before) || !before.output.includes(options.expectOutput ?? "")) {
      const summary = `Never red: the test ${passed(before) ? "passes" : "fails in another way"} ${without}`;
      return { ...facts, before, verdict: "never-red", summary };
    }

    options.onProgress?.(1, 2);
    await tree.checkOut(change.fix ?? change.base);
    await tree.copyFromWorkingTree([...(change.fix ? [] : fixFiles), ...change.unrelated, ...uncommittedTests]);
    const { run: after } = await runTest(tree, command, options);
    options.onProgress?.(2, 2);
    const summary = passed(after)
      ? `Red, then green: the test passes with the fix, and ${without} it ${describeRun(before)}`
      : `Still red: with the fix the test ${describeRun(after)}`;
    return { ...facts, before, after, verdict: passed(after) ? "red-then-green" : "still-red", summary };
  });
}
