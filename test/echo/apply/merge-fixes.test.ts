import assert from "node:assert/strict";
import { diffOfEdits } from "../../../src/echo/apply/diff-lines";
import { mergeFixes } from "../../../src/echo/apply/merge-fixes";
import { applyEdits, LineIndex, type TextEdit } from "../../../src/platform/positions";

const edit = (line: number, from: number, to: number, text: string): TextEdit => ({
  range: { start: { line, column: from }, end: { line, column: to } },
  text,
});

describe("merging fixes", () => {
  it("makes the fixes of matches inside one another, where the outer edit moves the inner code whole", () => {
    const swap = (id: string, from: number, to: number, text: string) => ({
      id,
      range: edit(1, from, to, "").range,
      edits: [edit(1, from + 2, to - 1, text)],
    });
    const fixes = [
      swap("outer", 1, 20, "d, f(f(a, b), c)"),
      swap("inner", 5, 12, "b, a"),
      swap("middle", 3, 16, "c, f(a, b)"),
    ];
    assert.equal(mergeFixes({ path: "a.py", text: "f(f(f(a, b), c), d)" }, fixes).after, "f(d, f(c, f(b, a)))");
    const twice = [swap("inner", 3, 10, "b, a"), swap("outer", 1, 14, "f(a, b), f(a, b)")];
    assert.deepEqual(mergeFixes({ path: "a.py", text: "f(f(a, b), c)" }, twice).merged, ["inner"]);
  });

  it("adds a shared import once", () => {
    const addImport = edit(1, 1, 1, "import g\n");
    const { after, edits, merged } = mergeFixes({ path: "a.py", text: "f(a)\nf(b)\n" }, [
      { id: "b", edits: [addImport, edit(2, 1, 2, "g")] },
      { id: "a", edits: [addImport, edit(1, 1, 2, "g")] },
    ]);
    assert.deepEqual([after, merged], ["import g\ng(a)\ng(b)\n", ["b", "a"]]);
    assert.equal(applyEdits("f(a)\nf(b)\n", edits), after);
  });

  it("removes an import that two fixes leave unused together", () => {
    const text = "import old\nimport new\nold.f(a)\nold.f(b)\n";
    const fixes = [3, 4].map((line) => ({ id: `line ${line}`, edits: [edit(line, 1, 4, "new")] }));
    assert.equal(mergeFixes({ path: "a.py", text }, fixes).after, "import new\nnew.f(a)\nnew.f(b)\n");
    assert.match(mergeFixes({ path: "a.py", text }, fixes.slice(1)).after, /^import old/);
  });

  it("leaves out the whole of a fix that overlaps an earlier one", () => {
    const { after, leftOut } = mergeFixes({ path: "a.py", text: "f(f(a))\n" }, [
      { id: "outer", edits: [edit(1, 1, 8, "g(f(a))")] },
      { id: "inner", edits: [edit(2, 1, 1, "more"), edit(1, 3, 3, "await ")] },
    ]);
    assert.deepEqual([after, leftOut], ["g(f(a))\n", [{ id: "inner", reason: "its edit overlaps another fix" }]]);
  });

  it("leaves out the deletion that would empty a block", () => {
    const text = "if a:\n    log(a)\n    log(b)\nelse:\n    log(c)\n    go()\n";
    const deletions = [2, 3, 5].map((line) => ({
      id: `line ${line}`,
      edits: [{ range: { start: { line, column: 1 }, end: { line: line + 1, column: 1 } }, text: "" }],
    }));
    const { after, leftOut } = mergeFixes({ path: "a.py", text }, deletions);
    assert.equal(after, "if a:\n    log(b)\nelse:\n    go()\n");
    assert.deepEqual(leftOut, [
      { id: "line 3", reason: "together with another fix, its edit would add a syntax error" },
    ]);
  });
});

describe("the diff of edits", () => {
  it("numbers lines as in the file, and keeps far edits apart", () => {
    const lines = new LineIndex("a\r\nb\r\nc\r\nd\r\ne\r\nf\r\ng");
    const runs = diffOfEdits(lines, [edit(7, 1, 2, "G"), edit(2, 1, 1, "new\r\n")], 1);
    assert.deepEqual(
      runs.map((run) => run.map(({ sign, line = "", text }) => `${line}${sign}${text}`)),
      [
        ["1 a", "+new", "2 b"],
        ["6 f", "7-g", "+G"],
      ],
    );
  });
});
