import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { echofixOn } from "../support/github/cli";
import { refusal } from "../support/github/server";
import { parser } from "../support/shop";
import { fixAndGuard, fixed, fixing, type HostedShop, hostShop, READY, SHOP, where } from "../triage/pulls/shop";

const withoutUrl = (place: object) => ({ ...place, url: undefined });

describe("reviews on the command line", () => {
  let shop: HostedShop;
  afterEach(() => shop.server.stop());
  const echofix = (...args: string[]) => echofixOn(shop.server, shop.clone.root, args);
  const json = async (...args: string[]) => JSON.parse((await echofix(...args, "--json")).stdout);
  /** Git's own folder too. */
  const disk = () =>
    readdirSync(shop.clone.root, { recursive: true, encoding: "utf8" }).map((path) => [
      path,
      statSync(shop.clone.path(path)).mtimeMs,
    ]);

  it("drafts a review that names the two missed siblings, writes nothing, and says the same of a branch", async () => {
    shop = await hostShop();
    const pull = shop.pulls.open({ title: "Fix the radix \x1b[2J" }, fixing("cart"));
    const before = disk();
    const listed = await echofix("triage", "prs");
    assert.match(listed.stdout, /#1 Fix the radix \\u001b[^]*Misses 2 siblings[^]*Nothing was sent/);
    assert.deepEqual([listed.status, shop.server.writes], [0, []]);

    const { pulls, outcomes } = await json("triage", "prs", "--yes");
    assert.equal(outcomes[0].status, "sent");
    assert.deepEqual(pull.reviews[0].body!.match(/(?<=`)src\/\w+\.js:\d+/g), ["src/order.js:2", "src/refund.js:2"]);
    assert.deepEqual(disk(), before);

    shop.clone.git("switch", "--quiet", "--create", "radix");
    shop.clone.commit("Fix the radix", fixed("cart"));
    const { standards } = await json("review", "main");
    assert.deepEqual(standards.missedSiblings.map(withoutUrl), pulls[0].missedSiblings.map(withoutUrl));
  });

  it("merges only after an affirmation, which --yes alone is not", async () => {
    shop = await hostShop();
    const ready = shop.pulls.open({ title: "Fix the radix", ...READY }, fixing("cart", "order", "refund"));
    shop.pulls.open({ title: "Fix the radix", ...READY, draft: true }, fixing("cart", "order", "refund"));
    assert.deepEqual((await echofix("triage", "prs", "--yes")).stdout.match(/triage merge \d/g), ["triage merge 1"]);
    assert.equal((await json("triage", "merge", "1", "--yes")).error.code, "confirmation-required");
    assert.equal((await json("triage", "merge", "1", "--yes", "--affirm", "--dry-run")).merged, false);
    assert.equal((await echofix("triage", "merge", "2", "--yes", "--affirm")).status, 1);
    assert.deepEqual(shop.server.writes, []);
    assert.equal((await json("triage", "merge", "1", "--yes", "--affirm", "--method", "squash")).merged, true);
    assert.deepEqual(
      shop.server.writes.map(({ body }) => body),
      [{ sha: ready.issue.pull.head.sha, merge_method: "squash" }],
    );
  });

  it("reviews the commits since the fork on two axes, and says what it did not check", async () => {
    shop = await hostShop({ "CONTRIBUTING.md": "Be brief.\n" }, fixAndGuard);
    const { clone, server } = shop;
    server.addIssue({ title: "Octal quantities", body: "## Acceptance criteria\r\n- 010 is ten" });
    clone.git("switch", "--quiet", "--create", "topic/decimal-quantities");
    clone.commit("Fix orders\n\nCloses #1, see other/repo#7", fixed("order"));
    clone.commit("feat: gifts, for #9", {
      "src/gift.js": parser("giftTotal"),
      "specs/003-decimal-quantities/spec.md": "- [ ] Gifts too\n",
    });
    clone.git("switch", "--quiet", "main");
    clone.commit("Later work on main", { "src/later.js": parser("later") });
    clone.git("switch", "--quiet", "-");
    clone.write(fixed("refund"));

    const { standards, spec, commits } = await json("review", "main");
    assert.deepEqual(
      [commits, where(standards.missedSiblings), where(standards.relapses)],
      [2, ["src/refund.js:2"], ["src/gift.js:2"]],
    );
    assert.match(
      standards.notChecked.join("\n"),
      /CONTRIBUTING\.md: that takes a language model\.\nUncommitted changes in 1 file/,
    );
    assert.deepEqual(
      spec.sources.map(({ name, criteria }: { name: string; criteria: object[] }) => [name, criteria]),
      [
        ["#1 Octal quantities", [{ text: "010 is ten", line: 2, status: "not-checked" }]],
        ["specs/003-decimal-quantities/spec.md", [{ text: "Gifts too", line: 1, status: "not-checked" }]],
      ],
    );
    assert.match(spec.notChecked[0], /^#9 could not be read/);

    server.fail(/issues/, { with: refusal(401, "Bad credentials") });
    const gated = await echofix("review", "main", "--fail-on", "bug");
    assert.equal(gated.status, 1);
    assert.match(
      gated.stdout,
      /\nStandards\n {2}Brings back 1 guarded bug[^]*\nSpec\n[^]*\[ \] Gifts too[^]*#1 could not be read/,
    );
  });

  it("searches each commit whatever it is called, and lists the siblings of a declared fix first", async () => {
    const opener = (name: string, mode = "") => `def ${name}(path):\n    return open(path${mode}).read()\n`;
    const steps = (word: string) =>
      Array.from({ length: 8 }, (_, at) => `export const s${at} = ${word}${at}(${"a, ".repeat(at)}b);\n`).join("");
    shop = await hostShop({ "a.py": opener("a"), "b.py": opener("b"), "src/steps.js": steps("first") });
    shop.clone.commit("refactor: tidy the cart", fixed("cart"));
    shop.clone.commit("feat: new steps", { "src/steps.js": steps("await second") });
    shop.clone.commit("Fix the encoding", { "a.py": opener("a", ', encoding="utf-8"') });
    const { missedSiblings } = (await json("review", "HEAD~3")).standards;
    assert.deepEqual(
      missedSiblings.map(({ path, verdict }: { path: string; verdict: string }) => `${verdict} ${path}`),
      ["BUG b.py", "BUG src/order.js", "BUG src/refund.js"],
    );
  });

  it("says what a sparse checkout keeps from it", async () => {
    shop = await hostShop({ "lib/far.js": parser("far") }, fixAndGuard);
    shop.clone.commit("Fix orders", fixed("order"));
    shop.clone.git("sparse-checkout", "set", "src");
    const gaps = (await json("review", "HEAD~1")).standards.notChecked.join("\n");
    assert.match(gaps, /files outside the sparse checkout[^]*sparse-checkout add \.echofix/);
    assert.doesNotMatch(gaps, /has none/);
  });

  it("takes a spec in any encoding from any folder, and explains bad input", async () => {
    shop = await hostShop();
    const { clone, server } = shop;
    assert.equal((await json("review", "main")).error.code, "nothing-to-review");
    assert.equal((await json("review", "nowhere")).error.code, "commit-not-found");
    clone.commit("Comment", { "src/cart.js": `// Sums.\n${SHOP["src/cart.js"]}` });
    assert.equal((await json("review", "HEAD~1", "--spec", "none.md")).error.code, "path-not-found");
    assert.match((await echofix("review", "HEAD~1")).stdout, /no edit to code[^]*No spec was found/);

    clone.write({ "wish.md": Buffer.from("\uFEFF- [ ] Größe\r\n", "utf16le") });
    const { stdout } = await echofixOn(server, clone.path("src"), ["review", "HEAD~1...HEAD", "--spec", "../wish.md"]);
    assert.match(stdout, /wish\.md\n +\[ \] Größe/);
    assert.deepEqual(server.requests, []);
  });
});
