import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { changedPackers, makePacking } from "../support/packing";
import { nodeCommand } from "../support/processes";
import { startAgent, stopAgents } from "./agent";

describe("echo_apply", () => {
  afterEach(stopAgents);

  it("leaves an unsafe edit in bulk until asked, and runs no command of the configuration", async () => {
    const verify = nodeCommand('require("fs").writeFileSync("ran", "")');
    const repo = makePacking({ ".echofix/config.yaml": JSON.stringify({ apply: { verify, formatter: verify } }) });
    const agent = await startAgent(repo.root);
    assert.match((await agent.call("echo_fix")).text, /`next\(\)` would run once more/);
    assert.match((await agent.call("echo_apply", { ids: ["bug"] })).summary, /^Fixed 3 places.* Left 1 unsafe edit/);
    const { text } = await agent.call("echo_apply", { ids: ["bug"], unsafe: true });
    assert.match(text, /Unsafe edit at sheets\.ts:2: `next\(\)`/);
    assert.deepEqual([changedPackers(repo).length, existsSync(repo.path("ran"))], [4, false]);
  });

  it("takes back what fails the check that the user gave the server", async () => {
    const repo = makePacking();
    const agent = await startAgent(repo.root, { args: ["--verify", "git diff --exit-code --name-only crates.ts"] });
    await agent.call("echo_fix");
    assert.match((await agent.call("echo_apply", { ids: ["bug"] })).text, /Took back \w+ in crates\.ts/);
    assert.deepEqual(changedPackers(repo), ["boxes.ts", "blocks.ts"]);
  });
});
