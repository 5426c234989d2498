import assert from "node:assert/strict";
import { makeFolder, Repo } from "../support/repo";
import { makeShop } from "../support/shop";
import { echofix } from "./run-cli";

describe("simple-git, in the command line's bundle", () => {
  it("is loaded by history but not by a plain echo, and prints no environment under DEBUG", () => {
    const repo = makeShop();
    const probe = new Repo(makeFolder()).write({
      "probe.js": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
    });
    const NODE_OPTIONS = `--require ${JSON.stringify(probe.path("probe.js"))}`;
    const env = { ...process.env, NODE_OPTIONS, DEBUG: "*", GH_TOKEN: "not-for-logs" };
    const [echo, history] = ["echo", "history"].map((command) => echofix(repo.root, [command], env));
    assert.match(echo!.stdout, /order\.js/);
    assert.doesNotMatch(echo!.stderr, /cli-simple-git\.js/);
    assert.match(history!.stderr, /cli-simple-git\.js/);
    assert.ok(!history!.stderr.includes("not-for-logs"));
  });
});
