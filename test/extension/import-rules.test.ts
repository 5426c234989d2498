import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { Repo, makeFolder } from "../support/repo";

/** Runs the project's rules over a tiny project, whose files each import what is listed. */
function check(imports: Record<string, string[]>): { exitCode: number | null; broken: string[] } {
  const sources = Object.entries(imports).map(([file, wanted]) => [
    file,
    wanted.map((name) => `import "${name}";`).join("\n"),
  ]);
  const project = new Repo(makeFolder()).write(Object.fromEntries(sources));
  symlinkSync(resolve("node_modules"), project.path("node_modules"), "junction");
  const args = [
    resolve("node_modules/dependency-cruiser/bin/dependency-cruise.mjs"),
    "--config",
    resolve(".dependency-cruiser.cjs"),
  ];
  const folders = [...new Set(Object.keys(imports).map((file) => file.split("/")[0]!))];
  const { status, stdout } = spawnSync(process.execPath, [...args, ...folders], {
    cwd: project.root,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1" },
  });
  return { exitCode: status, broken: [...new Set(stdout.match(/(?<=error )[a-z-]+(?=:)/g))].sort() };
}

describe("the import rules", () => {
  it("pass imports that point inward", () => {
    const result = check({
      "src/extension/a.ts": ["vscode", "../protocol/b"],
      "src/protocol/b.ts": ["../platform/e"],
      "src/server/a.ts": ["../actions/c"],
      "src/actions/c.ts": ["../echo"],
      "src/echo/index.ts": ["./rank/d"],
      "src/echo/rank/d.ts": ["../syntax/native", "../../platform/e"],
      "src/echo/syntax/native.ts": ["@ast-grep/napi"],
      "src/platform/e.ts": [],
    });
    assert.deepEqual(result, { exitCode: 0, broken: [] });
  });

  it("fail, each by its name, on imports that do not", () => {
    const { exitCode, broken } = check({
      "src/platform/up.ts": ["../echo/parser"],
      "src/echo/parser.ts": ["@ast-grep/napi"],
      "src/echo/up.ts": ["../actions/up", "vscode", "./missing"],
      "src/actions/up.ts": ["../cli/a"],
      "src/actions/indirect.ts": ["../echo/parser"],
      "src/cli/a.ts": ["./b"],
      "src/cli/b.ts": ["./a"],
      "src/server/sideways.ts": ["../cli/a"],
      "src/echo/flow/early.ts": ["../rank/late", "node:fs"],
      "src/echo/rank/late.ts": [],
      "src/echo/stray/a.ts": ["../rank/late"],
      "webview/page.ts": ["../src/cli/a", "../src/echo/rank/late"],
    });
    assert.notEqual(exitCode, 0);
    assert.deepEqual(broken, [
      "actions-know-no-front-end",
      "domain-imports-only-platform",
      "every-folder-of-the-engine-is-a-stage",
      "front-ends-stay-apart",
      "no-cycles",
      "no-unresolved",
      "one-way-to-load-the-parser",
      "only-the-extension-imports-vscode",
      "outsiders-import-the-engine-by-its-index",
      "pages-import-only-the-engine-model",
      "platform-imports-nothing",
      "stages-import-one-way",
      "the-core-does-no-io",
      "the-engine-knows-none-of-its-users",
      "webviews-use-messages",
    ]);
  });
});
