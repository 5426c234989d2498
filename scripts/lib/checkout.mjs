// Brings a checkout from freshly cloned to built.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { ROOT, npmCommand, run } from "./programs.mjs";

const packagesIn = (lockFile) => JSON.parse(readFileSync(path.join(ROOT, lockFile), "utf8")).packages;

export const lockedPackages = () => packagesIn("package-lock.json");

function installMatchesLock() {
  // npm's own record of what it installed.
  const record = "node_modules/.package-lock.json";
  if (!existsSync(path.join(ROOT, record))) return false;
  const installed = packagesIn(record);
  return Object.entries(lockedPackages()).every(
    ([place, { version, optional }]) => !place || (installed[place] ? installed[place].version === version : optional),
  );
}

export function installDependencies() {
  // An npm that runs this script hands down its own options, and may be printing JSON.
  const here = ["--prefix", ROOT, "--global=false", "--location=project", "--dry-run=false"];
  run(...npmCommand(["ci", "--include=dev", "--no-audit", "--no-fund", ...here]), { stdio: ["ignore", 2, 2] });
}

export function build() {
  if (!installMatchesLock()) installDependencies();
  run(process.execPath, ["esbuild.mjs"]);
}
