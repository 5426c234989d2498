import assert from "node:assert/strict";
import { forTheEditor, inPlainText } from "../../src/extension/next-steps";

const shown = (code: string, nextStep: string): string =>
  inPlainText(forTheEditor({ code, message: "It failed.", nextStep }));

describe("a next step in the editor", () => {
  it("names a command of the palette in place of a flag", () => {
    assert.match(shown("no-ledger", "Name yours with --file."), /^It failed\. Run "Echofix: Create a ledger"/);
  });

  it("keeps another step of the same code, and a flag of git's", () => {
    assert.equal(
      shown("bad-range", "Run `git fetch --unshallow` first."),
      'It failed. Run "git fetch --unshallow" first.',
    );
  });
});
