// Times 50 guards against ast-grep on a clone of angular/components, interleaved. docs/guards.md has the method.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "@ast-grep/napi";
import { scratchFolder } from "../../../scripts/lib/programs.mjs";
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

/** Guards as a team would have them: from the repository's latest fixes, and none that is confined to one place. */
async function saveGuards(tree, { addGuardAction, saveDrafts, SourceCache }) {
  const log = git(tree, "log", "--no-merges", "--format=%H", "-n", "400", "--grep=^fix", "--", "*.ts", ":!*.spec.ts");
  const context = { cwd: tree, cache: new SourceCache() };
  let count = 0;
  for (const rev of log.split("\n").filter(Boolean)) {
    const input = { source: { kind: "commit", rev }, dryRun: true };
    const { guards } = await addGuardAction.run(input, context).catch(() => ({ guards: [] }));
    const wide = guards.filter(({ guard }) => !guard.limits.some((limit) => limit.startsWith("It watches only")));
    count += (await saveDrafts(tree, wide.slice(0, GUARDS - count))).filter(({ isNew }) => isNew).length;
    if (count === GUARDS) return;
  }
  throw new Error(`The fixes gave only ${count} guards.`);
}

/** ast-grep gets the rule of every guard, also one that says only a part of its pattern and is switched off. */
function checkAgainstScan(tree, rounds) {
  const [folder, rules] = [join(tree, ".echofix/guards"), scratchFolder()];
  for (const name of readdirSync(folder))
    writeFileSync(
      join(rules, name),
      readFileSync(join(folder, name), "utf8").replace(/^severity: off/m, "severity: hint"),
    );
  writeFileSync(join(tree, "sgconfig.yml"), JSON.stringify({ ruleDirs: [rules] }));
  const ratios = Array.from(
    { length: rounds },
    () =>
      timed(() => run(tree, process.execPath, CLI, "check", "--json")) /
      timed(() => run(tree, astGrepPath(), "scan", "--json=compact")),
  );
  return median(ratios);
}

/** The file is made of those that the guards came from, so that many of them have to look at it. */
async function editAgainstParse(tree, rounds, { GuardChecker }) {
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
  const modules = await loadModules("actions/guards/add", "guards/checker", "echo/workspace/source-cache");
  await saveGuards(tree, modules);
  return [
    ["check, 50 guards / ast-grep scan", checkAgainstScan(tree, rounds), 1.5],
    ["edited file, 50 guards / parsing it", await editAgainstParse(tree, rounds, modules), 3],
  ];
}
