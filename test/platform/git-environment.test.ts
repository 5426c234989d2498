import assert from "node:assert/strict";
import { copyFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { editFile } from "../../src/cli/user-editor";
import { findRoot, git, tryGit } from "../../src/platform/git";
import { readStatus } from "../../src/platform/git-changes";
import { runCommand } from "../../src/platform/process";
import { REPOSITORY_VARIABLES } from "../../src/platform/spawn";
import { makeFolder, makeRepo, Repo } from "../support/repo";
import { userError } from "../support/user-error";

/** As if Echofix had been started in this folder with these variables. */
async function startedIn<Result>(folder: string, added: Record<string, string>, work: () => Promise<Result>) {
  const [cwd, before] = [process.cwd(), { ...process.env }];
  process.chdir(folder);
  Object.assign(process.env, added);
  try {
    return await work();
  } finally {
    process.chdir(cwd);
    for (const name of Object.keys(added)) delete process.env[name];
    Object.assign(process.env, before);
  }
}

async function seenFrom(folder: string) {
  const root = await findRoot(folder);
  const { staged, unstaged } = await readStatus(root);
  return { root, staged: staged.map(({ path }) => path), unstaged: unstaged.map(({ path }) => path) };
}

describe("the environment of git", () => {
  let repo: Repo, other: Repo, linked: Repo, temporaryIndex: string;
  const edited = (root: string) => ({ root, staged: [], unstaged: ["src/a.js"] });

  before(() => {
    [repo, other] = [makeRepo({ "src/a.js": "a", "b.js": "b" }), makeRepo({ "src/a.js": "other" })];
    linked = new Repo(join(makeFolder(), "linked"));
    repo.git("worktree", "add", "--quiet", linked.root);
    repo.git("-c", "protocol.file.allow=always", "submodule", "--quiet", "add", other.root, "lib");
    repo.commit("Add a library");
    temporaryIndex = repo.path(".git/next-index-1.lock");
    copyFileSync(repo.stage({ "src/a.js": "edited" }).path(".git/index"), temporaryIndex);
    repo.git("reset", "--quiet");
    for (const each of [other, linked, new Repo(repo.path("lib"))]) each.write({ "src/a.js": "edited" });
  });

  it("knows every variable that this git ties to a repository", () => {
    const listed = repo.git("rev-parse", "--local-env-vars").trim().split("\n");
    assert.deepEqual(
      listed.filter((name) => !REPOSITORY_VARIABLES.includes(name)),
      [],
    );
  });

  it("has a hook's index in the hook's repository, by a relative path and from a subfolder too", async () => {
    for (const GIT_INDEX_FILE of [temporaryIndex, ".git/next-index-1.lock"]) {
      const seen = await startedIn(repo.path("src"), { GIT_INDEX_FILE }, () => seenFrom("."));
      assert.deepEqual(seen, { root: repo.root, staged: ["src/a.js"], unstaged: [] });
    }
  });

  it("goes back to the usual index once the hook's has gone", async () => {
    const seen = await startedIn(repo.root, { GIT_INDEX_FILE: repo.path(".git/index.lock") }, () => seenFrom("."));
    assert.deepEqual(seen, edited(repo.root));
  });

  it("has nothing of the hook's in a submodule or another repository, even one that the hook went into", async () => {
    for (const hook of [{}, { GIT_DIR: repo.path(".git") }] as Record<string, string>[]) {
      for (const root of [repo.path("lib"), other.root]) {
        for (const start of [repo.root, join(root, "src")]) {
          const seen = await startedIn(start, { ...hook, GIT_INDEX_FILE: temporaryIndex }, () => seenFrom(root));
          assert.deepEqual(seen, edited(root));
        }
      }
    }
  });

  it("finds the top from a subfolder where only GIT_DIR is set", async () => {
    for (const [{ root }, GIT_DIR] of [
      [linked, repo.path(".git/worktrees/linked")],
      [repo, "../.git"],
      [repo, ".git"],
    ] as const) {
      assert.deepEqual(await startedIn(join(root, "src"), { GIT_DIR }, () => seenFrom(".")), edited(root));
    }
  });

  it("follows a repository that is kept apart from its files, as for dotfiles", async () => {
    const home = makeRepo({ "src/a.js": "a" }).write({ "src/a.js": "edited" });
    const GIT_DIR = join(makeFolder(), "dotfiles.git");
    renameSync(home.path(".git"), GIT_DIR);
    for (const [start, added] of [
      [home.path("src"), { GIT_DIR, GIT_WORK_TREE: ".." }],
      [makeFolder(), { GIT_DIR, GIT_WORK_TREE: home.root }],
      [home.root, { GIT_DIR }],
    ] as const) {
      assert.deepEqual(await startedIn(start, added, () => seenFrom(".")), edited(home.root));
    }
  });

  it("keeps a scratch tree to itself, whatever the variables and settings say", async () => {
    const scratch = makeFolder();
    const hook = { GIT_DIR: other.path(".git"), GIT_WORK_TREE: other.root, GIT_CONFIG_PARAMETERS: "'a.b'='c'" };
    await startedIn(other.root, hook, async () => {
      const run = (...args: string[]) => tryGit(scratch, args, { scratch: true });
      await run("init", "--quiet");
      other.git("config", "--file", join(scratch, ".git/config"), "core.worktree", other.root);
      const { stdout } = await run("rev-parse", "--absolute-git-dir", "--show-toplevel");
      assert.deepEqual(
        stdout
          .trim()
          .split("\n")
          .map((path) => join(path)),
        [join(scratch, ".git"), scratch],
      );
      assert.equal((await run("config", "a.b")).ok, false);
      assert.equal(await git(other.root, ["config", "a.b"]), "c\n");
    });
  });

  it("gives none of those variables to a user's command or editor", async () => {
    const all = Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, "x"]));
    const folder = new Repo(makeFolder()).write({
      "list.js": 'require("fs").writeFileSync(process.argv[2], Object.keys(process.env).join(" "))',
    });
    const list = `"${process.execPath}" "${folder.path("list.js")}"`;
    await startedIn(folder.root, { ...all, GIT_AUTHOR_NAME: "Kept", VISUAL: list }, async () => {
      await runCommand(`${list} command`, { cwd: folder.root });
      editFile("editor");
    });
    for (const names of ["command", "editor"].map((file) => folder.read(file).split(" "))) {
      assert.ok(names.includes("GIT_AUTHOR_NAME"));
      assert.deepEqual(
        names.filter((name) => name in all),
        [],
      );
    }
  });

  for (const direct of [false, true]) {
    describe(direct ? "started directly" : "through simple-git", () => {
      it("has the user's own variables and settings", async () => {
        const settings = { GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: "core.sshCommand", GIT_CONFIG_VALUE_0: "mine" };
        const added = { ...settings, GIT_EDITOR: "ed", GIT_ICASE_PATHSPECS: "1" };
        const answers = await startedIn(makeFolder(), added, () =>
          Promise.all(
            ["config core.sshCommand", "var GIT_EDITOR", "ls-files b.js"].map((line) =>
              git(repo.root, line.split(" "), { direct }),
            ),
          ),
        );
        assert.deepEqual(answers, ["mine\n", "ed\n", "b.js\n"]);
      });

      it("takes any text as a value, and closes an empty input", async () => {
        const search = ["log", "--format=%H", '-Srun("git", "--template=x", "--upload-pack=y")'];
        assert.equal(await git(repo.root, search, { direct }), "");
        assert.equal(await git(repo.root, ["diff-tree", "--stdin"], { direct, input: "" }), "");
      });

      it("tells a silent failure, a failure with a reason and a missing git apart", async () => {
        const silent = await tryGit(repo.root, ["config", "no.such"], { direct });
        assert.deepEqual(silent, { ok: false, stdout: "", stderr: "" });
        await assert.rejects(
          git(repo.root, ["log", "none", "--"], { direct }),
          userError("git-failed", /bad revision/),
        );
        await assert.rejects(git(repo.root, ["log", "a\0b"], { direct }), userError("git-failed"));
        const withoutGit = startedIn(repo.root, { PATH: makeFolder() }, () => git(".", ["version"], { direct }));
        await assert.rejects(withoutGit, userError("git-not-found", /\(spawn git ENOENT\)/));
      });
    });
  }
});
