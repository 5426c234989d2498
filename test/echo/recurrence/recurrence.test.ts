import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { writePlan } from "../../../src/actions/echo/fix-plan";
import type { EchoInput } from "../../../src/actions/echo/input";
import { addGuardAction } from "../../../src/actions/guards/add";
import { kindOfSnippet } from "../../../src/echo";
import { describeRecurrence } from "../../../src/recurrence/wording";
import { scanned } from "../../actions/echo/scanned";
import type { Repo } from "../../support/repo";
import { makeShop, parser, RADIX } from "../../support/shop";

const pager = (radix = ""): string =>
  `export function nextPage(request) {\n  return parseInt(request.query.get("page")${radix}) + 1;\n}\n`;

const report = async (repo: Repo, input?: EchoInput) => (await scanned(repo, input)).saveReport();

/** The subjects of the earlier fixes that an echo recalls. */
async function recalled(repo: Repo, input?: EchoInput): Promise<string[]> {
  const { recurrences = [] } = (await scanned(repo, input)).result();
  return recurrences.flatMap(({ earlier }) => earlier.map(({ subject }) => subject));
}

function writeAndFix(repo: Repo, path: string, code: (radix?: string) => string): Repo {
  repo.commit(`Add ${path}`, { [path]: code() });
  return repo.write({ [path]: code(RADIX) });
}

describe("recurrence", () => {
  it("counts earlier fixes from reports and guards, each once, with their commits", async () => {
    const repo = makeShop();
    await report(repo);
    await addGuardAction.run({}, { cwd: repo.root });
    repo.stage().git("commit", "--quiet", "--date=2020-03-04T12:00:00", "--message", "Fix the <cart>");
    const first = repo.git("rev-parse", "HEAD").trim();
    writeAndFix(repo, "src/pager.js", pager).commit("Fix the pager");
    await report(repo);

    const session = await scanned(writeAndFix(repo, "src/tax.js", (radix) => parser("tax", radix)));
    const [recurrence, ...others] = session.result().recurrences ?? [];
    assert.deepEqual([recurrence?.count, recurrence?.since, others], [3, "2020-03-04", []]);
    assert.match(recurrence?.message ?? "", /third time since March 2020\. The API itself/);
    assert.deepEqual([recurrence?.earlier[0]?.commit, recurrence?.earlier[0]?.records.length], [first, 2]);
    const markdown = readFileSync(await session.saveReport(), "utf8");
    assert.match(
      markdown,
      /## Recurrence\n\n.*third time.*\n\n- 2020-03-04 `\w{7}` Fix the \\<cart\\> .*\n- .*Fix the pager/,
    );
  });

  it("does not count the same fix, whether it is uncommitted, committed, amended, in a range or a patch", async () => {
    const repo = makeShop();
    await report(repo);
    await addGuardAction.run({}, { cwd: repo.root });
    assert.deepEqual(await recalled(repo), []);
    repo.commit("Fix the cart");
    await report(repo);
    assert.deepEqual(await recalled(repo), []);
    repo.git("commit", "--quiet", "--amend", "--message", "Reworded");
    repo.write({ "fix.patch": repo.git("show", "--no-color", "HEAD", "--", "src") });
    for (const source of [
      undefined,
      { kind: "range", range: "HEAD~..HEAD" },
      { kind: "patch", file: "fix.patch" },
    ] as const)
      assert.deepEqual(await recalled(repo, { source }), [], source?.kind);
  });

  it("counts a relapse in the very same place, and no fix that came later than the echoed one", async () => {
    const repo = makeShop();
    const first = repo.commit("Fix the cart");
    await report(repo);
    writeAndFix(repo, "src/cart.js", (radix) => parser("cartTotal", radix)).commit("Fix it again");
    await report(repo);
    assert.deepEqual(await recalled(repo), ["Fix the cart"]);
    assert.deepEqual(await recalled(repo, { source: { kind: "commit", rev: first } }), []);
  });

  it("finds a fix whose commit was rewritten and is gone", async () => {
    const repo = makeShop();
    repo.commit("Draft");
    await report(repo);
    repo.git("commit", "--quiet", "--amend", "--message", "Squashed");
    repo.git("reflog", "expire", "--expire=now", "--all");
    repo.git("prune", "--expire=now");
    assert.deepEqual(await recalled(writeAndFix(repo, "src/pager.js", pager)), ["Squashed"]);
  });

  it("takes the siblings that an echo fixed as part of its fix", async () => {
    const repo = makeShop();
    repo.commit("Fix the cart");
    const session = await scanned(repo);
    const plan = await writePlan(await session.planFixes(session.result().findings.map(({ id }) => id)));
    for (const { absolutePath, after } of plan.files) session.refresh(absolutePath, after);
    await session.saveReport();
    assert.deepEqual(await recalled(repo), []);
  });

  it("knows another bug from the guarded one, and passes over records that it cannot read", async () => {
    const repo = makeShop();
    repo.commit("Fix the cart");
    await report(repo);
    const [saved] = (await addGuardAction.run({}, { cwd: repo.root })).guards;
    repo.write({ ".agents/research/2020-01-01-bug-echo-x.json": "{", ".echofix/guards/broken.yml": "[" });
    const { guarded = [] } = (await scanned(repo)).result();
    assert.deepEqual(
      guarded.map(({ path }) => path),
      [saved?.guard.path],
    );

    repo.write({ "src/refund.js": parser("refundTotal").replace("* form.price", "* (form.price ?? 0)") });
    const { recurrences, guarded: none } = (await scanned(repo)).result();
    assert.deepEqual([recurrences, none], [[], []]);
  });

  it("knows a bug by its edit and its function, and not by local names or values", () => {
    const kind = (query: string, rewrite: string, language = "javascript", path = "a.js") => {
      const [before = "", after = ""] = [query, rewrite].map((code) =>
        code.replace(/\$(\w+)/g, (_, name: string) => name.toLowerCase()),
      );
      return kindOfSnippet({ language, query, rewrite, before, after }, path);
    };
    const timeout = kind("http.get($URL)", "http.get($URL, { timeout: 10 })");
    const others = [
      kind("http.get(join($A, $B))", "http.get(join($A, $B), { timeout: 30 })", "typescript", "b.ts"),
      kind("http.post($URL)", "http.post($URL, { timeout: 10 })"),
      kind("http.get($URL)", "http.get($URL, { retries: 10 })"),
      kind("http.get($URL)", "http.get($URL, { timeout: 10 })", "ruby", "a.rb"),
    ];
    assert.deepEqual(
      others.map((other) => other === timeout),
      [true, false, false, false],
    );
    const bound = kind("if ($I <= $A.length) {}", "if ($I < $A.length) {}");
    assert.equal(kind("if ($N <= $B.length) {}", "if ($N < $B.length) {}"), bound);
    assert.notEqual(kind("if ($N <= $B.price) {}", "if ($N < $B.price) {}"), bound);
  });

  it("names the year only when it is another", () => {
    assert.match(describeRecurrence(2, "2024-03-04", "2024-09-01"), /second time since March\./);
    assert.match(describeRecurrence(12, "2023-12-31", "2024-01-01"), /12th time since December 2023\./);
    assert.match(describeRecurrence(21, "2024-01-04", "2024-09-01"), /21st time/);
  });
});
