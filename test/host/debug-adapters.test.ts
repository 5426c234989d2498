import assert from "node:assert/strict";
import { buildSync } from "esbuild";
import * as vscode from "vscode";
import type { PredictionResult } from "../../src/journal/debug/model";
import { eventually } from "../support/eventually";
import type { Repo } from "../support/repo";
import { userError } from "../support/user-error";
import { Debugging, addBreakpoint, assertBreakpoints } from "./debugging";
import { repoInWorkspace, run } from "./workspace";

const PYTHON = process.env.ECHOFIX_PYTHON ?? "python3";
/** By default both adapters give up on a program that is slow to start. */
const STARTUP_SECONDS = 240;

// The two programs agree line by line.
const [SUBTRACTS, RETURNS, NEVER_RUNS, THROWS, CALLS, ENDS] = [3, 4, 7, 9, 12, 14];

const JAVASCRIPT = `function discount(cart, amount) {
  const password = "hunter" + 2, note = "long ".repeat(5000);
  cart.total -= amount;
  return cart.total;
}
function unused() {
  return 0;
}
function pay(cart) { throw new RangeError("total is " + cart.total); }
const cart = { total: 10, apiKey: "sesame" + 1 };
for (const amount of [4, 5, 6]) {
  discount(cart, amount);
}
if (process.argv.includes("pay")) pay(cart);
`;

const PYTHON_SOURCE = `def discount(cart, amount):
    password, note = "hunter" + str(2), "long " * 5000
    cart.total -= amount
    return cart.total

def unused():
    return 0

def pay(cart): raise ValueError("total is " + str(cart.total))
import sys, types; cart = types.SimpleNamespace(total=10, apiKey="sesame" + str(1))
for amount in [4, 5, 6]:
    discount(cart, amount)

if "pay" in sys.argv: pay(cart)
`;

const ADAPTERS = [
  {
    name: "js-debug",
    file: "shop.js",
    source: JAVASCRIPT,
    error: "RangeError: total is -5",
    exit: 'amount > 5 && process.kill(process.pid, "SIGKILL")',
    launch: { type: "node", timeout: STARTUP_SECONDS * 1000 },
  },
  {
    name: "debugpy",
    file: "shop.py",
    source: PYTHON_SOURCE,
    error: "ValueError: total is -5",
    exit: 'amount > 5 and __import__("os")._exit(1)',
    launch: { type: "test-debugpy", python: PYTHON, console: "internalConsole" },
  },
];

for (const { name, file, source, error, exit, launch } of ADAPTERS) {
  describe(`the debugger link with ${name}`, () => {
    let debugging: Debugging;
    let repo: Repo;
    let factory: vscode.Disposable;

    const start = (...args: string[]): void =>
      debugging.start({ ...launch, name: "Shop", request: "launch", program: repo.path(file), cwd: repo.root, args });
    const arm = (expression: string, line = RETURNS) =>
      debugging.link.predict(repo.root, { expression, path: file, line });
    const truths = ({ hits }: Pick<PredictionResult, "hits">) => hits.map(({ truth }) => truth);

    async function predicted(expression: string, line?: number): Promise<PredictionResult> {
      const { result } = await arm(expression, line);
      start();
      return result;
    }

    beforeEach(() => {
      factory = vscode.debug.registerDebugAdapterDescriptorFactory("test-debugpy", {
        createDebugAdapterDescriptor: () =>
          new vscode.DebugAdapterExecutable(PYTHON, ["-m", "debugpy.adapter"], {
            env: { DEBUGPY_PROCESS_SPAWN_TIMEOUT: String(STARTUP_SECONDS) },
          }),
      });
      debugging = new Debugging();
      repo = repoInWorkspace({ [file]: source });
    });

    afterEach(async () => {
      await debugging.close();
      factory.dispose();
    });

    it("gives the symptoms of an uncaught exception, with the editor's default settings", async () => {
      start("pay", "--token=sesame");
      const report = await eventually(() => debugging.exceptions[0] ?? assert.fail("no exception yet"));
      assert.equal(report.root, repo.root);
      assert.equal(report.trigger, error);
      assert.deepEqual(report.location, { path: file, line: THROWS });
      assert.deepEqual(
        report.stack.filter(({ own }) => own).map(({ line }) => line),
        [THROWS, ENDS],
      );
      assert.ok(report.symptoms.errors.includes(`at pay (${file}:${THROWS})`), report.symptoms.errors);
      assert.match(report.symptoms.reproduction, /^Debug "Shop" \(.+, launch\): .*shop\.\w+ pay --token=\[masked\]$/);
    });

    it("reports an uncaught exception once when the debugger pauses on it", async () => {
      addBreakpoint(repo, file, ENDS);
      start("pay");
      const paused = await debugging.pausedAt(repo, ENDS);
      await paused.session.customRequest("setExceptionBreakpoints", { filters: ["uncaught"] });
      await debugging.press(paused, "continue");
      const report = await eventually(() => debugging.exceptions[0] ?? assert.fail("no exception yet"));
      assert.equal(report.symptoms.actual, `${error}, at ${file}:${THROWS}`);
      assert.match(report.symptoms.reproduction, /^Debug "Shop" /);
      await debugging.press(await debugging.pausedAt(repo, THROWS), "continue");
      await eventually(() => assert.ok(!debugging.link.isDebugging));
      assert.equal(debugging.exceptions.length, 1);
    });

    it("captures the focused frame, bounded and masked", async () => {
      addBreakpoint(repo, file, RETURNS);
      start();
      await debugging.pausedAt(repo, RETURNS);
      const frame = await debugging.link.pausedFrame(repo.root);
      const variables = ["amount", "cart", "password", "note"].map((name) =>
        frame.variables.find((v) => v.name === name)!,
      );
      const { found, location } = await frame.record({
        variables,
        watches: ["cart.total * 2", "missing", "password[0:]"],
      });
      assert.deepEqual(location, { path: file, line: RETURNS });
      assert.match(found, /^amount = 4$/m);
      assert.match(found, /^ {2}total = 6$/m);
      assert.match(found, /^password = \[masked\]$/m);
      assert.match(found, /^note = .{100,201}$/m);
      assert.match(found, /^cart\.total \* 2 = 12$/m);
      assert.match(found, /^missing could not be evaluated: .*not defined/m);
      assert.match(found, /^at .*discount \(shop\.\w+:4\)\nat .*\(shop\.\w+:12\)/m);
      assert.doesNotMatch(found + JSON.stringify(frame), /hunter2|sesame1/);

      const caller = await eventually(async () => {
        const focused = await debugging.link.pausedFrame(repo.root);
        if (focused.location?.line !== CALLS) await run("workbench.action.debug.callStackDown");
        assert.equal(focused.location?.line, CALLS);
        return focused;
      });
      assert.ok(!caller.variables.some((variable) => variable.name === "password"));
    });

    it("finds that a prediction held, runs on by itself, and removes its breakpoint", async () => {
      const result = await predicted("cart.total < 0");
      assert.deepEqual(truths(result), [false, false, true]);
      assert.deepEqual([result.outcome, result.bearing, result.end], ["held", "supports", "debugger-ended"]);
      assert.equal(result.observation.found, "Held: true on 1 of 3 hits.\nTrue on hit 3.");
      assertBreakpoints();
      assert.deepEqual([debugging.exceptions, debugging.logged], [[], []]);
      await assert.rejects(debugging.link.pausedFrame(repo.root), userError("not-paused"));
    });

    it("finds that one did not hold, beside the user's logpoint on that line", async () => {
      const users = addBreakpoint(repo, file, RETURNS, { logMessage: "passing" });
      const result = await predicted("cart.total > 100");
      assert.deepEqual([result.outcome, result.bearing, result.hits.length], ["did-not-hold", "refutes", 3]);
      assertBreakpoints(users);
    });

    it("tells a line that is never reached from an expression that fails", async () => {
      const unreached = await predicted("1 > 0", NEVER_RUNS);
      assert.deepEqual([unreached.summary, unreached.bearing], ["Never reached.", undefined]);
      const failing = await predicted("missing > 0");
      assert.deepEqual([failing.outcome, failing.hits.length], ["could-not-evaluate", 3]);
      assert.match(failing.summary, /missing.* is not defined/);
    });

    it("gives no verdict on a run that is finished or stopped before the hit that would hold", async () => {
      addBreakpoint(repo, file, RETURNS);
      const stopped = await arm("cart.total < 0");
      start();
      await debugging.pausedAt(repo, RETURNS);
      await vscode.debug.stopDebugging();
      const { summary, bearing, gaps } = await stopped.result;
      assert.deepEqual(
        [summary, bearing, gaps],
        ["Did not hold so far: false on 1 of 1 hit.", undefined, ["cut-short"]],
      );

      const finished = await arm("1 > 0", NEVER_RUNS);
      start();
      await debugging.pausedAt(repo, RETURNS);
      debugging.link.stopPrediction();
      assert.deepEqual([(await finished.result).summary, (await finished.result).bearing], ["Not reached.", undefined]);
    });

    it("keeps its hits when the program dies in mid-request", async () => {
      const result = await predicted(exit);
      assert.deepEqual(
        truths(result).filter((truth) => truth !== undefined),
        [false, false],
      );
      assert.equal(result.bearing, undefined);
      assertBreakpoints();
    });

    it("stops where the user's condition on the same line asks, and only there", async () => {
      const users = addBreakpoint(repo, file, RETURNS, { condition: "amount == 5" });
      const { result } = await arm("cart.total < 0");
      start();
      const paused = await debugging.pausedAt(repo, RETURNS);
      assert.deepEqual(truths(debugging.link.prediction!), [false, false]);
      await debugging.press(paused, "continue");
      assert.deepEqual(truths(await result), [false, false, true]);
      assertBreakpoints(users);
    });

    it("is armed during a session, counts a step onto its line without running on, and can be cancelled", async () => {
      const users = addBreakpoint(repo, file, SUBTRACTS);
      start();
      const paused = await debugging.pausedAt(repo, SUBTRACTS);
      const { result } = await arm("cart.total == 6");
      await eventually(() => assert.ok(debugging.link.prediction?.bound));
      await debugging.press(paused, "next");
      await debugging.pausedAt(repo, RETURNS);
      debugging.link.cancelPrediction();
      assert.deepEqual([truths(await result), (await result).end], [[true], "cancelled"]);
      assertBreakpoints(users);
      assert.ok(debugging.link.isPaused);
    });

    it("uses the user's breakpoint, counts the present pause, and keeps its hits when the debugger is stopped", async () => {
      const users = addBreakpoint(repo, file, RETURNS);
      start();
      const paused = await debugging.pausedAt(repo, RETURNS);
      const { result } = await arm("amount == 5");
      assertBreakpoints(users);
      await debugging.press(paused, "continue");
      await eventually(() => assert.ok(debugging.link.prediction?.hits.length === 2 && debugging.link.isPaused));
      await vscode.debug.stopDebugging();
      assert.deepEqual(truths(await result).slice(0, 2), [false, true]);
      assertBreakpoints(users);
    });
  });
}

describe("the debugger link with a source map", () => {
  let debugging: Debugging;
  beforeEach(() => void (debugging = new Debugging()));
  afterEach(() => debugging.close());

  it("tests a prediction at a line of TypeScript", async () => {
    const repo = repoInWorkspace({ "src/shop.ts": `type Amount = number;\n\n${JAVASCRIPT}` });
    const program = repo.path("out/shop.js");
    buildSync({ entryPoints: [repo.path("src/shop.ts")], outfile: program, sourcemap: true });
    const probe = { expression: "cart.total < 0", path: "src/shop.ts", line: RETURNS + 2 };
    const { result } = await debugging.link.predict(repo.root, probe);
    const launch = { type: "node", name: "Shop", request: "launch", timeout: STARTUP_SECONDS * 1000 };
    debugging.start({ ...launch, program, outFiles: [program] });
    assert.equal((await result).observation.found, "Held: true on 1 of 3 hits.\nTrue on hit 3.");
  });
});
