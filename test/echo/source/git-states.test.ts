import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runAction } from "../../../src/actions/action";
import { recentCommits } from "../../../src/actions/echo/commits";
import type { EchoInput } from "../../../src/actions/echo/input";
import { openEcho } from "../../../src/actions/echo/open";
import { changesSince } from "../../../src/actions/guards/changes";
import { checkAction } from "../../../src/actions/guards/check";
import { historyAction } from "../../../src/actions/history/action";
import { recordFixAction } from "../../../src/actions/journal/verification";
import { fileKey } from "../../../src/echo/model";
import { redThenGreen } from "../../../src/journal/tools/red-green";
import { findSuspects } from "../../../src/journal/tools/suspects";
import { lastTouched } from "../../../src/platform/git-history";
import { likelyBases } from "../../../src/triage/review/bases";
import { changeOfBranch, readBranch } from "../../../src/triage/review/branch";
import { cloneOf, makeFolder, makeRepo, Repo } from "../../support/repo";
import { makeShop, parser, RADIX } from "../../support/shop";
import { userError } from "../../support/user-error";
import { fixAndGuard, fixed, SHOP } from "../../triage/pulls/shop";

const SIBLINGS = ["src/order.js", "src/refund.js"];
const lineOf = (path: string): EchoInput => ({ source: { kind: "lines", path, first: 2, last: 2 } });
const HEAD: EchoInput = { source: { kind: "commit", rev: "HEAD" } };

async function echo({ root }: Repo, input: EchoInput = {}) {
  const session = await openEcho(input, { cwd: root });
  const result = await session.scan();
  const bugs = result.findings.filter(({ verdict }) => verdict === "BUG").map(fileKey);
  return { ...result, bugs: bugs.sort(), fixed: session.fixFiles.map(({ path }) => path) };
}

describe("a file whose name is not UTF-8", () => {
  let repo: Repo;
  const write = (text: string) =>
    writeFileSync(Buffer.concat([Buffer.from(repo.path("src/")), Buffer.from("caf\xe9.js", "latin1")]), text);

  before(async function () {
    // Other systems refuse such a name.
    if (process.platform !== "linux") this.skip();
    repo = makeRepo(SHOP);
    write(parser("coffee"));
    repo.commit("Sell coffee");
    await fixAndGuard(repo);
  });

  it("is named as not searched, with the way out", async () => {
    const { bugs, notes } = await echo(repo, { source: { kind: "commit", rev: "HEAD~" } });
    assert.deepEqual(bugs, SIBLINGS);
    assert.match(notes.join(), /1 file named in another encoding than UTF-8 \(src\/caf.\.js\)\. Rename/);
  });

  it("is not taken for deleted when it holds the fix, and is read once that is staged", async () => {
    write(parser("coffee", RADIX));
    await assert.rejects(echo(repo, { source: { kind: "unstaged" } }), userError("no-change", /caf.\.js \(named in/));
    await assert.rejects(redThenGreen(repo.root, "exit 1"), userError("unreadable-name"));
    const { skipped } = await runAction(checkAction, { since: "HEAD" }, { cwd: repo.root });
    assert.match(skipped[0]?.reason ?? "", /UTF-8/);
    assert.deepEqual((await echo(repo.stage())).bugs, SIBLINGS);
  });
});

describe("git's settings", () => {
  const SUBJECT = "Fix: исправить разбор";
  let repo: Repo, hash: string;

  before(() => {
    repo = makeShop().stage();
    const koi8 = Buffer.concat([Buffer.from("Fix: "), Buffer.from("c9d3d0d2c1d7c9d4d820d2c1dac2cfd2", "hex")]);
    repo.write({ ".git/message": koi8 }).git("-c", "i18n.commitEncoding=KOI8-R", "commit", "-qF", ".git/message");
    hash = repo.git("rev-parse", "HEAD").trim();
    repo.git("config", "i18n.logOutputEncoding", "UTF-16");
    repo.git("config", "blame.ignoreRevsFile", ".git-blame-ignore-revs");
    repo.git("config", "diff.orderFile", "no-such-file");
  });

  it("garble no message, nor does a commit's own encoding", async () => {
    assert.equal((await echo(repo)).source.message, SUBJECT);
    assert.equal((await recentCommits(repo.root, 1))[0]?.subject, SUBJECT);
    assert.equal((await readBranch(repo.root, "HEAD~")).commits[0]?.message, SUBJECT);
    assert.equal((await runAction(historyAction, {}, { cwd: repo.root })).result.fixes[0]?.subject, SUBJECT);
  });

  it("do not stop blame where the list of revisions to ignore is missing or broken", async () => {
    assert.deepEqual((await echo(repo, lineOf("src/cart.js"))).bugs, SIBLINGS);
    repo.write({ ".git-blame-ignore-revs": "not a hash\n" });
    const [suspect] = await findSuspects(repo.root, [{ path: "src/cart.js", line: 2 }]);
    assert.deepEqual([suspect?.subject, suspect?.touchedFailingLine], [SUBJECT, true]);
  });

  it("still pass over a revision that the list names", async () => {
    repo.write({ ".git-blame-ignore-revs": `${hash}\n` });
    assert.equal((await lastTouched(repo.root, "src/cart.js", 2, 2))?.hash, repo.git("rev-parse", "HEAD~").trim());
  });

  it("garble no subject of a branch to review against", async () => {
    repo.git("branch", "base");
    repo.git("config", "--unset", "diff.orderFile");
    repo.commit("Go on");
    assert.deepEqual(await likelyBases(repo.root), [{ name: "base", subject: SUBJECT }]);
  });

  it("are named as the cause where git cannot read them, and no commit is blamed", async () => {
    repo.write({ ".git/config": "[broken" });
    await assert.rejects(readBranch(repo.root, "base"), userError("git-failed", /bad config/));
  });
});

describe("a file that was moved without git", () => {
  const move = (repo: Repo, from: string, to: string) => renameSync(repo.path(from), repo.path(to));

  it("has its fix read, whichever half of the move git was told of", async () => {
    const repo = makeShop().write({ "src/new.js": "export const unrelated = 1;\n" });
    move(repo, "src/cart.js", "src/basket.js");
    for (const told of [["status"], ["rm", "--quiet", "src/cart.js"], ["add", "src/basket.js"]]) {
      repo.git(...told);
      const { fixed, bugs } = await echo(repo);
      assert.deepEqual({ fixed, bugs }, { fixed: ["src/basket.js"], bugs: SIBLINGS }, told[0]);
      repo.git("reset", "--quiet");
    }
    assert.deepEqual((await echo(repo, lineOf("src/basket.js"))).bugs, SIBLINGS);
  });

  it("is told from its look-alikes when a whole folder moves", async () => {
    const repo = makeShop();
    move(repo, "src", "lib");
    const { fixed, bugs } = await echo(repo);
    assert.deepEqual({ fixed, bugs }, { fixed: ["lib/cart.js"], bugs: ["lib/order.js", "lib/refund.js"] });
  });

  it("brings no relapse with it", async () => {
    const repo = makeRepo(SHOP);
    await fixAndGuard(repo);
    move(repo, "src/order.js", "src/purchase.js");
    repo.write({ "src/fee.js": "export const fee = (form) => parseInt(form.quantity);\n" });
    const { findings } = await runAction(checkAction, { since: "HEAD" }, { cwd: repo.root });
    assert.deepEqual(findings.map(fileKey), ["src/fee.js"]);
  });
});

describe("a fix in a submodule, from its superproject", () => {
  const EVERYWHERE = ["app.js", "lib/src/order.js", "lib/src/refund.js"];
  let outer: Repo, inner: Repo;

  async function assertFound(kind: string): Promise<void> {
    const { source, fixed, bugs, notes } = await echo(outer);
    assert.deepEqual([source.kind, fixed, bugs, notes], [kind, ["lib/src/cart.js"], EVERYWHERE, []]);
  }

  before(() => {
    outer = makeRepo({ "app.js": parser("app") });
    outer.git("-c", "protocol.file.allow=always", "submodule", "--quiet", "add", makeRepo(SHOP).root, "lib");
    outer.commit("Add the library");
    inner = new Repo(outer.path("lib"));
  });

  it("is read at each step on its way into a commit", async () => {
    inner.write(fixed("cart"));
    await assertFound("unstaged");
    assert.deepEqual((await echo(outer, { paths: ["app.js"] })).bugs, ["app.js"]);
    await assert.rejects(redThenGreen(outer.root, "exit 1"), userError("no-fix", /in the submodule lib/));
    assert.match((await changesSince(outer.root, "HEAD")).notes.join(), /submodule lib was not checked/);
    outer.write({ ".planning/debug/radix.md": "---\nstatus: fixing\n---\n" });
    const recording = runAction(recordFixAction, { slug: "radix", description: "Radix" }, { cwd: outer.root });
    await assert.rejects(recording, userError("no-fix", /in the submodule lib/));
    rmSync(outer.path(".planning"), { recursive: true });
    inner.stage();
    await assertFound("unstaged");
    inner.commit("Fix the radix");
    await assertFound("unstaged");
    outer.stage();
    await assertFound("staged");
    outer.commit("Take the library's fix");
    await assertFound("commit");
    const { unread } = await changeOfBranch(outer.root, await readBranch(outer.root, "HEAD~"));
    assert.deepEqual(unread, [{ path: "lib", reason: "a submodule" }]);
  });

  it("is never read backwards", async () => {
    inner.git("checkout", "--quiet", "HEAD~");
    assert.equal((await echo(outer)).source.kind, "commit");
    await assert.rejects(
      echo(outer.stage(), { source: { kind: "staged" } }),
      userError("no-change", /not move forward/),
    );
  });

  it("is asked for where the submodule is not checked out", async () => {
    rmSync(inner.root, { recursive: true });
    mkdirSync(inner.root);
    await assert.rejects(echo(outer, HEAD), userError("no-change", /git submodule update --init/));
  });
});

describe("a partial clone", () => {
  const NAMES = ["a", "b", "c", "d"];
  let origin: Repo;

  before(() => {
    origin = makeRepo({ ...SHOP, ...Object.fromEntries(NAMES.map((name) => [`src/${name}.js`, parser(name)])) });
    origin.git("config", "uploadpack.allowFilter", "true");
    for (const at of [1, 2, 3]) origin.commit("Write", { "old.txt": `start\nold line ${at}\n` });
    origin.git("mv", "old.txt", "log.txt");
    origin.commit("Rename");
    for (const [at, name] of NAMES.entries()) {
      origin.commit(`Fix ${name}`, { [`src/${name}.js`]: parser(name, RADIX), "log.txt": `start\nline ${at}\n` });
    }
  });

  /** How often git fetches during some work in a new clone, whose refs must stay as they are. */
  async function fetchesOf(filter: string, work: (clone: Repo) => Promise<void>): Promise<number> {
    const clone = cloneOf(origin, `--filter=${filter}`);
    const [trace, refs] = [join(makeFolder(), "trace"), clone.git("show-ref")];
    process.env.GIT_TRACE = trace;
    await work(clone).finally(() => delete process.env.GIT_TRACE);
    assert.equal(clone.git("show-ref"), refs);
    assert.ok(!existsSync(clone.path(".git/FETCH_HEAD")));
    return readFileSync(trace, "utf8").match(/built-in: git upload-pack/g)?.length ?? 0;
  }

  const history = async ({ root }: Repo) =>
    assert.equal((await runAction(historyAction, {}, { cwd: root })).result.fixes[0]?.findings.length, 3);
  const READERS: Record<string, (clone: Repo) => Promise<void>> = {
    echo: async (clone) => assert.deepEqual((await echo(clone, HEAD)).bugs, ["src/cart.js", ...SIBLINGS]),
    history,
    review: async ({ root }) =>
      assert.equal((await changeOfBranch(root, await readBranch(root, "HEAD~4"))).files.length, 5),
    blame: async ({ root }) =>
      assert.equal((await lastTouched(root, "log.txt", 1, 1))?.hash, origin.git("rev-parse", "HEAD~7").trim()),
  };

  for (const [name, read] of Object.entries(READERS))
    it(`fetches what ${name} needs in one batch`, async () => assert.equal(await fetchesOf("blob:none", read), 1));

  it("fetches the trees of many commits in one batch too", async () => {
    assert.equal(await fetchesOf("tree:0", history), 2);
  });

  it("says so when its remote is out of reach, but not of a commit that never was", async () => {
    const clone = cloneOf(origin, "--filter=blob:none");
    clone.git("remote", "set-url", "origin", join(makeFolder(), "unplugged"));
    for (const read of Object.values(READERS))
      await assert.rejects(read(clone), userError("partial-clone", /unplugged/));
    await assert.rejects(
      redThenGreen(clone.root, "exit 1", { fix: "HEAD" }),
      userError("partial-clone", /^(?!.*echofix-scratch)/),
    );
    const unknown: EchoInput = { source: { kind: "commit", rev: "1".repeat(40) } };
    await assert.rejects(echo(clone, unknown), userError("commit-not-found"));
  });
});
