import assert from "node:assert/strict";
import type { FixPlan } from "../../../src/actions/echo/fix-plan";
import { remarksIn, worsening } from "../../../src/actions/echo/verify/outcome";
import { verifyPlan } from "../../../src/actions/echo/verify/verify";
import { rewritesOf, type FileAccess } from "../../../src/platform/file-access";
import { UserError } from "../../../src/platform/user-error";
import { merge, plannedFile } from "../../support/plans";
import { userError } from "../../support/user-error";

/** Files in memory, and a check that fails on each "fixed badly" and "broken". */
class Project {
  readonly plan: FixPlan;
  readonly steps: Record<string, string>[] = [];
  runs = 0;

  constructor(readonly texts: Record<string, string>) {
    const files = Object.entries(texts).map(([path, text]) => plannedFile(path, text, `/shop/${path}`));
    this.plan = { files: files.filter(({ fixes }) => fixes.length > 0), skipped: [] };
  }

  readonly files: FileAccess = {
    read: (path) => this.texts[path.slice("/shop/".length)],
    update: (path, change) => this.files.updateAll([{ path, change }]),
    updateAll: (updates) => {
      for (const { path, after = "" } of rewritesOf(updates, (each) => this.files.read(each)))
        this.texts[path.slice("/shop/".length)] = after;
      this.steps.push({ ...this.texts });
      return Promise.resolve();
    },
  };

  verify(report: (path: string, line: number) => string, duringRun?: (run: number) => void, forOneUndo?: boolean) {
    const check = () => {
      const errors = Object.entries(this.texts).flatMap(([path, text]) =>
        text.split("\n").flatMap((line, at) => (/fixed badly|broken/.test(line) ? [report(path, at + 1)] : [])),
      );
      this.runs++;
      duringRun?.(this.runs);
      return Promise.resolve({ failed: errors.length > 0, remarks: remarksIn(errors.join("\n")) });
    };
    return verifyPlan(this.plan, { files: this.files, merge, check, forOneUndo });
  }
}

const byLine = (path: string, line: number) => `${path}(${line},1): error TS2365: Operator cannot be applied.`;
const byFile = (path: string) => `FAILED ${path}`;
const silently = () => "";

/** Sixteen files of four bugs. */
function largeProject(bad: string[]): Project {
  const textOf = (path: string) =>
    [1, 2, 3, 4].map((line) => (bad.includes(`${path}:${line}`) ? "bug badly\n" : "bug\n"));
  const paths = Array.from({ length: 16 }, (_, at) => `src/f${at}.ts`);
  return new Project(Object.fromEntries(paths.map((path) => [path, textOf(path).join("")])));
}

const takenBackIn = ({ skipped }: FixPlan) => skipped.filter(({ takenBack }) => takenBack).map(({ id }) => id);

describe("verifying fixes", () => {
  it("runs the check twice where all is well", async () => {
    const project = largeProject([]);
    const { files, runs } = await project.verify(byLine);
    assert.deepEqual([files.length, runs, project.texts["src/f3.ts"]], [16, 2, "guard\nfixed\n".repeat(4)]);
  });

  const many = Array.from({ length: 12 }, (_, at) => `src/f${at}.ts:${(at % 4) + 1}`);
  const searches: [string, typeof byLine, string[], number][] = [
    ["names lines", byLine, many, 3],
    ["names files", byFile, ["src/f9.ts:3"], 7],
    ["says nothing", silently, ["src/f9.ts:3"], 14],
    ["says nothing, of two edits", silently, ["src/f0.ts:1", "src/f15.ts:4"], 25],
  ];
  for (const [name, report, bad, mostRuns] of searches) {
    it(`finds just the bad ones among 64 edits in ${mostRuns} runs, if the check ${name}`, async () => {
      const project = largeProject(bad);
      const verified = await project.verify(report);
      assert.deepEqual(takenBackIn(verified), bad);
      assert.ok(verified.runs <= mostRuns, `${verified.runs} runs`);
      const text = Object.values(project.texts).join("");
      assert.deepEqual(
        [text.match(/^bug badly$/gm)?.length, text.match(/^fixed$/gm)?.length],
        [bad.length, 64 - bad.length],
      );
    });
  }

  it("does not blame the edit on whose line another one's error shows", async () => {
    const project = new Project({ "a.ts": "bug\n", "b.ts": "bug badly\n", "c.ts": "bug\n" });
    assert.deepEqual(takenBackIn(await project.verify(() => byLine("a.ts", 1))), ["b.ts:1"]);
  });

  it("counts only new errors where the check fails already, though the old ones move", async () => {
    const project = new Project({ "a.ts": "bug\nbroken\n", "b.ts": "bug\nbroken\nbug badly\n" });
    const verified = await project.verify(byLine);
    assert.deepEqual([verified.failedBefore, takenBackIn(verified)], [true, ["b.ts:3"]]);
  });

  it("blames no edit for a check that has begun to fail by itself", async () => {
    const project = new Project({ "a.ts": "bug\n", "b.ts": "bug\n", "c.ts": "" });
    const verifying = project.verify(silently, () => (project.texts["c.ts"] = "broken"));
    await assert.rejects(verifying, userError("check-unsteady", /every file is as it was/));
    assert.deepEqual([project.texts["a.ts"], project.texts["b.ts"]], ["bug\n", "bug\n"]);
  });

  it("skips and names a file that changed before the edits were made", async () => {
    const project = new Project({ "a.ts": "bug\n", "b.ts": "bug\n" });
    const { skipped } = await project.verify(byLine, () => (project.texts["a.ts"] = "typed\nbug\n"));
    assert.deepEqual(skipped, [{ id: "a.ts:1", path: "a.ts", reason: "the code has changed since the scan" }]);
    assert.deepEqual(project.texts, { "a.ts": "typed\nbug\n", "b.ts": "guard\nfixed\n" });
  });

  it("takes an edit back around all that the user types meanwhile", async () => {
    const project = new Project({ "a.ts": "start\r\nbug\nmiddle\nbug badly\nend\n" });
    await project.verify(silently, (run) => {
      if (run === 2) project.texts["a.ts"] = `typed\n${project.texts["a.ts"]}`;
      if (run === 3) project.texts["a.ts"] = project.texts["a.ts"].replace("end", "end of it");
    });
    assert.equal(project.texts["a.ts"], "typed\nstart\r\nguard\nfixed\nmiddle\nbug badly\nend of it\n");
  });

  it("leaves a file alone where the user has typed in the edit itself, and says so", async () => {
    const project = new Project({ "a.ts": "bug badly\n", "b.ts": "bug\n" });
    const verifying = project.verify(byLine, (run) => {
      if (run === 2) project.texts["a.ts"] = "guard\nfixed by hand\n";
    });
    await assert.rejects(verifying, userError("changed-during-check", /still in a\.ts\. No other file has any/));
    assert.deepEqual(project.texts, { "a.ts": "guard\nfixed by hand\n", "b.ts": "bug\n" });
  });

  it("puts every file back when a run gives no answer", async () => {
    const project = largeProject(["src/f9.ts:3"]);
    const before = { ...project.texts };
    const verifying = project.verify(silently, (run) => {
      if (run === 4) throw new UserError("check-timed-out", { message: "It hung.", nextStep: "Mend it." });
    });
    await assert.rejects(verifying, userError("check-timed-out", /^It hung\. .*every file is as it was\.$/));
    assert.deepEqual(project.texts, before);
  });

  it("can end with one step from the old texts, for Undo", async () => {
    const project = new Project({ "a.ts": "bug\nbug badly\n", "b.ts": "bug\n" });
    await project.verify(byLine, undefined, true);
    assert.deepEqual(project.steps.slice(-2), [
      { "a.ts": "bug\nbug badly\n", "b.ts": "bug\n" },
      { "a.ts": "guard\nfixed\nbug badly\n", "b.ts": "guard\nfixed\n" },
    ]);
  });
});

describe("reading a check's output", () => {
  const outputs: [string, string, string, boolean][] = [
    ["tsc", "src/a.ts(12,5): error TS2322: No.", "src/a.ts", true],
    ["gcc", "src/a.c:12:5: error: expected ';'\n   12 |   report_error(a.b:3)", "src/a.c", true],
    ["go vet", "# shop\nvet: ./a.go:12:5: not enough return values", "./a.go", true],
    ["cargo", "error[E0308]: mismatched types\n  --> src/a.rs:12:5", "src/a.rs", true],
    ["Maven", "[ERROR] /shop/A.java:[12,5] cannot find symbol", "/shop/A.java", true],
    ["Pyright", '  /shop/a.py:12:5 - error: "x" is not defined', "/shop/a.py", true],
    ["a warning", "src/a.c:12:5: warning: unused variable", "src/a.c", false],
    ["Node's stack", "    at total (/shop/a.js:12:5)", "/shop/a.js", false],
    ["Python's stack", '  File "/shop/a.py", line 12, in total', "/shop/a.py", false],
  ];
  for (const [name, output, path, isExact] of outputs) {
    it(`finds the place in ${name}`, () =>
      assert.deepEqual(
        remarksIn(output).flatMap(({ place }) => place ?? []),
        [{ path, line: 12, isExact }],
      ));
  }

  it("takes a new failed test for worse, but not another time, address or warning", () => {
    const failing = (more: string) => ({ failed: true, remarks: remarksIn(`a.py:3: AssertionError\n${more}`) });
    const before = failing("1 failed in 0.31s at 0x7fa0");
    assert.equal(worsening(before, failing("1 failed in 12s at 0x55bc\nb.py:1: warning: slow")), undefined);
    assert.equal(worsening(before, failing("FAILED test_tax\n2 failed in 1s at 0x1"))?.[0].text, "FAILED test_tax");
  });
});
