import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { SkippedFix } from "../../src/actions/echo/fix-model";
import type { EchoResult, Explanation } from "../../src/echo/model";

const PROJECT = join(__dirname, "../..");
let isBuilt = false;

const changedAt = (path: string): number => statSync(join(PROJECT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** `npm test` builds first; a test file that is run by itself may find the bundles out of date. */
function buildWhatIsStale(): void {
  const sources = readdirSync(join(PROJECT, "src"), { recursive: true, encoding: "utf8" }).map((file) => `src/${file}`);
  const newest = Math.max(...[...sources, "esbuild.mjs", "package.json"].map(changedAt));
  const stale = ["cli", "server", "mcp"].filter((name) => changedAt(`dist/${name}.js`) < newest);
  if (stale.length > 0) execFileSync(process.execPath, ["esbuild.mjs", ...stale], { cwd: PROJECT });
}

/** The path of the command, as today's source builds it. */
export function builtCli(): string {
  if (!isBuilt) buildWhatIsStale();
  isBuilt = true;
  return join(PROJECT, "dist/cli.js");
}

export function echofix(cwd: string, args: string[], env = process.env) {
  const run = spawnSync(process.execPath, [builtCli(), ...args], { cwd, env, encoding: "utf8", maxBuffer: 1 << 26 });
  assert.doesNotMatch(run.stderr, /^\s+at .*:\d+/m, "A stack trace must never be shown");
  return { status: run.status, stdout: run.stdout, stderr: run.stderr };
}

export const echo = (cwd: string, ...args: string[]) => echofix(cwd, ["echo", ...args]);

interface JsonOutput extends EchoResult {
  schemaVersion: number;
  error?: { code: string; message: string; nextStep: string };
  apply?: {
    written: boolean;
    files: { path: string; hasOwnChanges: boolean }[];
    skipped: SkippedFix[];
    verify?: object;
    formatted?: boolean;
  };
  report?: string;
  explanation?: Explanation;
}

export function echoJson(cwd: string, ...args: string[]): JsonOutput & { status: number | null } {
  const { status, stdout } = echo(cwd, "--json", ...args);
  return { ...JSON.parse(stdout), status };
}
