// Starts programs for the other scripts. Uses only Node itself: it runs before `npm ci`.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = path.resolve(fileURLToPath(import.meta.url), "../../..");

/** A problem that the developer can mend. It is printed without a stack. */
export class SetupError extends Error {}

/** Runs a program in the checkout, on this terminal, and says whether it succeeded. */
export function succeeds(program, args, options = {}) {
  return spawnSync(program, args, { cwd: ROOT, stdio: "inherit", ...options }).status === 0;
}

export function run(program, args, options) {
  if (succeeds(program, args, options)) return;
  throw new SetupError(`This failed: ${path.basename(program)} ${args.join(" ")}\nMend what it reports and try again.`);
}

/** On Windows `npm` is a batch file, which needs a shell; its script does not. */
export function npmCommand(args, node = process.execPath) {
  const besideNode = path.join(path.dirname(process.execPath), "node_modules", "npm", "bin", "npm-cli.js");
  const script = [process.env.npm_execpath, besideNode].find(
    (file) => file?.endsWith("npm-cli.js") && existsSync(file),
  );
  return script ? [node, [script, ...args]] : ["npm", args];
}

export function findOnPath(...names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}

/** Runs a script's body, which may return an exit code. */
export async function main(body) {
  try {
    process.exitCode = (await body()) ?? 0;
  } catch (error) {
    console.error(error instanceof SetupError ? error.message : error);
    process.exitCode = 2;
  }
}

const scratchFolders = [];
process.once("exit", () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

/** An empty folder that is removed when this process ends. */
export function scratchFolder(parent = os.tmpdir()) {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(path.join(parent, "echofix-"));
  scratchFolders.push(folder);
  return folder;
}

/** Runs a tool from node_modules with this Node, and says whether it succeeded. */
export function toolSucceeds(script, args, options) {
  return succeeds(process.execPath, [path.join(ROOT, "node_modules", script), ...args], options);
}
