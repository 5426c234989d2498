import assert from "node:assert/strict";
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import {
  type CodeAction,
  createMessageConnection,
  type Diagnostic,
  type MessageConnection,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { builtCli, echofix } from "../cli/run-cli";
import { eventually } from "../support/eventually";
import type { Repo } from "../support/repo";
import { makeShop, parser, RADIX } from "../support/shop";

describe("echofix lsp", () => {
  let child: ChildProcessWithoutNullStreams;
  let connection: MessageConnection;
  let repo: Repo;
  let commit: string;
  let version = 1;
  const diagnostics = new Map<string, Diagnostic[]>();

  const uriOf = (file: string): string => URI.file(repo.path(file)).toString();
  const type = (uri: string, text: string) =>
    connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version: ++version },
      contentChanges: [{ text }],
    });
  const expectLines = (uri: string, ...lines: number[]) =>
    eventually(() =>
      assert.deepEqual(
        diagnostics.get(uri)?.map(({ range }) => range.start.line),
        lines,
      ),
    );

  before(async () => {
    repo = makeShop();
    repo.git("remote", "add", "origin", "https://example.invalid/shop.git");
    commit = repo.commit("Read quantities as decimal");
    echofix(repo.root, ["guard", "add", "--name", "Radix"]);
    child = spawn(process.execPath, [builtCli(), "lsp", "--stdio"]);
    connection = createMessageConnection(child.stdout, child.stdin);
    connection.onNotification(
      "textDocument/publishDiagnostics",
      (params) => void diagnostics.set(params.uri, params.diagnostics),
    );
    connection.onRequest(() => null);
    connection.listen();
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
    await connection.sendNotification("initialized", {});
  });

  after(() => {
    connection.dispose();
    child.kill("SIGKILL");
  });

  it("says that a file past the command line's limit is not checked, until it is smaller", async () => {
    const uri = uriOf("src/large.js");
    const textDocument = { uri, languageId: "javascript", version, text: parser("a") + "let b;\n".repeat(400_000) };
    await connection.sendNotification("textDocument/didOpen", { textDocument });
    await expectLines(uri, 0);
    assert.equal(diagnostics.get(uri)?.[0]?.message, "The guards could not check this whole file: larger than 2 MB.");
    await type(uri, parser("a"));
    await expectLines(uri, 1);
    await connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
  });

  it("for a plain client, marks a relapse in a file that was never saved, links the commit, and offers plain edits", async () => {
    const [uri, text] = [uriOf("src/new.ts"), parser("tax")];
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "typescript", version, text: "" },
    });
    await type(uri, text);
    await expectLines(uri, 1);
    const [diagnostic] = diagnostics.get(uri) ?? [];
    assert.equal(diagnostic?.codeDescription?.href, `https://example.invalid/shop/commit/${commit}`);
    assert.equal(
      diagnostic.message,
      `Radix. \`parseInt()\` lacks \`10\`. Fixed in ${commit.slice(0, 7)} (Read quantities as decimal).`,
    );

    const asked = { textDocument: { uri }, range: diagnostic.range, context: { diagnostics: [diagnostic] } };
    const actions = await connection.sendRequest<CodeAction[]>("textDocument/codeAction", asked);
    assert.deepEqual(
      actions.map(({ command }) => command),
      [undefined, undefined],
    );
    const [fixed = "", excused = ""] = actions.map(({ edit }) =>
      TextDocument.applyEdits(TextDocument.create(uri, "", 1, text), edit?.changes?.[uri] ?? []),
    );
    assert.equal(fixed, parser("tax", RADIX));
    for (const settled of [fixed, excused]) {
      await type(uri, settled);
      await expectLines(uri);
      await type(uri, text);
      await expectLines(uri, 1);
    }
  });

  it("does not mark an intentional place whose file is renamed while it runs", async () => {
    const text = parser("hex");
    const entry = { path: "src/hex.js", symbol: "hex", code: /parseInt\(.*?\)/.exec(text)?.[0], reason: "Hex" };
    repo.commit("Hex", { [entry.path]: text, ".echofix/known-intentional.yaml": JSON.stringify({ entries: [entry] }) });
    for (const path of [entry.path, "src/base16.js"]) {
      if (path !== entry.path) repo.git("mv", entry.path, path);
      const textDocument = { uri: uriOf(path), languageId: "javascript", version, text: text + parser("other") };
      await connection.sendNotification("textDocument/didOpen", { textDocument });
      await expectLines(textDocument.uri, text.split("\n").length);
      await connection.sendNotification("textDocument/didClose", { textDocument });
    }
  });

  it("notices changed guards without being told, and marks one that does not parse", async () => {
    const uri = uriOf("src/other.js");
    repo.write({ ".echofix/guards/bad.yml": "id: bad\nlanguage: cobol\nrule: { pattern: x }\n" });
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "javascript", version, text: parser("a") },
    });
    await expectLines(uri, 1);
    await expectLines(uriOf(".echofix/guards/bad.yml"), 1);
    for (const name of ["bad", "radix"]) rmSync(repo.path(`.echofix/guards/${name}.yml`));
    await type(uri, parser("b"));
    await expectLines(uri);
    await expectLines(uriOf(".echofix/guards/bad.yml"));
  });

  it("for the extension, guards the open echo after its fix is committed, and marks each place once", async () => {
    const shop = makeShop();
    const ask = async (method: string, params: object) => {
      const reply = await connection.sendRequest<{ value; failure }>(`echofix/${method}`, params);
      assert.equal(reply.failure, undefined);
      return reply.value;
    };
    const uri = URI.file(shop.path("src/order.js")).toString();
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "javascript", version, text: shop.read("src/order.js") },
    });
    assert.equal(await ask("draftGuards", { unsaved: {} }), null);
    await ask("open", { cwd: shop.root, input: {}, folders: [shop.root], unsaved: {} });
    await ask("scan", {});
    shop.commit("Decimal");
    shop.commit("Notes", { "NOTES.md": "Later.\n" });
    const { root, guards } = await ask("draftGuards", { unsaved: {} });
    await ask("saveGuards", { root, drafts: guards });
    const expectOneMark = () =>
      eventually(() =>
        assert.deepEqual(
          diagnostics.get(uri)?.map(({ message }) => /Fixed in \w+ \(Decimal\)/.test(JSON.stringify(message))),
          [true],
        ),
      );
    await expectOneMark();
    await ask("close", {});
    await expectOneMark();

    const [{ id }] = JSON.parse(echofix(root, ["check", "--json", "src/order.js"]).stdout).findings;
    await ask("dismissRelapse", { uri, id, reason: "may be hex" });
    await expectLines(uri);
    assert.equal(echofix(root, ["check", "src/order.js"]).status, 0);
  });

  it("ends when it is told to", async () => {
    const ended = once(child, "exit");
    await connection.sendRequest("shutdown");
    await connection.sendNotification("exit");
    assert.deepEqual(await ended, [0, null]);
  });
});
