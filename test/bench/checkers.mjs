// Runs each language's real checker on some files of a tree, and reads its errors as { path, line, message }.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, extname, join, relative, resolve } from "node:path";
import ts from "typescript";

/** The checker stopped before it had read the code, as for a missing header. */
export class DoesNotBuild extends Error {}

function run(cwd, program, args) {
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  if (error) throw new Error(`${program} could not be run (${error.message}). Install it, or leave its language out.`);
  return { status, stdout, stderr };
}

const unique = (items) => [...new Set(items)];

const errorsIn = (output, pattern, tree, cwd = tree) =>
  [...output.matchAll(pattern)].map(([, path, line, message]) => ({
    path: relative(tree, resolve(cwd, path)),
    line: Number(line),
    message,
  }));

/** The nearest folder above a file that has a file of this name. */
function folderWith(name, tree, path) {
  for (let folder = dirname(path); ; folder = dirname(folder))
    if (existsSync(join(tree, folder, name))) return join(tree, folder);
    else if (folder === ".") return undefined;
}

const filesIn = (tree, pattern) =>
  run(tree, "git", ["ls-files", "-z", "--", pattern]).stdout.split("\0").filter(Boolean);

const parsed = new Map();

/** The compiler is called in process, so that a file is parsed once for many runs. */
function tsc(tree, paths) {
  const folder = folderWith("tsconfig.json", tree, paths[0]);
  const silent = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
  const config = folder && ts.getParsedCommandLineOfConfigFile(join(folder, "tsconfig.json"), {}, silent);
  const usual = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, strict: paths[0].endsWith(".ts") };
  const options = { ...(config?.options ?? usual), allowJs: true, checkJs: true, noEmit: true, skipLibCheck: true };
  const host = ts.createCompilerHost(options);
  host.getSourceFile = (name, version) => {
    const text = host.readFile(name);
    const key = `${name} ${JSON.stringify(version)}`;
    if (text !== undefined && parsed.get(key)?.text !== text) parsed.set(key, ts.createSourceFile(name, text, version));
    return text === undefined ? undefined : parsed.get(key);
  };
  const globals = config?.fileNames.filter((name) => name.endsWith(".d.ts")) ?? [];
  const program = ts.createProgram([...paths.map((path) => join(tree, path)), ...globals], options, host);
  return paths.flatMap((path) => {
    const file = program.getSourceFile(join(tree, path));
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((each) => ({
      path,
      line: file.getLineAndCharacterOfPosition(each.start ?? 0).line + 1,
      message: ts.flattenDiagnosticMessageText(each.messageText, "\n").split("\n")[0],
    }));
  });
}

function pyright(tree, paths) {
  const { stdout, stderr } = run(tree, "pyright", ["--outputjson", ...paths]);
  if (!stdout.includes("generalDiagnostics")) throw new DoesNotBuild(stderr);
  return JSON.parse(stdout.slice(stdout.indexOf("{")))
    .generalDiagnostics.filter(({ severity }) => severity === "error")
    .map(({ file, range, message }) => ({
      path: relative(tree, file),
      line: (range?.start.line ?? 0) + 1,
      message: message.split("\n")[0],
    }));
}

function goVet(tree, paths) {
  const { status, stderr } = run(tree, "go", ["vet", ...unique(paths.map((path) => `./${dirname(path)}`))]);
  const errors = errorsIn(stderr, /^(?:vet: )?(\S+\.go):(\d+):\d+: (.*)/gm, tree);
  if (status !== 0 && errors.length === 0) throw new DoesNotBuild(stderr);
  return errors;
}

function cargoCheck(tree, paths) {
  const manifests = unique(paths.map((path) => join(folderWith("Cargo.toml", tree, path) ?? tree, "Cargo.toml")));
  const names = manifests.flatMap((manifest) => /^name\s*=\s*"(.*)"/m.exec(readFileSync(manifest, "utf8"))?.[1] ?? []);
  const packages = names.flatMap((name) => ["--package", name]);
  const { status, stderr } = run(tree, "cargo", ["check", "--message-format=short", "--keep-going", ...packages]);
  const errors = errorsIn(stderr, /^(\S+\.rs):(\d+):\d+: error(.*)/gm, tree);
  if (status !== 0 && errors.length === 0) throw new DoesNotBuild(stderr.slice(-500));
  return errors;
}

/** It is told to go on after an error, since the project's libraries are not there. */
function javac(tree, paths) {
  const roots = unique(filesIn(tree, "*.java").flatMap((path) => /^.*src\/main\/java(?=\/)/.exec(path)?.[0] ?? []));
  const output = mkdtempSync(join(tmpdir(), "javac-"));
  const { stderr } = run(tree, "javac", [
    ...["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-XDshould-stop.ifError=FLOW", "-Xmaxerrs", "100000"],
    ...["-proc:none", "-implicit:none", "-nowarn", "-encoding", "UTF-8", "-d", output],
    ...["-sourcepath", [".", ...roots].join(":"), ...paths],
  ]);
  rmSync(output, { recursive: true });
  return errorsIn(stderr, /^(\S+\.java):(\d+): error: (.*)/gm, tree);
}

/** These are errors from GCC 14 on. */
const STRICTLY = ["implicit-function-declaration", "int-conversion", "incompatible-pointer-types", "return-type"];

function gcc(tree, paths) {
  const headers = filesIn(tree, "*.h");
  const folders = unique(headers.map(dirname)).flatMap((folder) => ["-idirafter", folder]);
  const flags = ["-fsyntax-only", "-D_GNU_SOURCE", ...STRICTLY.map((name) => `-Werror=${name}`), ...folders];
  const { stderr } = run(tree, "gcc", [...flags, ...paths]);
  if (stderr.includes("fatal error")) throw new DoesNotBuild(/fatal error.*/.exec(stderr)[0]);
  return errorsIn(stderr, /^(\S+\.[ch]):(\d+):\d+: error: (.*)/gm, tree);
}

/** By language, as the corpus names them. `stopsAt` are the errors after which a checker reports no others. */
export const CHECKERS = {
  typescript: { extensions: [".ts", ".tsx"], check: tsc },
  javascript: { extensions: [".js", ".mjs", ".cjs"], check: tsc },
  python: { extensions: [".py"], check: pyright },
  go: { extensions: [".go"], check: goVet, stopsAt: /^(undefined|no required|missing|could not)/ },
  rust: { extensions: [".rs"], check: cargoCheck, stopsAt: /./ },
  java: { extensions: [".java"], check: javac },
  c: { extensions: [".c", ".h"], check: gcc },
};

export const isCheckedBy = (language, path) => CHECKERS[language].extensions.includes(extname(path));
