// Installs the real language servers that test/types/ asks, beside the test host.
import fs from "node:fs";
import path from "node:path";
import { hostPaths, installOnce } from "./host-install.mjs";
import { SetupError, findOnPath, npmCommand, run } from "./programs.mjs";

const FROM_NPM = ["pyright@1.1.414", "typescript@7.1.2"];
const FROM_CONDA = ["gopls=0.20.0", "go-nocgo=1.26.3"];
const FROM_SOURCE = "golang.org/x/tools/gopls@v0.23.0";

/** A build takes minutes, so conda-forge's is preferred. */
function installGopls(prefix) {
  if (findOnPath("micromamba"))
    run("micromamba", ["create", "--yes", "--quiet", "--prefix", prefix, "--channel", "conda-forge", ...FROM_CONDA]);
  else if (findOnPath("go"))
    run("go", ["install", FROM_SOURCE], { env: { ...process.env, GOBIN: path.join(prefix, "bin") } });
  else throw new SetupError("gopls is installed with micromamba or Go, and neither was found. Install one of them.");
}

/** Gives a PATH that begins with them. */
export async function installLanguageServers() {
  const folder = path.join(hostPaths().folder, "language-servers");
  const [npm, go] = ["npm", "go"].map((name) => path.join(folder, name));
  await installOnce(path.join(folder, "versions"), [...FROM_NPM, ...FROM_CONDA, FROM_SOURCE].join(" "), () => {
    console.log(`Installing Pyright, TypeScript and gopls in ${folder}, once.`);
    for (const each of [npm, go]) fs.rmSync(each, { recursive: true, force: true });
    const quietly = ["--no-audit", "--no-fund", "--loglevel=error", "--ignore-scripts"];
    run(...npmCommand(["install", "--prefix", npm, ...quietly, ...FROM_NPM]));
    installGopls(go);
  });
  return [path.join(npm, "node_modules", ".bin"), path.join(go, "bin"), process.env.PATH].join(path.delimiter);
}
