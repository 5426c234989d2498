import assert from "node:assert/strict";
import { linkSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { runAction } from "../../../src/actions/action";
import { writePlan } from "../../../src/actions/echo/fix-plan";
import type { EchoSession } from "../../../src/actions/echo/session";
import { recordEchoAction } from "../../../src/actions/journal/echo";
import { stepAction } from "../../../src/actions/journal/investigations";
import { scanAction } from "../../../src/actions/ledger/scan";
import { callTool } from "../../../src/actions/tools/call";
import { Echoes } from "../../../src/actions/tools/handlers/echoes";
import { PARSING_TOOLS } from "../../../src/actions/tools/parsing-tools";
import type { EchoResult } from "../../../src/echo/model";
import { diskFiles } from "../../../src/platform/file-access";
import type { Repo } from "../../support/repo";
import { makeShop, parser, RADIX } from "../../support/shop";
import { act, PATH } from "../journal/support";
import { findingIn, scanned } from "./scanned";

const ORDER = "src/order.js";
const [BUGGY, FIXED] = [parser("orderTotal"), parser("orderTotal", RADIX)];
const JOURNAL =
  '---\nstatus: verifying\n---\n\n## Fix Attempts\n\n- F1: Give a radix\n  - files: ["src/cart.js"]\n  - outcome: open\n';

describe("what is on disk", () => {
  let repo: Repo;
  let session: EchoSession;

  before(() => void (repo = makeShop()));

  beforeEach(async () => {
    repo.git("reset", "--hard", "--quiet");
    repo.git("clean", "-dfq");
    session = await scanned(repo.write({ "src/cart.js": parser("cartTotal", RADIX), [PATH]: JOURNAL }));
  });

  function move(from: string, to: string): void {
    mkdirSync(dirname(repo.path(to)), { recursive: true });
    renameSync(repo.path(from), repo.path(to));
  }

  const states = (): string[] =>
    session
      .result()
      .findings.filter(({ verdict, status }) => verdict !== "OK" || status !== "Open")
      .map(({ path, status, isUnsaved }) => `${path} ${isUnsaved ? "not saved" : status}`)
      .sort();

  async function inJournal(from = session): Promise<string[]> {
    const { investigation } = await act(repo, recordEchoAction, { result: from.result() });
    return investigation.siblings.map(({ location, status }) => `${location} ${status}`);
  }

  it("decides whether a finding is fixed, in the journal and in reports", async () => {
    const { id } = findingIn(session, ORDER);
    const report = (await session.saveReport()).replace(/md$/, "json");
    async function after(editorText?: string): Promise<(string | undefined)[]> {
      session.refresh(repo.path(ORDER), editorText);
      await session.syncReport();
      const { findings } = JSON.parse(readFileSync(report, "utf8")) as EchoResult;
      return [states()[0], (await inJournal())[0], findings.find((each) => each.id === id)?.status];
    }
    const unsaved = [`${ORDER} not saved`, `${ORDER}:2 open`, "Open"];
    assert.deepEqual(await after(FIXED), unsaved);
    assert.match(repo.read(PATH), /1 BUG and 0 REVIEW open, and 1 fix not saved/);
    assert.deepEqual(await after(), [`${ORDER} Open`, `${ORDER}:2 open`, "Open"]);
    assert.deepEqual(await after(BUGGY.replace("const", "// echofix-ignore: hex\n  const")), unsaved);
    assert.deepEqual(await after(), [`${ORDER} Open`, `${ORDER}:2 open`, "Open"]);
    repo.write({ [ORDER]: FIXED });
    assert.deepEqual(await after(`${FIXED}// Typed since\n`), [`${ORDER} Fixed`, `${ORDER}:2 fixed`, "Fixed"]);
  });

  it("does not call a sibling fixed because its file is no longer searched", async () => {
    await inJournal();
    repo.write({ ".echofix/config.yaml": `exclude: [${ORDER}]\n`, ".gitignore": "refund.js\n" });
    repo.git("rm", "--cached", "src/refund.js");
    assert.deepEqual(await inJournal(await scanned(repo)), [`${ORDER}:2 open`, "src/refund.js:2 open"]);
  });

  it("counts both names of a hard-linked file as fixed", async () => {
    linkSync(repo.path(ORDER), repo.path("src/linked.js"));
    const both = await scanned(repo);
    const ids = [ORDER, "src/linked.js"].map((path) => findingIn(both, path).id);
    const { files, skipped } = await writePlan(await both.planFixes(ids));
    assert.deepEqual([files.length, skipped, repo.read("src/linked.js")], [2, [], FIXED]);
  });

  it("keeps DONE from an investigation whose sibling is open again", async () => {
    session.refresh(repo.write({ [ORDER]: FIXED }).path(ORDER));
    await inJournal();
    repo.write({ [PATH]: repo.read(PATH).replace("verifying", "awaiting_human_verify") });
    session.refresh(repo.write({ [ORDER]: BUGGY }).path(ORDER));
    await inJournal();
    const { investigation, progress } = await act(repo, stepAction, { steps: [{ kind: "confirm" }] });
    assert.equal(investigation.outcome, "DONE_WITH_CONCERNS");
    assert.ok(progress.concerns.includes(`A BUG of the echo is open at ${ORDER}:2.`));
  });

  it("leaves an unsaved fix open in a report that is saved meanwhile", async () => {
    session.refresh(repo.path(ORDER), FIXED);
    assert.match(readFileSync(await session.saveReport(), "utf8"), /src\/order\.js:2.*\| Open \|/);
  });

  it("takes a finding to its file's new name, with its rating and its entry in the journal", async () => {
    session.overrideRating(findingIn(session, ORDER).id, "urgency", "CRITICAL");
    await inJournal();
    repo.git("mv", ORDER, "src/purchase.js");
    await session.followMoves();
    assert.deepEqual(states(), ["src/purchase.js Open", "src/refund.js Open"]);
    assert.equal(findingIn(session, "src/purchase.js").rating?.urgency, "CRITICAL");
    assert.deepEqual(await inJournal(), ["src/purchase.js:2 open", "src/refund.js:2 open"]);
    session.refresh(repo.write({ "src/purchase.js": FIXED }).path("src/purchase.js"));
    assert.deepEqual(await inJournal(), ["src/purchase.js:2 fixed", "src/refund.js:2 open"]);
  });

  it("follows a moved folder and back, with an edit and an unsaved fix on the way", async () => {
    session.refresh(repo.path(ORDER), FIXED);
    move("src", "lib/shop");
    repo.write({ "lib/shop/refund.js": `// Refunds\n${parser("refundTotal")}` });
    await session.followMoves((path) => (path.endsWith("order.js") ? FIXED : undefined));
    assert.deepEqual(states(), ["lib/shop/order.js not saved", "lib/shop/refund.js Open"]);
    assert.equal(findingIn(session, "lib/shop/refund.js").range.start.line, 3);
    move("lib/shop", "src");
    await session.followMoves();
    assert.deepEqual(states(), [`${ORDER} Open`, "src/refund.js Open"]);
  });

  it("calls a finding in a deleted file gone, takes no stranger for it, and reopens it when it is restored", async () => {
    session.refresh(repo.path(ORDER), FIXED);
    rmSync(repo.path(ORDER));
    repo.write({ "src/invoice.js": parser("invoiceTotal") });
    await session.followMoves();
    assert.deepEqual([states()[0], (await inJournal())[0]], [`${ORDER} Gone`, `${ORDER}:2 gone`]);
    session.refresh(repo.write({ [ORDER]: BUGGY }).path(ORDER));
    assert.deepEqual([states()[0], (await inJournal())[0]], [`${ORDER} Open`, `${ORDER}:2 open`]);
  });

  it("knows the journal's siblings again in a later echo", async () => {
    const later = async (): Promise<string[]> => inJournal(await scanned(repo, { paths: ["src", "lib"] }));
    await inJournal();
    move(ORDER, "lib/purchase.js");
    repo.write({ "src/refund.js": parser("renamed") });
    assert.deepEqual(await later(), ["lib/purchase.js:2 open", "src/refund.js:2 open"]);
    rmSync(repo.path("lib/purchase.js"));
    repo.write({ "src/refund.js": `${parser("renamed")}\0` });
    assert.deepEqual(await later(), ["lib/purchase.js:2 gone", "src/refund.js:2 open"]);
  });

  it("lets an agent fix a finding by the id that it had before its file moved", async () => {
    const echoes = new Echoes();
    echoes.keep({ session, journal: { path: PATH, fixId: "F1" } });
    await inJournal();
    const input = { ids: [findingIn(session, ORDER).id] };
    move(ORDER, "src/purchase.js");
    rmSync(repo.path("src/refund.js"));
    const apply = PARSING_TOOLS.find(({ spec }) => spec.name === "echo_apply")!;
    await callTool(apply, { input, folders: [repo.root], log: assert.fail }, () => ({ files: diskFiles, echoes }));
    assert.equal(repo.read("src/purchase.js"), FIXED);
    assert.match(repo.read(PATH), /purchase\.js:2[^]*status: fixed[^]*refund\.js:2[^]*status: gone/);
  });

  it("keeps a deferred row out of the ledger's fixed ones while its fix is unsaved or its file deleted", async () => {
    await session.defer([ORDER, "src/refund.js"].map((path) => findingIn(session, path).id));
    rmSync(repo.path("src/refund.js"));
    repo.write({ "src/other.js": "export function refundTotal() {\n  return 0;\n}\n" });
    const unsaved = new Map([[repo.path(ORDER), FIXED]]);
    const { fixed, gone, echoes } = await runAction(scanAction, {}, { cwd: repo.root, unsaved });
    assert.deepEqual([fixed, gone.map(({ id }) => id)], [[], ["A2"]]);
    assert.deepEqual([echoes[0]?.code, echoes[0]?.reason], ["present", "Its fix is not saved."]);
  });
});
