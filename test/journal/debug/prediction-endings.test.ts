import assert from "node:assert/strict";
import { resolve } from "node:path";
import { Prediction } from "../../../src/journal/debug/prediction";
import { programAt } from "../../support/scripted-adapter";
import { ScriptedSession } from "./scripted-session";

const FILE = resolve("/shop/cart.c");

type Event = "arm" | "start" | "false" | "true" | "exit" | "stop" | "stop parent" | "restart" | "deactivate" | "finish";

/** Plays the events of a run. Unless Finish was pressed, the session then closes. */
async function conclusionOf(...events: Event[]): Promise<[summary: string, bearing?: string]> {
  let value = "";
  const scripted = new ScriptedSession({ ...programAt(FILE, 5), evaluate: () => ({ result: value }) });
  const { session, adapter } = scripted;
  const prediction = new Prediction(
    { expression: "total < 0", path: "cart.c", line: 5 },
    { file: FILE, line: 5, column: undefined, own: true },
  );
  const setBreakpoints = async (...breakpoints: object[]): Promise<void> => {
    await scripted.send("setBreakpoints", { source: { path: FILE }, breakpoints });
    prediction.follow(session);
  };
  const hit = (result: string): Promise<void> => ((value = result), prediction.onStop(session, scripted.stop()));
  const plays: Record<Event, () => unknown> = {
    arm: () => prediction.join(session).then(() => setBreakpoints({ line: 5 })),
    start: () => session.fromEditor({ command: "configurationDone" }),
    false: () => hit("0"),
    true: () => hit("1"),
    exit: () => adapter.event("exited", { exitCode: 0 }),
    stop: () => session.fromEditor({ command: "disconnect" }),
    "stop parent"() {
      const parent = new ScriptedSession({}).session;
      parent.fromEditor({ command: "disconnect" });
      prediction.follow(parent);
    },
    restart: () => session.fromEditor({ command: "restart" }),
    deactivate: () => setBreakpoints(),
    finish: () => prediction.finish("stopped"),
  };
  for (const event of events) await plays[event]();
  session.end();
  prediction.finish("debugger-ended");
  const { summary, bearing } = await prediction.result;
  return bearing ? [summary, bearing] : [summary];
}

const PARTS_OF_A_RUN: Record<string, (...hits: Event[]) => Event[]> = {
  "Finish is pressed": (...hits) => ["arm", "start", ...hits, "finish"],
  "the user stops the program": (...hits) => ["arm", "start", ...hits, "stop", "exit"],
  "the user stops the session that launched it": (...hits) => ["arm", "start", ...hits, "stop parent", "exit"],
  "the user restarts the program": (...hits) => ["arm", "start", ...hits, "restart", "exit"],
  "the debugger dies": (...hits) => ["arm", "start", ...hits],
  "breakpoints are deactivated": (...hits) => ["arm", "start", ...hits, "deactivate", "exit"],
  "it is armed late": (...hits) => ["start", "arm", ...hits, "exit"],
};

describe("the end of a prediction", () => {
  it("refutes, or says never, after a whole run", async () => {
    const refuted = ["Did not hold: false on 1 of 1 hit.", "refutes"];
    assert.deepEqual(await conclusionOf("arm", "start", "false", "exit", "stop", "stop parent"), refuted);
    assert.deepEqual(await conclusionOf("arm", "start", "exit", "stop"), ["Never reached."]);
  });

  for (const [when, run] of Object.entries(PARTS_OF_A_RUN)) {
    it(`counts only a true hit when ${when}`, async () => {
      assert.deepEqual(await conclusionOf(...run()), ["Not reached."]);
      assert.deepEqual(await conclusionOf(...run("false")), ["Did not hold so far: false on 1 of 1 hit."]);
      assert.deepEqual(await conclusionOf(...run("false", "true")), ["Held: true on 1 of 2 hits.", "supports"]);
    });
  }
});
