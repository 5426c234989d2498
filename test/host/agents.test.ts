import assert from "node:assert/strict";
import * as vscode from "vscode";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { editorNameOf, TOOL_SPECS } from "../../src/actions/tools/catalog";
import { open, replace, repoInWorkspace, resetWorkspace } from "./workspace";

/** While tests run in its extension host, VS Code answers its own confirmations with yes. */
async function invoke(name: string, input: object): Promise<string> {
  const { content } = await vscode.lm.invokeTool(`echofix_${name}`, { input, toolInvocationToken: undefined });
  return content.map((part) => (part as vscode.LanguageModelTextPart).value).join("");
}

describe("the tools of the editor's agent", () => {
  afterEach(resetWorkspace);

  it("are listed", () => {
    const listed = vscode.lm.tools.filter(({ tags }) => tags.includes("echofix"));
    assert.deepEqual(listed.map(({ name }) => name).sort(), TOOL_SPECS.map(editorNameOf).sort());
  });

  it("echo a fix and apply it, keeping unsaved changes unsaved", async () => {
    const repo = repoInWorkspace(DEMO_FILES).write(DEMO_FIX);
    const folder = repo.root;
    const editor = await open(repo, "src/shipping.ts");
    await replace(editor, "export async function ship", "// Not saved\nexport async function ship");
    assert.match(await invoke("echo_fix", { folder, paths: ["src"] }), /3 BUG[^]*src\/shipping\.ts:6/);
    assert.match(await invoke("echo_apply", { folder, ids: ["bug"] }), /Fixed 3 places in 2 files/);
    assert.match(editor.document.getText(), /await store\.save\(parcel\)[^]*\/\/ Not saved/);
    assert.equal(repo.read("src/shipping.ts"), DEMO_FILES["src/shipping.ts"]);
    assert.match(repo.read("src/orders.ts"), /await store\.save\(refunded\)/);
  });

  it("are refused at a gate, and outside the workspace", async () => {
    const folder = repoInWorkspace(DEMO_FILES).root;
    assert.match(await invoke("journal_start", { folder, trigger: "Lost order" }), /slug: lost-order/);
    const move = invoke("journal_record", { folder, slug: "lost-order", moveTo: "investigating" });
    await assert.rejects(move, /not ready for investigating[^]*journal_check "reproduction"/);
    await assert.rejects(invoke("echo_fix", { folder, paths: [".."] }), /outside the workspace/);
  });
});
