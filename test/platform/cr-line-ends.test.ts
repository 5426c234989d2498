import assert from "node:assert/strict";
import { withGuidance } from "../../src/actions/init/guidance";
import { withEntry as withServer } from "../../src/actions/init/json-entry";
import { parseEntries, withEntry } from "../../src/echo/intentional/format";
import { withEntry as withKnowledge } from "../../src/journal/knowledge/drafts";
import { withPointer } from "../../src/ledger/pointer";
import { loadConfig } from "../../src/platform/config";
import { makeFolder, Repo } from "../support/repo";
import { userError } from "../support/user-error";

const withCrs = (text: string): string => text.replaceAll("\n", "\r");
const ENTRY = { path: "a.js", symbol: "f", code: "g()", reason: "Wanted" };
const INTENTIONAL = withEntry("", ENTRY);

describe("a file whose lines end in a CR alone", () => {
  it("gives its intentional places", () => {
    assert.deepEqual(parseEntries(withCrs(INTENTIONAL)), { entries: [ENTRY], problems: [] });
  });

  it("gives its settings, and the line of a wrong one", async () => {
    const configOf = (text: string) =>
      loadConfig(new Repo(makeFolder()).write({ ".echofix/config.yaml": withCrs(text) }).root);
    assert.deepEqual((await configOf("# Ours\nplatforms:\n  - linux\n")).platforms, ["linux"]);
    await assert.rejects(configOf("# Ours\nversion: 1\nplatforms: 3\n"), userError("bad-file", /yaml:3:/));
  });

  const WRITERS: [string, string, (text: string) => string][] = [
    ["a new place", `${INTENTIONAL}# The end\n`, (text) => withEntry(text, { ...ENTRY, path: "b.js" })],
    ["a first place", "# Ours\nentries: [] # None\nother: 1\n", (text) => withEntry(text, ENTRY)],
    ["a new reason", INTENTIONAL, (text) => withEntry(text, { ...ENTRY, reason: "Other" })],
    ["the ledger's pointer", "# Agents\n", (text) => withPointer(text, "UNFORGET.md")],
    ["the agents' guidance", "# Agents\n\n", withGuidance],
    [
      "an MCP server",
      '{\n  "servers": {\n    "a": {}\n  }\n}\n',
      (text) => withServer("f", text, ["servers", "b"], {}),
    ],
    ["a knowledge-base entry", "# Known\n", (text) => withKnowledge(text, "## One\n\nText", "kb.md")],
  ];
  for (const [what, text, write] of WRITERS)
    it(`keeps them when it gets ${what}`, () => assert.equal(write(withCrs(text)), withCrs(write(text))));
});
