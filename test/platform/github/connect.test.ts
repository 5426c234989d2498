import assert from "node:assert/strict";
import { chmodSync } from "node:fs";
import { accessFromEnvironment, connect } from "../../../src/platform/github/connect";
import { serverAt } from "../../../src/platform/github/server";
import { makeFolder, makeRepo, Repo } from "../../support/repo";
import { userError } from "../../support/user-error";

// Connecting makes no request, so these tests can name any host.
describe("finding the repository, the server and the token", () => {
  const ENTERPRISE = "https://git.example.invalid";
  function open(remotes: Record<string, string>, env: NodeJS.ProcessEnv = {}, name?: string) {
    const repo = makeRepo();
    for (const remote of Object.entries(remotes)) repo.git("remote", "add", ...remote);
    return connect(
      { cwd: repo.root, github: accessFromEnvironment({ PATH: makeFolder(), GH_TOKEN: "t", ...env }) },
      name,
    );
  }

  it("reads every form of remote", async () => {
    for (const origin of [
      "https://github.com/acme/my.shop",
      "https://user:secret@GitHub.com/acme/my.shop.git/",
      "git@github.com:acme/my.shop.git",
      "ssh://git@ssh.github.com:443/acme/my.shop.git",
      "git@github-work:acme/my.shop",
    ]) {
      const { fullName, server } = await open({ origin });
      assert.deepEqual([fullName, server.apiUrl], ["acme/my.shop", "https://api.github.com"], origin);
    }
  });

  it("prefers upstream to a fork, and --repo to both", async () => {
    const remotes = {
      mirror: "https://other.invalid/a/b",
      origin: "git@github.com:me/shop",
      upstream: "git@github.com:acme/shop",
    };
    assert.equal((await open(remotes)).fullName, "acme/shop");
    assert.equal((await open(remotes, {}, "a/b")).fullName, "a/b");
    for (const name of ["shop", "a/b/c", "../b", "a/.."])
      await assert.rejects(open({}, {}, name), userError("bad-repo-name"));
  });

  it("never takes the server from a remote", async () => {
    const origin = "https://me:secret@git.example.invalid/acme/shop.git";
    await assert.rejects(open({}), userError("no-remote"));
    await assert.rejects(open({ origin }), userError("not-github", /point to git\.example\.invalid\.$/));
    await assert.rejects(open({ origin: "/srv/acme/shop" }), userError("not-github"));
    await assert.rejects(
      open({ origin: "git@github.com:acme/shop" }, { GITHUB_API_URL: ENTERPRISE }),
      userError("not-github"),
    );
    assert.equal((await open({ origin }, { GITHUB_API_URL: ENTERPRISE })).server.apiUrl, `${ENTERPRISE}/api/v3`);
  });

  it("takes an Enterprise address only where the token is safe", () => {
    assert.equal(serverAt(`${ENTERPRISE}/api/v3/`).apiUrl, `${ENTERPRISE}/api/v3`);
    assert.deepEqual(serverAt("https://api.acme.invalid"), {
      apiUrl: "https://api.acme.invalid",
      host: "acme.invalid",
      isDotCom: false,
      isLocal: false,
    });
    for (const address of [
      "http://git.example.invalid",
      "git.example.invalid",
      "https://me:secret@git.example.invalid",
    ]) {
      assert.throws(() => serverAt(address), userError("bad-github-url", /^(?!.*secret)/));
    }
  });

  it("takes the token from the environment, then from gh for that host", async function () {
    if (process.platform === "win32") this.skip();
    const bin = new Repo(makeFolder()).write({ gh: '#!/bin/sh\necho "for-$4"\n' });
    chmodSync(bin.path("gh"), 0o755);
    const token = (env: NodeJS.ProcessEnv, address?: string) =>
      accessFromEnvironment({ PATH: bin.root, ...env }).token(serverAt(address));
    const all = { GH_ENTERPRISE_TOKEN: "e", GH_TOKEN: "a\n", GITHUB_TOKEN: "b" };
    assert.deepEqual(
      await Promise.all([token(all), token(all, ENTERPRISE), token({ ...all, GH_TOKEN: "" }), token({}, ENTERPRISE)]),
      ["a", "e", "b", "for-git.example.invalid"],
    );
    const other = { GITHUB_ENTERPRISE_TOKEN: "f", GH_TOKEN: "a" };
    assert.deepEqual(await Promise.all([token(other), token(other, ENTERPRISE)]), ["a", "f"]);
    await assert.rejects(open({}, { GH_TOKEN: "" }, "a/b"), userError("no-token"));
    await assert.rejects(open({}, { GH_TOKEN: "se\ncret" }, "a/b"), userError("bad-token", /^(?!.*cret)/));
  });
});
