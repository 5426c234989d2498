import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { UserError } from "../../src/platform/user-error";

describe("a user's error", () => {
  const details = { message: "No.", nextStep: "Try again." };

  it("is known as one when it comes from another bundle", () => {
    const load = createRequire(__filename);
    const path = load.resolve("../../src/platform/user-error");
    const original = load.cache[path];
    Reflect.deleteProperty(load.cache, path);
    const other = load(path);
    load.cache[path] = original;
    assert.notEqual(other.UserError, UserError);
    assert.ok(new other.UserError("no", details) instanceof UserError);
    assert.ok(!(Object.assign(new Error("No."), details) instanceof UserError));
  });

  it("is not taken for one of its subclasses", () => {
    class Refusal extends UserError {}
    assert.ok(new Refusal("no", details) instanceof Refusal);
    assert.ok(!(new UserError("no", details) instanceof Refusal));
  });
});
