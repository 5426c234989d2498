import assert from "node:assert/strict";
import * as z from "zod/mini";
import schema from "../../schemas/config.schema.json";
import { ConfigFile, loadConfig } from "../../src/platform/config";
import { makeFolder, Repo } from "../support/repo";
import { userError } from "../support/user-error";

const load = (text: string | Buffer) => loadConfig(new Repo(makeFolder()).write({ ".echofix/config.yaml": text }).root);

describe("the team's configuration", () => {
  it("excludes as .gitignore would", async () => {
    const { excludes } = await load('exclude: ["*.gen.ts", legacy/, /build, "src/**/old-*"]');
    const excluded = ["a.gen.ts", "src/.x/a.gen.ts", "legacy/a.ts", "src/legacy/a.ts", "build/a.ts", "src/x/old-a.ts"];
    assert.deepEqual([...excluded, "src/build/a.ts", "legacy.ts", "old-a.ts"].filter(excludes), excluded);
  });

  it("takes the brackets in a folder's name as they are", async () => {
    const { excludes } = await load('exclude: ["app/(auth)", "pages/[id]", "*.+(gen|out).ts", "lib/(old|new)"]');
    const excluded = ["app/(auth)/a.ts", "pages/[id]/a.ts", "a.out.ts", "lib/old/a.ts"];
    assert.deepEqual([...excluded, "app/auth/a.ts"].filter(excludes), excluded);
  });

  it("reads a file saved as UTF-16 with CRLF", async () => {
    const config = await load(Buffer.from("\uFEFFversion: 1\r\nplatforms:\r\n  - linux\r\n", "utf16le"));
    assert.deepEqual(config.platforms, ["linux"]);
  });

  it("has defaults for a missing file, an empty one and empty keys", async () => {
    for (const config of [
      await loadConfig(makeFolder()),
      await load("# later\n"),
      await load("exclude:\nplatforms:\n"),
    ]) {
      assert.deepEqual([config.platforms, config.excludes("a.ts")], [[], false]);
    }
  });

  const faults: [string, string, string, RegExp][] = [
    ["a misspelt key", "version: 1\nexcludes: [a]\n", "bad-file", /config\.yaml:2: .*"excludes"/],
    ["a wrong type", "exclude:\n  - a\n  - 5\n", "bad-file", /:3: exclude\.1: .*expected string/],
    ["broken YAML", "version: 1\nexclude: a: b\n", "bad-file", /:2: /],
    ["an unquoted glob", "exclude:\n  - *.js\n", "bad-file", /:2: .*in quotes/],
    ["a negated glob", 'exclude:\n  - "!src"\n', "bad-file", /:2: .*"!"/],
    ["endless nesting", `exclude:\n${"  - ".repeat(16_000)}a: b\n    c: d\n  e\n`, "bad-file", /nested too deeply/],
    ["a merge conflict", "version: 1\n<<<<<<< HEAD\n", "merge-conflict", /:2: /],
    ["a newer version", "version: 2\nnew: true\n", "newer-format", /version 2/],
  ];
  for (const [name, text, code, message] of faults) {
    it(`explains ${name}`, () => assert.rejects(load(text), userError(code, message)));
  }

  it("is described by the published JSON schema", () => {
    assert.deepEqual(schema, z.toJSONSchema(ConfigFile, { target: "draft-7" }));
  });
});
