// Takes the files of one package from the registry, without installing it or running its scripts.
import fs from "node:fs";
import path from "node:path";
import { npmCommand, run } from "./programs.mjs";

/** Downloads into an empty folder, and gives the archive. */
export function fetchPackage(spec, folder) {
  const options = { cwd: folder, stdio: ["ignore", "ignore", "inherit"] };
  run(...npmCommand(["pack", "--loglevel=error", "--prefer-offline", spec]), options);
  return path.join(folder, fs.readdirSync(folder)[0]);
}

/** Replaces the archive by its files, and gives their folder. */
export function unpackPackage(archive) {
  const folder = path.dirname(archive);
  // By its name alone: GNU tar would take the C of C:\ for a host.
  run("tar", ["-xzf", path.basename(archive), "--strip-components=1", "--no-same-owner"], { cwd: folder });
  fs.rmSync(archive);
  return folder;
}
