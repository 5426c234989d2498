// Every command that runs git or a user's command, started by git itself: from a hook, and from an alias.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { SUBCOMMANDS } from "../../src/cli/subcommands";
import { startGitHub, type TestGitHub } from "../support/github/github";
import { TestPulls } from "../support/github/pull-routes";
import { cloneOf, makeFolder, makeRepo, Repo } from "../support/repo";
import { builtCli, echofix } from "./run-cli";

const run = promisify(execFile);

const total = (name: string, radix = ""): string =>
  `exports.${name} = (form) => {\n  const quantity = parseInt(form.quantity${radix});\n  return quantity * form.price;\n};\n`;

/** Like many a test suite, it works in a repository of its own. With a hook's variables it would empty the user's index. */
const OWN_REPOSITORY = '(cd "$OUT" && git init -q && git read-tree --empty)';
const TEST = `'${OWN_REPOSITORY} && grep -q ", 10" cart.js'`;

const MCP_REQUESTS = [
  {
    id: 1,
    method: "initialize",
    params: { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "test", version: "1" } },
  },
  { method: "notifications/initialized" },
  { id: 2, method: "tools/call", params: { name: "echo_fix", arguments: {} } },
];

/**
 * Each command in the order of a run, with what it must print. The user has staged the fix of cart.js and a relapse in
 * fee.js; the last commit fixed tax.js.
 */
const TABLE: [command: string, prints: RegExp, exitCode?: number][] = [
  ["echo", /\bstaged changes[^]*order\.js:2/],
  ["guard add --commit HEAD --yes", /\.echofix\/guards\//],
  ["check --staged", /^(?![^]*order\.js)[^]*fee\.js:2/, 1],
  ["history", /Fix the radix of tax[^]*order\.js:2/],
  ["review HEAD~", /order\.js:2/],
  ["journal new Wrong --slug bug --expected 0 --actual 16", /bug/],
  ["journal environment", /work at \w+ \(dirty\)/],
  ["journal error bug crash.log", /Shorten the cart/],
  [`journal reproduce bug --command ${TEST}`, /Not reproduced in 1 run/, 1],
  [`journal minimise bug input.txt --command '${OWN_REPOSITORY} && ! grep x'`, /from 1 character to 1 character/],
  [`journal bisect bug --good HEAD~2 --command ${TEST}`, /first bad commit is \w+ "Shorten the cart"/],
  ["journal fix fixing Radix", /cart\.js/],
  [`journal red-green fixing --command ${TEST}`, /Red, then green/],
  [`journal suite fixing --command ${TEST}`, /pass/i],
  ["journal logging fixing", /No temporary logging in 2 changed files/],
  ["journal echo fixing", /order\.js:2/],
  ["ledger import --comments --no-github --yes", /round the tax/i],
  ["ledger scan", /Refunds are slow[^]*1 stale row/],
  ["triage investigate 1", /fee\.js/],
  ["triage prs --dry-run", /order\.js/],
  ["triage open-pr done --dry-run", /work/],
  ["init --client claude --yes", /\.mcp\.json/],
  ["mcp", /\bstaged changes[^]*order\.js:2/],
];

/** These ask git nothing that the command which they are listed under does not ask in the same way. */
const LIKE: Record<string, string> = {
  "guard add": "list narrow baseline remove",
  "journal new":
    "list show move symptoms set recall evidence check hypothesis test conclude why reflect root-cause plan " +
    "approve-scope skip fail-fix confirm drafts question-design hand-off abandon",
  "journal environment": "compare",
  "ledger scan": "add edit list show investigate park init verify archive promote",
  "triage prs": "audit attention move send file report merge",
  mcp: "lsp",
};

const journal = (status: string): string =>
  `---\nstatus: ${status}\ntrigger: Wrong\n---\n\n## Resolution\n\nroot_cause: No radix\nfix: Give one\nfiles_changed: [tax.js]\n`;

function makeOrigin(): Repo {
  const origin = makeRepo({
    "cart.js": total("cart", ", 10"),
    "order.js": total("order"),
    "tax.js": total("tax"),
    "fee.js": "// TODO: round the tax once\n",
    "notes.txt": "",
    "input.txt": "x",
    "crash.log": "Error: Too many\n    at cart (cart.js:2:20)\n",
    ".planning/debug/fixing.md": journal("fixing"),
    ".planning/debug/resolved/done.md": journal("resolved"),
  });
  for (const args of [["init"], ["add", "Refunds are slow"]]) echofix(origin.root, ["ledger", ...args]);
  origin
    .stage({ "cart.js": total("cart") })
    .git("commit", "--message", "Shorten the cart", "--date", "2001-01-01T00:00");
  origin.commit("Fix the radix of tax", { "tax.js": total("tax", ", 10") });
  return origin;
}

/** Every file of the user's, with the index, the refs and the worktrees. Echofix was asked to write the others. */
function stateOf(repo: Repo): Record<string, string> {
  const isAskedFor = /(^|\/)(\.git|\.planning|\.echofix|\.mcp\.json|AGENTS\.md|CLAUDE\.md|UNFORGET\.md)/;
  const files = readdirSync(repo.root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(repo.root, join(entry.parentPath, entry.name)))
    .filter((path) => !isAskedFor.test(path));
  const questions = [
    "ls-files --stage",
    "show-ref --head",
    "branch --show-current",
    "worktree list",
    "config --local -l",
  ];
  return Object.fromEntries([
    ...files.map((path) => [path, repo.read(path)]),
    ...questions.map((question) => [question, repo.git(...question.split(" "))]),
  ]);
}

/** Keeps what each command prints and leaves of the index that git showed it. It fails, so that nothing is committed. */
const SCRIPT = [
  "#!/bin/sh",
  'INDEX="$(git rev-parse --git-path index)"',
  'env > "$OUT/env"; cksum < "$INDEX" > "$OUT/index"',
  // The MCP server ends with its input, so that stays open until the answer is there.
  `ask() { cat "$OUT/requests"; n=0; until grep -qs '"id":2' "$1" || [ $((n += 1)) -gt 600 ]; do sleep 0.1; done; }`,
  ...TABLE.flatMap(([command], at) => [
    `${command === "mcp" ? `ask "$OUT/${at}" |` : ""} "$NODE" "$CLI" ${command} > "$OUT/${at}" 2>&1`,
    `echo $? > "$OUT/${at}.code"; cksum < "$INDEX" > "$OUT/${at}.index"`,
  ]),
  "exit 1\n",
].join("\n");

interface Place {
  /** The one that the commands run in comes first. */
  make: (origin: Repo) => [Repo, ...Repo[]];
  start: string[];
  gitSets: RegExp;
}

const PLACES: Record<string, Place> = {
  "the hook of `git commit -a`": {
    make: (origin) => [cloneOf(origin)],
    start: ["commit", "--all", "--message", "Fix"],
    gitSets: /^GIT_INDEX_FILE=.*index\.lock$/m,
  },
  "the hook of `git commit PATH` in a linked worktree": {
    make(origin) {
      const [main, linked] = [cloneOf(origin), new Repo(join(makeFolder(), "linked"))];
      main.git("worktree", "add", "--quiet", "--detach", linked.root);
      return [linked, main.stage({ "order.js": "staged" })];
    },
    start: ["commit", "--message", "Fix", "cart.js", "fee.js"],
    gitSets: /^(?=[^]*^GIT_DIR=)[^]*^GIT_INDEX_FILE=.*next-index/m,
  },
  "an alias in a submodule": {
    make(origin) {
      const outer = makeRepo({ "app.js": total("app") });
      outer.git("-c", "protocol.file.allow=always", "submodule", "--quiet", "add", origin.root, "shop");
      return [new Repo(outer.path("shop")), outer];
    },
    start: ["-c", 'alias.run=!"$OUT/pre-commit"', "run"],
    gitSets: /^GIT_DIR=.*modules/m,
  },
};

describe("started by git", () => {
  let server: TestGitHub, origin: Repo;

  before(async function () {
    if (process.platform === "win32") this.skip();
    [server, origin] = [await startGitHub(), makeOrigin()];
    server.branches.push("work");
    server.addIssue({ title: "Tax is off", body: "It should `round the tax once`." });
    new TestPulls(server, origin).open({ title: "Fix the radix" }, (repo) =>
      repo.write({ "cart.js": total("cart", ", 10") }),
    );
  });
  after(() => server?.stop());

  it("no command is missing from the table", async () => {
    const named = [
      ...TABLE.map(([command]) => command),
      ...Object.entries(LIKE).flatMap(([like, others]) => others.split(" ").map((name) => like.replace(/\S+$/, name))),
    ];
    const commands = ["echo"];
    for (const name of SUBCOMMANDS.keys()) {
      const [help = ""] = (await run(process.execPath, [builtCli(), name, "--help"])).stdout.split(/^Examples?:/m);
      const below = /^Usage: .*\[command\]/.test(help)
        ? help.match(/(?<=^ {2})(?!help )[a-z][\w-]*(?= [ [<])/gm)
        : null;
      commands.push(...(below?.map((each) => `${name} ${each}`) ?? [name]));
    }
    assert.ok(commands.includes("journal bisect"));
    const missing = commands.filter((command) => !named.some((line) => `${line} `.startsWith(`${command} `)));
    assert.deepEqual(missing, []);
  });

  for (const [name, { make, start, gitSets }] of Object.entries(PLACES)) {
    it(`from ${name}, each command is right and leaves the user's work as it was`, async function () {
      this.timeout(240_000);
      const repos = make(origin);
      const [repo] = repos;
      repo.git("switch", "--quiet", "--create", "work");
      repo.git("update-ref", "refs/remotes/origin/work", "HEAD");
      repo.git("remote", "set-url", "origin", `${server.url}/${server.owner}/${server.name}.git`);
      const relapse = "exports.fee = (form) => parseInt(form.quantity);\n";
      repo.write({ "cart.js": total("cart", ", 10"), "fee.js": repo.read("fee.js") + relapse });
      // A commit stages them in an index of its own, which is all that its hook can go by.
      if (start[0] !== "commit") repo.stage();
      repo.write({ "notes.txt": "uncommitted\n", "mine.txt": "untracked\n" });

      const requests = MCP_REQUESTS.map((request) => `${JSON.stringify({ jsonrpc: "2.0", ...request })}\n`).join("");
      const out = new Repo(makeFolder()).write({ "pre-commit": SCRIPT, requests });
      chmodSync(out.path("pre-commit"), 0o755);
      const before = repos.map(stateOf);
      const settings = ["user.name=Test", "user.email=test@example.invalid", `core.hooksPath=${out.root}`];
      const env = { ...server.env, OUT: out.root, NODE: process.execPath, CLI: builtCli() };
      const args = [...settings.flatMap((setting) => ["-c", setting]), ...start];
      await assert.rejects(run("git", args, { cwd: repo.root, env }));

      assert.ok(gitSets.test(out.read("env")), `git did not set ${gitSets}`);
      const faults = TABLE.flatMap(([command, prints, exitCode = 0], at) => {
        const [printed, code] = [out.read(`${at}`), Number(out.read(`${at}.code`))];
        if (out.read(`${at}.index`) !== out.read("index")) return `${command} left another index`;
        return prints.test(printed) && code === exitCode ? [] : `${command} exited with ${code}:\n${printed}`;
      });
      assert.equal(faults.join("\n"), "");
      assert.deepEqual(repos.map(stateOf), before);
    });
  }
});
