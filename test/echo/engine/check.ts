import assert from "node:assert/strict";
import { resolve } from "node:path";
// The engine loads described mode with import(), which the require hook of tsx does not cover.
import "tsx/esm";
import { prepareScan } from "../../../src/echo/scan/prepare";
import { Codebase } from "../../../src/echo/workspace/codebase";
import { applyEdits, LineIndex } from "../../../src/platform/positions";

const MARK = /«(?:(REVIEW|NOISE|OK):)?([^]*?)»/g;

/** Takes the common indentation off a template literal. */
export function code(text) {
  const lines = text.replace(/^\n/, "").trimEnd().split("\n");
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return `${lines.map((line) => line.slice(indent)).join("\n")}\n`;
}

/** Reads `⟦old⇒new⟧` as the text before and after an edit. */
export const sides = (text) => ({
  before: text.replace(/⟦([^⟦⇒]*)⇒[^⟦⟧]*⟧/g, "$1").replace(/^[ \t]*∅\r?\n/gm, ""),
  after: text.replace(/⟦[^⟦⇒]*⇒([^⟦⟧]*)⟧/g, "$1").replace(/^[ \t]*∅\r?\n/gm, ""),
});

const unmarked = (text) => text.replace(MARK, "$2");

/** A codebase that is only in memory. */
export function codebaseOf(texts) {
  const [root, paths] = [resolve("/no-such-folder"), Object.keys(texts).sort()];
  return new Codebase({ root, paths, unsaved: new Map(paths.map((path) => [resolve(root, path), texts[path]])) });
}

export async function scanOf({ fix = {}, files = {}, query, options }) {
  const changes = Object.entries(fix).map(([path, text]) => ({ path, ...sides(unmarked(code(text))) }));
  const texts = Object.fromEntries([
    ...changes.map(({ path, after }) => [path, after]),
    ...Object.entries(files).map(([path, text]) => [path, sides(unmarked(code(text))).before]),
  ]);
  const asked = query ? { ...query, ...(changes.length > 0 && { fix: changes }) } : { kind: "fix", files: changes };
  const scan = await prepareScan(asked, codebaseOf(texts), options);
  const outcome = await scan.run();
  return { scan, outcome, texts, echoes: scan.echoes() };
}

function marksIn(path, text) {
  return [...text.matchAll(MARK)].map((mark) => {
    const above = unmarked(text.slice(0, mark.index));
    return `${mark[1]?.replace("NOISE", "REVIEW") ?? "BUG"} ${path}:${new LineIndex(above).lineCount}`;
  });
}

/**
 * Echoes `fix` over `files`. In both, `⟦old⇒new⟧` is an edit (`∅` alone on a line is no line): the author's in `fix`,
 * the expected one in `files`. `«…»` marks the line of a BUG, `«REVIEW:…»` and `«OK:…»` the other verdicts.
 * `«NOISE:…»` is a REVIEW that the engine gives and should not.
 * Unmarked code must not be listed at all, and applying every BUG's safe edit must give the expected text.
 */
export async function checkEchoes(fixture) {
  const result = await scanOf(fixture);
  const { echoes, texts } = result;
  const expected = [
    ...Object.entries(fixture.fix ?? {}).flatMap(([path, text]) => marksIn(path, sides(code(text)).after)),
    ...Object.entries(fixture.files ?? {}).flatMap(([path, text]) => marksIn(path, sides(code(text)).before)),
  ];
  const label = (echo) => `${echo.verdict} ${echo.path}:${echo.range.start.line}`;
  const found = echoes.map(label);
  const details = echoes.map((echo) => `${label(echo)} ${echo.code} -- ${echo.reason}`).join("\n");
  assert.deepEqual(found.sort(), expected.sort(), `expected ${expected.join(", ")}\n${details}`);

  for (const [path, text] of Object.entries(fixture.files ?? {})) {
    const edits = echoes
      .filter((echo) => echo.path === path && echo.verdict === "BUG" && echo.fix?.safety === "safe")
      .flatMap((echo) => echo.fix?.edits ?? []);
    const distinct = [...new Map(edits.map((edit) => [JSON.stringify(edit), edit])).values()];
    assert.equal(applyEdits(texts[path], distinct), sides(unmarked(code(text))).after);
  }
  return result;
}
