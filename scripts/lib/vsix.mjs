// Packs the built extension for one platform, with only that platform's native binaries.
import fs from "node:fs";
import path from "node:path";
import { withoutRelativeLinks } from "./extension-page.mjs";
import { TARGETS, copyParsers } from "./parsers.mjs";
import { ROOT, SetupError, scratchFolder, toolSucceeds } from "./programs.mjs";

export const THIS_TARGET = `${process.platform}-${process.arch}`;

export function checkTarget(target) {
  if (TARGETS.includes(target)) return;
  throw new SetupError(`There are no parsers for "${target}". The platforms are ${TARGETS.join(", ")}.`);
}

/** A folder with exactly what the package is to hold. */
async function stage(target) {
  // Imported late: on a fresh clone it is installed only now.
  const { listFiles, PackageManager } = await import("@vscode/vsce");
  const folder = scratchFolder();
  for (const file of await listFiles({ cwd: ROOT, packageManager: PackageManager.None })) {
    fs.cpSync(path.join(ROOT, file), path.join(folder, file));
  }
  // Beside the bundles, where vsce takes them as plain files and does not ask npm about them.
  copyParsers(target, path.join(folder, "dist", "node_modules"));
  fs.writeFileSync(path.join(folder, ".vscodeignore"), "");

  const read = (file) => fs.readFileSync(path.join(folder, file), "utf8");
  if (!JSON.parse(read("package.json")).repository) {
    fs.writeFileSync(path.join(folder, "README.md"), withoutRelativeLinks(read("README.md")));
  }
  return folder;
}

/** vsce's search for secrets is the slowest step, and only a package that is given away needs it. */
export async function packVsix(target, destination, { seeksSecrets = true } = {}) {
  checkTarget(target);
  const args = [
    ...["package", "--target", target, "--out", destination, "--no-dependencies", "--allow-missing-repository"],
    ...(seeksSecrets ? [] : ["--allow-package-all-secrets", "--allow-package-env-file"]),
  ];
  const options = { cwd: await stage(target), stdio: ["ignore", "ignore", "inherit"] };
  if (!toolSucceeds("@vscode/vsce/vsce", args, options)) throw new SetupError("Packaging failed, as shown above.");
  return destination;
}

/** A package for one run, so that runs do not overwrite each other's. */
export const packTemporaryVsix = (target = THIS_TARGET) =>
  packVsix(target, path.join(scratchFolder(), "echofix.vsix"), { seeksSecrets: false });
