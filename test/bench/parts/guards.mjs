// Times 50 guards against ast-grep on a clone of angular/components, interleaved. docs/guards.md has the method.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "@ast-grep/napi";
import { astGrepPath } from "../../support/ast-grep.mjs";
import { median } from "../averages.mjs";
import { checkOut, CLI, git, loadModules } from "../setup.mjs";

const GUARDS = 50;
const EDITED_LINES = 2000;

function timed(work) {
  const started = performance.now();
  work();
  return performance.now() - started;
}

function run(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  if (status > 1) throw new Error(`${program} failed: ${stderr}`);
  return JSON.parse(stdout);
}

/** Guards as a team would have them: from the repository's latest fixes, and none that is confined to one file. */
function saveGuards(tree) {
  const log = git(tree, "log", "--no-merges", "--format=%H", "-n", "400", "--grep=^fix", "--", "*.ts", ":!*.spec.ts");
  let count = 0;
  for (const commit of log.split("\n").filter(Boolean)) {
    const args = [CLI, "guard", "add", "--commit", commit, "--yes", "--json"];
    const { guards } = JSON.parse(spawnSync(process.execPath, args, { cwd: tree, encoding: "utf8" }).stdout);
    for (const { path, limits } of guards.filter(({ isNew }) => isNew)) {
      if (count < GUARDS && !limits.some((limit) => limit.startsWith("It watches only"))) count += 1;
      else rmSync(join(tree, path));
    }
    if (count === GUARDS) return;
  }
  throw new Error(`The fixes gave only ${count} guards.`);
}

function checkAgainstScan(tree, rounds) {
  writeFileSync(join(tree, "sgconfig.yml"), "ruleDirs: [.echofix/guards]\n");
  const ratios = Array.from({ length: rounds }, () => {
    let ours, theirs;
    const ratio =
      timed(() => (ours = run(tree, process.execPath, CLI, "check", "--json").findings)) /
      timed(() => (theirs = run(tree, astGrepPath(), "scan", "--json=compact")));
    if (ours.length !== theirs.length)
      throw new Error(`check has ${ours.length} matches and ast-grep ${theirs.length}.`);
    return ratio;
  });
  return median(ratios);
}

/** The file is made of those that the guards came from, so that many of them have to look at it. */
async function editAgainstParse(tree, rounds) {
  const { GuardChecker } = await loadModules("echo/guards/checker");
  const checker = await GuardChecker.open(tree);
  const files = [...new Set(checker.guards.map(({ origin }) => origin.path))].filter((path) =>
    git(tree, "ls-files", path),
  );
  let text = "";
  for (const path of files) {
    const file = readFileSync(join(tree, path), "utf8");
    if (`${text}${file}`.split("\n").length <= EDITED_LINES + 50) text += file;
  }
  const ratios = Array.from({ length: rounds * 5 }, (_, edit) => {
    const edited = `${text}const edit${edit} = 1;\n`;
    return timed(() => checker.check("src/edited.ts", edited)) / timed(() => parse("TypeScript", edited));
  });
  return median(ratios);
}

export async function bench(clone, rounds) {
  const tree = await checkOut(clone);
  saveGuards(tree);
  return [
    ["check, 50 guards / ast-grep scan", checkAgainstScan(tree, rounds), 1.5],
    ["edited file, 50 guards / parsing it", await editAgainstParse(tree, rounds), 3],
  ];
}
