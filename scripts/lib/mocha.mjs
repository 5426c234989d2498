// Runs test files on every core.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { ROOT, scratchFolder } from "./programs.mjs";

const config = JSON.parse(readFileSync(path.join(ROOT, ".mocharc.json"), "utf8"));

/** Mocha adds named files to the `spec` of its configuration, so to run only some it gets the rest as flags. */
export const MOCHA = [
  "node_modules/mocha/bin/mocha.js",
  "--no-config",
  ...config.require.flatMap((name) => ["--require", name]),
  ...["--reporter", "scripts/lib/counting-reporter.cjs"],
];

/**
 * Not mocha's own parallel mode, whose workers live on and grow. To start a program, Linux copies the parent's page
 * tables: git takes 2 ms from a new process, and 39 ms from one of 750 MB.
 */
const FILES_PER_PROCESS = 3;

/** Files of one folder load the same source, so they share a process. */
function batchesOf(files) {
  const batches = [];
  for (const file of files) {
    const last = batches.at(-1);
    if (last && last.length < FILES_PER_PROCESS && path.dirname(last[0]) === path.dirname(file)) last.push(file);
    else batches.push([file]);
  }
  return batches;
}

/** Prints the report in one piece, so that those of two processes do not mix. */
async function runBatch(args, env) {
  const colour = process.stdout.isTTY && !process.env.NO_COLOR ? ["--color"] : [];
  const all = [...MOCHA, "--timeout", String(config.timeout), ...colour, ...args];
  const mocha = spawn(process.execPath, all, { cwd: ROOT, env, stdio: ["ignore", "pipe", "pipe"] });
  const output = [];
  for (const stream of [mocha.stdout, mocha.stderr]) stream.on("data", (chunk) => output.push(chunk));
  const [code] = await once(mocha, "close");
  process.stdout.write(Buffer.concat(output));
  return code === 0;
}

/** Unsent drafts are kept in the home folder, and those of a test are not the developer's. */
const ownState = () => ({ XDG_STATE_HOME: scratchFolder() });

export async function runInParallel(tally, files, flags, env) {
  const queue = batchesOf(files).values();
  const failed = [];
  const work = async () => {
    for (const batch of queue) {
      await tally.stage(async (totals) => {
        const succeeded = await runBatch([...flags, ...batch], { ...env, ...totals, ...ownState() });
        if (!succeeded) failed.push(...batch);
        return succeeded;
      });
    }
  };
  // Some tests wait for a timer, and leave their core to another.
  await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
  if (failed.length > 0) console.log(`To run what failed again: npm test -- ${failed.join(" ")}`);
}
