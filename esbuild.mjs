// Bundles each program into dist/. Name some to build only those: node esbuild.mjs cli
import { existsSync, readdirSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { build } from "esbuild";
import { removeAllBut, writeOutputs } from "./scripts/lib/dist.mjs";
import { noticesFor } from "./scripts/lib/notices.mjs";

const ENGINE = resolve("src/echo") + sep;

/** The engine's index.ts names all of it. Each program takes only the files that it uses. */
const engineByNeed = {
  name: "engine-by-need",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const target = resolve(resolveDir, path);
      const file = [`${target}.ts`, join(target, "index.ts")].find(existsSync);
      return file?.startsWith(ENGINE) ? { path: file, sideEffects: false } : undefined;
    }),
};

const forNode = {
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["vscode", "@ast-grep/*"],
  alias: {
    // Its main file is a UMD wrapper, whose imports esbuild cannot follow.
    "jsonc-parser": "jsonc-parser/lib/esm/main.js",
    debug: "./scripts/lib/silent-debug.cjs",
  },
};

/** A webview page is webview/NAME/main.tsx and webview/NAME/NAME.css. */
const pages = (...names) => ({
  entryPoints: names.flatMap((name) =>
    ["main.tsx", `${name}.css`].map((file) => ({ in: `webview/${name}/${file}`, out: name })),
  ),
  outdir: "dist/webview",
  target: "chrome130",
  loader: { ".ttf": "file" },
  minify: true,
});

/** Node parses all of a bundle at every start, so each src/cli/NAME/main.ts is kept out of the one that echoes. */
const SUBCOMMANDS = readdirSync("src/cli").filter((name) => existsSync(`src/cli/${name}/main.ts`));
const subcommandsApart = {
  name: "subcommands-apart",
  setup: (bundler) =>
    bundler.onResolve({ filter: new RegExp(`^\\./(${SUBCOMMANDS.join("|")})/main$`) }, ({ path }) => ({
      path: `./cli-${path.split("/")[1]}.js`,
      external: true,
    })),
};

/** For the same reason, the libraries that a plain echo does not need are files of their own, loaded on first use. */
const RARE_LIBRARIES = ["yaml", "picomatch", "simple-git"];
const librariesApart = {
  name: "libraries-apart",
  setup: (bundler) =>
    bundler.onResolve({ filter: new RegExp(`^(${RARE_LIBRARIES.join("|")})$`) }, ({ path, kind }) =>
      kind === "entry-point" ? undefined : { path: `./cli-${path}.js`, external: true },
    ),
};

/** And so is what an echo needs only where there is a ledger, a report or a guard. */
const RARE_PARTS = readdirSync("src/actions/echo/rare").map((file) => file.replace(/\.ts$/, ""));
const partsApart = {
  name: "parts-apart",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\/rare\// }, ({ path }) => ({
      path: `./cli-echo-${path.split("/")[2]}.js`,
      external: true,
    })),
};

/** The language client is a third of the extension, and is not needed until the server starts. */
const clientApart = {
  name: "client-apart",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\/server-process$/ }, () => ({ path: "./extension-client.js", external: true })),
};

const programs = {
  cli: {
    ...forNode,
    entryPoints: {
      cli: "src/cli/main.ts",
      ...Object.fromEntries(SUBCOMMANDS.map((name) => [`cli-${name}`, `src/cli/${name}/main.ts`])),
      ...Object.fromEntries(RARE_PARTS.map((name) => [`cli-echo-${name}`, `src/actions/echo/rare/${name}.ts`])),
      ...Object.fromEntries(RARE_LIBRARIES.map((name) => [`cli-${name}`, name])),
    },
    banner: { js: "#!/usr/bin/env node" },
    plugins: [subcommandsApart, librariesApart, partsApart],
    supported: { "dynamic-import": false },
    minify: true,
  },
  server: { ...forNode, entryPoints: { server: "src/server/main.ts" } },
  mcp: { ...forNode, entryPoints: { mcp: "src/mcp/main.ts" } },
  extension: {
    ...forNode,
    entryPoints: { extension: "src/extension/main.ts", "extension-client": "src/extension/server-process.ts" },
    plugins: [clientApart],
    supported: { "dynamic-import": false },
    // Octokit looks at `navigator` as it loads, which the extension host logs as an error.
    define: { navigator: "undefined" },
    minify: true,
    keepNames: true,
  },
  webview: pages("echo", "journal"),
};

/** A bad grammar aborts its process, which must never be the extension host. */
function requireNoParserInHost({ outputs }) {
  for (const [file, { inputs }] of Object.entries(outputs))
    if (file.startsWith("dist/extension") && inputs["src/echo/syntax/native.ts"]?.bytesInOutput > 0)
      throw new Error(`${file} holds the native parser. Ask the language server instead.`);
}

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(programs, name));
if (unknown) throw new Error(`There is no program "${unknown}". Name any of: ${Object.keys(programs).join(", ")}.`);

const results = await Promise.all(
  (named.length > 0 ? named : Object.keys(programs)).map((name) => {
    const plugins = [engineByNeed, ...(programs[name].plugins ?? [])];
    return build({ bundle: true, metafile: true, write: false, outdir: "dist", ...programs[name], plugins });
  }),
);
for (const { metafile } of results) requireNoParserInHost(metafile);
const outputs = results.flatMap(({ outputFiles }) => outputFiles);
if (named.length === 0) {
  const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  outputs.push({ path: "dist/ThirdPartyNotices.txt", contents: noticesFor(bundled) });
}
writeOutputs(outputs);
if (named.length === 0) removeAllBut(outputs);
