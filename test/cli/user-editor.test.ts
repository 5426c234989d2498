import assert from "node:assert/strict";
import { editFile } from "../../src/cli/user-editor";
import { makeFolder, Repo } from "../support/repo";
import { userError } from "../support/user-error";

describe("the user's editor", () => {
  it("gets its own arguments, and a path that a shell would take apart", () => {
    const name = "é $HOME %PATH% 'a' & b.md";
    const script = "require('fs').appendFileSync(process.argv[3], process.argv[2])";
    const folder = new Repo(makeFolder()).write({ "my editor.cjs": script, [name]: "Draft" });
    const VISUAL = `"${process.execPath}" "${folder.path("my editor.cjs")}" --wait`;
    editFile(folder.path(name), { ...process.env, VISUAL, EDITOR: "exit 1" });
    assert.equal(folder.read(name), "Draft--wait");
  });

  it("is an error when it fails", () => {
    const EDITOR = `"${process.execPath}" -e "process.exit(3)"`;
    assert.throws(() => editFile("draft.md", { ...process.env, VISUAL: "", EDITOR }), userError("editor-failed"));
  });
});
