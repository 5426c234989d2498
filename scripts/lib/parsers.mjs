// Gathers the native parsers of one platform, which need not be this one.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { lockedPackages } from "./checkout.mjs";
import { fetchPackage, unpackPackage } from "./npm-package.mjs";
import { ROOT, SetupError, scratchFolder } from "./programs.mjs";

/** By target: the folder of a grammar's prebuild, and the ending of ast-grep's own package. */
const BINARIES = {
  "linux-x64": { prebuild: "Linux-X64", napi: "linux-x64-gnu" },
  "linux-arm64": { prebuild: "Linux-ARM64", napi: "linux-arm64-gnu" },
  "darwin-x64": { prebuild: "macOS-X64", napi: "darwin-x64" },
  "darwin-arm64": { prebuild: "macOS-ARM64", napi: "darwin-arm64" },
  "win32-x64": { prebuild: "Windows-X64", napi: "win32-x64-msvc" },
};

export const TARGETS = Object.keys(BINARIES);

const installed = (name) => path.join(ROOT, "node_modules", name);

/** npm installs ast-grep's binary for this platform only. */
export function fetchLockedPackage(name, { version, integrity }) {
  const archive = fetchPackage(`${name}@${version}`, scratchFolder());
  const found = `sha512-${createHash("sha512").update(fs.readFileSync(archive)).digest("base64")}`;
  if (found === integrity) return unpackPackage(archive);
  throw new SetupError(
    `${name}@${version} is not what package-lock.json records.\nRun \`npm cache verify\`, and check which registry npm uses.`,
  );
}

/** Copies what loads the parsers, and `target`'s binaries, into a node_modules folder. */
export function copyParsers(target, nodeModules) {
  const { prebuild, napi } = BINARIES[target];
  const locked = lockedPackages();
  const copy = (name, files, from = installed(name)) => {
    for (const file of files) fs.cpSync(path.join(from, file), path.join(nodeModules, name, file));
  };

  const { dependencies } = locked[""];
  for (const name of [...Object.keys(dependencies), "@ast-grep/setup-lang"]) {
    copy(name, ["index.js", "package.json", "LICENSE"]);
    if (name.startsWith("@ast-grep/lang-")) copy(name, [`prebuilds/prebuild-${prebuild}/parser.so`]);
  }

  const name = `@ast-grep/napi-${napi}`;
  const from = fs.existsSync(installed(name))
    ? installed(name)
    : fetchLockedPackage(name, locked[`node_modules/${name}`]);
  copy(name, ["package.json", `ast-grep-napi.${napi}.node`], from);
}
