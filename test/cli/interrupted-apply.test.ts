import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { makeFolder, Repo } from "../support/repo";
import { makeShop, parser, RADIX } from "../support/shop";
import { builtCli } from "./run-cli";

/** The signal comes just before the first file gets its new text. */
const PRELOAD = `const files = require("node:fs/promises"), { rename } = files;
files.rename = (...args) => (process.kill(process.pid, "SIGINT"), rename(...args));`;

describe("Ctrl+C during --apply", () => {
  it("finishes one file, names the rest, and leaves no lock", function () {
    if (process.platform === "win32") this.skip();
    const repo = makeShop();
    const preload = new Repo(makeFolder()).write({ "preload.cjs": PRELOAD }).path("preload.cjs");
    const args = ["--require", preload, builtCli(), "echo", "--apply", "bug", "--yes", "--json"];
    const { signal, stdout } = spawnSync(process.execPath, args, { cwd: repo.root, encoding: "utf8" });
    const { code, message } = (JSON.parse(stdout) as { error: Record<string, string> }).error;
    assert.deepEqual([signal, code], ["SIGINT", "interrupted"]);
    assert.equal(message, "Stopped after fixing 1 place in 1 file: src/order.js. Not written: src/refund.js.");
    assert.equal(repo.read("src/order.js"), parser("orderTotal", RADIX));
    assert.equal(repo.read("src/refund.js"), parser("refundTotal"));
    assert.equal(existsSync(repo.path("src/.echofix-lock")), false);
  });
});
