import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { addBacklog, makeShopOn } from "../support/github/backlog";
import { echofixOn } from "../support/github/cli";
import { startGitHub, type TestGitHub } from "../support/github/github";
import { refusal } from "../support/github/server";
import { makeFolder, type Repo } from "../support/repo";
import { makeShop } from "../support/shop";

describe("echofix triage", () => {
  let server: TestGitHub;
  let repo: Repo;
  beforeEach(async () => {
    server = await startGitHub();
    repo = makeShopOn(server);
    addBacklog(server);
  });
  afterEach(() => server.stop());

  const triage = (args: string[], env?: NodeJS.ProcessEnv) =>
    echofixOn(server, repo.path("src"), ["triage", ...args], env);
  const commented = () => server.issues.filter(({ comments }) => comments.length > 0).map(({ number }) => number);

  it("audits as Markdown tables in which an issue's text stays text, and posts nothing even with --yes", async () => {
    server.issue(2).title = "Dark \u001b[2J\ntheme";
    const { status, stdout, stderr } = await triage(["audit", "--yes"]);
    assert.match(stderr, /^Nothing was posted/);
    assert.deepEqual(stdout.match(/(?<=^## )\w+/gm), ["Critical", "Linked", "Active", "Duplicates", "Stale", "Totals"]);
    assert.ok(
      stdout.includes(String.raw`Search \<b\>broken\</b\> \| \$(bug)`) &&
        stdout.includes(String.raw`Dark \u001b\[2J theme`),
    );
    assert.deepEqual([status, server.writes], [0, []]);
  });

  it("gives the audit as JSON, also outside a repository", async () => {
    const { stdout } = await echofixOn(server, makeFolder(), ["triage", "audit", "--json", "--repo", "acme/shop"]);
    const { schemaVersion, issues } = JSON.parse(stdout);
    const { number, category, risk, staleness, linkedPulls, similar, duplicateOf, action } = issues[2];
    assert.deepEqual(
      [schemaVersion, number, category, risk, staleness, linkedPulls, similar[0], duplicateOf, action],
      [1, 4, "feature", "green", "active", [], 3, 3, "close-duplicate"],
    );
  });

  it("sends only after a yes, and only what was picked", async () => {
    const unasked = await triage(["audit", "--apply", "--json"]);
    const dry = await triage(["audit", "--apply", "--dry-run", "--yes"]);
    assert.deepEqual(
      [unasked.status, JSON.parse(unasked.stdout).error.code, dry.status, server.writes],
      [2, "confirmation-required", 0, []],
    );
    assert.match(dry.stdout, /│ Duplicate of #3[^]*Would send 3 drafts to acme\/shop/);
    assert.equal((await triage(["audit", "--apply", "--only", "2,6", "--yes"])).status, 0);
    assert.deepEqual(commented(), [2, 6]);
  });

  it("sends an edited file, says what was done when that fails half-way, and finishes on the next run", async () => {
    const file = join(makeFolder(), "drafts.md");
    await triage(["audit", "--save", file]);
    const edited = readFileSync(file, "utf8")
      .replace("- [x]", "- [ ]")
      .replace("Closing this one", "Voilà: closing this one");
    writeFileSync(file, Buffer.from(`\uFEFF${edited.replaceAll("\n", "\r\n")}`, "utf16le"));
    assert.match((await triage(["send", file, "--yes", "--repo", "acme/other"])).stderr, /are for acme\/shop/);

    server.fail(/^PATCH/, { with: refusal(503, "Unavailable") });
    const failed = await triage(["send", file, "--yes"]);
    assert.match(failed.stdout, /failed +#4 .*\n +Done: commented; added duplicate\.[^]*not tried +#6/);
    assert.deepEqual([failed.status, (await triage(["send", file, "--yes"])).status, commented()], [2, 0, [4, 6]]);
    assert.deepEqual([server.issue(4).state, server.issue(4).comments.length], ["closed", 1]);
    assert.match(server.issue(4).comments[0].body, /\n\nVoilà: closing/);
  });

  it("sends what the editor left, and keeps edits that were not sent", async () => {
    const script = join(makeFolder(), "editor.cjs");
    writeFileSync(
      script,
      'const fs = require("fs"), [, , f] = process.argv; fs.writeFileSync(f, fs.readFileSync(f, "utf8").replace("What we know", "So far"));',
    );
    const env = { VISUAL: `"${process.execPath}" "${script}"` };
    const [, kept] = /triage send (.*)/.exec((await triage(["move", "6", "needs-info", "--edit"], env)).stderr)!;
    assert.match(readFileSync(kept, "utf8"), /So far/);
    rmSync(dirname(kept), { recursive: true });
    await triage(["move", "6", "needs-info", "--edit", "--yes"], env);
    assert.match(server.issue(6).comments[0].body, /### So far/);
  });

  it("exits with 1 for an unusual move, which --yes does not override", async () => {
    const { status, stdout } = await triage(["move", "3", "needs-info", "--yes", "--json"]);
    assert.deepEqual([status, JSON.parse(stdout).error.code, server.writes], [1, "unusual-move", []]);
  });

  it("files the echoes of the current fix", async () => {
    const shop = server.beRemoteOf(makeShop());
    const { status } = await echofixOn(server, shop.root, ["triage", "file", "--echo", "--yes"]);
    assert.equal(status, 0);
    assert.deepEqual(server.issue(9).body!.match(/src\/\w+\.js:\d/g), ["src/order.js:2", "src/refund.js:2"]);
  });

  it("shows no token, even in its debug output", async () => {
    server.fail(/issues/, { with: "drop", times: Infinity });
    const { status, stdout, stderr } = await triage(["attention", "--json"], { NODE_DEBUG: "echofix" });
    assert.match(stderr, /^ECHOFIX \d+/m);
    assert.deepEqual([status, JSON.parse(stdout).error.code], [2, "github-unreachable"]);
  });
});
