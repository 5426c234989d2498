import fs from "node:fs";
import path from "node:path";
import { ROOT, SetupError } from "./programs.mjs";

const stageOf = (file) => /^test\/(package|types|host|ui)\//.exec(file)?.[1] ?? "unit";
const fromRoot = (file) => path.relative(ROOT, path.resolve(ROOT, file)).replaceAll(path.sep, "/");

/** The editor's TypeScript service would slow the other tests down, and offer fixes of its own. */
export const needsTypeScript = (file) => file === "test/host/types.test.ts";

/** The test files of each stage. `wanted` holds stages, folders and files. */
export function testFilesByStage(wanted) {
  const all = fs.readdirSync(path.join(ROOT, "test"), { recursive: true }).map((file) => fromRoot(`test/${file}`));
  const tests = all.filter((file) => file.endsWith(".test.ts")).sort();
  const chosen = wanted.flatMap((name) => {
    const files = tests.filter((file) => stageOf(file) === name || `${file}/`.startsWith(`${fromRoot(name)}/`));
    if (files.length > 0) return files;
    throw new SetupError(
      `No test is at "${name}". Name unit, package, types, host, ui, or a file or folder under test/.`,
    );
  });
  const of = (stage) => [...new Set(chosen)].filter((file) => stageOf(file) === stage);
  return { unit: of("unit"), package: of("package"), types: of("types"), host: of("host"), ui: of("ui") };
}
