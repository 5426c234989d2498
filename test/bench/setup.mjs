// What the benchmarks measure on: the built programs, parts of the source, and a checkout of angular/components.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import { ROOT, scratchFolder } from "../../scripts/lib/programs.mjs";

const COMMIT = "ef620d83d55275276d313be8ffc47fb5e282068e";
const SETTINGS = ["user.name=Bench", "user.email=bench@example.invalid", "commit.gpgSign=false"];

export const CLI = join(ROOT, "dist/cli.js");

export function git(cwd, ...args) {
  const settings = SETTINGS.flatMap((setting) => ["-c", setting]);
  return execFileSync("git", [...settings, ...args], { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}

/** A copy of the clone, at the commit that the figures are for. */
export async function checkOut(clone) {
  const tree = scratchFolder();
  git(tree, "clone", "--quiet", "--shared", "--no-checkout", clone, ".");
  git(tree, "checkout", "--quiet", "--detach", COMMIT);
  // Git and the server both distrust the stamp of a file that was only just written.
  await sleep(2500);
  git(tree, "status");
  return tree;
}

export const SELECTION_FIX = {
  path: "src/cdk-experimental/selection/row-selection.ts",
  edit: ["coerceNumberProperty(index)", "coerceNumberProperty(index, -1)"],
};

export async function withFix(tree, { path, edit }, measure) {
  const file = join(tree, path);
  const original = readFileSync(file, "utf8");
  if (!original.includes(edit[0])) throw new Error(`${path} has no ${edit[0]}`);
  writeFileSync(file, original.replace(...edit));
  try {
    return await measure();
  } finally {
    writeFileSync(file, original);
  }
}

/** Bundles a program that imports from src/, as the product is but not minified, and gives its file. */
export async function bundleOf(contents) {
  // Inside the checkout, so that it finds the parsers.
  const outfile = join(scratchFolder(join(ROOT, "node_modules", ".cache")), "modules.cjs");
  await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "node",
    mainFields: ["module", "main"],
    external: ["@ast-grep/*"],
    outfile,
  });
  return outfile;
}

/** The exports of these modules of src/, to be timed in this process. */
export async function loadModules(...modules) {
  const contents = modules.map((module) => `export * from "./src/${module}";`).join("");
  return createRequire(import.meta.url)(await bundleOf(contents));
}
