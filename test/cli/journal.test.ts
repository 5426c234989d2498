import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { after, at, BLANK, fixture } from "../journal/journal-text";
import { eventually } from "../support/eventually";
import { makeFolder, makeRepo } from "../support/repo";
import { builtCli, echofix } from "./run-cli";

const PATH = ".planning/debug/cart.md";

const journal = (cwd: string, ...args: string[]) => echofix(cwd, ["journal", ...args]);

function json(cwd: string, ...args: string[]) {
  const { status, stdout } = journal(cwd, ...args, "--json");
  return { ...JSON.parse(stdout), exitCode: status };
}

const total = (name: string, radix = ""): string =>
  `exports.${name} = function (form) {\n  const quantity = parseInt(form.quantity${radix});\n  return quantity * form.price;\n};\n`;

describe("echofix journal", () => {
  it("goes from a report to resolved/, from any folder", function () {
    this.timeout(600_000);
    const repo = makeRepo({
      "package.json": '{ "scripts": { "test": "node test/cart.js" } }',
      "src/cart.js": total("cart"),
      "src/order.js": total("order"),
      "test/cart.js": 'require("assert").equal(require("../src/cart").cart({ quantity: "0x10", price: 1 }), 0);',
    });
    const step = (command: string, ...args: string[]) => {
      const output = json(repo.path("src"), command, "cart", ...args);
      assert.equal(output.exitCode, 0, `${command}: ${JSON.stringify(output.error ?? output.summary)}`);
      return output;
    };
    const started = step("new", "--expected", "0", "--actual", "16", "--severity", "high");
    assert.deepEqual([started.schemaVersion, started.path, started.status], [1, PATH, "gathering"]);
    assert.match(started.environment, /main at [0-9a-f]{7}/);
    step("reproduce", "--command", "node test/cart.js");
    step("move");
    step("hypothesis", "Hex is parsed", "--category", "code");
    step("test", "H1");
    step("evidence", "--checked", "parseInt", "--found", "16", "--supports", "H1", "--at", "cart.js:2");
    step("conclude", "H1", "confirmed");
    step("why", "No radix", "--evidence", "E2", "--necessary", "yes");
    step("root-cause", "Hex is read, at src/cart.js:2, because there is no radix", "--explains-symptoms");
    step("plan", "cart.js", "--confidence", "high");
    step("move");
    repo.write({ "src/cart.js": total("cart", ", 10") });
    step("fix", "Parse in base 10");
    step("move");
    step("red-green", "--command", "node test/cart.js");
    step("suite", "--yes");
    step("logging");
    const [sibling] = step("echo").siblings;
    assert.equal(sibling.location, "src/order.js:2");
    assert.equal(json(repo.root, "move", "cart").exitCode, 1);
    step("skip", sibling.id, "--reason", "Orders are never typed in");
    step("move");
    assert.equal(json(repo.root, "confirm", "cart").error.code, "confirmation-required");
    const done = step("confirm", "--yes");

    assert.deepEqual([done.outcome, done.resolution.fix, done.whys[0].necessary], ["DONE", "Parse in base 10", true]);
    assert.deepEqual([done.evidence[1].location.path, done.evidence[1].stale], ["src/cart.js", true]);
    assert.match(done.drafts.commitMessage, /^Parse in base 10\n/);
    assert.deepEqual(json(repo.root, "list").investigations, []);
    const [{ slug, path, status }] = json(repo.root, "list", "--all").investigations;
    assert.deepEqual([slug, path, status], ["cart", ".planning/debug/resolved/cart.md", "resolved"]);
  });

  it("refuses a step with exit code 1, what is missing and the command that supplies it", () => {
    const repo = makeRepo().write({ [PATH]: BLANK });
    const { status, stderr } = journal(repo.root, "move", "cart");
    assert.equal(status, 1);
    assert.match(stderr, /State the expected.*\n +echofix journal symptoms cart --expected/);
    const { error, needs } = json(repo.root, "move", "cart");
    assert.deepEqual([error.code, needs.length, repo.read(PATH)], ["step-refused", 2, BLANK]);
    assert.equal(json(repo.root, "move", "cart", "--override", "Hurry").status, "investigating");
  });

  it("warns of a mistyped command or place, and of a fix that has only tests", () => {
    const repo = makeRepo({ "a.js": "" }).write({ [PATH]: at("fixing").replace(/plan_base: .*/, ""), "test/a.js": "" });
    const warned = (...args: string[]): string => journal(repo.root, ...args).stderr;
    assert.match(warned("reproduce", "cart", "--command", "node tset/a.js"), /No test seems to have run/);
    assert.match(
      warned("evidence", "cart", "--checked", "It", "--found", "So", "--at", "b.js:1"),
      /no code at b\.js:1/,
    );
    assert.match(warned("fix", "cart", "None yet"), /Only tests have changed/);
  });

  it("takes the names of tests that do not look like any, for bisect and red-green", () => {
    const repo = makeRepo({ "a.js": "exports.a = 1;", "probe.js": "" });
    repo.commit("Break", { "a.js": "exports.a = 0;" });
    repo.write({
      [PATH]: at("fixing").replace(/plan_base: .*/, ""),
      "probe.js": 'if (!require("./a").a) require("gone");',
    });
    const run = (tool: string, ...args: string[]) =>
      json(repo.root, tool, "cart", "--command", "node probe.js", ...args);
    assert.match(run("bisect", "--good", "HEAD~1", "--carry", "probe.js").summary, /first bad commit is \w+ "Break"/);
    json(repo.write({ "a.js": "exports.a = 2;" }).root, "fix", "cart", "Two");
    assert.match(run("red-green", "--test-files", "probe.js", "--expect-output", "gone").summary, /^Red, then green/);
  });

  it("points to the ledger's row when its investigation is resolved", () => {
    const repo = makeRepo();
    for (const args of [
      ["add", "Cart"],
      ["investigate", "S1"],
    ])
      echofix(repo.root, ["ledger", ...args]);
    repo.write({ [PATH]: at("awaiting_human_verify") });
    assert.match(journal(repo.root, "confirm", "cart", "--yes").stderr, /echofix ledger edit S1 --verified user/);
  });

  it("fails with exit code 2 and one JSON object", () => {
    const repo = makeRepo().write({ [PATH]: BLANK });
    const failures = [
      json(repo.root, "show", "../nothing"),
      json(repo.root, "evidence", "cart", "--checked", "It"),
      json(repo.root, "evidence", "cart", "--checked", "It", "--found", " "),
      json(repo.root, "evidence", "cart", "--checked", "It", "--found", "So", "--at", "../out.js:1"),
      json(makeFolder(), "list"),
    ];
    assert.deepEqual(
      failures.map(({ exitCode, error }) => `${exitCode} ${error.code}`),
      ["2 journal-not-found", "2 usage", "2 bad-input", "2 path-outside-repository", "2 no-repository"],
    );
  });

  it("shows another tool's journal, with no control character", () => {
    const repo = makeRepo().write({ [PATH]: fixture("agent").replace("The draft is", "\x1b[2JThe draft is") });
    const { stdout } = journal(repo.root, "show", "cart");
    assert.match(stdout, /expected: \\u001b\[2JThe draft is saved[^]*E1 The network tab[^]*Specialist Review/);
    assert.ok(!stdout.includes("\x1b"));
  });

  it("shows a journal's command and does not run it, even with --yes", () => {
    const { text } = after(at("verifying"), { kind: "symptoms", command: "echo hello > ran" });
    const repo = makeRepo().write({ [PATH]: text });
    for (const args of [["reproduce"], ["red-green"], ["bisect", "--good", "HEAD"]]) {
      const { status, stderr } = journal(repo.root, ...args, "cart", "--yes");
      assert.deepEqual([status, stderr.includes("echo hello > ran")], [2, true]);
    }
    assert.equal(existsSync(repo.path("ran")), false);
  });

  it("loses no entry when several processes write at once", async () => {
    const repo = makeRepo().write({ [PATH]: BLANK });
    const found = ["a", "b", "c", "d", "e", "f"];
    const args = [builtCli(), "journal", "evidence", "cart", "--checked", "It", "--found"];
    await Promise.all(found.map((each) => promisify(execFile)(process.execPath, [...args, each], { cwd: repo.root })));
    const { evidence } = json(repo.root, "show", "cart") as { evidence: { id: string; found: string }[] };
    assert.deepEqual(evidence.map((each) => each.found).sort(), found);
    assert.equal(new Set(evidence.map(({ id }) => id)).size, found.length);
  });

  it("ends a hanging command on Ctrl+C, and records nothing", async function () {
    if (process.platform === "win32") this.skip();
    const hang = 'require("fs").writeFileSync("pid", `${process.pid}`); setInterval(() => {}, 1000);';
    const repo = makeRepo().write({ [PATH]: BLANK, "hang.js": hang });
    const args = [builtCli(), "journal", "reproduce", "cart", "--command", "exec node hang.js"];
    const cli = spawn(process.execPath, args, { cwd: repo.root });
    const pid = await eventually(() => Number(/\d+/.exec(repo.read("pid"))![0]));
    cli.kill("SIGINT");
    assert.deepEqual(await once(cli, "exit"), [2, null]);
    await eventually(() => assert.throws(() => process.kill(pid, 0)));
    assert.equal(repo.read(PATH), BLANK);
  });

  it("has help with an example, and none of its code in the bundle that echo starts from", () => {
    const folder = makeFolder();
    assert.match(echofix(folder, ["--help"]).stdout, /^ +journal /m);
    assert.match(echofix(folder, ["help", "journal"]).stdout, /Examples:\n +echofix journal new/);
    assert.match(journal(folder, "why", "--help").stdout, /Example:\n +echofix journal why cart/);
    assert.doesNotMatch(readFileSync(builtCli(), "utf8"), /^\/\/ src\/(\w+\/)?journal\//m);
  });
});
