import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parse, type ParseError } from "jsonc-parser";
import { CLIENTS } from "../../src/actions/init/clients";
import { withEntry } from "../../src/actions/init/json-entry";
import { makeRepo } from "../support/repo";
import { echofix } from "./run-cli";

function isSubsequence(part: string, whole: string): boolean {
  let at = 0;
  return part.split("").every((character) => (at = whole.indexOf(character, at) + 1) > 0);
}

describe("echofix init", () => {
  for (const before of [
    "",
    "// Nothing yet",
    "{}",
    '{"a":1}',
    '{"servers":{"b":{"command":"b"}}}',
    '{\r\n\t"servers": {\r\n\t\t"b": {} // one, two\r\n\t},\r\n}\r\n',
    '{\n  "servers": { /* none, yet */ },\n  "a": [1, 2,], // last\n}',
    '{\n    "servers": {\n        "b": {},\n        // "echofix": {}\n    }\n}\n',
  ]) {
    it(`only inserts into ${JSON.stringify(before)}, and only once`, () => {
      const add = (text: string) => withEntry("x.json", text, ["servers", "echofix"], { args: ["mcp"] });
      const after = add(before);
      const errors: ParseError[] = [];
      const old = parse(before) ?? {};
      const wanted = { ...old, servers: { ...old.servers, echofix: { args: ["mcp"] } } };
      assert.deepEqual([parse(after, errors, { allowTrailingComma: true }), errors], [wanted, []]);
      assert.ok(isSubsequence(before, after));
      assert.equal(/(?<!\r)\n/.test(after) && after.includes("\r"), false);
      assert.equal(add(after), after);
    });
  }

  it("previews, writes after a yes in each file's encoding, and adds nothing twice", () => {
    const guidance = Buffer.from("\ufeff# Café\r\nBe brief.", "utf16le");
    const repo = makeRepo({ "AGENTS.md": guidance, ".cursor/rules/a.md": "" });
    assert.match(echofix(repo.root, ["init", "--dry-run"]).stdout, /\.mcp\.json \(new\)[^]*Would change 3 files/);
    assert.equal(echofix(repo.root, ["init"]).status, 2);
    assert.equal(repo.git("status", "--porcelain"), "");
    assert.equal(echofix(repo.root, ["init", "--yes"]).status, 0);
    assert.deepEqual(JSON.parse(repo.read(".mcp.json")), {
      mcpServers: { echofix: { command: "echofix", args: ["mcp"] } },
    });
    assert.ok(
      readFileSync(repo.path("AGENTS.md"), "utf16le").startsWith("\ufeff# Café\r\nBe brief.\r\n\r\n## Echofix\r\n"),
    );
    repo.commit("Set up");
    assert.equal(JSON.parse(echofix(repo.root, ["init", "--yes", "--json"]).stdout).written, false);
    assert.equal(repo.git("status", "--porcelain"), "");
  });

  it("starts the server through cmd on Windows, for the clients that cannot start a .cmd file", () => {
    assert.deepEqual(CLIENTS.claude.entry("win32"), { command: "cmd", args: ["/c", "echofix", "mcp"] });
    assert.deepEqual(CLIENTS.vscode.entry("win32"), CLIENTS.vscode.entry("linux"));
  });

  it("refuses JSON that is nested beyond reason", () =>
    assert.throws(() => withEntry("x.json", "[".repeat(100_000), ["a", "b"], {}), /x\.json:1: .*too deeply/));

  it("changes no file if one is broken", () => {
    const repo = makeRepo({ ".gemini/settings.json": '{\n  "a": 1\n  "b": 2\n}' });
    const { status, stderr } = echofix(repo.root, ["init", "--yes"]);
    assert.deepEqual([status, repo.git("status", "--porcelain")], [2, ""]);
    assert.match(stderr, /settings\.json:3: this is not valid JSON/);
  });
});
