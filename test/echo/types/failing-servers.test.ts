import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openEcho } from "../../../src/actions/echo/open";
import { InstalledServers } from "../../../src/platform/type-servers/installed";
import { builtCli } from "../../cli/run-cli";
import { eventually } from "../../support/eventually";
import { hasEnded, Sleeper } from "../../support/processes";
import { makeFolder, makeRepo } from "../../support/repo";
import { echoOf } from "../../support/typed-echo";
import { DROPPED_PROMISE, verdictsOf } from "../../support/typed-projects";

const TSSERVER = "node_modules/typescript/lib/tsserver.js";
const SPEAKERS = { tsserver: TSSERVER, tsc: "node_modules/typescript/bin/tsc" };

/** A folder for PATH in which this script is the server. */
function installed(script: string, at = TSSERVER): string {
  const folder = makeFolder();
  mkdirSync(dirname(join(folder, at)), { recursive: true });
  writeFileSync(join(folder, at), script);
  return folder;
}

const sourceOf = ({ script }: Sleeper): string => readFileSync(script, "utf8");

describe("a language server that fails", () => {
  let unrefined: Record<string, string>;
  before(async () => void (unrefined = verdictsOf((await echoOf(DROPPED_PROMISE)).result())));

  async function noteWith(path: string, timeLimitMs?: number): Promise<string> {
    const result = (await echoOf(DROPPED_PROMISE, path, timeLimitMs)).result();
    assert.deepEqual(verdictsOf(result), unrefined);
    return result.notes.join("\n");
  }

  it("says how to install one that is missing", async () =>
    assert.match(await noteWith(makeFolder()), /^No language server for .* `npm install --global typescript`\.$/));

  for (const [name, at] of Object.entries(SPEAKERS)) {
    it(`says that ${name} died`, async () => {
      const note = await noteWith(installed("process.exit(3)", at));
      assert.equal(note, `Types: ${name} stopped (exit code 3), and answered for 0 of 3 places.`);
    });

    it(`gives up on a ${name} that talks nonsense`, async () => {
      const nonsense = `process.stdout.write("Hello\\r\\n\\r\\nContent-Length: 9\\r\\n\\r\\n{", () => process.exit(1));`;
      assert.match(await noteWith(installed(nonsense, at)), /stopped \(exit code 1\), and answered for 0 of 3/);
    });

    it(`gives up on a ${name} that hangs`, async () => {
      const note = await noteWith(installed("process.stdin.resume()", at), 50);
      assert.equal(note, `Types: ${name} was too slow, and answered for 0 of 3 places.`);
    });
  }

  it("keeps the answers that came before it died", async () => {
    const script = `let answers = 0;
      require("readline").createInterface(process.stdin).on("line", (line) => {
        const { seq, command, arguments: { file, line: at, offset } } = JSON.parse(line);
        if (command === "open") return;
        if (++answers > 2) process.exit(1);
        const name = /^\\w+/.exec(require("fs").readFileSync(file, "utf8").split("\\n")[at - 1].slice(offset - 1));
        const body = command === "definition" ? [{ file, start: { line: 1, offset: 1 } }] : { displayString: name + "(): void" };
        const text = JSON.stringify({ request_seq: seq, body });
        require("fs").writeSync(1, "Content-Length: " + Buffer.byteLength(text) + "\\r\\n\\r\\n" + text);
      });`;
    const { notes } = (await echoOf(DROPPED_PROMISE, installed(script))).result();
    assert.deepEqual(notes, [
      "Types: tsserver stopped (exit code 1), and answered for 1 of 3 places, which cleared 1.",
    ]);
  });

  it("is ended with a cancelled echo, though it ignores the request to end", async () => {
    const [sleeper, cancel] = [new Sleeper(), new AbortController()];
    const session = await openEcho({}, { cwd: makeRepo(DROPPED_PROMISE.files).write(DROPPED_PROMISE.fix).root });
    const servers = new InstalledServers({ mayRunRepositoryCode: false }, installed(sourceOf(sleeper)));
    const scanning = session.scan({ servers, signal: cancel.signal });
    const id = await sleeper.started();
    cancel.abort();
    await assert.rejects(scanning, { name: "AbortError" });
    await eventually(() => assert.ok(hasEnded(id)));
  });

  it("is ended when echofix is killed", async function () {
    if (process.platform === "win32") this.skip();
    const sleeper = new Sleeper();
    // It is sent its first request only once it is watched.
    const script = `process.stdin.once("data", () => { ${sourceOf(sleeper)} });`;
    const repo = makeRepo({ ...DROPPED_PROMISE.files, [TSSERVER]: script }).write(DROPPED_PROMISE.fix);
    const cli = spawn(process.execPath, [builtCli(), "echo", "--types"], { cwd: repo.root, stdio: "ignore" });
    const id = await sleeper.started();
    cli.kill("SIGKILL");
    await eventually(() => assert.ok(hasEnded(id)));
  });

  it("is not started from the repository without the user's word, even where PATH leads there", async () => {
    const mark = join(makeFolder(), "ran");
    const script = `require("fs").writeFileSync(${JSON.stringify(mark)}, "")`;
    const repo = makeRepo({ ...DROPPED_PROMISE.files, [TSSERVER]: script }).write(DROPPED_PROMISE.fix);
    const session = await openEcho({}, { cwd: repo.root });
    const { notes } = await session.scan({ servers: new InstalledServers({ mayRunRepositoryCode: false }, repo.root) });
    assert.match(notes.join(), /is in the repository, so only `echofix echo --types` starts it/);
    assert.ok(!existsSync(mark));
  });
});
