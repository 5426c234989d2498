// Times `echo --apply` on ten times the edits, interleaved. It makes its own repositories, and needs no clone.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../../scripts/lib/programs.mjs";
import { median } from "../averages.mjs";
import { CLI, git } from "../setup.mjs";

/** Ten times this stays below the 2,000 places that one echo checks. */
const FEW = 190;

const IMPORT = 'import { saveOrder } from "./db.js";\n\n';
const steps = (wait = "") => `  order.total = 1;\n  ${wait}saveOrder(order);\n`;
const routine = (name, body = steps()) => `export async function ${name}(order) {\n${body}  return order.id;\n}\n\n`;
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const SHAPES = {
  "in one file": (count) => ({ "orders.js": IMPORT + times(count, (at) => routine(`order${at}`)).join("") }),
  "in one function": (count) => ({ "orders.js": IMPORT + routine("orders", steps().repeat(count)) }),
  "in as many files": (count) =>
    Object.fromEntries(times(count, (at) => [`order${at}.js`, IMPORT + routine(`order${at}`)])),
};

/** Gives the way to fix all the siblings once more, which gives the time. */
function prepare(shape, count) {
  const tree = scratchFolder();
  for (const [name, text] of Object.entries({ "cart.js": IMPORT + routine("cart"), ...shape(count) }))
    writeFileSync(join(tree, name), text);
  git(tree, "init", "--quiet");
  git(tree, "add", "--all");
  git(tree, "commit", "--quiet", "--message", "Start");
  return () => {
    git(tree, "checkout", "--quiet", ".");
    writeFileSync(join(tree, "cart.js"), IMPORT + routine("cart", steps("await ")));
    const options = { cwd: tree, encoding: "utf8", maxBuffer: 1 << 28 };
    const started = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, [CLI, "echo", "--apply", "bug", "--yes"], options);
    const time = performance.now() - started;
    if (!stdout.includes(`Fixed ${count.toLocaleString("en")} places`))
      throw new Error(`Not all ${count} were fixed: ${stderr}`);
    return time;
  };
}

export function bench(_clone, rounds) {
  return Object.entries(SHAPES).map(([name, shape]) => {
    const [few, many] = [prepare(shape, FEW), prepare(shape, 10 * FEW)];
    return [`--apply, 10 times the edits ${name}`, median(times(rounds, () => many() / few())), 12];
  });
}
