// How listing and recall grow from 100 journals to 1,000.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratchFolder } from "../../../scripts/lib/programs.mjs";
import { median } from "../averages.mjs";
import { git, loadModules } from "../setup.mjs";

const MOST = 12;
const SUBJECTS = ["cart", "login", "export", "upload", "search", "invoice", "calendar", "session", "queue", "report"];
const FAULTS = ["hangs", "crashes", "is empty", "runs twice", "loses data", "times out", "shows a wrong total"];

function makeRepository(root, count) {
  const sample = readFileSync(join(ROOT, "test/journal/fixtures/agent.md"), "utf8");
  const folder = join(root, ".planning/debug");
  mkdirSync(join(folder, "resolved"), { recursive: true });
  git(root, "init", "--quiet");
  const knowledge = [];
  for (let index = 0; index < count; index++) {
    const report = `The ${SUBJECTS[index % SUBJECTS.length]} ${FAULTS[index % FAULTS.length]} in module${index}`;
    const text = sample
      .replace(/^trigger: .*/m, `trigger: ${report}`)
      .replace("root_cause:", `root_cause: No check in handler${index}`)
      .replace(/^- timestamp:[^]*?\n\n/m, (evidence) => evidence.repeat(10));
    writeFileSync(join(folder, "resolved", `bug-${index}.md`), text);
    knowledge.push(`## bug-${index} - ${report}\n- **Root cause:** No check in handler${index}\n---\n`);
  }
  writeFileSync(join(folder, "knowledge-base.md"), knowledge.join("\n"));
  return { root, count };
}

/** The work is timed in this process, since the start of Node would hide how it grows. */
async function loadOperations() {
  const modules = ["platform/file-access", "journal/store/investigations", "journal/knowledge/recall"];
  const { diskFiles: files, listInvestigations, recall } = await loadModules(...modules);
  return {
    listing: ({ root, count }) => assert.equal(listInvestigations({ root, files }, true).length, count),
    recall: ({ root }) => assert.match(recall({ root, files }, "The export times out")[0].title, /export times out/),
  };
}

/** Processor time, which other programs disturb less than the clock. */
function millisecondsOf(work, times) {
  const before = process.cpuUsage();
  for (let run = 0; run < times; run++) work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / times;
}

/** Gives rows of a name, a figure and the most that it may be. */
export async function bench(_clone, rounds) {
  const scratch = scratchFolder();
  const [few, many] = [100, 1000].map((count) => makeRepository(join(scratch, `${count}`), count));
  return Object.entries(await loadOperations()).map(([name, operation]) => {
    operation(many);
    const times = Array.from({ length: rounds }, () => [
      millisecondsOf(() => operation(few), many.count / few.count),
      millisecondsOf(() => operation(many), 1),
    ]);
    const [small, large] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
    console.log(`${name}: ${small.toFixed(1)} ms for 100 journals, ${large.toFixed(1)} ms for 1,000`);
    return [`journal ${name}, 1,000 against 100`, large / small, MOST];
  });
}
