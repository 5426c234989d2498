import assert from "node:assert/strict";
import fc from "fast-check";
import { diffOfEdits } from "../../src/echo/apply/diff-lines";
import { mergeFixes } from "../../src/echo/apply/merge-fixes";
import { keepsSyntax } from "../../src/echo/rewrite/syntax-check";
import { languageOf } from "../../src/echo/syntax/languages";
import { parseFile } from "../../src/echo/syntax/parser";
import { applyEdits, DisjointSpans, LineIndex, overlaps, type Span, type TextEdit } from "../../src/platform/positions";

const TEXT = Array.from({ length: 500 }, (_, at) => `line ${at}\n`).join("");
const insertAt = (line: number, text: string): TextEdit => ({
  range: { start: { line, column: 1 }, end: { line, column: 1 } },
  text,
});

describe("many edits in one file", () => {
  it("are found to overlap as they would by comparing each pair", () => {
    const span = fc.tuple(fc.nat(20), fc.nat(3)).map(([start, length]): Span => ({ start, end: start + length }));
    const property = fc.property(fc.array(span, { size: "medium" }), (spans) => {
      const [index, kept] = [new DisjointSpans(), [] as Span[]];
      for (const each of spans) {
        assert.equal(
          index.overlaps(each),
          kept.some((other) => overlaps(other, each)),
        );
        if (!index.overlaps(each) && kept.push(each)) index.add(each);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("lose only the one that breaks the file, after a few parses", () => {
    const fixes = Array.from({ length: 500 }, (_, at) => ({
      id: String(at),
      edits: [insertAt(at + 1, at === 321 ? "!" : "+")],
    }));
    let parses = 0;
    const { merged, leftOut } = mergeFixes(
      { path: "a.js", text: TEXT },
      fixes,
      (edited) => (parses++, !edited.includes("!")),
    );
    assert.deepEqual([merged.length, leftOut.map(({ id }) => id)], [499, ["321"]]);
    assert.ok(parses < 25, `${parses} parses`);
  });

  it("are previewed as one run, with each line once", () => {
    const edits = Array.from({ length: 250 }, (_, at) => insertAt(2 * at + 1, "+"));
    const [run = [], ...others] = diffOfEdits(new LineIndex(TEXT), edits, 2);
    const without = (sign: string): string =>
      run.flatMap((line) => (line.sign === sign ? [] : `${line.text}\n`)).join("");
    assert.deepEqual([without("+"), without("-"), others], [TEXT, applyEdits(TEXT, edits), []]);
  });

  it("are checked for syntax in a long block as in a short one", () => {
    const text = `def run():\n${"    step(1)\n".repeat(500)}`;
    const tree = parseFile(text, languageOf("a.py"));
    const at = text.indexOf("step", 3000);
    const keeps = (added: string): boolean => keepsSyntax(tree, [{ start: at, end: at, text: `${added}\n    ` }]);
    assert.deepEqual([keeps("if done:\n        return"), keeps("close(")], [true, false]);
  });
});
