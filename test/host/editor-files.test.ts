import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import * as vscode from "vscode";
import { editorFiles } from "../../src/extension/editor-files";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { userError } from "../support/user-error";
import { clickLens, open, replace, repoInWorkspace, resetWorkspace, run, uriIn } from "./workspace";

const append = (text = ""): string => `${text}step\n`;

describe("files in the editor", () => {
  afterEach(resetWorkspace);

  it("are saved with their unsaved changes, and so are the step's other files", async () => {
    const repo = repoInWorkspace({ "open.md": "one\n", "closed.md": "two\n" });
    const editor = await open(repo, "open.md");
    await replace(editor, "one", "typed");
    await editorFiles.updateAll([
      { path: repo.path("backup"), change: () => "copy\n", outlivesUndo: true },
      { path: repo.path("new.md"), change: () => "made\r\n" },
      { path: repo.path("closed.md"), change: append },
      { path: repo.path("open.md"), change: append },
    ]);
    const texts = ["backup", "new.md", "closed.md", "open.md"].map((name) => repo.read(name));
    assert.deepEqual(texts, ["copy\n", "made\r\n", "two\nstep\n", "typed\nstep\n"]);
    assert.equal(editor.document.isDirty, false);
  });

  it("all stay as they were if one cannot be saved", async () => {
    const repo = repoInWorkspace({ "open.md": "one\n", "closed.md": "two\n" });
    const editor = await open(repo, "open.md");
    await replace(editor, "one", "typed");
    repo.write({ "open.md": "written by an agent\n" });
    utimesSync(repo.path("open.md"), new Date(), new Date(Date.now() + 5000));
    const updates = ["new.md", "closed.md", "open.md"].map((name) => ({ path: repo.path(name), change: append }));
    await assert.rejects(editorFiles.updateAll(updates), userError("not-saved", /open\.md/));
    assert.deepEqual(readdirSync(repo.root).sort(), [".git", "closed.md", "open.md"]);
    const texts = [repo.read("closed.md"), repo.read("open.md"), editor.document.getText()];
    assert.deepEqual(texts, ["two\n", "written by an agent\n", "typed\n"]);
    await run("workbench.action.files.revert");
  });

  it("are changed and moved in one step, and the editor follows", async () => {
    const repo = repoInWorkspace({ "a.md": "one\n" });
    await replace(await open(repo, "a.md"), "one", "typed");
    await editorFiles.updateAll([{ path: repo.path("a.md"), change: append, moveTo: repo.path("done/a.md") }]);
    assert.deepEqual([existsSync(repo.path("a.md")), repo.read("done/a.md")], [false, "typed\nstep\n"]);
  });

  it("keep line ends that the editor would change", async () => {
    const repo = repoInWorkspace({ "a.md": "one\rtwo\r" });
    await open(repo, "a.md");
    await editorFiles.update(repo.path("a.md"), (text = "") => `${text}three\r`);
    assert.equal(repo.read("a.md"), "one\rtwo\rthree\r");
  });

  it("are fixed in the encoding that git's attributes declare", async () => {
    const source = (name: string, rest = ""): Buffer =>
      Buffer.from(
        `export function ${name}(form) {\n  const size = parseInt(form.size${rest}); // \x92\x8d\x95\x5c\n  return size;\n}\n`,
        "latin1",
      );
    const attributes = { ".gitattributes": "*.js working-tree-encoding=SHIFT-JIS\n" };
    const repo = repoInWorkspace({ ...attributes, "a.js": source("a"), "b.js": source("b") });
    repo.write({ "a.js": source("a", ", 10") });
    await run("echofix.echo", uriIn(repo, "a.js"));
    const { document } = await open(repo, "b.js");
    await clickLens(document.uri, 2, "Fix");
    assert.match(document.getText(), /, 10\); \/\/ 注表/);
    await document.save();
    assert.deepEqual(readFileSync(repo.path("b.js")), source("b", ", 10"));
  });

  it("save a place that an agent marks intentional while that file has unsaved changes", async () => {
    const file = ".echofix/known-intentional.yaml";
    const repo = repoInWorkspace({ ...DEMO_FILES, [file]: "version: 1\nentries:\n" }).write(DEMO_FIX);
    await replace(await open(repo, file), "version", "# Typed\nversion");
    const invoke = async (name: string, input: object): Promise<string> => {
      const options = { input: { folder: repo.root, ...input }, toolInvocationToken: undefined };
      return JSON.stringify((await vscode.lm.invokeTool(`echofix_${name}`, options)).content);
    };
    const [id] = /\b[0-9a-f]{8}\b/.exec(await invoke("echo_fix", {})) ?? [];
    await invoke("echo_defer", { ids: [id], reason: "Fire and forget", intentional: true });
    assert.match(repo.read(file), /^# Typed\n[^]*Fire and forget/);
  });
});
