// Installs a real VS Code (code-server), its own Node and Chromium, from npm and apt only.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fetchPackage, unpackPackage } from "./npm-package.mjs";
import { SetupError, findOnPath, npmCommand, run, succeeds } from "./programs.mjs";

const CODE_SERVER_VERSION = "4.139.1";
const NODE_VERSION = "24.24.0";
const VERSIONS = `code-server ${CODE_SERVER_VERSION}, node ${NODE_VERSION}`;
const BUILD_TOOLS = ["libkrb5-dev", "g++", "make", "pkg-config", "python3"];
const NATIVE_MODULES = ["@vscode/spdlog", "@vscode/sqlite3", "@vscode/native-watchdog", "@parcel/watcher", "node-pty"];
const LOCK_STALE_MS = 30 * 60_000;

export function hostPaths() {
  const cache = process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache");
  const folder = path.resolve(process.env.ECHOFIX_HOST_DIR || path.join(cache, "echofix", "vscode-host"));
  return {
    folder,
    node: path.join(folder, "host-node", "bin", "node"),
    server: path.join(folder, "host-server"),
    stamp: path.join(folder, "host-version"),
  };
}

export const findChromium = () =>
  process.env.ECHOFIX_CHROMIUM || findOnPath("chromium", "chromium-browser", "google-chrome");

function installSystemPackages(names) {
  if (!findOnPath("apt-get")) {
    console.log(`This system has no apt. If a step fails, install your equivalents of: ${names.join(", ")}.`);
    return;
  }
  const status = (name) => spawnSync("dpkg-query", ["-W", "-f", "${db:Status-Status}", name], { encoding: "utf8" });
  const missing = names.filter((name) => status(name).stdout !== "installed");
  if (missing.length === 0) return;
  console.log(`Installing with apt: ${missing.join(", ")}`);
  const [program, ...prefix] = [...(process.getuid() === 0 ? [] : ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive"];
  run(program, [...prefix, "apt-get", "update", "-qq"]);
  run(program, [...prefix, "apt-get", "install", "-y", "-qq", "--no-install-recommends", ...missing]);
}

export function installChromium() {
  if (!findChromium()) installSystemPackages(["chromium", "fonts-dejavu-core"]);
  if (!findChromium()) throw new SetupError("Chromium was not found. Install it, or set ECHOFIX_CHROMIUM to its path.");
}

/** By program. Go comes with gopls. */
const COMPILERS = {
  gcc: ["gcc", "libc6-dev"],
  javac: ["default-jdk-headless"],
  python3: ["python3"],
  rustc: ["rustc"],
};

/** Those that build the edits of test/types/. */
export function installCompilers() {
  const missing = Object.entries(COMPILERS).flatMap(([program, packages]) => (findOnPath(program) ? [] : packages));
  if (missing.length > 0) installSystemPackages(missing);
}

/** The tests' second debug adapter. Debian's package is for the system's Python, whichever is first on PATH. */
export function installDebugpy() {
  const find = () =>
    [process.env.ECHOFIX_PYTHON || ["/usr/bin/python3", "python3"]]
      .flat()
      .find((python) => succeeds(python, ["-c", "import debugpy"], { stdio: "ignore" }));
  if (!find()) installSystemPackages(["python3-debugpy"]);
  const python = find();
  if (python) return python;
  throw new SetupError("debugpy was not found. Install it, and set ECHOFIX_PYTHON to the Python that has it.");
}

function unpack(spec, folder) {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  unpackPackage(fetchPackage(spec, folder));
}

function download({ folder, node, server }) {
  console.log(`Installing ${VERSIONS} in ${folder}. This takes a few minutes, once.`);
  installSystemPackages(BUILD_TOOLS);
  const nodeFolder = path.resolve(node, "../..");
  unpack(`node-linux-${process.arch}@${NODE_VERSION}`, nodeFolder);
  unpack(`code-server@${CODE_SERVER_VERSION}`, server);

  // npm runs under the private Node, and native modules compile against that Node's headers.
  const env = {
    ...process.env,
    PATH: path.dirname(node) + path.delimiter + process.env.PATH,
    JOBS: "max",
    npm_config_user_agent: undefined, // inherited from `npm test`, it would name the wrong Node
    npm_config_nodedir: nodeFolder,
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_update_notifier: "false",
    npm_config_build_from_source: "kerberos", // its prebuilt binary is not on npm
  };
  run(...npmCommand(["install", "--omit=dev", "--ignore-scripts"], node), { cwd: server, env });
  run(...npmCommand(["run", "postinstall"], node), { cwd: server, env });

  // A module whose build was skipped fails here, not in the middle of a test.
  const loadAll = `for (const name of ${JSON.stringify(NATIVE_MODULES)}) require(name);`;
  run(node, ["--input-type=commonjs", "-e", loadAll], { cwd: path.join(server, "lib", "vscode") });
}

/** Runs `install` unless the stamp file has these versions. Runs that overlap take turns. */
export async function installOnce(stamp, versions, install) {
  const isInstalled = () => fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8").trim() === versions;
  if (isInstalled()) return;

  const folder = path.dirname(stamp);
  fs.mkdirSync(folder, { recursive: true });
  const { default: lockfile } = await import("proper-lockfile");
  const retries = { retries: LOCK_STALE_MS / 1000, factor: 1, minTimeout: 1000 };
  const release = await lockfile.lock(folder, { stale: LOCK_STALE_MS, retries });
  try {
    // Another run may have installed it while this one waited.
    if (isInstalled()) return;
    fs.rmSync(stamp, { force: true });
    install();
    fs.writeFileSync(stamp, `${versions}\n`);
  } finally {
    await release();
  }
}

export async function installHost() {
  if (process.platform !== "linux") {
    throw new SetupError("VS Code in a browser is set up only on Linux. Use `npm start` and `npm run test:desktop`.");
  }
  const paths = hostPaths();
  await installOnce(paths.stamp, VERSIONS, () => download(paths));
}
