import assert from "node:assert/strict";
import { createHook } from "node:async_hooks";
import { once } from "node:events";
import { existsSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import fc from "fast-check";
import { updateTextFile } from "../../src/platform/text-file";
import { makeFolder, Repo } from "../support/repo";
import { outputOf, startWriter } from "./writer";

const KILLS = 200;
const LINES = 20_000;
const version = (number: number): string => `${number}\n`.repeat(LINES);

/** Says each number before it writes it. */
const COUNT_UP = `for (;;) await updateTextFile(args[0], (text) => {
  const next = parseInt(text) + 1;
  require("fs").writeSync(1, next + "\\n");
  return (next + "\\n").repeat(${LINES});
});`;

/** Holds the lock until a byte comes on standard input. */
const STALL = `await updateTextFile(args[0], () => {
  require("fs").writeSync(1, "holding\\n");
  require("fs").readSync(0, Buffer.alloc(1));
  return "stalled";
}).then(() => console.log("written"), (error) => console.log(error.code));`;

/** Waiting for a lock needs a timer, so this tells without a clock whether `work` waited. */
async function startsTimer(work: () => Promise<unknown>): Promise<boolean> {
  let timers = 0;
  const hook = createHook({ init: (_, type) => void (type === "Timeout" && timers++) }).enable();
  try {
    await work();
  } finally {
    hook.disable();
  }
  return timers > 0;
}

describe("a writer that is killed", () => {
  it(`leaves the old file or the new one, and the next write goes through at once, ${KILLS} times`, async function () {
    this.timeout(600_000);
    const folder = new Repo(makeFolder()).write({ "count.md": version(0) });
    const file = folder.path("count.md");
    const seen = { old: 0, new: 0, locked: 0 };

    for (const delayMs of fc.sample(fc.nat(12), { seed: 9, numRuns: KILLS, unbiased: true })) {
      const writer = startWriter(COUNT_UP, file);
      const output = outputOf(writer);
      await Promise.race([once(writer.stdout, "data"), output]);
      if (delayMs > 0) await pause(delayMs);
      assert.ok(writer.kill("SIGKILL"), "The writer ended by itself");
      const begun = Number((await output).split("\n").at(-1));

      const text = folder.read("count.md");
      assert.ok(text === version(begun) || text === version(begun - 1), `Neither ${begun} nor the one before`);
      seen[text === version(begun) ? "new" : "old"]++;
      if (existsSync(folder.path(".echofix-lock"))) seen.locked++;

      assert.equal(await startsTimer(() => updateTextFile(file, () => version(begun + 1))), false);
      assert.ok(folder.read("count.md") === version(begun + 1));
      assert.deepEqual(readdirSync(folder.root), ["count.md"]);
    }
    assert.ok(seen.old > 0 && seen.locked > 0, `No kill met a write: ${JSON.stringify(seen)}`);
  });
});

describe("writers in several processes", () => {
  it("lose no change", async () => {
    const folder = new Repo(makeFolder());
    const append = `for (let i = 0; i < 25; i++) await updateTextFile(args[0], (text = "") => text + args[1]);`;
    await Promise.all([..."abcd"].map((letter) => outputOf(startWriter(append, folder.path("log"), letter))));
    assert.equal([...folder.read("log")].sort().join(""), [..."abcd"].map((letter) => letter.repeat(25)).join(""));
    assert.deepEqual(readdirSync(folder.root), ["log"]);
  });

  it("pass one that has stalled, which then fails and overwrites nothing", async () => {
    const folder = new Repo(makeFolder()).write({ log: "old" });
    const stalled = startWriter(STALL, folder.path("log"));
    const output = outputOf(stalled);
    await once(stalled.stdout, "data");
    const lock = folder.path(".echofix-lock");
    for (const claim of readdirSync(lock)) utimesSync(join(lock, claim), new Date(2020, 0), new Date(2020, 0));

    await updateTextFile(folder.path("log"), () => "new");
    stalled.stdin.end("\n");
    assert.equal(await output, "holding\nfile-locked");
    assert.equal(folder.read("log"), "new");
    assert.deepEqual(readdirSync(folder.root), ["log"]);
  });
});
