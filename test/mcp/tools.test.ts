import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import manifest from "../../package.json";
import { editorToolManifest } from "../../src/actions/tools/catalog";
import { readJournal } from "../../src/journal/format/read";
import { readSheet } from "../../src/triage/drafts/sheet";
import { eventually } from "../support/eventually";
import { addBacklog, makeShopOn } from "../support/github/backlog";
import { startGitHub } from "../support/github/github";
import { hasEnded, Sleeper } from "../support/processes";
import { makeFolder, makeRepo } from "../support/repo";
import { project } from "../support/typed-projects";
import { startAgent, stopAgents } from "./agent";
import { buggyShop, DIAGNOSIS, FAILING_TEST, FIX, pricer, REPORT } from "./buggy-shop";

const manyPricers = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`src/checkout/pricing/rule-${at}.js`, pricer(`rule${at}`)]),
  );

describe("echofix mcp", () => {
  afterEach(stopAgents);

  it("asks language servers for `types`, but starts none that the repository brings", async () => {
    const script = 'require("fs").writeFileSync("ran", "")';
    const { files, fix } = project(
      { "a.py": "a = open(p)\n", "b.py": "b = open(p)\n" },
      "a.py",
      "p)",
      'p, encoding="utf-8")',
    );
    const repo = makeRepo({ ...files, "node_modules/pyright/langserver.index.js": script }).write(fix);
    const { text } = await (await startAgent(repo.root)).call("echo_fix", { types: true });
    // The machine may have a Pyright of its own.
    assert.match(text, /is in the repository, so only|Types: Pyright/);
    assert.ok(!existsSync(repo.path("ran")));
  });

  it("has the same tools as the manifest gives the editor, and four prompts", async () => {
    const { client } = await startAgent(makeFolder());
    const { tools } = await client.listTools();
    const declared = manifest.contributes.languageModelTools;
    assert.deepEqual(declared, editorToolManifest(), "Run npx tsx scripts/write-tool-manifest.ts");
    assert.deepEqual(
      tools.map(({ name, inputSchema }) => [name, inputSchema]),
      declared.map(({ toolReferenceName, inputSchema }) => [toolReferenceName, inputSchema]),
    );
    assert.deepEqual([tools[0]?.name, tools[0]?.annotations?.readOnlyHint], ["echo_fix", true]);
    assert.ok(JSON.stringify(tools).length < 11_800, `The list of tools has ${JSON.stringify(tools).length} bytes`);
    assert.deepEqual(
      (await client.listPrompts()).prompts.map(({ name }) => name),
      ["debug", "echo", "triage", "review"],
    );
    assert.match(JSON.stringify(await client.getPrompt({ name: "debug", arguments: { symptom: "Cheap" } })), /Cheap/);
  });

  it("takes a bug from its symptom to fixed siblings and a guard", async () => {
    const repo = buggyShop();
    const agent = await startAgent(repo.root);
    const { slug } = await agent.call("journal_start", REPORT);
    const passes = async (check: string) => (await agent.call("journal_check", { slug, check })).passed;
    assert.equal(await passes("reproduction"), false);
    assert.match(
      await agent.refused("journal_record", { slug, moveTo: "investigating" }),
      /journal_check "reproduction"/,
    );
    repo.write(FAILING_TEST);
    assert.equal(await passes("reproduction"), true);
    await agent.call("journal_record", { slug, moveTo: "investigating" });
    await agent.call("journal_record", { slug, ...DIAGNOSIS, moveTo: "fixing" });
    repo.write(FIX);
    await agent.call("journal_record", { slug, fix: "Use ??", moveTo: "verifying" });
    for (const check of ["red-green", "suite", "logging"]) assert.equal(await passes(check), true, check);

    const [order, refund] = (await agent.call("journal_check", { slug, check: "echo" })).findings;
    await agent.call("echo_apply", { ids: [order?.id], dryRun: true });
    assert.equal(repo.read("src/order.js"), pricer("orderTotal"));
    await agent.call("echo_apply", { ids: [order?.id] });
    assert.equal(repo.read("src/order.js"), pricer("orderTotal", "??"));
    const handOver = { slug, moveTo: "awaiting_human_verify" };
    assert.match(await agent.refused("journal_record", handOver), /1 BUG: src\/refund\.js:2/);
    await agent.call("echo_defer", { ids: [refund?.id], reason: "Frozen", target: "THIS" });
    assert.match((await agent.call("ledger_list")).text, /1 row blocks[^]*refundTotal/);
    await agent.call("guard_add");
    assert.match((await agent.call("guard_check")).text, /0 relapses.* 1 known place remains[^]*src\/refund\.js:2/);
    repo.write({ "src/gift.js": pricer("giftTotal") });
    assert.match(
      (await agent.call("guard_check", { since: "HEAD" })).text,
      /1 relapse[^]*src\/gift\.js:2\t.*\tconst discount = order\.discount \?\? 10;/,
    );
    assert.match((await agent.call("journal_record", handOver)).next ?? "", /ask the user to confirm/);
  });

  it("leaves overrides, results, approvals and commands to a person", async () => {
    const repo = buggyShop();
    const agent = await startAgent(repo.root);
    const { slug } = await agent.call("journal_start", REPORT);
    const path = `.planning/debug/${slug}.md`;
    const before = repo.read(path);
    for (const parts of [
      { moveTo: "investigating", override: "No time" },
      { moveTo: "resolved" },
      { skip: { check: "reproduction", reason: "Seen", result: "PASS" } },
      { skip: { check: "red-green", reason: "Slow" } },
      { symptoms: { command: "touch ran" } },
    ]) {
      assert.match(await agent.refused("journal_record", { slug, ...parts }), /bad-input/);
    }
    await agent.refused("journal_check", { slug, check: "reproduction", command: "touch ran" });
    assert.equal(repo.read(path), before);

    repo.write({ [path]: before.replace(/^actual:/m, "reproduction_command: touch ran\nactual:"), ...FAILING_TEST });
    await agent.call("journal_check", { slug, check: "reproduction" });
    assert.ok(!existsSync(repo.path("ran")));
    assert.equal(readJournal(repo.read(path)).symptoms.command, "touch ran");

    await agent.call("journal_record", { slug, moveTo: "investigating" });
    await agent.call("journal_record", { slug, ...DIAGNOSIS, moveTo: "fixing" });
    repo.write({ ...FIX, "src/extra.js": "" });
    const fixed = await agent.call("journal_record", { slug, fix: "Use ??", moveTo: "verifying" });
    assert.equal(fixed.stage, "fixing");
    assert.match(String(fixed.needs), /src\/extra\.js.*Only the user can/);
    await agent.refused("journal_record", { slug, plan: { files: ["src", "test"], confidence: "high" } });
  });

  it("gives each finding its edit as a diff, and says why one is unsafe", async () => {
    const load = (parameters: string, call = "JSON.parse") =>
      `export function load(${parameters}) {\n  return ${call}(text);\n}\n`;
    const repo = makeRepo({ "a.js": load("text"), "b.js": load("text"), "c.js": load("text, parseSafely") });
    repo.write({ "a.js": `import { parseSafely } from "safe";\n${load("text", "parseSafely")}` });
    const { findings, text } = await (await startAgent(repo.root)).call("echo_fix");
    const [plain, shadowed] = ["b.js:2", "c.js:2"].map((place) => findings.find(({ at }) => at === place)!);
    assert.deepEqual([plain?.safety, plain?.caveat, shadowed?.safety], ["safe", undefined, "unsafe"]);
    assert.match(
      plain!.diff!,
      /^\+import \{ parseSafely[^]*\n- {2}return JSON\.parse\(text\);\n\+ {2}return parseSafely/,
    );
    assert.match(shadowed!.caveat!, /`parseSafely` is a variable here/);
    assert.match(text, /\n {4}\+ {2}return parseSafely\(text\);/);
  });

  it("fits 20 findings in 8 KB, and pages more without losing one", async () => {
    const repo = buggyShop(manyPricers(18)).write(FIX);
    const agent = await startAgent(repo.root);
    const whole = await agent.raw("echo_fix");
    assert.equal((whole.structuredContent?.findings as unknown[]).length, 20);
    assert.ok(Buffer.byteLength(JSON.stringify(whole)) < 8000);

    repo.write(manyPricers(98));
    const places = new Set<string>();
    let pages = 0;
    for (let offset: number | undefined = 0; offset !== undefined; pages++) {
      const page = await agent.call("echo_fix", { offset });
      for (const { at } of page.findings) places.add(at);
      offset = page.nextOffset;
    }
    assert.deepEqual([places.size, pages > 1], [100, true]);
    await agent.refused("echo_fix", { offset: 100 });
  });

  it("refuses bad arguments and paths outside the client's roots, and lives on", async () => {
    const [repo, other] = [buggyShop().write(FIX), buggyShop()];
    symlinkSync(other.root, repo.path("link"));
    const agent = await startAgent(makeFolder(), { roots: [repo.root] });
    for (const input of [
      { paths: [other.root] },
      { paths: ["link/src"] },
      { folder: other.root },
      { folder: "link" },
    ]) {
      assert.match(await agent.refused("echo_fix", input), /outside the workspace/);
    }
    assert.match(await agent.refused("review_branch", { base: "main", spec: "../x.md" }), /outside the workspace/);
    assert.match(await agent.refused("echo_fix", { paths: "src" }), /paths: .*expected array/);
    assert.match(await agent.refused("echo_apply", { ids: ["bug"] }), /Call echo_fix/);
    await agent.refused("no_such_tool");
    const [first] = (await agent.call("echo_fix", { commit: null })).findings;
    await agent.call("echo_defer", { ids: [first?.id], reason: "0 means unset here", intentional: true });
    assert.equal((await agent.call("echo_fix")).findings.length, 1);
  });

  it("ends the tests of a cancelled call, and records nothing", async () => {
    const sleeper = new Sleeper();
    const agent = await startAgent(buggyShop().root, { args: ["--test-command", sleeper.command] });
    const { slug } = await agent.call("journal_start", REPORT);
    const cancel = new AbortController();
    const rejected = assert.rejects(agent.raw("journal_check", { slug, check: "reproduction" }, cancel.signal));
    const id = await sleeper.started();
    cancel.abort();
    await rejected;
    await eventually(() => assert.ok(hasEnded(id)));
    assert.doesNotMatch((await agent.call("journal_show", { slug })).text, /Evidence/);
  });

  it("reads GitHub and drafts for it, and sends nothing", async () => {
    const server = await startGitHub();
    try {
      addBacklog(server);
      const agent = await startAgent(makeShopOn(server).root, { env: server.env });
      for (const view of ["attention", "audit", "issue"]) {
        assert.match((await agent.call("triage_read", { view, number: 6 })).report ?? "", /#6 .*Search/);
      }
      const { next = "" } = await agent.call("triage_draft", {
        issue: 6,
        to: "needs-info",
        questions: ["Which browser?"],
      });
      const file = /read (.+\.md),/.exec(next)?.[1] ?? "";
      const { entries } = readSheet(readFileSync(file, "utf8"), file);
      rmSync(dirname(file), { recursive: true });
      assert.deepEqual(
        entries.map(({ isApproved, draft }) => [isApproved, draft.byModel]),
        [[false, true]],
      );
      assert.match((await agent.call("journal_start", { issue: 6 })).slug, /^issue-6-/);
      assert.deepEqual(server.writes, []);
    } finally {
      await server.stop();
    }
  });
});
