import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { currentSurface, RELEASED } from "./current";
import { Surface, type Schema } from "./surface";

describe("what was released", () => {
  let current: Surface;
  before(async function () {
    this.timeout(900_000);
    current = await currentSurface();
  });

  it("is still there: commands, flags, exit codes, JSON fields, command ids, settings, config keys and tools", () => {
    assert.deepEqual(Surface.parse(readFileSync(RELEASED, "utf8")).lostIn(current), []);
  });

  it("leaves out no command that prints JSON", () => {
    const isToured = (command: string): boolean => current.has(`${command} --json`, "exit=0");
    assert.deepEqual(
      current.subjectsWith("--json").filter((command) => !isToured(command)),
      [],
      "Add these to tours.ts",
    );
  });
});

describe("comparing two surfaces", () => {
  function lost(describe: (surface: Surface, version: never) => void, before: object, after: object): string[] {
    const [older, newer] = [new Surface(), new Surface()];
    describe(older, before as never);
    describe(newer, after as never);
    return Surface.parse(String(older)).lostIn(newer);
  }

  it("passes a new field, but not one that is gone or has another type", () => {
    const json = (surface: Surface, value: object) => surface.addValue("x", value);
    assert.deepEqual(lost(json, { rows: [{ id: 1 }] }, { rows: [{ id: 2, age: 3 }], more: true }), []);
    assert.deepEqual(lost(json, { rows: [{ id: 1, age: 3 }] }, { rows: [{ id: "1" }] }), [
      "x .rows[] | age:number",
      "x .rows[] | id:number",
    ]);
  });

  it("passes a new input, but not a required one or a lost choice", () => {
    const input = (surface: Surface, schema: Schema) => surface.addSchema("x", schema, "input");
    const depth = (...choices: string[]) => ({ depth: { type: "string", enum: choices } });
    const before = { properties: depth("low", "high") };
    assert.deepEqual(lost(input, before, { properties: { ...depth("low", "mid", "high"), more: {} } }), []);
    assert.deepEqual(lost(input, before, { properties: depth("low"), required: ["depth"] }), [
      "x . | depth=high",
      "x . | requires()",
    ]);
  });
});
