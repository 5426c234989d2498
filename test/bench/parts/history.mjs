// Times the history of angular/components against one cold echo there, interleaved.
import { execFileSync } from "node:child_process";
import { median } from "../averages.mjs";
import { checkOut, CLI, SELECTION_FIX, withFix } from "../setup.mjs";

const FIXES = 200;

function timed(cwd, ...args) {
  const started = performance.now();
  const output = execFileSync(process.execPath, [CLI, ...args, "--json"], { cwd, stdio: "pipe", maxBuffer: 1 << 28 });
  return { ms: performance.now() - started, ...JSON.parse(output) };
}

export async function bench(clone, rounds) {
  const tree = await checkOut(clone);
  const round = () => {
    const echo = median([1, 2, 3].map(() => timed(tree, "echo", "--unstaged").ms));
    const { ms, fixesEchoed } = timed(tree, "history", `--limit=${FIXES}`);
    if (fixesEchoed !== FIXES) throw new Error(`history echoed ${fixesEchoed} fixes`);
    return { echo: Math.round(echo), history: Math.round(ms) };
  };
  const runs = await withFix(tree, SELECTION_FIX, () => Array.from({ length: Math.min(rounds, 3) }, round));
  console.table(runs);
  return [[`history of ${FIXES} fixes / cold echo`, median(runs.map(({ echo, history }) => history / echo)), 20]];
}
