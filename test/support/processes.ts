import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "./eventually";
import { makeFolder } from "./repo";

/** Outlasts any test, but not for ever should one fail. */
export const HANG = "setTimeout(() => {}, 600_000);";

function scriptFile(source: string): string {
  const file = join(makeFolder(), "script.cjs");
  writeFileSync(file, source);
  return file;
}

/** One word for the shell that `runCommand` uses. */
export const quoteForShell = (word: string): string =>
  process.platform === "win32" ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", "'\\''")}'`;

const runningFile = (file: string): string => `${quoteForShell(process.execPath)} ${quoteForShell(file)}`;

/** A shell command that runs this JavaScript. */
export const nodeCommand = (source: string): string => runningFile(scriptFile(source));

/** A program that says who it is, and then hangs and ignores SIGTERM. */
export class Sleeper {
  readonly idFile = join(makeFolder(), "id");
  readonly script = scriptFile(
    `process.on("SIGTERM", () => {}); require("fs").writeFileSync(${JSON.stringify(this.idFile)}, String(process.pid)); ${HANG}`,
  );
  readonly command = runningFile(this.script);

  /** Gives its process id. */
  started(): Promise<number> {
    return eventually(() => {
      const id = Number(readFileSync(this.idFile, "utf8"));
      assert.ok(id > 0);
      return id;
    });
  }
}

/** A zombie has ended too: a container may have nothing that collects it. */
export function hasEnded(id: number): boolean {
  try {
    process.kill(id, 0);
  } catch {
    return true;
  }
  return /^\s*Z/.test(String(spawnSync("ps", ["-o", "stat=", "-p", String(id)]).stdout));
}
