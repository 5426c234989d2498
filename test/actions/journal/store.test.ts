import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { listAction, newAction, showAction, stepAction } from "../../../src/actions/journal/investigations";
import { diskFiles, type FileAccess } from "../../../src/platform/file-access";
import { at, BLANK } from "../../journal/journal-text";
import { makeRepo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { act, PATH } from "./support";

const seen = (found: string, more = {}): object => ({ steps: [{ kind: "evidence", checked: "It", found, ...more }] });

describe("the journal's files", () => {
  it("lists investigations, suggests abandoning an idle one, and survives an unreadable one", async () => {
    const daysAgo = (days: number): string =>
      BLANK.replace(/updated: .*/, `updated: ${new Date(Date.now() - days * 86_400_000).toISOString()}`);
    const repo = makeRepo().write({
      ".planning/debug/fresh.md": daysAgo(6),
      ".planning/debug/idle.md": daysAgo(8),
      ".planning/debug/binary.md": Buffer.from([0, 1, 2, 0, 0]),
      ".planning/debug/knowledge-base.md": "# Knowledge",
      ".planning/debug/resolved/old.md": daysAgo(90),
    });
    const listed = async (all: boolean): Promise<unknown> =>
      (await act(repo, listAction, { all })).investigations.map(({ slug, idleDays, problem }) => [
        slug,
        idleDays,
        !!problem,
      ]);
    const open = [
      ["fresh", undefined, false],
      ["idle", 8, false],
    ];
    assert.deepEqual(await listed(false), [...open, ["binary", undefined, true]]);
    assert.deepEqual(await listed(true), [...open, ["old", undefined, false], ["binary", undefined, true]]);
  });

  it("gives each new investigation a file of its own, inside the folder", async () => {
    const repo = makeRepo().write({ ".planning/debug/resolved/crash.md": BLANK });
    const triggers = ["Crash", "Crash", "../../etc/passwd", "导出失败", "Knowledge base", "CON"];
    const started = await Promise.all(triggers.map((trigger) => act(repo, newAction, { trigger, slug: undefined })));
    assert.deepEqual(started.map(({ investigation }) => investigation.slug).sort(), [
      ...["bug", "con-bug", "crash-2", "crash-3", "etc-passwd", "knowledge-base-2"],
    ]);
  });

  it("lets no slug or link lead out of the folder", async () => {
    const repo = makeRepo({ "notes.md": BLANK, [PATH]: BLANK });
    symlinkSync(repo.path("notes.md"), repo.path(".planning/debug/link.md"));
    for (const slug of ["../../notes", "..\\..\\notes.md", repo.path("notes.md"), "link", "resolved/../../../notes"]) {
      await assert.rejects(act(repo, stepAction, { slug, ...seen("x") }), userError("journal-not-found"));
    }
    await assert.rejects(act(repo, newAction, { trigger: "It", slug: "../out" }), userError("bad-input"));
    assert.equal(repo.read("notes.md"), BLANK);
  });

  it("stamps evidence, and marks it once its code changes but not when that only moves", async () => {
    const code = "const a = 1;\nconst total = a - 5;\nreturn total;\n";
    const repo = makeRepo({ "cart.js": code }).write({ [PATH]: BLANK });
    const [evidence] = (await act(repo, stepAction, seen("-4", { location: { path: "cart.js", line: 2 } })))
      .investigation.evidence;
    assert.deepEqual([evidence?.commit, evidence?.dirty], [repo.git("rev-parse", "HEAD").slice(0, 12), false]);

    const isStale = async (): Promise<unknown> => (await act(repo, showAction)).investigation.evidence[0]?.stale;
    repo.write({ "cart.js": `// Moved\n${code.replaceAll("\n", "\r\n  ")}` });
    assert.equal(await isStale(), false);
    repo.write({ "cart.js": code.replace("- 5", "+ 5") });
    assert.equal(await isStale(), true);
    assert.equal((await act(repo, stepAction, seen("6"))).investigation.evidence[1]?.dirty, true);
  });

  it("files a resolved investigation beside one of the same name, and loses no write that races the move", async () => {
    const repo = makeRepo().write({ [PATH]: at("awaiting_human_verify") });
    const writes = [seen("a"), { steps: [{ kind: "confirm" }] }, seen("b"), seen("c")];
    await Promise.all(writes.map((input) => act(repo, stepAction, input, { isNamed: true })));
    assert.equal(existsSync(repo.path(PATH)), false);
    assert.equal(repo.read(".planning/debug/resolved/cart.md").match(/found: [abc]$/gm)?.length, 3);

    repo.write({ [PATH]: at("awaiting_human_verify") });
    const { investigation } = await act(repo, stepAction, { steps: [{ kind: "confirm" }] });
    assert.equal(investigation.path, ".planning/debug/resolved/cart-2.md");
  });

  it("resolves nothing where the move to resolved/ fails, and can be asked again", async () => {
    const repo = makeRepo().write({ [PATH]: at("awaiting_human_verify"), ".planning/debug/resolved": "A file" });
    await assert.rejects(act(repo, stepAction, { steps: [{ kind: "confirm" }] }), userError("cannot-read"));
    assert.equal(repo.read(PATH), at("awaiting_human_verify"));
    repo.git("clean", "--force", ".planning/debug/resolved");
    const { investigation } = await act(repo, stepAction, { steps: [{ kind: "confirm" }] });
    assert.equal(investigation.path, ".planning/debug/resolved/cart.md");
  });

  it("goes on after a writer was killed in the middle of its write", async () => {
    const repo = makeRepo().write({ [PATH]: BLANK });
    // The new text is on disk and the lock is held, but the rename never comes.
    const script = `
      require("tsx/cjs"); require("tsx/esm");
      require("node:fs/promises").rename = () => new Promise(() => { console.log("writing"); setInterval(() => {}, 1000); });
      require("./src/platform/text-file").updateTextFile(process.argv[1], () => "half");`;
    const writer = spawn(process.execPath, ["-e", script, repo.path(PATH)], { cwd: join(__dirname, "../../..") });
    const ended = once(writer, "exit");
    await Promise.race([once(writer.stdout, "data"), ended]);
    writer.kill("SIGKILL");
    assert.deepEqual(await ended, [null, "SIGKILL"]);

    assert.equal(repo.read(PATH), BLANK);
    assert.equal((await act(repo, stepAction, seen("after"))).investigation.evidence.length, 1);
    assert.equal((await act(repo, listAction)).investigations.length, 1);
  });

  it("reads and writes through the files that a front end supplies", async () => {
    const repo = makeRepo().write({ [PATH]: BLANK });
    let unsaved: string | undefined = BLANK.replace("actual:", "actual: Unsaved");
    const files: FileAccess = {
      ...diskFiles,
      read: () => unsaved,
      update: async (_, change) => (unsaved = change(unsaved) ?? undefined),
    };
    const { investigation } = await act(repo, stepAction, seen("typed"), { files });
    assert.equal(investigation.symptoms.actual, "Unsaved");
    assert.match(unsaved, /found: typed/);
    assert.equal(repo.read(PATH), BLANK);
  });
});
