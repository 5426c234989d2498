// Times echo against ast-grep and ripgrep on a clone of angular/components, interleaved. docs/figures.md has the method.
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { rgPath } from "@vscode/ripgrep";
import { scratchFolder } from "../../../scripts/lib/programs.mjs";
import { astGrepPath } from "../../support/ast-grep.mjs";
import { geometricMean, median } from "../averages.mjs";
import { startServer } from "../running-server.mjs";
import { checkOut, CLI, git, SELECTION_FIX, withFix } from "../setup.mjs";

const COPIES = 10;
export const FIXES = [
  { api: "coerceNumberProperty", ...SELECTION_FIX, pattern: "coerceNumberProperty($A)" },
  {
    api: "parseInt",
    path: "src/material/checkbox/checkbox.ts",
    edit: ["parseInt(tabIndex)", "parseInt(tabIndex, 10)"],
    pattern: "parseInt($A)",
  },
  {
    api: "getBoundingClientRect",
    path: "src/cdk-experimental/popover-edit/table-directives.ts",
    edit: ["cells[0].getBoundingClientRect().width", "cells[0].offsetWidth"],
    pattern: "$A.getBoundingClientRect().width",
  },
  {
    // A dropped promise. Echo also looks for the calls of other functions that give one, which no pattern can say.
    api: "close",
    path: "src/material/sidenav/drawer.ts",
    edit: ["() => {\n              this.close();", "async () => {\n              await this.close();"],
    pattern: "$A.close();",
  },
  {
    api: "subscribe",
    path: "src/cdk/a11y/key-manager/tree-key-manager.ts",
    edit: ["items.changes.subscribe(", "items.changes.pipe(take(1)).subscribe("],
    pattern: "$A.subscribe($B)",
  },
];

function timed(cwd, program, args) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  const ms = performance.now() - started;
  if (status !== 0) throw new Error(`${program} failed: ${stderr}${stdout.slice(0, 500)}`);
  return { ms, stdout, stderr };
}

function coldEcho(cwd) {
  const { ms, stdout, stderr } = timed(cwd, process.execPath, [
    "-r",
    join(import.meta.dirname, "../peak-memory.cjs"),
    CLI,
    "echo",
    "--json",
  ]);
  const reported = JSON.parse(stdout).findings.filter((finding) => finding.verdict !== "OK");
  return { ms, megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1024, reported: reported.length };
}

/** One round of one fix. The server's first echo is of another fix, so the second finds texts warm and few trees. */
async function round(tree, fix, other) {
  const server = await startServer();
  try {
    await withFix(tree, other, () => server.echo(tree));
    // The server indexes once it is idle, which must not take a core from the tools that it is compared with.
    await sleep(1000);
    return await withFix(tree, fix, async () => {
      const astGrep = timed(tree, astGrepPath(), ["run", "--lang=ts", "--json=stream", `--pattern=${fix.pattern}`]);
      const ripgrep = timed(tree, rgPath, ["--type=ts", "--word-regexp", fix.api, "."]);
      const cold = coldEcho(tree);
      const second = await server.echo(tree);
      const repeated = await server.echo(tree);
      const matches = astGrep.stdout.split("\n").length - 1;
      return {
        matches,
        astGrep: astGrep.ms,
        ripgrep: ripgrep.ms,
        ...cold,
        second: second.total,
        first: second.first,
        repeated: repeated.total,
      };
    });
  } finally {
    server.stop();
  }
}

async function compareTools(tree, rounds) {
  const samples = FIXES.map(() => []);
  for (let n = 0; n < rounds; n++) {
    for (const [at, fix] of FIXES.entries()) samples[at].push(await round(tree, fix, FIXES.at(at - 1)));
  }
  const rows = samples.map((runs) =>
    Object.fromEntries(Object.keys(runs[0]).map((key) => [key, Math.round(median(runs.map((run) => run[key])))])),
  );
  console.log(
    "Medians; times in ms. matches: ast-grep's. reported: echo's BUG and REVIEW. first: first findings of the second echo.",
  );
  console.table(Object.fromEntries(rows.map(({ ms, ...row }, at) => [FIXES[at].api, { ...row, cold: ms }])));
  const ratio = (key) => geometricMean(rows.map((row) => row[key] / row.astGrep));
  return [
    ["cold echo / ast-grep", ratio("ms"), 1],
    ["second echo (another fix) / ast-grep", ratio("second"), 0.25],
    ["second echo (the same fix) / ast-grep", ratio("repeated"), 0.25],
    ["peak memory, MB", Math.max(...samples.flat().map((run) => run.megabytes)), 400],
  ];
}

async function compareSizes(tree, large, rounds) {
  cpSync(tree, large, { recursive: true });
  const outsideGit = (path) => !path.endsWith(".git");
  for (let n = 1; n < COPIES; n++) cpSync(tree, join(large, `copy${n}`), { recursive: true, filter: outsideGit });
  git(large, "add", "--all");
  git(large, "commit", "--quiet", "--no-verify", "--message=Copies");
  const growths = [];
  for (const fix of FIXES) {
    const runs = [];
    for (let n = 0; n < Math.min(rounds, 3); n++) {
      runs.push([await withFix(tree, fix, () => coldEcho(tree)), await withFix(large, fix, () => coldEcho(large))]);
    }
    const growth = (key) => median(runs.map(([one, ten]) => ten[key] / one[key]));
    growths.push([growth("ms"), growth("megabytes")]);
  }
  const server = await startServer();
  const [cancel, scan] = await withFix(large, FIXES.at(-1), async () => [
    await server.cancelledEcho(large),
    await server.echo(large),
  ]).finally(server.stop);
  return [
    ["ten copies / one, time (worst fix)", Math.max(...growths.map(([time]) => time)), 12],
    ["ten copies / one, memory (worst fix)", Math.max(...growths.map(([, memory]) => memory)), 3],
    ["ten copies: first findings / whole scan", scan.first / scan.total, 1],
    ["ten copies: cancelling / whole scan", cancel / scan.total, 0.1],
  ];
}

/** Gives rows of name, figure and the most that it should be. */
export async function bench(clone, rounds) {
  const tree = await checkOut(clone);
  return [...(await compareTools(tree, rounds)), ...(await compareSizes(tree, scratchFolder(), rounds))];
}
