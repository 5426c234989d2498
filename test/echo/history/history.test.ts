import assert from "node:assert/strict";
import { DEMO_FILES, DEMO_FIX } from "../../../src/extension/start/demo";
import { runAction } from "../../../src/actions/action";
import { openEcho } from "../../../src/actions/echo/open";
import { historyAction, type HistoryInput } from "../../../src/actions/history/action";
import type { Finding } from "../../../src/echo";
import type { HistoryResult } from "../../../src/history/model";
import { isOwnNewFix } from "../../../src/history/new-fix";
import { cloneOf, makeRepo, type Files, type Repo } from "../../support/repo";
import { makeShop, parser, RADIX } from "../../support/shop";

const [CART, ORDERS, SHIPPING] = ["src/cart.ts", "src/orders.ts", "src/shipping.ts"];
const SIBLINGS = [`${ORDERS}:13`, `${ORDERS}:6`, `${SHIPPING}:6`];
const FIX = "Fix lost carts";

const history = async (repo: Repo, input: HistoryInput = {}): Promise<HistoryResult> =>
  (await runAction(historyAction, input, { cwd: repo.root })).result;

const placesIn = ({ fixes }: HistoryResult): string[] =>
  fixes.flatMap(({ findings }) => findings.map(({ path, range }) => `${path}:${range.start.line}`)).sort();

const places = async (repo: Repo): Promise<string[]> => placesIn(await history(repo));

function shopWithOldFix(files: Files = {}): Repo {
  const repo = makeRepo({ ...DEMO_FILES, ...files });
  repo.commit(FIX, DEMO_FIX);
  return repo;
}

function edit(repo: Repo, message: string, path: string, from: string, to: string): string {
  assert.ok(repo.read(path).includes(from));
  return repo.commit(message, { [path]: repo.read(path).replace(from, to) });
}

describe("history", () => {
  it("finds what an old fix left, at today's lines, with the ids of the full echo", async () => {
    const repo = shopWithOldFix();
    const commit = repo.git("rev-parse", "HEAD").trim();
    edit(repo, "Explain shipping", SHIPPING, "import", "// Parcels.\nimport");
    const result = await history(repo);
    assert.deepEqual(placesIn(result), [`${ORDERS}:13`, `${ORDERS}:6`, `${SHIPPING}:7`]);
    assert.deepEqual(
      result.fixes.map((fix) => [fix.commit, fix.subject]),
      [[commit, FIX]],
    );
    const echo = await (await openEcho({ source: { kind: "commit", rev: commit } }, { cwd: repo.root })).scan();
    for (const { id, verdict, fix } of result.fixes[0]!.findings) {
      assert.equal(verdict, "BUG");
      assert.deepEqual(fix, echo.findings.find((finding) => finding.id === id)!.fix);
    }
  });

  it("follows a fix into a renamed, reformatted file with other line ends, whatever git's settings", async () => {
    const repo = shopWithOldFix();
    const moved = repo.read(CART).replaceAll("\n", "\r\n").replaceAll(";", "").replace("(cart)", "(\r\ncart,\r\n)");
    repo.git("rm", "--quiet", CART);
    repo.commit("Move the cart", { "src/basket/ünï code.ts": moved });
    for (const setting of ["color.ui=always", "diff.noprefix=true", "log.showSignature=true", "format.pretty=oneline"])
      repo.git("config", ...setting.split("="));
    assert.deepEqual(await places(repo), SIBLINGS);
  });

  it("finds a missing argument", async () => {
    const repo = makeShop();
    repo.commit("Fix octal quantities");
    assert.deepEqual(await places(repo), ["src/order.js:2", "src/refund.js:2"]);
  });

  it("takes the newest fixes up to the limit, and none from before the date", async () => {
    const repo = shopWithOldFix();
    edit(repo, "Fix the delay", "src/store.ts", "50", "60");
    repo.commit("Tidy up");
    const limited = await history(repo, { limit: 1 });
    assert.deepEqual([limited.fixesEchoed, limited.hasOlder, limited.fixes], [1, true, []]);
    assert.equal((await history(repo, { since: "2 days ago" })).fixesEchoed, 2);
    assert.equal((await history(repo, { since: "2099-01-01" })).fixesEchoed, 0);
  });

  it("honours a dismissal, a comment and the excluded files", async () => {
    const repo = shopWithOldFix();
    const [{ commit, findings }] = (await history(repo)).fixes as [HistoryResult["fixes"][0]];
    const session = await openEcho({ source: { kind: "commit", rev: commit } }, { cwd: repo.root });
    await session.scan();
    await session.markIntentional(findings.find(({ symbol }) => symbol === "refund")!.id, "Nobody waits for it");
    repo.write({ [ORDERS]: repo.read(ORDERS).replace("before the receipt", "echofix-ignore: in the background") });
    assert.deepEqual(await places(repo), [`${SHIPPING}:6`]);
    assert.deepEqual(await places(repo.write({ ".echofix/config.yaml": "exclude: [shipping.ts]\n" })), []);
  });

  it("leaves out what is deferred in the ledger", async () => {
    const repo = shopWithOldFix();
    const session = await openEcho({}, { cwd: repo.root });
    const { findings } = await session.scan();
    await session.defer([findings.find(({ symbol }) => symbol === "redirect")!.id], {});
    assert.deepEqual(await places(repo), SIBLINGS.slice(0, 2));
  });

  it("reads what a shallow clone has, and says so", async () => {
    const repo = shopWithOldFix();
    const [deep, cut] = [await history(cloneOf(repo, "--depth=2")), await history(cloneOf(repo, "--depth=1"))];
    assert.deepEqual([placesIn(deep), placesIn(cut)], [SIBLINGS, []]);
    assert.match(cut.notes.join(), /shallow.*--unshallow/);
    assert.deepEqual((await history(repo)).notes, []);
  });

  it("stops when it is cancelled", async () => {
    const repo = shopWithOldFix();
    repo.commit("Fix nothing");
    const [controller, progress] = [new AbortController(), [] as number[]];
    const onProgress = (done: number): void => void (progress.push(done), controller.abort());
    const running = runAction(historyAction, {}, { cwd: repo.root, signal: controller.signal, onProgress });
    await assert.rejects(running, { name: "AbortError" });
    assert.deepEqual(progress, [1]);
  });
});

describe("history, of code that was changed on purpose", () => {
  it("leaves out a reverted fix, until the revert is reverted", async () => {
    const repo = shopWithOldFix();
    repo.git("revert", "--no-edit", "HEAD");
    assert.equal((await history(repo)).fixesFound, 0);
    repo.git("revert", "--no-edit", "HEAD");
    assert.deepEqual(await places(repo), SIBLINGS);
  });

  for (const [what, code] of [
    ["went back to the old form", "store.save(cart)"],
    ["was changed again", "await store.saveLater(cart)"],
  ] as const) {
    it(`leaves out a fix whose place ${what}, though its line is elsewhere in the file`, async () => {
      const clear = "\nexport async function clear(cart) {\n  cart.items = [];\n  await store.save(cart);\n}\n";
      const repo = makeRepo({ ...DEMO_FILES, [CART]: DEMO_FILES[CART] + clear });
      edit(repo, FIX, CART, "  store.save", "  await store.save");
      assert.deepEqual(await places(repo), SIBLINGS);
      edit(repo, "Answer sooner", CART, "await store.save(cart)", code);
      assert.deepEqual(await places(repo), []);
    });
  }

  it("leaves out a line that was turned into the old form, also before a rename, but not a new copy", async () => {
    const repo = shopWithOldFix();
    edit(repo, "Ship without waiting", SHIPPING, "await store.save(shipped)", "store.save(shipped)");
    repo.git("mv", SHIPPING, "src/post.ts");
    repo.commit("Rename shipping");
    const copy = DEMO_FILES[CART].replace("add", "wish");
    repo.commit("Add wishes", { "src/wishes.ts": copy });
    assert.deepEqual(await places(repo), [...SIBLINGS.slice(0, 2), "src/post.ts:6", "src/wishes.ts:6"]);
  });

  it("leaves out the fix itself, once it is laid out anew", async () => {
    const check = (name: string, test: string): string =>
      `<?php\nfunction ${name}($options) {\n  if (${test}) {\n    use_folder($options);\n  }\n}\n`;
    const old = "is_link($options['verify']) && is_dir(readlink($options['verify']))";
    const parts = ["is_link($options['verify']) === true", "($link = readlink($options['verify'])) !== false"];
    const fixed = [...parts, "is_dir($link)"];
    const repo = makeRepo({ "a.php": check("a", old), "b.php": check("b", old) });
    repo.commit("Fix unreadable links", { "a.php": check("a", fixed.join(" && ")) });
    repo.commit("Wrap long lines", { "a.php": check("a", fixed.join("\n    && ")) });
    assert.deepEqual(await places(repo), ["b.php:3"]);
  });

  it("leaves out a place whose check was taken away", async () => {
    const check = "  if (!customer) return undefined;\n";
    const lookUp = (name: string, guard = ""): string =>
      `export function ${name}(id) {\n  const customer = directory.findCustomer(id);\n${guard}  return customer.postalAddress;\n}\n`;
    const repo = makeRepo({ "a.js": lookUp("bill"), "b.js": lookUp("ship"), "c.js": lookUp("greet", check) });
    repo.commit("Fix a crash", { "a.js": lookUp("bill", check) });
    repo.commit("Greet only known customers", { "c.js": lookUp("greet") });
    assert.deepEqual(await places(repo), ["b.js:2"]);
  });
});

describe("history, of many fixes", () => {
  const verdictsOf = (findings: readonly Finding[]): string[] =>
    findings.map(({ id, verdict, confidence }) => `${id} ${verdict} ${confidence}`).sort();
  const echoOf = async (repo: Repo, rev: string): Promise<Finding[]> =>
    (await (await openEcho({ source: { kind: "commit", rev } }, { cwd: repo.root })).scan()).findings;

  it("gives each BUG that the echo of its commit gives, whatever kind of edit it is", async () => {
    const edits = [
      ["const size = resizeBitmap(source.pixels, 16);", "16", "32"],
      ["const type = catalog.readType(source);\n  use(type.name);", "  use", '  if (type === "point") return;\n  use'],
      ["audit.record(source.password);\n  greet(source);", "audit.record(source.password);\n  ", ""],
      ["for (let at = 0; at <= source.rows.length; at++) draw(source.rows[at]);", "<=", "<"],
    ] as const;
    const file = (name: string, code: string): string => `export function ${name}(source) {\n  ${code}\n}\n`;
    const files = edits.flatMap(([code], at) => ["a", "b"].map((name) => [`${name}${at}.js`, file(name, code)]));
    const repo = makeRepo(Object.fromEntries(files));
    const commits = edits.map(([, from, to], at) => edit(repo, `Fix bug ${at}`, `a${at}.js`, from, to));
    const { fixes } = await history(repo);
    for (const commit of commits) {
      const bugs = (await echoOf(repo, commit)).filter(({ verdict }) => verdict === "BUG");
      assert.equal(bugs.length, 1);
      assert.deepEqual(verdictsOf(fixes.find((fix) => fix.commit === commit)?.findings ?? []), verdictsOf(bugs));
    }
  });

  it("lists a mistake that was fixed twice once, with both commits", async () => {
    const repo = shopWithOldFix();
    const older = repo.git("rev-parse", "HEAD").trim();
    const newer = edit(repo, "Fix lost parcels", SHIPPING, "  store.save", "  await store.save");
    const result = await history(repo);
    assert.deepEqual([result.fixesEchoed, placesIn(result)], [2, SIBLINGS.slice(0, 2)]);
    assert.deepEqual(
      result.fixes.map(({ commit, patterns }) => [commit, patterns[0]?.alsoFixedIn.map((other) => other.commit)]),
      [[newer, [older]]],
    );
  });

  it("passes over a place in the fixed file of a long history, once that file has been changed again", async () => {
    const both = (radix = ""): string => `${parser("cartTotal", radix)}${"\n".repeat(12)}${parser("wishTotal")}`;
    const repo = makeRepo({ "cart.js": both() });
    repo.commit("Fix octal quantities", { "cart.js": both(RADIX) });
    for (let count = 0; count < 10; count++) repo.commit("Fix nothing");
    assert.equal((await places(repo)).length, 1);
    repo.commit("Add a limit", { "cart.js": `${both(RADIX)}export const LIMIT = 9;\n` });
    assert.deepEqual([await places(repo), placesIn(await history(repo, { all: true })).length], [[], 1]);
  });

  it("lists only the surest of a long history, and every BUG when it is asked to", async () => {
    const repo = makeShop();
    const others = Array.from(
      { length: 6 },
      (_, at) => `export const page${at} = (query) => parseInt(query.page${at});\n`,
    );
    const commit = repo.commit("Fix octal quantities", { "lib/pager.js": others.join("") });
    for (let count = 0; count < 10; count++) repo.commit("Fix nothing");
    const [surest, all] = [await history(repo), await history(repo, { all: true })];
    assert.deepEqual([surest.hasEveryBug, placesIn(surest)], [false, ["src/order.js:2", "src/refund.js:2"]]);
    assert.deepEqual([all.hasEveryBug, placesIn(all).length], [true, 8]);
    const echoed = verdictsOf(await echoOf(repo, commit));
    assert.ok(verdictsOf(surest.fixes[0]!.findings).every((each) => echoed.includes(each)));
  });
});

describe("a new fix of the user's own", () => {
  const isNew = (repo: Repo): Promise<boolean> => isOwnNewFix(repo.root, repo.git("rev-parse", "HEAD").trim());

  it("is one that was just committed or amended", async () => {
    const repo = shopWithOldFix();
    assert.equal(await isNew(repo), true);
    repo.git("commit", "--amend", "--message=Wait for the cart");
    assert.equal(await isNew(repo), false);
    repo.git("commit", "--amend", `--message=${FIX}`);
    assert.equal(await isNew(repo), true);
  });

  it("does not come by a pull, a checkout, a reset, a cherry-pick or a rebase", async () => {
    const origin = makeRepo(DEMO_FILES);
    const repo = cloneOf(origin);
    const fix = origin.commit(FIX, DEMO_FIX);
    const expectOld = async (...args: string[]): Promise<void> => {
      repo.git(...args);
      assert.deepEqual([repo.git("log", "-1", "--format=%s").trim(), await isNew(repo)], [FIX, false], args[0]);
    };
    await expectOld("pull", "--ff-only");
    repo.git("checkout", "-b", "side", "HEAD~");
    repo.commit("Aside", { "aside.txt": "" });
    await expectOld("cherry-pick", fix);
    await expectOld("checkout", "main");
    await expectOld("rebase", "side~");
    await expectOld("reset", "--hard", fix);
  });
});
