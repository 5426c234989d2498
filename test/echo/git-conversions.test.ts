import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { runAction } from "../../src/actions/action";
import { writePlan } from "../../src/actions/echo/fix-plan";
import type { EchoSession } from "../../src/actions/echo/session";
import { addGuardAction } from "../../src/actions/guards/add";
import { checkAction } from "../../src/actions/guards/check";
import { historyAction } from "../../src/actions/history/action";
import { decodeText, encodeText } from "../../src/platform/encoding";
import { updateTextFile } from "../../src/platform/text-file";
import { scanned } from "../actions/echo/scanned";
import { makeRepo, type Files, type Repo } from "../support/repo";
import { userError } from "../support/user-error";

const source = (name: string, label: string, radix = ""): string =>
  `// $Id$\nexport function ${name}(form) {\n  form.label = "${label}";\n  const quantity = parseInt(form.quantity${radix});\n  return quantity * form.price;\n}\n`;

/** The second byte of 表 is a backslash. */
const shiftJis = (text: string): Buffer => Buffer.from(text.replace("注文表", "\x92\x8d\x95\xb6\x95\x5c"), "latin1");

function repoWith(attributes: string, files: Files, settings: Record<string, string> = {}): Repo {
  const repo = makeRepo();
  for (const [name, value] of Object.entries(settings)) repo.git("config", name, value);
  repo.commit("Start", { ".gitattributes": `${attributes}\n`, ...files });
  return repo;
}

const placesOf = (session: EchoSession): string[] =>
  session.result().findings.map(({ path, range, verdict }) => `${path}:${range.start.line} ${verdict}`);

function assertOnlyTheFix(session: EchoSession): void {
  assert.deepEqual(
    session.fixFiles.map(({ before, after }) => after.replace(", 10", "") === before),
    [true],
  );
}

async function fixAll(session: EchoSession): Promise<void> {
  const { failures, skipped } = await writePlan(await session.planFixes(session.result().findings.map(({ id }) => id)));
  assert.deepEqual([...failures, ...skipped], []);
}

describe("a fix in a file with a working-tree-encoding", () => {
  let repo: Repo;
  const SIBLINGS = ["old/b.js:4 BUG", "src/c.js:4 BUG"];
  before(() => {
    repo = repoWith("old/*.js working-tree-encoding=SHIFT-JIS", {
      "old/a.js": shiftJis(source("a", "注文表")),
      "old/b.js": shiftJis(source("b", "注文表")),
      "src/c.js": source("c", "注文表"),
    }).write({ "old/a.js": shiftJis(source("a", "注文表", ", 10")) });
  });

  // Each goes on from the one before.
  it("is read as it is, uncommitted, selected, staged or committed", async () => {
    const steps = [
      () => scanned(repo),
      () => scanned(repo, { source: { kind: "lines", path: "old/a.js", first: 4, last: 4 } }),
      () => scanned(repo.stage()),
      () => (repo.commit("Fix the radix"), scanned(repo)),
    ];
    for (const step of steps) {
      const session = await step();
      assertOnlyTheFix(session);
      assert.match(session.fixFiles[0]!.after, /注文表/);
      assert.deepEqual(placesOf(session), SIBLINGS);
      assert.match(session.textOf({ path: "old/b.js" })!, /注文表/);
    }
    const { result } = await runAction(historyAction, {}, { cwd: repo.root });
    assert.equal(result.fixes[0]?.findings.length, 2);
  });

  it("is made in each sibling's own encoding", async () => {
    await fixAll(await scanned(repo));
    assert.deepEqual(readFileSync(repo.path("old/b.js")), shiftJis(source("b", "注文表", ", 10")));
    assert.equal(repo.read("src/c.js"), source("c", "注文表", ", 10"));
  });

  it("writes new characters in it, also where the file had only ASCII", async () => {
    repo.write({ "old/d.js": "// " });
    await updateTextFile(repo.path("old/d.js"), (text = "") => `${text}注文表`);
    assert.deepEqual(readFileSync(repo.path("old/d.js")), shiftJis("// 注文表"));
    await assert.rejects(
      updateTextFile(repo.path("old/d.js"), () => "é"),
      userError("cannot-encode", /"é"/),
    );
  });

  it("refuses a file that it could not write back byte for byte", async () => {
    // The second spelling of ∵.
    repo.write({ "old/e.js": Buffer.from([0x87, 0x9a]) });
    await assert.rejects(
      updateTextFile(repo.path("old/e.js"), (text = "") => `${text}x`),
      userError("cannot-encode"),
    );
  });
});

describe("a declared encoding", () => {
  const SAMPLES: [string, string, string][] = [
    ["EUC-JP", "c3edcab8", "注文"],
    ["CP936", "d2bb", "一"],
    ["cp1251", "c4e0", "Да"],
    ["latin-1", "c3a9", "Ã©"],
    ["UTF-16LE", "e86c8765", "注文"],
    ["UTF-16", "feff6ce8", "注"],
    ["UTF-32", "fffe000000f60100", "😀"],
  ];
  for (const [name, hex, text] of SAMPLES) {
    it(`reads and writes ${name}`, () => {
      const decoded = decodeText(Buffer.from(hex, "hex"), name)!;
      assert.deepEqual([decoded.text, encodeText(text, decoded.encoding).toString("hex")], [text, hex]);
    });
  }

  it("names a file as not searched where it is unknown, also if the clone declares it", async () => {
    const repo = makeRepo({ "a.js": source("a", "x") }).write({
      ".git/info/attributes": "b.js working-tree-encoding=CP437\n",
      "a.js": source("a", "x", ", 10"),
      "b.js": Buffer.from(source("b", "\x82"), "latin1"),
    });
    const { skipped } = (await scanned(repo)).result();
    assert.deepEqual(skipped, [{ path: "b.js", reason: "in CP437, which Echofix cannot read" }]);
  });
});

describe("a fix in a file that git filters", () => {
  const files = (label: string): Files => ({ "a.js": source("a", label), "b.js": source("b", label) });

  it("is read through the filter, and so is what is staged", async () => {
    const rot13 = "tr a-zA-Z n-za-mN-ZA-M";
    const repo = repoWith("*.js filter=rot", files("x"), { "filter.rot.clean": rot13, "filter.rot.smudge": rot13 });
    repo.write({ "a.js": source("a", "x", ", 10") });
    const objects = (): unknown => readdirSync(repo.path(".git/objects"), { recursive: true });
    const stored = objects();
    assertOnlyTheFix(await scanned(repo));
    assert.deepEqual(objects(), stored);

    repo.commit("Fix");
    await runAction(addGuardAction, {}, { cwd: repo.root });
    repo.stage({ "c.js": source("c", "x") });
    const { findings } = await runAction(checkAction, { staged: true }, { cwd: repo.root });
    assert.deepEqual(
      findings.map(({ path }) => path),
      ["c.js"],
    );
  });

  it("leaves out what a clean filter keeps from git", async () => {
    const repo = repoWith("*.js filter=hide", files("secret"), { "filter.hide.clean": "sed s/secret/hidden/" });
    const session = await scanned(repo.write({ "a.js": source("a", "secret", ", 10") }));
    assertOnlyTheFix(session);
    assert.deepEqual(placesOf(session), ["b.js:4 BUG"]);
    await fixAll(session);
    assert.equal(repo.read("b.js"), source("b", "secret", ", 10"));
  });

  it("leaves out the hash of `ident` and the line ends of `eol`", async () => {
    const repo = repoWith("*.js ident eol=crlf", files("x"));
    for (const name of ["a.js", "b.js"]) rmSync(repo.path(name));
    repo.git("checkout", ".");
    const sibling = repo.read("b.js");
    assert.match(sibling, /\$Id: \w+ \$\r\n/);
    const session = await scanned(repo.write({ "a.js": repo.read("a.js").replace("quantity);", "quantity, 10);") }));
    assertOnlyTheFix(session);
    await fixAll(session);
    assert.equal(repo.read("b.js"), sibling.replace("quantity);", "quantity, 10);"));
  });
});
