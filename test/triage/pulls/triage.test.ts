import assert from "node:assert/strict";
import { runAction } from "../../../src/actions/action";
import { inspectHere } from "../../../src/actions/review/inspect";
import { mergeAction, pullsActionWith } from "../../../src/actions/review/pulls";
import { sendDraftsAction } from "../../../src/actions/triage/send";
import type { Draft } from "../../../src/triage/drafts/draft";
import { pullJson } from "../../support/github/issue-routes";
import { refusal } from "../../support/github/server";
import { makeFolder, makeRepo } from "../../support/repo";
import { parser, RADIX } from "../../support/shop";
import { fixAndGuard, fixed, fixing, type HostedShop, hostShop, READY, SHOP, where } from "./shop";

const PULL = "/repos/{owner}/{repo}/pulls/{pull_number}";
const title = "Fix the radix";

describe("pull request triage", () => {
  let shop: HostedShop;
  afterEach(() => shop.server.stop());
  const fetchedFiles = () => shop.server.requests.flatMap(({ params }) => params.path ?? []);
  const send = async (drafts: Draft[]) =>
    (await runAction(sendDraftsAction, { repo: "acme/shop", drafts }, shop.context)).outcomes.map(
      ({ status }) => status,
    );

  it("names only the siblings that each pull request leaves, whatever it is called", async () => {
    shop = await hostShop();
    shop.pulls.open({ title }, fixing("cart"));
    shop.pulls.open({ title, body: null, author: "ghost" }, fixing("cart", "order"));
    shop.pulls.open({ title }, fixing("cart", "order", "refund"));
    shop.pulls.open({ title: "feat: other bases" }, fixing("refund"));
    shop.pulls.open({ title }, (repo) => {
      repo.git("rm", "src/order.js");
      repo.git("mv", "src/refund.js", "src/moved.js");
      repo.write({
        ...fixed("cart"),
        "src/new.js": `\n${parser("aFunctionThatIsNew").replaceAll("price", "cost")}// ${"new ".repeat(40)}\n`,
      });
    });
    shop.server.pageSize = 2;
    const { pulls, drafts } = await shop.triage();
    assert.deepEqual(
      pulls.map(({ missedSiblings }) => where(missedSiblings)),
      [
        ["src/order.js:2", "src/refund.js:2"],
        ["src/refund.js:2"],
        [],
        ["src/cart.js:2", "src/order.js:2"],
        ["src/moved.js:2", "src/new.js:3"],
      ],
    );
    assert.deepEqual(
      drafts.map(({ number }) => number),
      [1, 2, 4, 5],
    );
    assert.match(drafts[2].body, /If this change fixes a bug, the same bug is still here/);
    assert.deepEqual(pulls[3].sharedFiles, [
      { number: 3, paths: ["src/refund.js"] },
      { number: 5, paths: ["src/refund.js"] },
    ]);
    assert.deepEqual((await shop.triage([4])).pulls[0].sharedFiles, pulls[3].sharedFiles);
    assert.deepEqual([fetchedFiles(), shop.server.writes], [[], []]);
  });

  it("searches the base, whatever is checked out, changed or untracked", async () => {
    shop = await hostShop();
    shop.pulls.open({ title }, fixing("cart"));
    shop.clone.git("switch", "--quiet", "--create", "mine");
    shop.clone.git("rm", "src/refund.js");
    shop.clone.commit("Mine", { "src/mine.js": parser("mine") });
    shop.clone.write({ ...fixed("order"), "src/private.js": parser("secret") });
    assert.deepEqual(where((await shop.triage()).pulls[0].missedSiblings), ["src/order.js:2", "src/refund.js:2"]);
  });

  it("asks for a file that differs in a stale clone, and says what stood in", async () => {
    shop = await hostShop();
    const longer = (radix: string) => `${parser("first")}\n\n\n\n${parser("cartTotal", radix)}`;
    shop.origin.commit("More", { "src/cart.js": longer("") });
    shop.pulls.open({ title }, (repo) => repo.write({ "src/cart.js": longer(RADIX) }));
    const [pull] = (await shop.triage()).pulls;
    assert.deepEqual(where(pull.missedSiblings), ["src/cart.js:2", "src/order.js:2", "src/refund.js:2"]);
    assert.deepEqual(fetchedFiles(), ["src/cart.js"]);
    assert.match(pull.notChecked.join(), /origin\/main stood in/);
  });

  it("reads CRLF, a byte-order mark and a missing last line end like a clean file", async () => {
    const odd = (text: string) => `\uFEFF${text.trimEnd().replaceAll("\n", "\r\n")}`;
    shop = await hostShop({ "src/cart.js": odd(SHOP["src/cart.js"]) });
    shop.pulls.open({ title }, (repo) => repo.write({ "src/cart.js": odd(parser("cartTotal", RADIX)) }));
    assert.deepEqual(where((await shop.triage()).pulls[0].missedSiblings), ["src/order.js:2", "src/refund.js:2"]);
  });

  it("reports a file without a patch as not checked, and does not call it a sibling", async () => {
    shop = await hostShop();
    const { files } = shop.pulls.open({ title }, (repo) =>
      repo.write({ ...fixed("cart", "order"), "logo.png": Buffer.from([0, 1]) }),
    );
    delete files.find(({ filename }) => filename === "src/order.js").patch;
    const [pull] = (await shop.triage()).pulls;
    assert.deepEqual(where(pull.missedSiblings), ["src/refund.js:2"]);
    assert.deepEqual(
      pull.notChecked.flatMap((gap) => /^(.*): GitHub gives no patch/.exec(gap)?.[1] ?? []),
      ["logo.png", "src/order.js"],
    );
  });

  it("searches no code outside a clone of the repository", async () => {
    shop = await hostShop();
    shop.pulls.open({ title, ...READY }, fixing("cart"));
    for (const cwd of [makeFolder(), makeRepo({ "other.js": parser("other") }).root]) {
      const { pulls } = await runAction(pullsActionWith(inspectHere), { repo: "acme/shop" }, { ...shop.context, cwd });
      assert.deepEqual([pulls[0].checks, pulls[0].missedSiblings], ["passing", []]);
      assert.match(pulls[0].notChecked[0], /not an up-to-date clone of acme\/shop/);
    }
  });

  it("tells a guarded bug that comes back from one that was there", async () => {
    shop = await hostShop({}, fixAndGuard);
    shop.pulls.open({ title: "Fix octal quantities", ...READY }, (repo) =>
      repo.write({ "src/cart.js": SHOP["src/cart.js"] }),
    );
    shop.pulls.open({ title: "refactor: a better name" }, (repo) =>
      repo.write({ "src/order.js": `// Sums.\n${parser("sum")}` }),
    );
    const { pulls, drafts } = await shop.triage();
    assert.deepEqual(
      pulls.map(({ relapses }) => where(relapses)),
      [["src/cart.js:2"], []],
    );
    assert.deepEqual(pulls[0].missedSiblings, [], "src/tax.js is right, though the edit would apply there");
    assert.deepEqual(pulls[0].mergeBlockers, ["brings back a guarded bug"]);
    assert.match(drafts[0].body, /brings back a guarded bug[^]*Fixed in \w{7} \(Fix the radix of the cart\)/);
  });

  it("posts a review once, also when the reply is lost, and skips one for an older commit", async () => {
    shop = await hostShop();
    const [first, second] = [1, 2].map(() => shop.pulls.open({ title }, fixing("cart")));
    const { drafts } = await shop.triage();
    second.issue.pull.head.sha = "1".repeat(40);
    shop.server.fail(`POST ${PULL}/reviews`, { with: "drop", afterEffect: true });
    assert.deepEqual(await send(drafts), ["sent", "skipped"]);
    assert.deepEqual(await send(drafts), ["already", "skipped"]);
    assert.deepEqual([first.reviews.map(({ state }) => state), second.reviews], [["COMMENTED"], []]);
    assert.match(first.reviews[0].body!, /without a language model/);
    assert.deepEqual((await shop.triage([1])).drafts, []);
  });

  it("offers merging only where every condition holds", async () => {
    shop = await hostShop();
    const review = (author: string, state: string) => ({ author, state });
    const cases: [object, string[]][] = [
      [{}, []],
      [{ runs: [], statuses: [{ context: "ci", state: "success" }] }, []],
      [{ reviews: ["CHANGES_REQUESTED", "APPROVED", "COMMENTED"].map((state) => review("maintainer", state)) }, []],
      [{ labels: ["enhancement"], draft: true }, ["not a bug fix", "a draft"]],
      [{ statuses: [{ context: "ci", state: "error" }], mergeable: false }, ["checks fail", "has conflicts"]],
      [
        { runs: [{ name: "test", conclusion: null }], mergeable: null },
        ["checks are running", "conflicts not yet known"],
      ],
      [{ runs: [], reviews: [review("passer-by", "APPROVED")] }, ["no checks ran", "not approved"]],
      [{ reviews: [...READY.reviews, review("other", "CHANGES_REQUESTED")] }, ["changes requested"]],
    ];
    for (const [at, [values]] of cases.entries())
      shop.pulls.open({ title, ...READY, ...values }, (repo) => repo.write({ [`${at}.js`]: "run();\n" }));
    assert.deepEqual(
      (await shop.triage()).pulls.map((pull) => pull.mergeBlockers),
      cases.map(([, blockers]) => blockers),
    );

    shop.server.fail(/check-runs/, { with: refusal(403, "Resource not accessible by personal access token") });
    assert.deepEqual((await shop.triage([2])).pulls[0].mergeBlockers, ["checks cannot be read"]);
  });

  it("asks again while GitHub works out the conflicts", async () => {
    shop = await hostShop();
    const { issue } = shop.pulls.open({ title, mergeable: false }, fixing("cart"));
    shop.server.fail(`GET ${PULL}`, { with: { body: { ...pullJson(shop.server, issue), mergeable: null } } });
    assert.equal((await shop.triage()).pulls[0].conflicts, true);
  });

  it("merges only the commit that was affirmed, while the conditions still hold, and once", async () => {
    shop = await hostShop();
    const pull = shop.pulls.open({ title, ...READY }, fixing("cart", "order", "refund"));
    const input = { number: 1, head: pull.issue.pull.head.sha, affirmed: true };
    const merge = (changes = {}) => runAction(mergeAction, { ...input, ...changes }, shop.context);
    await assert.rejects(merge({ affirmed: false }), { code: "bad-input" });
    assert.deepEqual((await merge({ head: "0".repeat(40) })).mergeBlockers, ["it has new commits"]);
    pull.issue.pull.draft = true;
    assert.deepEqual((await merge()).mergeBlockers, ["a draft"]);
    assert.deepEqual(shop.server.writes, []);

    pull.issue.pull.draft = false;
    shop.server.fail(`PUT ${PULL}/merge`, { with: refusal(502, "Bad gateway"), afterEffect: true });
    assert.deepEqual([(await merge()).merged, (await merge()).merged, shop.server.writes.length], [true, true, 1]);
  });
});
