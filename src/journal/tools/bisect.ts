import { existsSync } from "node:fs";
import { join } from "node:path";
import { git, tryGit } from "../../platform/git";
import { listCommits, type CommitSummary } from "../../platform/git-history";
import { shortHash } from "../../platform/git-objects";
import type { CommandResult } from "../../platform/process";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { requireCommit, requireInside, untrackedPaths } from "./change";
import { describeRun } from "./describe-run";
import { requireProgram, whyNotStarted } from "./not-started";
import { withScratchTree } from "./scratch-tree";
import { passed, shorten, type ToolOptions } from "./tool-run";

export interface BisectOptions extends ToolOptions {
  good: string;
  bad?: string;
  /** Files of the working tree to lay over each commit, beside the untracked ones. */
  carry?: string[];
  /** Runs before the command at each commit. Where it fails, the commit is skipped. */
  setup?: string;
}

export interface BisectStep {
  hash: string;
  verdict: "good" | "bad" | "skip";
}

export interface Bisection {
  summary: string;
  command: string;
  culprit?: CommitSummary;
  /** Where skipped commits hide the culprit, it is one of these. */
  candidates: CommitSummary[];
  steps: BisectStep[];
}

interface Trial {
  run: CommandResult;
  isSkipped: boolean;
}

const SKIP_EXIT_CODE = 125;
const GOLDEN_RATIO = 0.618;

async function findEnds(root: string, options: BisectOptions): Promise<{ good: string; bad: string }> {
  const { hash: named } = await requireCommit(root, options.good);
  const { hash: bad } = await requireCommit(root, options.bad ?? "HEAD");
  // A good commit on another branch stands for the point where that branch left.
  const good = (await tryGit(root, ["merge-base", named, bad])).stdout.trim();
  if (good && good !== bad) return { good, bad };
  throw new UserError("bad-range", {
    message: `The good commit ${shortHash(named)} does not come before the bad commit ${shortHash(bad)}.`,
    nextStep: "Name an older commit as the good one. In a shallow clone, run `git fetch --unshallow` first.",
  });
}

async function filesToCarry(root: string, carry: readonly string[]): Promise<string[]> {
  const paths = carry.map((file) => requireInside(root, file));
  const missing = paths.find((path) => !existsSync(join(root, path)));
  if (missing === undefined) return [...(await untrackedPaths(root)), ...paths];
  throw new UserError("path-not-found", { message: `There is no ${missing} to carry.`, nextStep: "Check the path." });
}

/** A wrong end would make the search name an innocent commit. Gives the run that shows the bug. */
async function checkEnds(
  good: string,
  bad: string,
  tryCommit: (hash: string) => Promise<Trial>,
): Promise<CommandResult> {
  const atBad = await tryCommit(bad);
  requireProgram(atBad.run);
  if (atBad.isSkipped || passed(atBad.run)) {
    const outcome = atBad.isSkipped ? `cannot be tested: it ${describeRun(atBad.run)}` : "passes";
    throw new UserError("bad-commit-passes", {
      message: `The bad commit ${shortHash(bad)} ${outcome}.`,
      nextStep: "Use a command that fails there. If its test has uncommitted changes, name that file to be carried.",
    });
  }
  const atGood = await tryCommit(good);
  if (passed(atGood.run)) return atBad.run;
  throw new UserError("good-commit-fails", {
    message: `At the good commit ${shortHash(good)} the command ${describeRun(atGood.run)}`,
    nextStep: "Name a commit where it passes. If the test is newer than that commit, name its file to be carried.",
  });
}

/** A hang or a broken build is the bug only if the bad end shows the same. Otherwise it says nothing about the bug. */
function judge({ run, isSkipped }: Trial, bug: CommandResult): BisectStep["verdict"] {
  if (passed(run)) return "good";
  const hangsInstead = run.end === "timed-out" && bug.end !== "timed-out";
  const breaksInstead = whyNotStarted(run) !== undefined && whyNotStarted(bug) === undefined;
  return isSkipped || hangsInstead || breaksInstead ? "skip" : "bad";
}

/** The commits that may still be the first bad one, those that halve the rest best first. */
async function suspectsAfter(root: string, steps: readonly BisectStep[]): Promise<string[]> {
  const bad = steps.findLast(({ verdict }) => verdict === "bad")?.hash ?? "";
  const good = steps.filter(({ verdict }) => verdict === "good").map(({ hash }) => `^${hash}`);
  return (await git(root, ["rev-list", "--bisect-all", bad, ...good, "--"])).match(/^[0-9a-f]+/gm) ?? [];
}

function nextCommit(suspects: readonly string[], steps: readonly BisectStep[]): string | undefined {
  const tried = new Set(steps.map(({ hash }) => hash));
  const untried = suspects.filter((hash) => !tried.has(hash));
  // The neighbours of a commit that cannot be tested are often broken too, so each further skip jumps elsewhere.
  const skipsInARow = steps.length - 1 - steps.findLastIndex(({ verdict }) => verdict !== "skip");
  return untried[Math.floor(((skipsInARow * GOLDEN_RATIO) % 1) * untried.length)];
}

/** Asks `git rev-list` for each next commit rather than run `git bisect`, so that no bisect state exists to be left. */
export async function bisect(root: string, command: string, options: BisectOptions): Promise<Bisection> {
  const { good, bad } = await findEnds(root, options);
  const carried = await filesToCarry(root, options.carry ?? []);
  const steps: BisectStep[] = [
    { hash: bad, verdict: "bad" },
    { hash: good, verdict: "good" },
  ];
  let suspects = await suspectsAfter(root, steps);
  let done = 0;

  await withScratchTree(root, options, async (tree) => {
    const tryCommit = async (hash: string): Promise<Trial> => {
      options.onProgress?.(done, Math.max(done, 2) + Math.ceil(Math.log2(suspects.length)));
      done += 1;
      await tree.checkOut(hash);
      await tree.copyFromWorkingTree(carried);
      const prepared = options.setup ? await tree.run(options.setup) : undefined;
      if (prepared && !passed(prepared)) return { run: prepared, isSkipped: true };
      const run = await tree.run(command);
      return { run, isSkipped: run.exitCode === SKIP_EXIT_CODE };
    };
    const bug = await checkEnds(good, bad, tryCommit);
    for (let hash = nextCommit(suspects, steps); hash; hash = nextCommit(suspects, steps)) {
      steps.push({ hash, verdict: judge(await tryCommit(hash), bug) });
      suspects = await suspectsAfter(root, steps);
    }
  });
  options.onProgress?.(done, done);

  const commits = await listCommits(root, ["--no-walk", ...suspects, "--"]);
  const [culprit] = commits;
  const runs = countOf(steps.length, "run");
  if (culprit && commits.length === 1) {
    const summary = `The first bad commit is ${shortHash(culprit.hash)} "${shorten(culprit.subject)}", found in ${runs}`;
    return { summary, command, culprit, candidates: [], steps };
  }
  const names = shorten(commits.map(({ hash }) => shortHash(hash)).join(", "), 90);
  const summary = `Skipped commits hide the first bad one; after ${runs} it is one of ${commits.length}: ${names}`;
  return { summary, command, candidates: commits, steps };
}
