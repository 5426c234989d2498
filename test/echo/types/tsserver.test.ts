import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { echo, echoJson } from "../../cli/run-cli";
import { makeRepo } from "../../support/repo";
import { echoOf, explained } from "../../support/typed-echo";
import { DROPPED_PROMISE, MISSING_ARGUMENT, verdictsOf } from "../../support/typed-projects";

/** Its `node_modules` has TypeScript, as a folder on PATH has on Windows. */
const CHECKOUT = join(__dirname, "../../..");

describe("a real tsserver", () => {
  it("is the project's own for --types, and settles what a dropped call gives", () => {
    const repo = makeRepo({ ...DROPPED_PROMISE.files, ".gitignore": "node_modules\n" }).write(DROPPED_PROMISE.fix);
    mkdirSync(repo.path("node_modules"));
    symlinkSync(join(CHECKOUT, "node_modules/typescript"), repo.path("node_modules/typescript"), "junction");
    assert.doesNotMatch(echo(repo.root, "--explain", "plain.ts:4").stdout, /tsserver/);

    const result = echoJson(repo.root, "--types", "--all", "--explain", "plain.ts:4");
    assert.deepEqual(verdictsOf(result), { promise: "BUG", untyped: "REVIEW", plain: "OK" });
    assert.deepEqual(result.notes, ["Types: tsserver answered for 2 of 3 places, which cleared 1."]);
    assert.equal(result.explanation.reason, "This `save` gives `void`, which is no promise (tsserver).");
    assert.deepEqual(result.explanation.facts.slice(-2), [
      "tsserver: declared at app.ts:6",
      "tsserver: (method) Canvas.save(id: string): void",
    ]);
  });

  describe("for a call that lacks an argument", () => {
    let session: Awaited<ReturnType<typeof echoOf>>;
    before(async () => void (session = await echoOf(MISSING_ARGUMENT, CHECKOUT)));
    const STRANGER = /^OK This is another `send`, from app.ts:10, which takes only 1 argument \(tsserver\)/;

    it("knows the fixed function, also in another overload", () => {
      for (const file of ["same.ts", "overload.ts"])
        assert.match(explained(session, file, 4), /^(BUG|REVIEW) [^]*, like the fixed call/);
    });

    it("clears a stranger of the same name, and not an override", () => {
      assert.match(explained(session, "stranger.ts", 4), STRANGER);
      assert.match(explained(session, "override.ts", 4), /^(BUG|REVIEW) [^]*app.ts:7; the fixed call: app.ts:2/);
    });

    it("is still believed after typing in the file", () => {
      session.refresh(session.absolutePath({ path: "stranger.ts" }), `\n${MISSING_ARGUMENT.files["stranger.ts"]}`);
      assert.match(explained(session, "stranger.ts", 5), STRANGER);
    });
  });
});
