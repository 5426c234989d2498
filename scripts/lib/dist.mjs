// Writes the bundles to dist/ so that a program or a test which is running from there never meets half a file.
import fs from "node:fs";
import path from "node:path";

const UNFINISHED = ".unfinished";

export function writeOutputs(outputs) {
  for (const { path: file, contents } of outputs) {
    const unfinished = `${file}.${process.pid}${UNFINISHED}`;
    const isProgram = Buffer.from(contents.slice(0, 2)).toString() === "#!";
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(unfinished, contents, { mode: isProgram ? 0o777 : 0o666 });
    fs.renameSync(unfinished, file);
  }
}

/** What an older build left would otherwise be packed too. */
export function removeAllBut(outputs) {
  const current = new Set(outputs.map((output) => path.resolve(output.path)));
  for (const entry of fs.readdirSync("dist", { recursive: true, withFileTypes: true })) {
    const file = path.resolve(entry.parentPath, entry.name);
    if (entry.isFile() && !current.has(file) && !file.endsWith(UNFINISHED)) fs.rmSync(file, { force: true });
  }
}
