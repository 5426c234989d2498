// npm runs this to build the package: after an install in the checkout, before `npm pack`, and to install from git.
import fs from "node:fs";
import path from "node:path";
import { installDependencies, lockedPackages } from "./lib/checkout.mjs";
import { ROOT, main, run } from "./lib/programs.mjs";

/**
 * To prepare a git URL, `npm install --global` runs a second install in a temporary clone, and that one is global too:
 * it replaces the folder that the first is filling by a link to the clone, which is then deleted. Gives that link.
 */
function linkToDoomedClone() {
  const { _PACOTE_NO_PREPARE_: gitUrl, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!gitUrl || !prefix) return undefined;
  const place = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  return fs.existsSync(place) && fs.realpathSync(place) === fs.realpathSync(ROOT) ? place : undefined;
}

/** The first install had unpacked these in the folder that was replaced. */
function copyRuntimeDependencies(folder) {
  for (const [place, { dev }] of Object.entries(lockedPackages())) {
    const from = path.join(ROOT, place);
    if (place && !dev && fs.existsSync(from)) fs.cpSync(from, path.join(folder, place), { recursive: true });
  }
}

await main(() => {
  const link = linkToDoomedClone();
  if (link) {
    fs.unlinkSync(link);
    fs.mkdirSync(link, { recursive: true });
  }
  if (!fs.existsSync(path.join(ROOT, "node_modules", "esbuild"))) installDependencies();
  if (link) copyRuntimeDependencies(link);
  run(process.execPath, ["esbuild.mjs"]);
});
