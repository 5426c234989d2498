const FRONT_ENDS = "cli|mcp|server|extension";
const layer = (names) => `^src/(${names})/`;
const rule = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });

/** The folders of src/echo, in the order in which an echo passes through them. */
const STAGES = [
  ...["syntax", "languages", "workspace", "semantics", "flow", "edits", "pattern"],
  ...[
    "match",
    "rewrite",
    "safety",
    "evidence",
    "rank",
    "described",
    "scan",
    "rate",
    "intentional",
    "saved",
    "apply",
    "report",
  ],
];
const stages = (names) => `^src/echo/(${names.join("|")})[/.]`;

module.exports = {
  forbidden: [
    rule("no-cycles", "Move what both files need into a third.", {}, { circular: true }),
    rule("no-unresolved", "The import leads nowhere.", {}, { couldNotResolve: true, pathNot: "^vscode$" }),
    rule(
      "platform-imports-nothing",
      "The platform knows nothing of Echofix's subjects.",
      { path: layer("platform") },
      { path: "^(src|webview)/", pathNot: layer("platform") },
    ),
    rule(
      "domain-imports-only-platform",
      "Every folder that is not a front end, the protocol or the actions is domain.",
      { path: "^src/", pathNot: layer(`${FRONT_ENDS}|protocol|actions`) },
      { path: layer(`${FRONT_ENDS}|protocol|actions`) },
    ),
    rule(
      "actions-know-no-front-end",
      "An operation is defined once, for every front end.",
      { path: layer("actions") },
      { path: layer(`${FRONT_ENDS}|protocol`) },
    ),
    rule(
      "front-ends-stay-apart",
      "They share code through the actions and talk through the protocol.",
      { path: layer(`${FRONT_ENDS}|protocol`) },
      { path: `${layer(FRONT_ENDS)}|^webview/`, pathNot: "^src/$1/" },
    ),
    rule(
      "webviews-use-messages",
      "A webview runs in a browser and reaches the extension only by messages.",
      { path: "^webview/" },
      { path: `${layer(FRONT_ENDS)}|^(node:)?(fs|path|child_process)(/|$)`, reachable: true },
    ),
    rule(
      "one-way-to-start-a-process",
      "src/platform/spawn.ts makes each caller say what environment the process gets.",
      { path: "^src/", pathNot: "^src/(platform/spawn|extension/server-process)\\.ts$" },
      { path: "^(node:)?child_process$" },
    ),
    rule(
      "one-way-to-run-git",
      "src/platform/git.ts gives git its environment and explains its failures.",
      { path: "^src/", pathNot: "^src/platform/git(-runners)?\\.ts$" },
      { path: "node_modules/simple-git/|^src/platform/git-runners" },
    ),
    rule(
      "only-the-extension-imports-vscode",
      "Everything else must run without an editor.",
      { pathNot: `${layer("extension")}|node_modules` },
      { path: "^vscode$|node_modules/(@types/vscode|vscode-languageclient)/" },
    ),
    rule(
      "one-way-to-load-the-parser",
      "The build keeps src/echo/syntax/native.ts out of the extension host.",
      { pathNot: "^src/echo/syntax/native\\.ts$|node_modules" },
      { path: "@ast-grep/", dependencyTypesNot: ["type-only"] },
    ),
    rule(
      "outsiders-import-the-engine-by-its-index",
      "Export it from src/echo/index.ts.",
      { pathNot: "^(src/echo|src/protocol|webview)/" },
      { path: "^src/echo/", pathNot: "^src/echo/index\\.ts$" },
    ),
    rule(
      "pages-import-only-the-engine-model",
      "A page has no Node, which index.ts needs.",
      { path: "^(src/protocol|webview)/" },
      { path: "^src/echo/", pathNot: "^src/echo/model\\.ts$" },
    ),
    rule(
      "the-engine-knows-none-of-its-users",
      "Guards, history and the rest are built on the engine.",
      { path: "^src/echo/" },
      { path: "^src/", pathNot: layer("echo|platform|rating") },
    ),
    rule(
      "every-folder-of-the-engine-is-a-stage",
      "Give it its place in STAGES.",
      { path: "^src/echo/[^/]+/", pathNot: stages(STAGES) },
      {},
    ),
    ...STAGES.map((stage, at) =>
      rule(
        "stages-import-one-way",
        "A stage of the engine imports only those before it.",
        { path: stages([stage]) },
        { path: stages([...STAGES.slice(at + 1), "index"]) },
      ),
    ),
    rule(
      "the-core-does-no-io",
      "From semantics to rank, the engine works on text that it is given.",
      { path: stages(STAGES.slice(STAGES.indexOf("semantics"), STAGES.indexOf("rank") + 1)) },
      {
        path: "^(node:)?fs|^src/platform/(git|spawn|text-file|file-access)|^src/echo/workspace/(codebase|source-cache|fix/)",
      },
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    // Imports of types count too: they bind one layer to another just as firmly.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};
