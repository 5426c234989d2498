import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { BoundedOutput } from "../../src/platform/bounded-output";
import { describeEnd, runCommand } from "../../src/platform/process";
import { eventually } from "../support/eventually";
import { hasEnded, HANG, nodeCommand, Sleeper } from "../support/processes";
import { makeFolder } from "../support/repo";
import { userError } from "../support/user-error";

const onPosix = process.platform === "win32" ? it.skip : it;

describe("running a command", () => {
  const cwd = makeFolder();

  it("gives the exit code and both streams, without colours", async () => {
    const script = `console.log("\\x1b[31mout\\x1b[0m"); console.error(process.env.SAID); process.exitCode = 3;`;
    const run = await runCommand(nodeCommand(script), { cwd, env: { SAID: "err" } });
    assert.equal(describeEnd(run), "exited with 3");
    assert.deepEqual(run.output.split("\n").sort(), ["", "err", "out"]);
  });

  it("passes input, also to a command that does not read it", async () => {
    const echoed = await runCommand(nodeCommand("process.stdin.pipe(process.stdout)"), { cwd, input: "é" });
    assert.equal(echoed.output, "é");
    assert.equal((await runCommand("exit 0", { cwd, input: "x".repeat(1 << 22) })).exitCode, 0);
  });

  it("keeps the start and the end of 100 MB", async () => {
    const script = `const megabyte = ("x".repeat(99) + "\\n").repeat(10000);
      console.log("first"); for (let i = 0; i < 100; i++) process.stdout.write(megabyte); console.log("last");`;
    const { output, omittedBytes } = await runCommand(nodeCommand(script), { cwd });
    assert.ok(output.length < 66_000 && omittedBytes > 99_900_000);
    assert.match(output, /^first\n[x\n]+… [\d,]+ bytes left out …\n[x\n]+last\n$/);
  });

  it("loses nothing of output that fits, however it is cut into chunks", () => {
    const keepsAll = fc.property(fc.array(fc.constantFrom("a", "é", "😀", "\n"), { maxLength: 10 }), (characters) => {
      const output = new BoundedOutput(20);
      for (const byte of Buffer.from(characters.join(""))) output.add(Buffer.of(byte));
      assert.deepEqual(output.read(), { output: characters.join(""), omittedBytes: 0 });
    });
    fc.assert(keepsAll, { seed: 1 });
  });

  it("ends a command that hangs", async () => {
    assert.equal(describeEnd(await runCommand(nodeCommand(HANG), { cwd, timeoutMs: 50 })), "timed out");
  });

  it("does not take a very long timeout for none at all", async () => {
    assert.equal((await runCommand(nodeCommand(""), { cwd, timeoutMs: Infinity })).end, "exited");
  });

  onPosix("tells a signal from an exit", async () => {
    assert.equal(describeEnd(await runCommand("kill -9 $$", { cwd })), "was killed by SIGKILL");
  });

  it("on cancel ends a grandchild that ignores SIGTERM, in a process group of its own", async () => {
    const sleeper = new Sleeper();
    const parent = `require("child_process").spawn(process.execPath, [${JSON.stringify(sleeper.script)}], { detached: true }); ${HANG}`;
    const controller = new AbortController();
    const running = runCommand(nodeCommand(parent), { cwd, signal: controller.signal });
    const id = await sleeper.started();
    controller.abort();
    assert.equal((await running).end, "cancelled");
    await eventually(() => assert.ok(hasEnded(id)));
  });

  onPosix("ends what a finished command left in the background", async () => {
    const sleeper = new Sleeper();
    const run = await runCommand(`${sleeper.command} & until [ -s '${sleeper.idFile}' ]; do sleep 0.05; done`, { cwd });
    assert.equal(run.exitCode, 0);
    const id = await sleeper.started();
    await eventually(() => assert.ok(hasEnded(id)));
  });

  onPosix("ends the command when Echofix itself is killed", async () => {
    const sleeper = new Sleeper();
    const module = JSON.stringify(join(__dirname, "../../src/platform/process.ts"));
    const script = `require(${module}).runCommand(${JSON.stringify(sleeper.command)}, { cwd: "." })`;
    const echofix = spawn(process.execPath, ["--require", require.resolve("tsx/cjs"), "--eval", script]);
    const id = await sleeper.started();
    echofix.kill("SIGKILL");
    await eventually(() => assert.ok(hasEnded(id)));
  });

  it("starts nothing when already cancelled", async () => {
    const run = await runCommand("echo ran", { cwd, signal: AbortSignal.abort() });
    assert.deepEqual([run.end, run.output], ["cancelled", ""]);
  });

  it("refuses an empty command, a zero byte and a missing folder", async () => {
    await assert.rejects(runCommand(" ", { cwd }), userError("no-command"));
    await assert.rejects(runCommand("echo \0", { cwd }), userError("command-not-started"));
    await assert.rejects(runCommand("echo", { cwd: join(cwd, "gone") }), userError("command-not-started"));
  });
});
