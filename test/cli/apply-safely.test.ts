import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { changedPackers, makePacking, packer } from "../support/packing";
import { hasEnded, nodeCommand, quoteForShell, Sleeper } from "../support/processes";
import type { Repo } from "../support/repo";
import { builtCli, echo, echoJson } from "./run-cli";

const TSC = [process.execPath, require.resolve("typescript/lib/tsc.js")].map(quoteForShell).join(" ");
const ALL = ["--apply", "bug", "--yes"];
const TWICE = /`next\(\)` would run once more/;

describe("an unsafe edit", () => {
  it("is left in bulk with its reason, and made with --unsafe", () => {
    const repo = makePacking();
    const { status, stdout } = echo(repo.root, ...ALL, "--report");
    assert.equal(status, 0);
    assert.match(stdout, /Left 1 unsafe edit:\n {2}sheets\.ts:2: `next\(\)` would run once more.*\nAdd --unsafe/);
    assert.deepEqual(changedPackers(repo), ["boxes.ts", "crates.ts", "blocks.ts"]);
    const report = repo.git("ls-files", "--others", "*.md").trim();
    assert.match(repo.read(report), /\*\*This edit is unsafe:\*\* `next\(\)`/);

    assert.match(echo(repo.root, ...ALL, "--unsafe").stdout, /Unsafe edit on line 2: `next\(\)`/);
    assert.equal(repo.read("sheets.ts"), packer("sheets", { isCall: true, isFixed: true }));
  });

  it("is marked in SARIF, and made where it is named", () => {
    const repo = makePacking();
    const { results } = JSON.parse(echo(repo.root, "--sarif", "sheets.ts").stdout).runs[0];
    const [{ fixes, partialFingerprints }] = results;
    assert.equal(fixes[0].properties.safety, "unsafe");
    assert.match(fixes[0].description.text, TWICE);
    assert.match(echo(repo.root, "--apply", partialFingerprints["echofix/v1"], "--yes").stdout, TWICE);
    assert.deepEqual(changedPackers(repo), ["sheets.ts"]);
  });
});

describe("echofix echo --verify", () => {
  it("takes back the edit that tsc refuses, and then formats the files that stay changed", () => {
    const repo = makePacking();
    const formatter = nodeCommand(
      'for (const f of process.argv.slice(2)) require("fs").appendFileSync(f, "// tidy\\n")',
    );
    const { status, apply, findings } = echoJson(repo.root, ...ALL, "--verify", TSC, "--formatter", formatter);
    assert.deepEqual([status, apply?.verify, apply?.formatted], [0, { runs: 3, failedBefore: false }, true]);
    assert.match(apply?.skipped.find(({ takenBack }) => takenBack)?.reason ?? "", /^error TS2365/);
    assert.deepEqual(changedPackers(repo), ["boxes.ts", "crates.ts"]);
    assert.equal(repo.read("boxes.ts"), `${packer("boxes", { isFixed: true })}// tidy\n`);
    const open = findings.filter((finding) => finding.status === "Open").map(({ path }) => path);
    assert.deepEqual(open.sort(), ["blocks.ts", "sheets.ts"]);
  });

  it("does not run a command of the configuration on --yes", () => {
    const verify = nodeCommand('require("fs").writeFileSync("ran", "")');
    const repo = makePacking({ ".echofix/config.yaml": JSON.stringify({ apply: { verify } }) });
    const { status, error } = echoJson(repo.root, ...ALL);
    assert.deepEqual([status, error?.code, changedPackers(repo)], [2, "confirmation-required", []]);
    assert.equal(echoJson(repo.root, ...ALL, "--no-verify").apply?.files.length, 3);
    assert.equal(existsSync(repo.path("ran")), false);
  });

  it("ends the check on Ctrl+C, and puts every file back", async function () {
    if (process.platform === "win32") this.skip();
    const [repo, sleeper] = [makePacking(), new Sleeper()];
    const verify = `git diff --quiet boxes.ts || ${sleeper.command}`;
    const child = spawn(process.execPath, [builtCli(), "echo", ...ALL, "--verify", verify], { cwd: repo.root });
    let stderr = "";
    child.stdout.resume();
    child.stderr.on("data", (chunk) => (stderr += String(chunk)));
    const id = await sleeper.started();
    child.kill("SIGINT");
    assert.deepEqual(await once(child, "close"), [null, "SIGINT"]);
    assert.match(stderr, /was interrupted\. The edits were taken back, so every file is as it was\./);
    assert.deepEqual([changedPackers(repo), hasEnded(id)], [[], true]);
  });
});

describe("echofix echo --interactive", () => {
  const answering = (repo: Repo, input: string, ...args: string[]) =>
    spawnSync(process.execPath, [builtCli(), "echo", "--interactive", ...args], {
      cwd: repo.root,
      input,
      encoding: "utf8",
    });
  const offeredIn = (stdout: string) => stdout.match(/^\w+\.ts(?=:\d)/gm) ?? [];

  it("takes yes, no, intentional and quit, and explains any other answer", () => {
    const repo = makePacking();
    const { stdout } = answering(repo, "what\ny\nn\ni\nWhole ones only\nq\n");
    const [first, , third] = offeredIn(stdout);
    assert.match(stdout, /^q {2}stop asking/m);
    assert.deepEqual(changedPackers(repo), [first]);
    assert.match(repo.read(".echofix/known-intentional.yaml"), new RegExp(`path: ${third}[^]*Whole ones only`));
  });

  it("takes the safe edits of a whole group, and still asks about the unsafe one", () => {
    const repo = makePacking();
    const { stdout } = answering(repo, "g\nn\n");
    assert.equal(offeredIn(stdout).length, 2);
    assert.match(stdout, TWICE);
    assert.deepEqual(changedPackers(repo), ["boxes.ts", "crates.ts", "blocks.ts"]);
  });

  it("says so where nobody answers", () => {
    const { status, stderr } = answering(makePacking(), "");
    assert.deepEqual([status, /no terminal to ask on/.test(stderr)], [2, true]);
  });
});
