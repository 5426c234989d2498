import assert from "node:assert/strict";
import { applyEdits } from "../../../src/platform/positions";
import { code, scanOf, sides } from "./check";

/** The finding in `b.EXTENSION` when a fix in `a.EXTENSION` is echoed. `more` are other files of the repository. */
async function editOf(extension, fix, sibling, more) {
  const [from, path] = Array.isArray(extension) ? extension : [`a.${extension}`, `b.${extension}`];
  const { echoes, texts } = await scanOf({ fix: { [from]: fix }, files: { [path]: sibling, ...more } });
  const echo = echoes.find((each) => each.path === path && each.verdict !== "OK");
  return { echo, edited: echo?.fix && applyEdits(texts[path], echo.fix.edits) };
}

/** The sibling must get the edit that `⟦old⇒new⟧` marks in it, as a safe one. */
export const safe = (extension, fix, sibling, more) => async () => {
  const { echo, edited } = await editOf(extension, fix, sibling, more);
  assert.equal(edited, sides(code(sibling)).after, echo?.fix ? undefined : (echo?.reason ?? "it is not found"));
  assert.deepEqual([echo.fix.safety, echo.fix.caveat], ["safe", undefined]);
};

/** The sibling must be found, with an unsafe edit or none. `why` is in the caveat, or else in the finding's reason. */
export const notSafe = (why, extension, fix, sibling, more) => async () => {
  const { echo, edited } = await editOf(extension, fix, sibling, more);
  assert.ok(echo, "it is not found");
  assert.notEqual(echo.fix?.safety, "safe", `it is called safe:\n${edited}`);
  assert.match(echo.fix?.caveat ?? echo.reason, why);
};
