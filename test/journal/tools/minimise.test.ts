import assert from "node:assert/strict";
import fc from "fast-check";
import { deltaDebug } from "../../../src/journal/tools/delta-debug";
import { minimise } from "../../../src/journal/tools/minimise";
import { nodeCommand } from "../../support/processes";
import { makeFolder } from "../../support/repo";
import { userError } from "../../support/user-error";

describe("minimise", () => {
  const cwd = makeFolder();

  it("leaves a text that fails, and from which no character can go", async () => {
    const text = fc.string({ unit: fc.constantFrom("a", "b", " ", "\n", "😀"), maxLength: 30 });
    const isMinimal = fc.asyncProperty(text, fc.func(fc.boolean()), async (input, failsToo) => {
      const fails = (candidate: string): boolean => candidate === input || failsToo(candidate);
      const result = await deltaDebug(
        input,
        (candidate) => Promise.resolve(fails(candidate)),
        () => true,
      );
      assert.ok(fails(result));
      const characters = Array.from(result);
      for (const index of characters.keys()) assert.ok(!fails(characters.toSpliced(index, 1).join("")));
    });
    await fc.assert(isMinimal, { seed: 1 });
  });

  it("keeps to the same failure, though a smaller input would fail in another way", async () => {
    const script = `if (JSON.parse(require("fs").readFileSync(process.argv[2])).includes(7)) throw new RangeError("7");`;
    const result = await minimise(cwd, `${nodeCommand(script)} {}`, "[\n1,\n7\n]\n", { fileName: "it's a.json" });
    assert.deepEqual([result.text, result.complete], ["[7]", true]);
  });

  it("puts the path into a quoted script", async function () {
    if (process.platform === "win32") this.skip();
    const command = `node -e "if (fs.readFileSync('{}').includes('7')) throw new RangeError('7')"`;
    assert.equal((await minimise(cwd, command, "1\n7\n")).text, "7");
  });

  it("gives the input on standard input too, and stops at the limit on runs", async () => {
    const script = `if (require("fs").readFileSync(0).includes("bad")) { console.log("found"); process.exitCode = 1; }`;
    const input = `${"good\n".repeat(30)}bad\n`;
    const result = await minimise(cwd, nodeCommand(script), input, { maxRuns: 3, expectOutput: "found" });
    assert.deepEqual([result.runs, result.complete], [3, false]);
    assert.ok(result.text.includes("bad") && result.text.length < input.length / 2);
  });

  it("refuses an input that does not fail", () =>
    assert.rejects(minimise(cwd, "exit 0", "text"), userError("input-does-not-fail")));
});
