// Where starting git directly pays, against simple-git. src/platform/git-runners.ts quotes these figures.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT, scratchFolder } from "../../../scripts/lib/programs.mjs";
import { median } from "../averages.mjs";
import { git } from "../setup.mjs";

/** Run in a new process each time. It prints its own figure, since the start of Node would hide the difference. */
const PROBE = `
import { git } from "./src/platform/git";
const [task, way] = process.argv.slice(2);
const run = (args, options) => git(".", args, { direct: way === "direct", ...options });
const timed = async (work) => {
  const started = performance.now();
  await work();
  return performance.now() - started;
};
const tasks = {
  cold: () =>
    timed(async () => {
      await Promise.all([run(["status", "--porcelain=v2"]), run(["ls-files", "--stage"])]);
      await run(["cat-file", "--batch"], { input: "HEAD:small.js\\n" });
    }),
  async silent() {
    await run(["version"]);
    return timed(async () => {
      for (let count = 0; count < 20; count++) await run(["merge-base", "--is-ancestor", "HEAD", "HEAD"]);
    });
  },
  async huge() {
    await run(["cat-file", "--batch"], { input: "HEAD~:huge\\n", onData: way === "direct" ? () => {} : undefined });
    return process.resourceUsage().maxRSS / 1024;
  },
};
tasks[task]().then(console.log);
`;

function makeRepository() {
  const root = scratchFolder();
  git(root, "init", "--quiet");
  writeFileSync(join(root, "small.js"), "save(order);\n");
  writeFileSync(join(root, "huge"), Buffer.alloc(100 << 20, "line\n"));
  git(root, "add", "--all");
  git(root, "commit", "--quiet", "--message", "Add");
  git(root, "rm", "--quiet", "huge");
  git(root, "commit", "--quiet", "--message", "Remove");
  return root;
}

/** As in the command line's bundle: the library is a file of its own. */
async function buildProbe() {
  const outfile = join(scratchFolder(), "probe.cjs");
  const library = { path: join(ROOT, "dist/cli-simple-git.js"), external: true };
  await build({
    ...{ stdin: { contents: PROBE, resolveDir: ROOT }, bundle: true, platform: "node", outfile },
    supported: { "dynamic-import": false },
    plugins: [{ name: "apart", setup: (bundler) => bundler.onResolve({ filter: /^simple-git$/ }, () => library) }],
  });
  return outfile;
}

export async function bench(_clone, rounds) {
  const [cwd, probe] = [makeRepository(), await buildProbe()];
  const measure = (task, unit, times) => {
    const pairs = Array.from({ length: times }, () =>
      ["direct", "library"].map((way) => Number(execFileSync(process.execPath, [probe, task, way], { cwd }))),
    );
    const [direct, library] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    console.log(`${task}: ${direct.toFixed(0)} ${unit} directly, ${library.toFixed(0)} ${unit} through simple-git`);
    return direct / library;
  };
  return [
    ["a cold echo's reads, direct / simple-git", measure("cold", "ms", rounds * 5), 0.8],
    ["memory, 100 MB blob, direct / simple-git", measure("huge", "MB", 1), 0.5],
    ["silent commands, simple-git / direct", 1 / measure("silent", "ms", rounds), 2],
  ];
}
