import assert from "node:assert/strict";
import { UNPARSED } from "../../../src/echo/evidence/circumstances";
import { scanOf } from "./check";

/** How each language writes a function around statements. */
const FRAMES: Record<string, (body: string) => string> = {
  ts: (body) => `function f(row) {\n${body}\n}`,
  py: (body) => `def f(row):\n${body}`,
  go: (body) => `package p\nfunc f(row Row) {\n${body}\n}`,
  rs: (body) => `fn f(row: Row) {\n${body}\n}`,
  java: (body) => `class C { void f(Row row) {\n${body}\n} }`,
  kt: (body) => `fun f(row: Row) {\n${body}\n}`,
  c: (body) => `void f(int row) {\n${body}\n}`,
  cpp: (body) => `void f(int row) {\n${body}\n}`,
  cs: (body) => `class C { void F(Row row) {\n${body}\n} }`,
  swift: (body) => `func f(row: Row) {\n${body}\n}`,
  rb: (body) => `def f(row)\n${body}\nend`,
  php: (body) => `<?php\nfunction f($row) {\n${body}\n}`,
};

/** For each place in the other file, whether it is doubted for its syntax. */
async function doubtsIn(extension: string, statements: string[]): Promise<boolean[]> {
  const file = (lines: string[]): string =>
    FRAMES[extension](lines.map((line) => (/^[<=>]/.test(line) ? line : `    ${line}`)).join("\n"));
  const { scan } = await scanOf({
    fix: { [`a.${extension}`]: file(["⟦store⇒storeSafely⟧(row, 1);"]) },
    files: { [`b.${extension}`]: file(statements) },
  });
  return scan.findings.places.filter(({ echo }) => echo.path.startsWith("b")).map(({ doubt }) => doubt === UNPARSED);
}

describe("a place in code that does not parse", () => {
  for (const extension of Object.keys(FRAMES))
    it(`is doubted in .${extension}, unlike a sound statement further up`, async () => {
      const statements = ["store(row, 1);", "one();", "two();", "log(store(row, 1), = = );"];
      assert.deepEqual(await doubtsIn(extension, statements), [false, true]);
    });

  it("is doubted between the markers of a merge conflict", async () => {
    const statements = ["<<<<<<< HEAD", "store(row, 1);", "=======", "store(row, 2);", ">>>>>>> topic"];
    assert.deepEqual(new Set(await doubtsIn("rb", statements)), new Set([true]));
  });

  it("is not doubted for the macros and directives of healthy C++", async () => {
    const statements = [
      "FOREACH(item, store(row, 1)) { one(); }",
      `log(u"v"_s VERSION, store(row, 1));`,
      "if (row) emit done(store(row, 1));",
      "log(store(row, 1)\n#ifdef WIDE\n  , 2\n#endif\n);",
    ];
    assert.deepEqual(await doubtsIn("cpp", statements), [false, false, false, false]);
  });
});
