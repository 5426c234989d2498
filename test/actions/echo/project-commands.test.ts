import assert from "node:assert/strict";
import { checkBy, formatFiles } from "../../../src/actions/echo/project-commands";
import { HANG, nodeCommand } from "../../support/processes";
import { makeFolder, Repo } from "../../support/repo";
import { userError } from "../../support/user-error";

describe("the project's check", () => {
  const first = (command: string, options = {}) => checkBy(command, { root: makeFolder(), ...options })(true);

  it("is named if it is missing", function () {
    if (process.platform === "win32") this.skip();
    return assert.rejects(
      first("no-such-checker --all"),
      userError("check-not-found", /`no-such-checker --all`.*not found/),
    );
  });

  it("is refused if it already fails with nothing to compare", () =>
    assert.rejects(
      first(nodeCommand('console.log("Missing script: check"); process.exit(1)')),
      userError("check-already-fails", /exited with 1 \("Missing script: check"\)/),
    ));

  it("may fail already if it lists its errors", async () => {
    const { failed } = await first(nodeCommand('console.log("a.c:1:2: error: no"); process.exit(1)'));
    assert.equal(failed, true);
  });

  it("is stopped if it hangs", () =>
    assert.rejects(first(nodeCommand(HANG), { timeoutSeconds: 0.1 }), userError("check-timed-out", /0\.1 seconds/)));
});

describe("the project's formatter", () => {
  it("gets each changed file of its repository as one word, whatever its name", async function () {
    if (process.platform === "win32") this.skip();
    const repo = new Repo(makeFolder());
    const command = nodeCommand('require("fs").writeFileSync("names", JSON.stringify(process.argv.slice(2)))');
    const names = ["a b.js", "it's $HOME;.js", "-w.js"];
    const files = [...names.map((path) => ({ path })), { path: "../other/a.js", repository: "../other" }];
    assert.equal(await formatFiles(command, files, { root: repo.root }), undefined);
    assert.deepEqual(JSON.parse(repo.read("names")), ["a b.js", "it's $HOME;.js", "./-w.js"]);
  });

  it("gives a warning if it fails", async () => {
    const warning = await formatFiles(nodeCommand("process.exit(3)"), [{ path: "a.js" }], { root: makeFolder() });
    assert.match(warning ?? "", /exited with 3\. The fixes are made/);
  });
});
