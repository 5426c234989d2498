import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import fc from "fast-check";
import { INTENTIONAL_PATH } from "../../../src/echo/intentional/entry";
import { parseEntries, withEntry } from "../../../src/echo/intentional/format";
import { KnownIntentional } from "../../../src/echo/intentional/known-intentional";
import { makeFolder, makeRepo, Repo } from "../../support/repo";
import { userError } from "../../support/user-error";

const PLACE = { path: "a.ts", symbol: "Cart.add", code: "save(a, b)" };
const ENTRY = { ...PLACE, reason: "Fire and forget" };
const ITEM = "- path: a.ts\n  symbol: Cart.add\n  code: save(a, b)\n  reason: Fire and forget\n";
const indented = (text: string) => text.replace(/.+/g, "  $&");
const folderWith = (text: string) => new Repo(makeFolder()).write({ [INTENTIONAL_PATH]: text });

describe("known-intentional.yaml", () => {
  it("knows a place after it is reformatted, but not in another symbol or file", async () => {
    const root = makeFolder();
    await (await KnownIntentional.load(root)).add(PLACE, "Fire and forget");
    const known = await KnownIntentional.load(root);
    assert.equal(known.reasonFor({ ...PLACE, code: "save(\n  a,b\n)" }), "Fire and forget");
    for (const other of [{ symbol: "Cart.drop" }, { path: "b.ts" }, { code: "save(a)" }, { repository: "../x" }]) {
      assert.equal(known.reasonFor({ ...PLACE, ...other }), undefined);
    }
  });

  it("follows its file through renames, and passes to no other file when that is deleted", async () => {
    const code = "class Cart {\n  add() {\n    save(a, b);\n  }\n}\n";
    const repo = makeRepo({ "a.ts": code, "twin.ts": code, [INTENTIONAL_PATH]: `entries:\n${ITEM}` });
    async function marked(): Promise<string[]> {
      const known = await KnownIntentional.load(repo.root);
      return ["b.ts", "c.ts", "d.ts", "twin.ts"].filter((path) => known.reasonFor({ ...PLACE, path }));
    }
    repo.git("mv", "a.ts", "b.ts");
    assert.deepEqual(await marked(), ["b.ts"]);
    repo.commit("Rename");
    repo.git("mv", "b.ts", "c.ts");
    repo.commit("Rename again");
    renameSync(repo.path("c.ts"), repo.path("d.ts"));
    assert.deepEqual(await marked(), ["d.ts"]);
    repo.git("clean", "-fq");
    repo.commit("Delete");
    assert.deepEqual(await marked(), []);
  });

  const old = '- {path: b.ts,   code: "x", reason: y, owner: me} # why\n';
  const layouts: Record<string, [string, string]> = {
    "a list with comments and unknown keys": [
      `# top\nentries:\n${old}other:   1\n`,
      `# top\nentries:\n${old}${ITEM}other:   1\n`,
    ],
    "an indented list without a last line end": [
      `entries:\n${indented(old).trimEnd()}`,
      `entries:\n${indented(old + ITEM)}`,
    ],
    "an empty list": ["entries: [] # none\nversion: 1\n", `entries: # none\n${indented(ITEM)}version: 1\n`],
    "an empty key": ["version: 1\nentries:\n", `version: 1\nentries:\n${indented(ITEM)}`],
    "no list": ["version: 1\n", `version: 1\nentries:\n${indented(ITEM)}`],
    CRLF: [`entries:\n${old}`.replaceAll("\n", "\r\n"), `entries:\n${old}${ITEM}`.replaceAll("\n", "\r\n")],
  };
  for (const [name, [before, after]] of Object.entries(layouts)) {
    it(`adds to ${name}, keeping every other byte`, () => assert.equal(withEntry(before, ENTRY), after));
  }

  it("adds to a list in flow style, keeping its comments", () => {
    const text = withEntry("# top\nentries: [{ path: b.ts, code: x, reason: y }]\n", ENTRY);
    assert.match(text, /^# top\n/);
    assert.deepEqual(parseEntries(text).entries, [{ path: "b.ts", symbol: "", code: "x", reason: "y" }, ENTRY]);
  });

  it("gives a known place its new reason", () => {
    const text = `entries:\n${ITEM}`;
    assert.equal(withEntry(text, ENTRY), text);
    assert.equal(withEntry(text, { ...ENTRY, reason: "New" }), text.replace("Fire and forget", '"New"'));
  });

  it("keeps any text as it is", () => {
    const unit = fc.constantFrom(..."a :#-|>'\"{[*&!\n\r\t\\é\x1b", "---", "<<<<<<< ", "null", "1");
    const text = fc.string({ unit, maxLength: 30 });
    const survives = fc.property(fc.record({ path: text, symbol: text, code: text, reason: text }), (entry) => {
      const file = withEntry(withEntry(withEntry("", ENTRY), entry), { ...ENTRY, path: "last.ts" });
      assert.deepEqual(parseEntries(file).entries, [ENTRY, { ...entry }, { ...ENTRY, path: "last.ts" }]);
    });
    fc.assert(survives, { seed: 1, numRuns: 200 });
  });

  it("names the line of a bad entry and loads the others", async () => {
    const known = await KnownIntentional.load(folderWith(`entries:\n- path: b.ts\n${ITEM}`).root);
    assert.match(known.problems.join(), /known-intentional\.yaml:2: code: /);
    assert.equal(known.reasonFor(PLACE), ENTRY.reason);
  });

  const broken: [string, string, RegExp][] = [
    ["bad-file", "version: 1\nentries: a: b\n", /yaml:2: /],
    ["merge-conflict", `entries:\n<<<<<<< HEAD\n${ITEM}`, /yaml:2: /],
    ["newer-format", "version: 2\n", /version 2/],
  ];
  for (const [code, text, message] of broken) {
    it(`reports ${code} and refuses to write`, async () => {
      const folder = folderWith(text);
      const known = await KnownIntentional.load(folder.root);
      assert.match(known.problems.join(), message);
      await assert.rejects(known.add(PLACE, "why"), userError(code, message));
      assert.equal(folder.read(INTENTIONAL_PATH), text);
    });
  }

  it("needs a reason", async () => {
    await assert.rejects((await KnownIntentional.load(makeFolder())).add(PLACE, " "), userError("missing-reason"));
  });
});
