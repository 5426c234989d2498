import assert from "node:assert/strict";
import { createColors } from "picocolors";
import { openEcho } from "../../../src/actions/echo/open";
import { addGuardAction } from "../../../src/actions/guards/add";
import { checkAction } from "../../../src/actions/guards/check";
import { listGuardsAction } from "../../../src/actions/guards/manage";
import { baselineAction, narrowGuardAction } from "../../../src/actions/guards/teach";
import { astGrepMatches } from "../../support/ast-grep.mjs";
import { makeRepo, type Repo } from "../../support/repo";
import { makeShop, parser, RADIX } from "../../support/shop";

const GUARD = ".echofix/guards/radix.yml";

const add = async ({ root }: Repo, input = {}) => (await addGuardAction.run(input, { cwd: root })).guards[0]!;
const check = ({ root }: Repo, input = {}) => checkAction.run(input, { cwd: root });

async function marks(repo: Repo, input = {}): Promise<string[]> {
  const { findings, problems } = await check(repo, input);
  assert.deepEqual(problems, []);
  return findings.map(
    ({ path, range, verdict, baseline }) => `${path}:${range.start.line} ${verdict}${baseline ? " known" : ""}`,
  );
}

async function guardedShop(): Promise<Repo> {
  const repo = makeShop();
  await add(repo, { name: "Radix" });
  repo.commit("Read quantities as decimal");
  return repo;
}

const folder = (name: string, call: string) =>
  `import java.util.Locale;\nclass ${name} {\n  String fold(String text) {\n    return text.${call};\n  }\n}\n`;

/** `toLowerCase()` has just got its locale, and `toUpperCase()` in Upper.java has none. */
const makeFolders = (): Repo =>
  makeRepo({ "Lower.java": folder("Lower", "toLowerCase()"), "Upper.java": folder("Upper", "toUpperCase()") }).write({
    "Lower.java": folder("Lower", "toLowerCase(Locale.ROOT)"),
  });

describe("a guard's baseline", () => {
  it("knows a place through a rename or an edit, but not a second copy of it", async () => {
    const repo = await guardedShop();
    assert.deepEqual(await marks(repo), ["src/order.js:2 BUG known", "src/refund.js:2 BUG known"]);
    repo.git("mv", "src/refund.js", "src/returns.js");
    repo.write({ "src/order.js": parser("renamed"), "src/tax.js": parser("orderTotal") });
    assert.deepEqual((await marks(repo)).sort(), [
      "src/order.js:2 BUG known",
      "src/returns.js:2 BUG known",
      "src/tax.js:2 BUG",
    ]);
    repo.write({ "src/order.js": parser("copy") + parser("orderTotal").replace("form.quantity", "form.count") });
    assert.deepEqual(await marks(repo, { paths: ["src/order.js"] }), [
      "src/order.js:2 BUG",
      "src/order.js:6 BUG known",
    ]);
  });

  it("does not excuse a known place that was fixed and comes back", async () => {
    const repo = await guardedShop();
    repo.commit("Fix orders", { "src/order.js": parser("orderTotal", RADIX) });
    assert.match((await check(repo)).notes.join(), /1 known place is gone/);
    repo.write({ [GUARD]: repo.read(GUARD).replace("    origin:", "    # Ask before removing.\n    origin:") });
    const { guards } = await baselineAction.run({}, { cwd: repo.root });
    assert.deepEqual(guards, [{ id: "radix", path: GUARD, was: 2, places: 1 }]);
    assert.match(repo.read(GUARD), /# Ask before removing/);
    repo.write({ "src/order.js": parser("orderTotal") });
    assert.deepEqual(await marks(repo), ["src/order.js:2 BUG", "src/refund.js:2 BUG known"]);
    assert.equal(astGrepMatches(repo.root, "--rule", GUARD).length, 2);
  });

  it("can be taken for a rule that was written by hand", async () => {
    const repo = makeShop({
      [GUARD]: "id: radix\r\nlanguage: js # Not TypeScript.\r\nrule: { pattern: parseInt($A) }\r\n",
    });
    await baselineAction.run({ ids: ["radix"] }, { cwd: repo.root });
    assert.match(repo.read(GUARD), /# Not TypeScript\.\r\n/);
    assert.deepEqual(await marks(repo), ["src/order.js:2 BUG known", "src/refund.js:2 BUG known"]);
  });
});

describe("a guard's pattern", () => {
  it("has small examples, and the same verdicts however common the bug becomes", async () => {
    const others = Array.from({ length: 40 }, (_, at) => parser(`total${at}`, RADIX)).join("");
    const repo = makeRepo({ "a.js": others + parser("cart") + others }).write({
      "a.js": others + parser("cart", RADIX) + others,
    });
    const { guard } = await add(repo);
    assert.equal(guard.pattern?.examples[0]?.before, parser("cart"));
    const crowd = Array.from({ length: 300 }, (_, at) => `log(parseInt(row${at}));\n`).join("");
    const verdicts = (await check(repo.write({ "b.js": crowd }))).findings.map(({ verdict }) => verdict);
    assert.deepEqual(verdicts, Array(300).fill("BUG"));
  });

  it("takes the groups that the user accepts and rejects, also when it is saved already", async () => {
    const repo = makeFolders();
    const { groups = [] } = await (await openEcho({}, { cwd: repo.root })).scan();
    const upper = groups.filter(({ description }) => description.includes("toUpperCase")).map(({ id }) => id);
    assert.equal(upper.length, 1);
    await add(repo, { accept: upper });
    repo.write({ "Shout.java": "class Shout { String loud(String word) { return word.trim().toUpperCase(); } }\n" });
    assert.deepEqual((await marks(repo)).sort(), ["Shout.java:1 BUG", "Upper.java:4 BUG known"]);
    assert.equal((await add(repo, { reject: upper })).change, "decided");
    assert.deepEqual(await marks(repo), []);
  });

  it("is widened by a later fix of the same kind, and not by another", async () => {
    const repo = makeFolders();
    const first = await add(repo);
    repo.commit("Fold without the user's locale");
    const second = await add(repo.write({ "Upper.java": folder("Upper", "toUpperCase(Locale.ROOT)") }));
    assert.deepEqual([second.change, second.guard.path], ["widened", first.guard.path]);
    repo.commit("Upper too", { "Trim.java": folder("Trim", "split(comma)") });
    assert.equal((await add(repo.write({ "Trim.java": folder("Trim", "split(comma, -1)") }))).isNew, true);
    repo.write({ "New.java": "class New { int size(String id) { return id.toUpperCase().length(); } }\n" });
    assert.deepEqual(await marks(repo), ["New.java:1 BUG"]);
  });

  it("is narrowed by a wrong match, unless that is just like its example", async () => {
    const repo = await guardedShop();
    const colour = (name: string) => `export const ${name} = (text) => parseInt(hexOf(text));\n`;
    repo.write({ "src/red.js": colour("red"), "src/blue.js": colour("blue") });
    const narrow = (path: string, line: number) => narrowGuardAction.run({ path, line }, { cwd: repo.root });
    const { dropped } = await narrow("src/red.js", 1);
    assert.deepEqual(dropped.map(({ path }) => path).sort(), ["src/blue.js", "src/red.js"]);
    assert.deepEqual(await marks(repo), ["src/order.js:2 BUG known", "src/refund.js:2 BUG known"]);
    assert.deepEqual(astGrepMatches(repo.root, "--rule", GUARD), []);

    const saved = repo.read(GUARD);
    await assert.rejects(narrow("src/order.js", 2), /Nothing that radix knows tells/);
    await assert.rejects(narrow("src/order.js", 1), /No guard matches/);
    assert.equal(repo.read(GUARD), saved);
    const { problems } = await check(repo.write({ [GUARD]: saved.replace(/ +unless:\n.*\n/, "") }));
    assert.match(problems[0]?.message ?? "", /matches its own counterexample/);
  });

  it("asks the repository what a later function gives", async () => {
    const user = (call: string) =>
      `import { save, tidy } from "./store";\nexport async function run(item) {\n  ${call}(item);\n}\n`;
    const store = "export async function save(item) {}\nexport function tidy(item) {}\n";
    const repo = makeRepo({ "store.ts": store, "a.ts": user("save") }).write({ "a.ts": user("await save") });
    await add(repo);
    assert.deepEqual(await marks(repo.write({ "b.ts": user("tidy") })), []);
    assert.deepEqual(await marks(repo.write({ "store.ts": store.replace("function tidy", "async function tidy") })), [
      "b.ts:3 BUG",
    ]);
  });
});

describe("a guard that cannot be trusted", () => {
  let repo: Repo;
  let saved: string;
  before(async () => {
    repo = await guardedShop();
    saved = repo.read(GUARD);
    repo.write({ ".echofix/guards/sound.yml": "language: js\nrule: { pattern: $A.price }\n" });
  });

  const EDITS: [what: string, from: string | RegExp, to: string, at: string, message: RegExp][] = [
    ["is of a newer format", "version: 2", "version: 3", "version: 3", /update Echofix/],
    ["has a misspelt list", "accepted:", "acepted:", "lacks `10`", /acepted/],
    ["has lost its pattern", "    pattern:\n", "    patern:\n", "accepted:", /patern/],
    ["has a search that is no regular expression", /regex: "[^"]*"/, 'regex: "("', 'regex: "("', /regular expression/],
    ["has an example without a fix", "(form.quantity, 10)", "(form.quantity)", "- path: src/cart.js", /shows no fix/],
    ["has a rule for another name", "name: parseInt", "name: parseFloat", "- anchor:", /no fix of `parseFloat\(\)`/],
    ["takes its bug for fixed", 'fixedForm: { arity: "2" }', 'fixedForm: { arity: "1" }', "- anchor:", /own `before`/],
    [
      "has the bug in its `after`",
      /(after:[^]*?)return quantity/,
      "$1return parseInt(form.tax)",
      "- path: src/cart.js",
      /own `after`/,
    ],
  ];
  for (const [what, from, to, at, message] of EDITS) {
    it(`is reported with its line if it ${what}, and the others run`, async () => {
      const edited = saved.replace(from, to);
      const { problems, findings } = await check(repo.write({ [GUARD]: edited }));
      assert.equal(problems.length, 1);
      assert.match(problems[0]!.message, message);
      assert.ok(edited.split("\n")[problems[0]!.line - 1]?.includes(at), problems[0]!.message);
      assert.equal(findings.filter(({ patternId }) => patternId === "sound").length, 3);
    });
  }

  it("is reported if its ast-grep rule fails its example, and still runs", async () => {
    const rule = "language: js\nrule: { pattern: parseInt($A) }\nmetadata: { echofix: { version: 1, before: f(1) } }\n";
    const { problems, findings } = await check(repo.write({ [GUARD]: rule }));
    assert.match(problems[0]?.message ?? "", /radix\.yml:2: it does not match its own `before`/);
    assert.equal(findings.filter(({ patternId }) => patternId === "radix").length, 2);
    assert.match((await listGuardsAction.run({}, { cwd: repo.root })).guards[0]?.failure ?? "", /^Line 2: /);
  });

  it("says so when its anchor is gone, and works again once it is renamed too", async () => {
    const user = (name: string, call: string) => `function ${name}(id) {\n  return ${call};\n}\n`;
    const own = makeRepo({ "a.js": user("show", "loadUser(id)") }).write({
      "a.js": user("show", "loadUser(id, tenant())"),
    });
    const { guard } = await add(own);
    assert.deepEqual((await check(own)).notes, []);
    const result = await check(own.write({ "a.js": user("show", "fetchUser(id)") }));
    assert.match(result.notes.join(), /no file has `loadUser` any more/);
    assert.match(
      checkAction.render(result, { cwd: own.root, colors: createColors(false) }),
      /1 guard may watch nothing/,
    );
    own.write({ [guard.path]: own.read(guard.path).replaceAll("loadUser", "fetchUser") });
    assert.deepEqual(await marks(own), ["a.js:2 BUG"]);
  });
});
