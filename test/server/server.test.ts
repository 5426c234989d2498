import assert from "node:assert/strict";
import { type ChildProcess, fork } from "node:child_process";
import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import {
  CancellationTokenSource,
  type Diagnostic,
  IPCMessageReader,
  IPCMessageWriter,
  type MessageConnection,
  type TextDocumentEdit,
  type TextEdit,
  createMessageConnection,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { DEMO_FILES, DEMO_FIX } from "../../src/extension/start/demo";
import { deferFindings } from "../../src/actions/ledger/defer";
import type { Snapshot } from "../../src/protocol/requests/echo";
import type { Method, ParamsOf, Reply } from "../../src/protocol/server-messages";
import { eventually } from "../support/eventually";
import { type Files, type Repo, makeFolder, makeRepo } from "../support/repo";

const SHIPPING = DEMO_FILES["src/shipping.ts"];
const manyDepots = (): Files =>
  Object.fromEntries(Array.from({ length: 400 }, (_, n) => [`depots/${n}.ts`, `${SHIPPING}// ${n}\n`]));

describe("the language server", () => {
  let child: ChildProcess;
  let connection: MessageConnection;
  let diagnostics: Map<string, Diagnostic[]>;
  let snapshots: Snapshot[];

  const ask = <M extends Method>(method: M, params: ParamsOf<M>) => connection.sendRequest<Reply<M>>(method, params);
  const open = (cwd: string, input = {}) => ask("echofix/open", { cwd, input, folders: [cwd], unsaved: {} });
  const uriIn = (repo: Repo, file: string): string => URI.file(repo.path(file)).toString();
  const codeOf = (reply: Reply<Method>): string => ("failure" in reply ? reply.failure.code : "no failure");

  beforeEach(async () => {
    child = fork("dist/server.js", ["--node-ipc"], { execArgv: [] });
    connection = createMessageConnection(new IPCMessageReader(child), new IPCMessageWriter(child));
    [diagnostics, snapshots] = [new Map(), []];
    connection.onNotification(
      "textDocument/publishDiagnostics",
      (params) => void diagnostics.set(params.uri, params.diagnostics),
    );
    connection.onNotification("echofix/changed", (snapshot) => void snapshots.push(snapshot));
    connection.listen();
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
  });

  afterEach(() => {
    connection.dispose();
    child.kill("SIGKILL");
  });

  it("answers bad input with a code and a next step, and carries on", async () => {
    assert.equal(codeOf(await ask("echofix/scan", {})), "no-echo");
    const reply = await open(makeFolder());
    assert.equal(codeOf(reply), "no-repository");
    assert.match("failure" in reply ? reply.failure.nextStep : "", /git init/);
  });

  it("warns of the demo's three siblings and of nothing else, as the browser tests expect", async () => {
    await open(makeRepo(DEMO_FILES).write(DEMO_FIX).root);
    await ask("echofix/scan", {});
    const shown = [...diagnostics].flatMap(([uri, list]) =>
      list.map(({ range, severity }) => `${basename(uri)}:${range.start.line + 1} ${severity}`),
    );
    assert.deepEqual(shown.sort(), ["orders.ts:13 2", "orders.ts:6 2", "shipping.ts:6 2"]);
  });

  it("says which folder of the workspace it could not search", async () => {
    const cwd = makeRepo(DEMO_FILES).write(DEMO_FIX).root;
    const reply = await ask("echofix/open", { cwd, input: {}, folders: [cwd, makeFolder()], unsaved: {} });
    assert.match("value" in reply ? reply.value.result.notes.join() : "", /^The folder repo-\w+ was not searched/);
  });

  it("marks the real files, and says so, when the folder is a link to a part of the repository", async () => {
    const [repo, link] = [makeRepo(DEMO_FILES).write(DEMO_FIX), join(makeFolder(), "link")];
    symlinkSync(repo.path("src"), link, "junction");
    await open(link);
    await ask("echofix/scan", {});
    assert.equal(diagnostics.get(uriIn(repo, "src/orders.ts"))?.length, 2);
    assert.match(snapshots.at(-1)!.result.notes.join(), /^The folder link is a link into /);
  });

  it("sends the first findings before it has them all", async () => {
    await open(makeRepo({ ...DEMO_FILES, ...manyDepots() }).write(DEMO_FIX).root);
    await ask("echofix/scan", {});
    const counts = snapshots.map(({ result }) => result.findings.length);
    // On a busy machine, a report of progress comes before the first finding.
    const first = counts.find((count) => count > 0);
    assert.ok(first! < counts.at(-1)!, `findings over time: ${counts.join(", ")}`);
  });

  it("stops a cancelled scan", async () => {
    await open(makeRepo({ ...DEMO_FILES, ...manyDepots() }).write(DEMO_FIX).root);
    const cancellation = new CancellationTokenSource();
    cancellation.cancel();
    assert.equal(codeOf(await connection.sendRequest("echofix/scan", {}, cancellation.token)), "cancelled");
    assert.ok(diagnostics.size < 400);
  });

  it("follows a file that is changed or deleted on disk", async () => {
    const repo = makeRepo(DEMO_FILES).write(DEMO_FIX);
    await open(repo.root);
    await ask("echofix/scan", {});
    const [shipping, orders] = [uriIn(repo, "src/shipping.ts"), uriIn(repo, "src/orders.ts")];
    repo.write({ "src/shipping.ts": `\n${SHIPPING}` }).git("rm", "--quiet", "src/orders.ts");
    const changes = [
      { uri: shipping, type: 2 },
      { uri: orders, type: 3 },
    ];
    await connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
    const warnedLines = (uri: string) =>
      diagnostics
        .get(uri)
        ?.filter(({ severity }) => severity === 2)
        .map(({ range }) => range.start.line);
    await eventually(() => assert.deepEqual([warnedLines(shipping), warnedLines(orders)], [[6], []]));
  });

  const openUnsaved = (uri: string, text: string) =>
    connection.sendNotification("textDocument/didOpen", { textDocument: { uri, text, version: 1, languageId: "" } });

  it("takes a finding off the problems while an unsaved ledger has its row", async () => {
    const repo = makeRepo(DEMO_FILES).write(DEMO_FIX);
    await open(repo.root);
    await ask("echofix/scan", {});
    const { result } = snapshots.at(-1)!;
    const ids = result.findings.filter(({ path }) => path === "src/shipping.ts").map(({ id }) => id);
    const { file } = await deferFindings({ result, ids }, { cwd: repo.root });
    const [uri, withRow] = [uriIn(repo, file), repo.read(file)];
    repo.write({ [file]: withRow.replace(/^\| A1 .*\n/m, "") });
    const warnings = () => diagnostics.get(uriIn(repo, "src/shipping.ts"))?.length;
    await openUnsaved(uri, withRow);
    await eventually(() => assert.equal(warnings(), 0));
    await connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
    await eventually(() => assert.equal(warnings(), 1));
  });

  it("adds an intentional place to the unsaved text of its file, and leaves the disk alone", async () => {
    const [file, saved] = [".echofix/known-intentional.yaml", "version: 1\nentries:\n"];
    const repo = makeRepo({ ...DEMO_FILES, [file]: saved }).write(DEMO_FIX);
    let text = `# Unsaved\n${saved}`;
    connection.onRequest("workspace/applyEdit", ({ edit }: { edit: { documentChanges: TextDocumentEdit[] } }) => {
      text = TextDocument.applyEdits(
        TextDocument.create("", "", 1, text),
        edit.documentChanges[0]!.edits as TextEdit[],
      );
      return { applied: true };
    });
    await openUnsaved(uriIn(repo, file), text);
    await open(repo.root);
    await ask("echofix/scan", {});
    await ask("echofix/markIntentional", { id: snapshots.at(-1)!.result.findings[0]!.id, reason: "Fire and forget" });
    assert.match(text, /^# Unsaved\nversion: 1\nentries:\n {2}- path: [^]*reason: Fire and forget\n$/);
    assert.equal(repo.read(file), saved);
  });

  describe("with an expression that would backtrack without end", () => {
    const [padding, glob] = ["a".repeat(60), `${"*a".repeat(20)}b`];
    const padded = (files: Files = {}): Repo =>
      makeRepo({ ...DEMO_FILES, [`${padding}.ts`]: `${SHIPPING}pad("${padding}!");\n`, ...files }).write(DEMO_FIX);
    const guard = (id: string, rest: object): Files => ({
      [`.echofix/guards/${id}.yml`]: JSON.stringify({ id, language: "TypeScript", message: id, ...rest }),
    });

    it("refuses it as a described bug, and carries on", async () => {
      const { root } = padded();
      await open(root, { described: { kind: "regex", regex: '"(a+)+"' } });
      assert.equal(codeOf(await ask("echofix/scan", {})), "bad-pattern");
      assert.equal(codeOf(await open(root)), "no failure");
    });

    it("still marks relapses when it is in a guard, or in the globs of another", async () => {
      const repo = padded({
        ...guard("by-regex", { rule: { kind: "string", regex: '^"(a+)+"$|!' } }),
        ...guard("by-glob", { rule: { pattern: "pad($A)" }, files: [glob] }),
      });
      const uri = uriIn(repo, `${padding}.ts`);
      await openUnsaved(uri, repo.read(`${padding}.ts`));
      await eventually(() =>
        assert.match(
          diagnostics
            .get(uri)
            ?.map(({ message }) => message)
            .join() ?? "",
          /^by-regex/,
        ),
      );
    });

    it("names the configuration that has it as a glob", async () => {
      const { root } = padded({ ".echofix/config.yaml": `exclude: ["${glob}"]\n` });
      const replies = [await open(root), await ask("echofix/scan", {})];
      assert.match(JSON.stringify(replies.find((reply) => "failure" in reply)), /config\.yaml/);
    });
  });

  it("counts the bugs that the named ledger has not deferred", async () => {
    const { root: cwd } = makeRepo(DEMO_FILES).write(DEMO_FIX);
    await open(cwd);
    await ask("echofix/scan", {});
    const { result } = snapshots.at(-1)!;
    await deferFindings({ result, ids: [result.findings[0]!.id], file: "later.md" }, { cwd });
    const count = (ledgerFile?: string) =>
      ask("echofix/countBugs", { cwd, input: {}, folders: [cwd], unsaved: {}, ledgerFile });
    assert.deepEqual([await count(), await count("later.md")], [{ value: 3 }, { value: 2 }]);
  });

  it("keeps the open echo when an edited pattern is refused, and clears it on close", async () => {
    const repo = makeRepo(DEMO_FILES).write(DEMO_FIX);
    await open(repo.root);
    await ask("echofix/scan", {});
    const described = { kind: "pattern", pattern: "store.remove($A)", language: "typescript" };
    assert.equal(codeOf(await open(repo.root, { source: { kind: "unstaged" }, described })), "no-valid-pattern");
    assert.notEqual([...diagnostics.values()].flat().length, 0);
    await ask("echofix/close", {});
    assert.deepEqual([...diagnostics.values()].flat(), []);
  });
});
