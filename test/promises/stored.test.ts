import assert from "node:assert/strict";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { checkAction } from "../../src/actions/guards/check";
import { addBacklog } from "../support/github/backlog";
import { echofixOn } from "../support/github/cli";
import { startGitHub, type TestGitHub } from "../support/github/github";
import { makeRepo, type Repo } from "../support/repo";

const REPORT = ".agents/research/2026-12-21-bug-echo-radix";

const parser = (name: string, radix = ""): string =>
  `export function ${name}(text) {\n  return parseInt(text${radix});\n}\n`;

describe("a file that version 1 wrote", () => {
  let github: TestGitHub;
  let repo: Repo;

  before(async () => {
    github = await startGitHub();
    addBacklog(github);
  });
  after(() => github.stop());

  beforeEach(() => {
    const files = ["cart", "order", "colour", "refund"].map((name) => [`${name}.js`, parser(name)]);
    repo = github.beRemoteOf(makeRepo({ ...Object.fromEntries(files), "legacy/old.js": parser("old") }));
    repo.write({ "cart.js": parser("cart", ", 10") });
    cpSync(join(__dirname, "stored"), repo.root, { recursive: true });
  });

  async function json(...args: string[]) {
    const output = JSON.parse((await echofixOn(github, repo.root, [...args, "--json"])).stdout);
    assert.equal(output.error, undefined);
    return output;
  }

  it("still counts in an echo: the config, the intentional places, the ledger and a guard", async () => {
    const { findings, guarded } = await json("echo", "--unstaged");
    const standing = findings.map(({ path, status }) => `${path} ${status}`);
    assert.deepEqual(standing.sort(), ["colour.js Skipped", "order.js Deferred", "refund.js Open"]);
    assert.equal(guarded.length, 1);
  });

  it("still marks a relapse: a guard", async () => {
    const { findings, problems } = await json("check");
    assert.deepEqual(problems, []);
    assert.ok(findings.some(({ path }) => path === "refund.js"));
  });

  it("is still kept up to date: a report and its JSON", async () => {
    await json("echo", "--unstaged", "--apply", "bug", "--yes");
    assert.match(repo.read(`${REPORT}.md`), /refund\.js.*Fixed/);
    const { findings } = JSON.parse(repo.read(`${REPORT}.json`));
    assert.equal(findings.find(({ path }) => path === "refund.js").status, "Fixed");
    // Its edits were never judged, and must not come to be called safe.
    assert.deepEqual(Object.keys(findings.find(({ path }) => path === "refund.js").fix), ["edits"]);
  });

  it("still gives its rows and its taken ids: the ledger and its archive", async () => {
    const { echoes } = await json("ledger", "scan");
    assert.deepEqual(
      echoes.map(({ id, code }) => [id, code]),
      [["A1", "present"]],
    );
    assert.equal((await json("ledger", "add", "Search is slow")).row.id, "S2");
  });

  it("still goes on: an open journal, with a snapshot of an environment", async () => {
    const { hypotheses, evidence } = await json("journal", "compare", "quantities-are-wrong", "environment.json");
    assert.equal(hypotheses[0].claim, "A leading 0x is read as hex");
    assert.match(JSON.stringify(evidence), /3826f11/);
  });

  it("still tells its story: a resolved journal", async () => {
    const shown = await json("journal", "show", "coupon-crash");
    assert.deepEqual(
      [shown.outcome, shown.hypotheses[0].status, shown.evidence[1].location.path, shown.whys[0].necessary],
      ["DONE_WITH_CONCERNS", "confirmed", "src/coupon.js", true],
    );
    assert.deepEqual([shown.resolution.fix, shown.siblings[0].status], ["Ignore an expired coupon", "skipped"]);
  });

  it("is still recalled: the knowledge base", async () => {
    rmSync(repo.path(".planning/debug/resolved"), { recursive: true });
    const [{ path, fix }] = (await json("journal", "recall", "crash with an expired coupon")).similar;
    assert.deepEqual([path, fix], [".planning/debug/knowledge-base.md", "Ignore an expired coupon"]);
  });

  it("is still pointed to: a rejected enhancement", async () => {
    const { number } = github.addIssue({ title: "Dark theme, please", body: "A dark theme is easier on the eyes." });
    const { issues } = await json("triage", "attention");
    assert.equal(issues.find((issue) => issue.number === number).resembles, ".out-of-scope/add-a-dark-theme.md");
  });

  it("is still sent: a sheet of drafts", async () => {
    github.issue(5).updatedAt = /"updatedAt":"(.*?)"/.exec(repo.read("drafts.md"))![1]!;
    await json("triage", "send", "drafts.md", "--yes");
    assert.deepEqual(github.issue(5).labels, ["bug", "needs-info"]);
    assert.match(github.issue(5).comments[0]!.body, /Which browser\?/);
  });
});

describe("a guard of the second format", () => {
  it("still passes its examples, knows its baseline and marks a relapse", async () => {
    const repo = makeRepo({ "cart.js": parser("cart", ", 10"), "order.js": parser("order") });
    repo.write({ "tax.js": "log(parseInt(field.value));\n" });
    cpSync(join(__dirname, "stored-guard-2"), repo.path(".echofix/guards"), { recursive: true });
    const { findings, problems } = await checkAction.run({}, { cwd: repo.root });
    assert.deepEqual(problems, []);
    const standing = findings.map(({ path, verdict, baseline }) => `${path} ${verdict}${baseline ? " known" : ""}`);
    assert.deepEqual(standing.sort(), ["order.js BUG known", "tax.js BUG"]);
  });
});
