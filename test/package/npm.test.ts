import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { npmCommand, ROOT } from "../../scripts/lib/programs.mjs";
import { runCommand } from "../../src/platform/process";
import { quoteForShell } from "../support/processes";
import { IS_WINDOWS } from "../../src/platform/process-tree";
import { builtCli } from "../cli/run-cli";
import { makeFolder, makeRepo, Repo } from "../support/repo";
import { makeShop } from "../support/shop";
import { itWorksInstalled } from "./installed";

function npm(cwd: string, ...args: string[]): void {
  const quiet = ["--prefer-offline", "--no-audit", "--loglevel=error"];
  execFileSync(...(npmCommand([...args, ...quiet]) as [string, string[]]), { cwd, stdio: "pipe" });
}

/** Through the launcher that npm made, as a user types it. */
async function assertEchoes(launcher: string): Promise<void> {
  const { exitCode, output } = await runCommand(`${quoteForShell(launcher)} echo`, { cwd: makeShop().root });
  assert.equal(exitCode, 0, output);
  assert.match(output, /order\.js:2/);
}

/** A repository of the sources as they are now, committed or not. */
function snapshot(): Repo {
  const repo = makeRepo();
  for (const name of readdirSync(ROOT).filter((each) => !/^(\.git|\.vscode-test|node_modules|dist|test)$/.test(each))) {
    cpSync(join(ROOT, name), repo.path(name), { recursive: true });
  }
  repo.commit("Snapshot");
  return repo;
}

describe("the command's package", function () {
  this.timeout(900_000);

  describe("from `npm pack`, installed as a dependency", () => {
    let project: Repo;

    before(() => {
      builtCli();
      const folder = makeFolder();
      npm(ROOT, "pack", "--ignore-scripts", "--pack-destination", folder);
      project = new Repo(makeFolder()).write({ "package.json": "{}" });
      // Without scripts, as pnpm and careful users install.
      npm(project.root, "install", "--ignore-scripts", join(folder, readdirSync(folder)[0]!));
    });

    it("has nothing of the extension or the sources", () => {
      const list = (folder: string) => readdirSync(project.path(`node_modules/echofix/${folder}`)).sort();
      assert.deepEqual(list(""), ["LICENSE", "README.md", "dist", "docs", "package.json", "schemas"]);
      assert.deepEqual(
        list("dist").filter((name) => /extension|webview/.test(name)),
        [],
      );
    });

    it("runs as `echofix`", () => assertEchoes(project.path("node_modules/.bin/echofix")));

    itWorksInstalled(() => project.path("node_modules/echofix/dist/cli.js"));
  });

  it("builds itself from a git URL, installed globally, and runs as `echofix`", async () => {
    const prefix = makeFolder();
    npm(prefix, "install", "--global", "--prefix", prefix, `git+${pathToFileURL(snapshot().root).href}`);
    await assertEchoes(join(prefix, IS_WINDOWS ? "" : "bin", "echofix"));
  });
});
