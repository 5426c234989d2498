import assert from "node:assert/strict";
import { resolve } from "node:path";
import { Prediction } from "../../../src/journal/debug/prediction";
import { eventually } from "../../support/eventually";
import { type Handlers, SILENCE, programAt } from "../../support/scripted-adapter";
import { ScriptedSession } from "./scripted-session";

const FILE = resolve("/shop/cart.c");
const PROBE = { expression: "total < 0", path: "cart.c", line: 5 };

interface Setup {
  handlers?: Handlers;
  users?: object[];
  maxHits?: number;
  timeoutMs?: number;
}

async function armed({ handlers, users = [], maxHits, timeoutMs }: Setup = {}) {
  const scripted = new ScriptedSession({ ...programAt(FILE, 5), ...handlers }, timeoutMs);
  const prediction = new Prediction(PROBE, { file: FILE, line: 5, column: undefined, own: true }, maxHits);
  const setBreakpoints = (...breakpoints: object[]) =>
    scripted.send("setBreakpoints", { source: { path: FILE }, breakpoints });
  await setBreakpoints({ line: 5 }, ...users);
  await prediction.join(scripted.session);
  return {
    scripted,
    prediction,
    setBreakpoints,
    stop: (details?: object) => prediction.onStop(scripted.session, scripted.stop(details)),
    continues: () => scripted.adapter.count("continue"),
    end() {
      scripted.adapter.event("terminated", {});
      scripted.session.end();
      prediction.finish("debugger-ended");
      return prediction.result;
    },
  };
}

function answers(...values: unknown[]): Handlers {
  return {
    evaluate() {
      const value = values.shift();
      if (value instanceof Error) throw value;
      return typeof value === "string" ? { result: value } : value;
    },
  };
}

const numbered: Handlers = {
  setBreakpoints: ({ breakpoints }) => ({ breakpoints: (breakpoints as []).map((_, id) => ({ id, verified: true })) }),
};

describe("a prediction", () => {
  it("does not refute when one hit could not be evaluated", async () => {
    const run = await armed({ handlers: answers("0", new Error("optimised out")) });
    await run.stop();
    await run.stop();
    const { observation, bearing } = await run.end();
    assert.equal(observation.found, "Did not hold: false on 1 of 2 hits.\nNot evaluated on 1 hit: optimised out");
    assert.deepEqual([bearing, run.continues()], [undefined, 2]);
  });

  it("asks for a comparison when the value is an object, and masks it", async () => {
    const run = await armed({ handlers: answers("{password: 'hunter2'}") });
    await run.stop();
    assert.match((await run.end()).summary, /^Could not be evaluated: \{password: '\[masked\]'\} is neither/);
  });

  it("ends at the limit without refuting, and continues from a hit that was already on its way", async () => {
    const run = await armed({ maxHits: 2 });
    await run.stop();
    await run.stop();
    await run.setBreakpoints();
    await run.stop();
    const { end, hits, bearing } = await run.prediction.result;
    assert.deepEqual([end, hits.length, bearing, run.continues()], ["hit-limit", 2, undefined, 3]);
  });

  it("leaves alone a breakpoint that the user sets on its line afterwards", async () => {
    const run = await armed();
    run.prediction.finish("cancelled");
    await run.setBreakpoints();
    await run.setBreakpoints({ line: 5 });
    await run.stop();
    assert.equal(run.continues(), 0);
  });

  it("keeps its hits when the debugger never answers", async () => {
    const run = await armed({ handlers: answers("1", SILENCE), timeoutMs: 1 });
    await run.stop();
    await run.stop();
    const { end, outcome, problem } = await run.prediction.result;
    assert.deepEqual([end, outcome], ["failed", "held"]);
    assert.match(problem!, /did not answer the request "evaluate"\. Check/);
  });

  it("stops waiting when the debugger ends", async () => {
    const run = await armed({ handlers: answers(SILENCE) });
    const stopping = run.stop();
    await eventually(() => assert.equal(run.scripted.adapter.count("evaluate"), 1));
    assert.equal((await run.end()).outcome, "could-not-evaluate");
    await stopping;
  });

  it("says so when an answer is malformed", async () => {
    const run = await armed({ handlers: answers({ result: 7 }) });
    await run.stop();
    assert.match((await run.prediction.result).problem!, /does not follow the Debug Adapter Protocol/);
  });

  it("says when no breakpoint was confirmed", async () => {
    const run = await armed({ handlers: { setBreakpoints: () => ({ breakpoints: [{ verified: false }] }) } });
    assert.match((await run.end()).summary, /^Not reached: no debugger confirmed/);
  });

  it("follows a breakpoint that the debugger moves later, and says so", async () => {
    const run = await armed({ handlers: { ...programAt(FILE, 7), ...numbered } });
    run.scripted.adapter.event("breakpoint", { reason: "changed", breakpoint: { id: 0, verified: true, line: 7 } });
    await run.stop();
    assert.match((await run.end()).observation.found, /stopped at line 7, not 5/);
  });

  it("continues only when every breakpoint that was hit is its own", async () => {
    const run = await armed({ handlers: numbered, users: [{ line: 5, column: 9 }] });
    await run.stop({ hitBreakpointIds: [1] });
    await run.stop({ hitBreakpointIds: [0, 1] });
    assert.equal(run.continues(), 0);
    await run.stop({ hitBreakpointIds: [0] });
    assert.deepEqual([run.continues(), (await run.end()).hits.length], [1, 2]);
  });

  it("passes the user's logpoint, but not their hit count, where the adapter names no breakpoints", async () => {
    for (const [rule, continues] of [
      [{ logMessage: "here" }, 1],
      [{ hitCondition: "3" }, 0],
    ] as const) {
      const run = await armed({ users: [{ line: 5, column: 3, ...rule }] });
      await run.stop();
      assert.equal(run.continues(), continues);
    }
  });

  it("ignores stops elsewhere and exceptions, and never runs on from a step", async () => {
    const run = await armed({ handlers: programAt(FILE, 9) });
    await run.stop();
    Object.assign(run.scripted.adapter.handlers, programAt(FILE, 5));
    await run.stop({ reason: "exception" });
    assert.equal(run.prediction.state?.hits.length, 0);
    await run.scripted.send("next", { threadId: 1 });
    await run.stop();
    await run.scripted.send("next", { threadId: 1 });
    await run.stop({ reason: "step" });
    assert.deepEqual([run.continues(), (await run.end()).hits.length], [0, 1]);
  });
});
