// Serves a throwaway VS Code on loopback, with the .vsix installed and a generated password.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { hostPaths } from "./host-install.mjs";
import { SetupError, run } from "./programs.mjs";

/** No welcome pages, and nothing that reaches for the network. */
const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.enableExperiments": false,
  "workbench.tips.enabled": false,
  "chat.disableAIFeatures": true,
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "remote.autoForwardPorts": false,
  "files.autoSave": "off",
};

/** For the tests' own GitHub server, in place of the developer's. Echofix never sends this token to github.com. */
export const GITHUB_ENVIRONMENT = {
  GH_ENTERPRISE_TOKEN: "ghp_madeUpForTests0123456789",
  GH_TOKEN: undefined,
  GITHUB_TOKEN: undefined,
  GITHUB_API_URL: undefined,
};

export function writeSettings(dataFolder, settings) {
  fs.mkdirSync(path.join(dataFolder, "User"), { recursive: true });
  fs.writeFileSync(path.join(dataFolder, "User", "settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
}

function listeningUrl(server) {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk) => {
      output += chunk;
      const match = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output);
      if (match) resolve(match[1]);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("error", reject);
    server.on("exit", () => reject(new SetupError(`VS Code's server ended early:\n${output}`)));
  });
}

export async function startHost({ vsix, settings = {}, extraArgs = [], asksForTrust = false }) {
  const { node, server: serverFolder } = hostPaths();
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), "echofix-host-"));
  const [data, extensions, tmp] = ["data", "extensions", "tmp"].map((name) => path.join(profile, name));
  fs.mkdirSync(tmp);
  writeSettings(data, settings);

  // These would redirect the server to another port, profile or password, to an open editor, or to the real GitHub.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(PORT$|HASHED_PASSWORD$|XDG_|VSCODE_|CODE_SERVER_|GH_|GITHUB_)/.test(name),
  );
  const password = randomBytes(18).toString("base64url");
  const env = {
    ...Object.fromEntries(inherited),
    EXTENSIONS_GALLERY: "{}",
    ...GITHUB_ENVIRONMENT,
    HOME: profile,
    TMPDIR: tmp,
    PASSWORD: password,
  };
  const args = [serverFolder, "--user-data-dir", data, "--extensions-dir", extensions];
  run(node, [...args, "--install-extension", vsix], { env, stdio: ["ignore", "ignore", "inherit"] });

  const access = ["--bind-addr", "127.0.0.1:0", "--auth", "password", "--disable-proxy"];
  const quiet = ["--disable-telemetry", "--disable-update-check"];
  const trust = asksForTrust ? [] : ["--disable-workspace-trust"];
  const server = spawn(node, [...args, ...access, ...quiet, ...trust, ...extraArgs], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  let running = true;
  const kill = () => {
    // The negative id ends the server's whole process group, extension hosts included.
    if (running && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    running = false;
  };
  process.once("exit", kill);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(130));

  return {
    url: await listeningUrl(server),
    password,
    profile,
    stop({ keepProfile = false } = {}) {
      kill();
      if (keepProfile) console.error(`The profile and its logs are kept in ${profile}`);
      else fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
