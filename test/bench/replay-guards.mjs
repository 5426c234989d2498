#!/usr/bin/env node
// Saves guards from real fixes of cases.jsonl, and prints what they mark in the commits that followed. See docs/guards.md.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { git, loadModules } from "./setup.mjs";

const { values: options } = parseArgs({
  options: {
    repos: { type: "string" },
    only: { type: "string", default: "" },
    fixes: { type: "string", default: "30" },
    commits: { type: "string", default: "200" },
    work: { type: "string", default: join(tmpdir(), "guard-corpus") },
  },
});
if (!options.repos) {
  console.error("usage: replay-guards.mjs --repos DIR [--only REGEX] [--fixes N] [--commits N] [--work DIR]");
  process.exit(2);
}

const { addGuardAction, GuardChecker, broughtIn, readBlobs } = await loadModules(
  ...["actions/guards/add", "actions/guards/changes", "guards/checker", "guards/brought-in"],
);

/** The repository at the commit of a case, with all of its fix. */
function checkOut({ id, commit }) {
  const where = ["--repos", options.repos, "--work", options.work];
  const prepared = execFileSync(process.execPath, [
    join(import.meta.dirname, "score.mjs"),
    ...where,
    "--prepare",
    "--only",
    id,
  ]);
  const { tree } = JSON.parse(prepared);
  git(tree, "checkout", "--quiet", "--force", "--detach", commit);
  return tree;
}

/** The files that each of the next commits of the main line changes. */
function changesAfter(tree, commit) {
  const line = git(tree, "rev-list", "--first-parent", "--ancestry-path", "--reverse", `${commit}..origin/HEAD`);
  const commits = line.split("\n").filter(Boolean).slice(0, Number(options.commits));
  if (commits.length === 0) return [];
  const log = git(
    tree,
    "log",
    "--no-walk=unsorted",
    "--first-parent",
    "--raw",
    "--no-abbrev",
    "-M100%",
    "--format=@%h",
    ...commits,
  );
  return log
    .split(/^@/m)
    .slice(1)
    .map((entry) => ({
      hash: entry.split("\n", 1)[0],
      files: [...entry.matchAll(/^:\d+ 100\d+ (\w+) (\w+) ([AM])\t(.*)$/gm)].map(([, old, afterBlob, state, path]) => ({
        path,
        afterBlob,
        beforeBlob: state === "M" ? old : undefined,
      })),
    }));
}

async function replay(testCase) {
  const tree = checkOut(testCase);
  const source = { kind: "commit", rev: "HEAD" };
  const { guards } = await addGuardAction.run({ source }, { cwd: tree }).catch(() => ({ guards: [] }));
  const checker = await GuardChecker.open(tree);
  const changes = changesAfter(tree, testCase.commit);
  const files = changes.flatMap(({ hash, files }) =>
    files.filter(({ path }) => checker.covers(path)).map((file) => ({ ...file, hash })),
  );
  // One file has many versions, so each is read under a name of its own.
  const textsOf = (some, side) =>
    readBlobs(
      tree,
      some.map((file) => ({ ...file, path: `${file.hash}/${file.path}` })),
      side,
    );
  const [befores, afters] = [await textsOf(files, "beforeBlob"), await textsOf(files, "afterBlob")];
  const alarms = files.flatMap(({ hash, path }) => {
    const [before = "", after = ""] = [befores, afters].map((texts) => texts.get(`${hash}/${path}`)?.text);
    const found = broughtIn(checker.check(path, after), { path, before, after }, checker);
    return found.filter(({ verdict }) => verdict !== "OK").map((alarm) => ({ ...alarm, hash }));
  });
  console.log(`${testCase.id}: ${guards.length} guards, ${changes.length} commits, ${alarms.length} alarms`);
  for (const { verdict, hash, path, range, code, guard } of alarms)
    console.log(
      `  ${verdict} ${hash} ${path}:${range.start.line} ${code.replace(/\s+/g, " ").slice(0, 100)} [${guard.name}]`,
    );
}

const cases = readFileSync(join(import.meta.dirname, "cases.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  .filter(({ id, heldOut, given }) => given && !heldOut && new RegExp(options.only).test(id));
for (const testCase of cases.slice(0, Number(options.fixes))) await replay(testCase);
