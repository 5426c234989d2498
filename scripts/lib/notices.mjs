import fs from "node:fs";
import path from "node:path";

/** Bundling drops the licence files of the packages that it takes in, so they are gathered beside the bundles. */
export function noticesFor(bundledFiles) {
  const packages = new Set(bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...packages].sort().map((folder) => {
    const read = (file) => fs.readFileSync(path.join(folder, file), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const texts = fs
      .readdirSync(folder)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map(read);
    return [`${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  return notices.join(`\n${"-".repeat(80)}\n\n`);
}
