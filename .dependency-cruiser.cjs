const FRONT_ENDS = "cli|mcp|server|extension";
const layer = (names) => `^src/(${names})/`;
const rule = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });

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
      "no-native-parser-in-the-extension",
      "A bad grammar aborts its process, which must never be the extension host.",
      { path: `${layer("extension")}|^webview/` },
      { path: "@ast-grep/", reachable: true },
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    // Imports of types count too: they bind one layer to another just as firmly.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};
