import assert from "node:assert/strict";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { commitUrl } from "../../src/guards/origin";
import { makeRepo, type Repo } from "../support/repo";
import { makeShop, parser, RADIX } from "../support/shop";
import { echo, echofix } from "./run-cli";

const GUARD = ".echofix/guards/radix.yml";
const INTENTIONAL = ".echofix/known-intentional.yaml";

function json(repo: Repo, ...args: string[]) {
  const { status, stdout } = echofix(repo.root, [...args, "--json"]);
  return { ...JSON.parse(stdout), status };
}

const bugsOf = (result): string[] =>
  result.findings.filter(({ verdict }) => verdict === "BUG").map(({ path, range }) => `${path}:${range.start.line}`);

let savedGuard: string | undefined;

/** A repository with one guard and no match. */
function guarded(files = {}): Repo {
  const shop = savedGuard ? undefined : makeShop();
  if (shop) echofix(shop.root, ["guard", "add", "--name", "Radix"]);
  savedGuard ??= shop?.read(GUARD) ?? "";
  return makeRepo({ [GUARD]: savedGuard, "src/cart.js": parser("cartTotal", RADIX), ...files });
}

function assertIsSarif(text: string) {
  const schema = JSON.parse(
    readFileSync(require.resolve("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), "utf8"),
  );
  const ajv = new Ajv({ strict: false, unicodeRegExp: false });
  const isValid = addFormats(ajv).compile({ ...schema, $schema: undefined });
  const log = JSON.parse(text);
  assert.ok(isValid(log), ajv.errorsText(isValid.errors));
  assert.ok(!isValid({ ...log, runs: [{ results: [] }] }), "The schema must be able to refuse");
  return JSON.parse(text).runs[0];
}

describe("echofix guard", () => {
  it("saves a fix once, finds the commit that it later went into, and removes it", () => {
    const repo = makeShop();
    repo.git("remote", "add", "origin", "git@example.invalid:shop/site.git");
    assert.match(echofix(repo.root, ["guard", "add", "--dry-run"]).stdout, /Not saved/);
    assert.ok(!existsSync(repo.path(".echofix")));
    const { stdout } = echofix(repo.path("src"), ["guard", "add", "--name", "Radix"]);
    assert.match(stdout, /Saved \.\.\/\.echofix\/guards\/radix\.yml\. It matches 2 places today[^]*order\.js:2/);
    assert.deepEqual(
      json(repo, "guard", "add").guards.map(({ id, isNew }) => [id, isNew]),
      [["radix", false]],
    );

    const commit = repo.commit("Read quantities as decimal");
    repo.commit("Something else", { "src/cart.js": `// Totals.\n${parser("cartTotal", RADIX)}` });
    const [{ origin, before, after }] = json(repo, "guard", "list").guards;
    assert.deepEqual([origin.commit, origin.url], [commit, `https://example.invalid/shop/site/commit/${commit}`]);
    assert.deepEqual(
      [before, after],
      ["", RADIX].map((radix) => `const quantity = parseInt(form.quantity${radix});`),
    );

    assert.equal(json(repo, "guard", "remove", "radix", "../../package.json").error.code, "unknown-guard");
    assert.deepEqual(json(repo, "guard", "remove", "radix").removed, [GUARD]);
    assert.match(echofix(repo.root, ["check"]).stdout, /no guards/);
  });

  it("names a guard after its file if the edit has no words, and shows its fix where there is no edit to offer", () => {
    const fits = (body: string) => ({ "room.js": `function fits(a, b) {\n  ${body};\n}\n` });
    const repo = makeRepo(fits("return a < b")).write(fits("return a <= b"));
    assert.match(json(repo, "guard", "add").guards[0].id, /^room-/);
    const example = "{ version: 1, before: f(a), after: g(a), origin: { path: room.js } }";
    repo.write({
      ...fits("f(b)"),
      [GUARD]: `language: js\nrule: { pattern: f($A) }\nmetadata: { echofix: ${example} }\n`,
    });
    assert.match(
      echofix(repo.root, ["check"]).stdout,
      /: BUG .*\]\n[^]*Fixed in room\.js[^]*The fix was:[^]*\+ +g\(a\)/,
    );
  });

  it("with --yes takes the places that are left as known, so that only a new one fails", () => {
    const repo = makeShop();
    assert.match(echofix(repo.root, ["guard", "add", "--yes"]).stdout, /counts the 2 known places/);
    const { status, stdout } = echofix(repo.root, ["check"]);
    assert.equal(status, 0);
    assert.match(stdout, /No relapse .* 2 known places remain/);
    assert.equal(echofix(repo.root, ["check", "--no-baseline"]).status, 1);
    const result = json(repo.write({ "src/tax.js": "parseInt(hexOf(rate));\n" }), "check");
    const known = result.findings.filter(({ baseline }) => baseline);
    assert.deepEqual(
      [result.status, result.findings.length, bugsOf({ findings: known })],
      [1, 3, ["src/order.js:2", "src/refund.js:2"]],
    );

    assert.equal(json(repo, "guard", "narrow", "src/tax.js").error.code, "usage");
    assert.match(echofix(repo.path("src"), ["guard", "narrow", "tax.js:1:1"]).stdout, /Narrowed .*hexOf.*1 place/);
    assert.equal(json(repo, "guard", "baseline").guards[0].places, 2);
  });

  it("keeps a remote's token out of the link", () => {
    assert.equal(commitUrl("https://me:secret@example.invalid/a/b.git", "1a"), "https://example.invalid/a/b/commit/1a");
    assert.equal(commitUrl("/srv/git/b.git", "1a"), undefined);
  });
});

describe("echofix check", () => {
  it("exits 0 until the bug is back, and then 1, also in CRLF and UTF-16", () => {
    const repo = guarded();
    assert.equal(echofix(repo.root, ["check"]).status, 0);
    const text = parser("tax").replaceAll("\n", "\r\n");
    repo.write({ "src/crlf.ts": text, "src/wide.js": Buffer.from(`\uFEFF${text}`, "utf16le"), "vendor/lib.js": text });
    const result = json(repo, "check");
    assert.deepEqual([result.status, bugsOf(result)], [1, ["src/crlf.ts:2", "src/wide.js:2"]]);
    const [{ patternId, origin, rating, fix }] = result.findings;
    assert.deepEqual(
      [patternId, origin.path, Object.keys(rating).length, fix.edits[0].text],
      ["radix", "src/cart.js", 6, RADIX],
    );
    assert.deepEqual(bugsOf(json(repo, "check", "src/wide.js")), ["src/wide.js:2"]);
  });

  it("--staged reads the index, and reports only what the commit would bring in", () => {
    const repo = guarded({ "src/old.js": parser("old") });
    repo.stage({
      "src/staged.js": parser("staged"),
      "src/clean.js": parser("clean", RADIX),
      "src/old.js": `\n${parser("older")}`,
    });
    repo.write({ "src/staged.js": parser("staged", RADIX), "src/clean.js": parser("clean") });
    const result = json(repo, "check", "--staged");
    assert.deepEqual([result.status, bugsOf(result)], [1, ["src/staged.js:2"]]);
    assert.match(result.notes.join(), /Left out 1 match/);
  });

  it("--staged knows an old match in a file whose every other line has changed", () => {
    const lines = (name: string) => Array.from({ length: 20_000 }, (_, at) => `const ${name}${at} = 0;\n`).join("");
    const repo = guarded({ "src/big.js": parser("old") + lines("a") });
    repo.stage({ "src/big.js": parser("added") + lines("b") + parser("old") });
    assert.deepEqual(bugsOf(json(repo, "check", "--staged")), ["src/big.js:2"]);
  });

  it("--since reports what a branch adds, through renames", () => {
    const repo = guarded({ "src/old.js": parser("old"), "src/twice.js": parser("first") });
    repo.git("switch", "--quiet", "--create", "topic");
    repo.git("mv", "src/old.js", "src/renamed.js");
    repo.commit("Add", { "src/twice.js": parser("added") + parser("first") });
    repo.write({ "src/untracked.js": parser("untracked") });
    assert.deepEqual(bugsOf(json(repo, "check", "--since", "main")), ["src/twice.js:2", "src/untracked.js:2"]);
    const { status, error, findings } = json(repo, "check", "--since", "nowhere");
    assert.deepEqual([status, error.code, findings], [2, "commit-not-found", []]);
  });

  it("honours a comment, and an echo's dismissal after the code is moved and reformatted", () => {
    const hex = "export function hex(form) {\n  return parseInt(form['code']);\n}\n";
    const repo = guarded({ "src/hex.js": hex, "src/noted.js": "// echofix-ignore: may be octal\nparseInt(mode);\n" });
    const described = ["--pattern", "return parseInt($A)", "--lang", "js"];
    const [{ id }] = json(repo, "echo", ...described).findings;
    echo(repo.root, ...described, "--intentional", id, "--reason", "takes 0x too");
    const reformatted = `${parser("added")}\nexport function hex(form) {\n\treturn parseInt(\n\t\tform["code"], // raw\n\t)\n}\n`;
    const result = json(repo.write({ "src/hex.js": reformatted }), "check");
    assert.deepEqual(
      result.findings.map(({ verdict, reason }) => (verdict === "OK" ? reason : verdict)),
      ["BUG", "marked intentional: takes 0x too", "marked intentional: may be octal"],
    );
  });

  it("reports each file that does not parse with its line, runs the others, and exits 2", () => {
    const repo = guarded({
      "src/tax.js": parser("tax"),
      ".echofix/guards/a.yml": "id: a\nlanguage: js\nrule:\n  pattern: x\n pattern: [\n",
      ".echofix/guards/b.yml": "id: b\nlanguage: cobol\nrule: { pattern: x }\n",
      ".echofix/guards/c.yml": "id: c\nlanguage: js\nrule:\n  kind: no_such_kind\n",
      ".echofix/guards/d.yml": "id: d\n<<<<<<< HEAD\n",
      ".echofix/guards/e.yml": "language: js\nrule: { pattern: x }\nmetadata:\n  echofix:\n    version: 3\n",
      ".echofix/guards/f.yml": "",
      [INTENTIONAL]: "version: 1\nentries:\n  - path: src/tax.js\n",
    });
    const result = json(repo, "check");
    assert.deepEqual([result.status, result.error.code, bugsOf(result)], [2, "bad-file", ["src/tax.js:2"]]);
    assert.deepEqual(result.problems.map(({ path, line }) => `${path.split("/").at(-1)}:${line}`).sort(), [
      "a.yml:5",
      "b.yml:2",
      "c.yml:4",
      "d.yml:2",
      "e.yml:5",
      "f.yml:1",
      "known-intentional.yaml:3",
    ]);
    const { status, stderr } = echofix(repo.write({ "src/tax.js": "" }).root, ["check"]);
    assert.equal(status, 2);
    assert.match(stderr, /error: \.echofix\/guards\/b\.yml:2: Echofix has no grammar for "cobol"\./);
  });

  it("stops a rule that calls itself and a glob that backtracks, and runs the others", () => {
    const long = `src/${"a".repeat(60)}.js`;
    const repo = guarded({
      [long]: parser("tax"),
      ".echofix/guards/loop.yml":
        "language: js\nrule: { matches: u }\nutils: { u: { has: { inside: { matches: u } } } }",
      ".echofix/guards/slow.yml": `language: js\nrule: { pattern: parseInt($A) }\nfiles: ["${"*a".repeat(20)}b"]`,
    });
    const result = json(repo, "check");
    assert.deepEqual([result.status, bugsOf(result)], [2, [`${long}:2`]]);
    assert.match(
      result.problems.map(({ message }) => message).join(),
      /loop\.yml:2: .*without end.*slow\.yml:2: .*too long/,
    );
  });

  it("--allow-deferred passes a sibling that the ledger defers, as review does, but not a second copy of it", () => {
    const repo = makeShop({ "src/refund.js": "" });
    echofix(repo.root, ["guard", "add"]);
    const [{ id }] = json(repo, "echo").findings;
    assert.equal(echo(repo.root, "--defer", id, "--yes").status, 0);
    assert.equal(echofix(repo.root, ["check"]).status, 1);
    const { status, stdout } = echofix(repo.root, ["check", "--allow-deferred"]);
    assert.equal(status, 0);
    assert.match(stdout, /src\/order\.js:2: deferred as \w+\d[^]*No relapse/);
    repo.commit("Fix the radix");
    const { standards } = json(repo, "review", "HEAD~1");
    assert.deepEqual(standards.missedSiblings, []);
    assert.match(standards.checked.join(), /The ledger defers 1 sibling/);

    repo.write({ "src/order.js": parser("orderTotal") + parser("copy") });
    const copied = json(repo, "check", "--allow-deferred");
    assert.deepEqual([copied.status, copied.findings.map((each) => each.status)], [1, ["Deferred", "Open"]]);

    const twice = parser("orderTotal").replace("  return", "  log(parseInt(form.quantity));\n  return");
    repo.stage({ "src/order.js": twice });
    assert.deepEqual(bugsOf(json(repo, "check", "--allow-deferred", "--staged")), ["src/order.js:3"]);
    assert.equal(echofix(repo.root, ["check", "--allow-deferred", "--staged"]).status, 1);
  });

  it("does not pass in a sparse checkout that leaves the guards out", () => {
    const repo = guarded({ "src/tax.js": parser("tax") });
    repo.git("sparse-checkout", "set", "src");
    const { status, stderr } = echofix(repo.root, ["check"]);
    assert.equal(status, 2);
    assert.match(stderr, /git sparse-checkout add \.echofix/);
    repo.git("sparse-checkout", "add", ".echofix");
    assert.deepEqual(bugsOf(json(repo, "check")), ["src/tax.js:2"]);
  });

  it("--since reads what a sparse checkout leaves out, and a whole check names that and the submodules", () => {
    const repo = guarded();
    repo.git("-c", "protocol.file.allow=always", "submodule", "add", makeRepo({ "a.js": parser("a") }).root, "src/sub");
    assert.match(json(repo, "check", "--staged").notes.join(), /The submodule src\/sub was not checked/);
    repo.commit("Add", { "façade é/new.js": parser("added") });
    repo.git("sparse-checkout", "set", "src", ".echofix");
    assert.deepEqual(bugsOf(json(repo, "check", "--since", "HEAD~1")), ["façade é/new.js:2"]);
    assert.match(json(repo, "check").notes.join(), /src\/sub\. Run `echofix check` in each.*1 file outside the sparse/);
  });

  it("reads a guard once through links that loop, also with the line ends of an old Mac", () => {
    const repo = guarded({ "src/tax.js": parser("tax") });
    repo.write({ [GUARD]: repo.read(GUARD).replaceAll("\n", "\r") });
    for (const name of ["a", "b"])
      symlinkSync(repo.path(".echofix/guards"), repo.path(`.echofix/guards/${name}`), "junction");
    assert.deepEqual(bugsOf(json(repo, "check")), ["src/tax.js:2"]);
  });

  it("removes no file behind a link that leaves the repository", () => {
    const repo = guarded();
    const shared = makeRepo().write({ "mine.yml": "keep: this\n" });
    symlinkSync(shared.root, repo.path(".echofix/guards/shared"), "junction");
    assert.equal(json(repo, "guard", "remove", "mine", "--yes").error.code, "link-leaves-repository");
    assert.equal(shared.read("mine.yml"), "keep: this\n");
  });

  it("prints SARIF that the 2.1.0 schema accepts, as echo does", () => {
    const repo = guarded({ "src/a b{1}.js": parser("tax"), ".echofix/guards/bad.yml": "rule: [\n" });
    const { results, invocations } = assertIsSarif(echofix(repo.root, ["check", "--sarif"]).stdout);
    assert.deepEqual(
      results.map(({ ruleId, level, fixes }) => [ruleId, level, fixes.length]),
      [["radix", "error", 1]],
    );
    assert.equal(invocations[0].executionSuccessful, false);
    assert.equal(assertIsSarif(echo(makeShop().root, "--sarif").stdout).results.length, 2);
  });
});
