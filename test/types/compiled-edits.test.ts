// Puts a mistake into many surroundings. Each edit that is called safe must compile, and run as a correct fix does.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { mergeFixes } from "../../src/echo/apply/merge-fixes";
import { prepareScan } from "../../src/echo/scan/prepare";
import { codebaseOf } from "../echo/engine/check";
import { LANGUAGES } from "./sample-programs";

const SEED = Number(process.env.ECHOFIX_FUZZ_SEED ?? 1);
const SAMPLES = 24;

const share = (language, a) => `share(${a})${language.end}`;
const leave = (language, gives) => `return${gives ? " -1" : ""}${language.end}`;
const once = (language, a, rest) => language.block(`${language.declare("kept", a)}\n${rest}`);

/** The mistake, the author's fix of it, and a fix that is correct for any operands. */
const EXPRESSIONS = {
  "repeats an operand": { wrong: (a) => `weigh(${a})`, fix: "weigh(x) + x", right: (a) => `weigh_plus(${a})` },
  "brings a name": { wrong: (a) => `weigh(${a})`, fix: "weigh(clamp(x))", right: (a) => `weigh_clamped(${a})` },
  "swaps arguments": {
    wrong: (a, b) => `mix(${a}, ${b})`,
    fix: "mix(y, x)",
    right: (a, b) => `mix_swapped(${a}, ${b})`,
  },
};
const STATEMENTS = {
  "returns early": (language, a, gives) =>
    `${language.branch(`${a} == 0`, leave(language, gives))}\n${share(language, a)}`,
  "adds a condition": (language, a) => language.branch(`${a} != 0`, share(language, a)),
};

const HOLDERS = [
  (language, code) => `total += ${code}${language.end}`,
  (language, code) => `total += 2 * ${code}${language.end}`,
  (language, code) => `total = total - ${code}${language.end}`,
  (language, code) => `total += -${code} % 4${language.end}`,
  (language, code) => language.branch(`flag ${language.and} ${code} > 1`, `total += 1${language.end}`),
];

function surroundings(language) {
  const operand = fc.constantFrom(
    "x",
    "y",
    "x",
    "x + y",
    "fetch_next(x)",
    "fetch_next(y)",
    `${language.comment} y`,
    ...language.operands,
  );
  const frames = [(body) => body, (body) => language.branch("flag", body), language.loop, ...language.lone];
  return fc.record({
    a: operand,
    b: operand,
    holder: fc.constantFrom(...HOLDERS),
    frame: fc.constantFrom(...frames),
    isShadowed: fc.constantFrom(false, false, false, true),
    gives: fc.boolean(),
  });
}

function fileOf(language, name, statement, { frame = (body) => body, isShadowed = false, gives = true }) {
  const { declare, end } = language;
  const lines = [
    declare("total", 0),
    ...(isShadowed ? [declare("clamp", 3), `note(clamp)${end}`] : []),
    frame(statement),
    `note(total)${end}`,
    ...(gives ? [`return total${end}`] : []),
  ];
  return language.file(name, lines.join("\n"), gives);
}

/** The statements of the fix, and those of a sample. */
function statementsOf(language, kind) {
  const expression = EXPRESSIONS[kind];
  const [hold] = HOLDERS;
  return expression
    ? {
        before: hold(language, expression.wrong("x", "y")),
        after: hold(language, expression.fix),
        wrong: ({ holder, a, b }) => holder(language, expression.wrong(a, b)),
        right: ({ holder, a, b }) => holder(language, expression.right(a, b)),
      }
    : {
        before: share(language, "x"),
        after: STATEMENTS[kind](language, "x", true),
        wrong: ({ a }) => share(language, a),
        right: ({ a, gives }) => once(language, a, STATEMENTS[kind](language, "kept", gives)),
      };
}

/** Each sample is echoed by itself, since many alike places would be folded. */
async function safelyEdited(language, kind, name, sample) {
  const { before, after, wrong } = statementsOf(language, kind);
  const [origin, path] = ["origin", name].map((stem) => `${stem}.${language.extension}`);
  // With its own names, so that the line above the mistake is no sibling.
  const side = (statement) =>
    fileOf(language, "origin", statement, {}).replace(/\bx\b/g, "count").replaceAll("total", "sum");
  const fix = { path: origin, before: side(before), after: side(after) };
  const text = fileOf(language, name, wrong(sample), sample);
  const support = language.support([]);
  const codebase = codebaseOf({ ...support, [origin]: fix.after, [path]: text });
  const scan = await prepareScan({ kind: "fix", files: [fix] }, codebase);
  await scan.run();
  scan.findings.choose({ all: true });
  const start = text.indexOf(wrong(sample).match(/weigh|mix|share/)[0]);
  const line = text.slice(0, start).split("\n").length;
  const fixes = scan
    .echoes()
    .filter((echo) => echo.path === path && echo.range.start.line === line && echo.fix?.safety === "safe");
  return fixes.length > 0 ? mergeFixes({ path, text }, [{ id: name, ...fixes[0].fix }]).after : undefined;
}

function outputOf(language, files) {
  const folder = mkdtempSync(join(tmpdir(), "echofix-samples-"));
  const sources = Object.entries(files).map(([name, text]) => [`${name}.${language.extension}`, text]);
  for (const [path, text] of [...sources, ...Object.entries(language.support(Object.keys(files)))])
    writeFileSync(join(folder, path), text);
  const runs = language.commands().map(([program, ...args]) => {
    const { error, status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: "utf8" });
    assert.equal(status, 0, `${program} failed in ${folder}: ${error?.message ?? stderr.slice(-3000)}`);
    return stdout + stderr;
  });
  rmSync(folder, { recursive: true });
  return runs.at(-1).split("\n");
}

describe("a safe edit in rewritten surroundings", function () {
  this.timeout(600_000);
  for (const [title, language] of Object.entries(LANGUAGES)) {
    it(`compiles and runs as a correct fix in ${title}`, async () => {
      const files = {};
      const edited = [];
      for (const [index, kind] of [...Object.keys(EXPRESSIONS), ...Object.keys(STATEMENTS)].entries()) {
        const samples = fc.sample(surroundings(language), { seed: SEED + index, numRuns: SAMPLES });
        const before = edited.length;
        for (const [number, sample] of samples.entries()) {
          const name = `s${index}n${number}`;
          const text = await safelyEdited(language, kind, name, sample);
          if (text === undefined) continue;
          edited.push(name);
          files[name] = text;
          files[`${name}right`] = fileOf(language, `${name}right`, statementsOf(language, kind).right(sample), sample);
        }
        assert.ok(
          edited.length - before >= SAMPLES / 6,
          `only ${edited.length - before} safe edits where the fix ${kind}`,
        );
      }
      const lines = outputOf(language, files);
      const traceOf = (name) =>
        lines.filter((line) => line.split(" ")[0] === name).map((line) => line.slice(name.length));
      for (const name of edited) {
        assert.equal(traceOf(name).length, 4);
        assert.deepEqual(
          traceOf(name),
          traceOf(`${name}right`),
          `${files[name]}\nshould run as\n${files[`${name}right`]}`,
        );
      }
    });
  }
});
