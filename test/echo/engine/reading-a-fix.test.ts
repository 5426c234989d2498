import assert from "node:assert/strict";
import { changesCode } from "../../../src/echo/scan/prepare";
import { checkEchoes, code, scanOf, sides } from "./check";

const REAL_FIX = { "fix.js": "const first = ⟦isNaN⇒Number.isNaN⟧(price);" };

describe("reading a fix", () => {
  const idle = {
    "comments or formatting": ["a.js", "save(⟦'a'⇒\n  \"a\",\n⟧); // ⟦old⇒new⟧"],
    documentation: ["docs/a.md", "Call ⟦save⇒store⟧."],
    test: ["test/a.js", "expect(⟦1⇒2⟧);"],
    imports: ["a.js", 'import { ⟦a⇒a, b⟧ } from "c";'],
    rename: ["a.js", "function f(⟦n⇒count⟧) {\n  return ⟦n⇒count⟧ + 1;\n}"],
    "moved code": [
      "a.js",
      "function f() {\n  ⟦registry.flushPending(all);⇒∅⟧\n}\nfunction g() {\n  open();\n  ⟦∅⇒registry.flushPending(all);⟧\n}",
    ],
    "adds or removes a whole definition": ["a.js", "run();\n⟦∅⇒function helper() { return 1; }⟧"],
    "declares something for another edit": [
      "a.ts",
      "class A {\n  ⟦∅⇒private ready = false;⟧\n  open() { return 1; }\n}",
    ],
    "not source code, beside a fix that is": ["package.json", '{ "version": "⟦1⇒2⟧" }'],
    vendored: ["vendor/a.js", "f(⟦1⇒2⟧);"],
  };
  for (const [reason, [path, text]] of Object.entries(idle)) {
    it(`sets aside: ${reason}`, async () => {
      const { scan } = await scanOf({ fix: { ...REAL_FIX, [path]: text } });
      assert.deepEqual(scan.setAside, [{ path, reason }]);
      assert.deepEqual(
        scan.patterns.map((pattern) => pattern.after),
        ["Number.isNaN(price)"],
      );
    });
  }

  it("explains a diff of only comments", () =>
    assert.rejects(scanOf({ fix: { "a.py": "run()  # ⟦old⇒new⟧" } }), {
      code: "no-code-change",
      message: /a\.py: comments/,
    }));

  it("takes a doc string for a comment, also in the place of `pass`", () =>
    assert.rejects(
      scanOf({ fix: { "a.py": 'def a():\n    """Runs it once⟦⇒.⟧"""\ndef b():\n    ⟦pass⇒"""A hook."""⟧' } }),
      {
        code: "no-code-change",
      },
    ));

  it("calls no place a BUG for having the old version", () =>
    checkEchoes({
      fix: { "a.yml": 'with:\n  python-version: "3.⟦14⇒15⟧"' },
      files: { "b.yml": 'with:\n  «REVIEW:python-version: "3.14"»' },
    }));

  it("sets aside an edit at the bottom of a chain of thousands", () =>
    assert.rejects(scanOf({ fix: { "a.js": `page = ⟦head⇒escape(head)⟧${" +\n  row".repeat(3000)};` } }), {
      message: /too large to be a pattern/,
    }));

  it("learns nothing from a new test", () =>
    assert.rejects(
      scanOf({
        fix: {
          "a.test.js": 'describe("a", () => {\n  it("adds", () => add());\n⟦⇒  it("takes", () => take(1));\n⟧});',
        },
      }),
      { message: /adds or removes a test/ },
    ));

  it("doubts a loosened comparison that is not with null", () =>
    checkEchoes({
      fix: { "a.js": "const has = (row, key) => row[key] ⟦!==⇒!=⟧ null;" },
      files: {
        "b.js": "const has = (row, key) => «row[key] ⟦!==⇒!=⟧ null»;",
        "c.js": 'const has = (row, key) => «REVIEW:row[key] !== "!"»;',
      },
    }));

  it("doubts other uses of a variable that the fix swapped", async () => {
    const { echoes } = await checkEchoes({
      fix: {
        "a.js": `
          function trim(path, prefix) {
            let «NOISE:iPath = 0», iPrefix = 0;
            while («NOISE:iPath < path.length» && iPrefix < prefix.length) «NOISE:iPath +=» path[iPath] === prefix[iPrefix++];
            if (⟦iPath⇒iPrefix⟧ >= prefix.length) return path.slice(iPath);
          }`,
      },
    });
    assert.ok(echoes.some(({ reason }) => reason.includes("`iPath` is used in another way here")));
  });

  it("doubts a read of what the fix assigned differently", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function resolve(merged, input) {
            if («REVIEW:merged.lib.entry» == input) return;
            ⟦merged.lib.entry = input⇒merged.lib = { ...merged.lib, entry: input }⟧;
          }`,
      },
    }));

  it("explains a fix that teaches nothing", () =>
    assert.rejects(scanOf({ fix: { "a.js": "run();\n⟦∅⇒function helper() {}⟧" } }), {
      code: "no-valid-pattern",
      nextStep: /Describe/,
    }));

  it("takes a change of Python's indentation for code", () => {
    const change = (text) => changesCode([{ path: "a.py", ...sides(code(text)) }]);
    assert.equal(change("for a in b:\n    f(a)\n⟦    ⇒⟧g()"), true);
    assert.equal(change("f(a)⟦⇒  # why⟧"), false);
  });

  it("makes one pattern of edits of one shape, and two of two", async () => {
    const { scan } = await checkEchoes({
      fix: {
        "a.js": `
          function read(width, height) {
            const x = parseInt(width⟦⇒, 10⟧);
            const y = parseInt(height⟦⇒, 10⟧);
            return ⟦isNaN⇒Number.isNaN⟧(x + y);
          }`,
      },
      files: {
        "b.js": `
          function read(depth) {
            const z = «parseInt(depth⟦⇒, 10⟧)»;
            return «⟦isNaN⇒Number.isNaN⟧(z + 1)»;
          }`,
      },
    });
    assert.deepEqual(scan.patterns.map((pattern) => pattern.origins.length).sort(), [1, 2]);
  });

  it("learns from a template when no script changed", async () => {
    const { scan } = await checkEchoes({
      fix: { "A.vue": '<template>\n  <p ⟦v-html⇒v-text⟧="note"></p>\n</template>\n<script>run();</script>' },
      files: { "B.vue": '<template>\n  «<p ⟦v-html⇒v-text⟧="title"></p>»\n</template>' },
    });
    assert.equal(scan.patterns[0].tool, "regex");
  });
});
