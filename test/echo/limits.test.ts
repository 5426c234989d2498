import assert from "node:assert/strict";
import { openEcho } from "../../src/actions/echo/open";
import { addGuardAction } from "../../src/actions/guards/add";
import { checkAction } from "../../src/actions/guards/check";
import { countByReason } from "../../src/echo/report/summary";
import { LARGEST_SOURCE, MOST_MATCHES } from "../../src/platform/limits";
import { withinTimeLimit } from "../../src/platform/time-limit";
import { makeRepo } from "../support/repo";
import { makeShop, parser } from "../support/shop";
import { scanOf } from "./engine/check";

const opens = (name: string, flags = "") => `def ${name}(path):\n    return open(path${flags})\n`;
const FIX = { "a.py": opens("load", '⟦⇒, encoding="utf-8"⟧') };
/** Python's grammar would need some minutes for this. */
const JUNK = "/*\n".repeat(30_000);
const SLOW = opens("slow") + JUNK;
const padded = (code: string, bytes: number) => code + "// padding\n".repeat(bytes / 11);
const placesOf = (echoes) => echoes.map(({ verdict, path }) => `${verdict} ${path}`);

describe("a file that is slow to parse", () => {
  it("is skipped and named, and the others are searched", async () => {
    const { outcome, echoes } = await scanOf({ fix: FIX, files: { "b.py": opens("read"), "slow.py": SLOW } });
    assert.deepEqual(placesOf(echoes), ["BUG b.py"]);
    assert.equal(outcome.filesScanned, 2);
    assert.equal(countByReason(outcome.skipped), "1 too slow to parse (slow.py)");
  });

  it("is skipped also where it is small and does not repeat itself", async () => {
    const unclosed = Array.from({ length: 12_000 }, (_, n) => `/* ${n}`).join("\n");
    const fix = { "a.js": "const port = parseInt(text⟦⇒, 10⟧);" };
    const { outcome } = await scanOf({ fix, files: { "slow.js": `const port = parseInt(text);\n${unclosed}` } });
    assert.deepEqual(outcome.skipped, [{ path: "slow.js", reason: "too slow to parse" }]);
  });

  it("is set aside where the fix changed it, and the other edits still teach", async () => {
    const fix = { ...FIX, "slow.py": opens("slow", "⟦⇒, 1⟧") + JUNK };
    const { scan, echoes } = await scanOf({ fix, files: { "b.py": opens("read") } });
    assert.deepEqual(scan.setAside, [{ path: "slow.py", reason: "too slow to parse" }]);
    assert.deepEqual(placesOf(echoes), ["BUG b.py"]);
  });

  it("is skipped and named by the guards", async () => {
    const repo = makeRepo({ "a.py": opens("load"), "b.py": opens("read"), "slow.py": SLOW });
    const cwd = repo.write({ "a.py": opens("load", ', encoding="utf-8"') }).root;
    await addGuardAction.run({}, { cwd });
    const { findings, skipped } = await checkAction.run({}, { cwd });
    assert.deepEqual(placesOf(findings), ["BUG b.py"]);
    assert.deepEqual(skipped, [{ path: "slow.py", reason: "too slow to parse" }]);
  });
});

describe("a file that is slow to match", () => {
  it("by the engine is skipped and named", async () => {
    const message = (n) =>
      `<message>\n<location filename="../shop.cpp" line="${n}"/>\n<source>saveOrder(order) failed ${n}</source>\n<translation>Nicht gespeichert, ${n}</translation>\n</message>\n`;
    const saves = (name, edit = "") => `async function ${name}(order) {\n  ${edit}saveOrder(order);\n}`;
    const xml = `<?xml version="1.0"?>\n<TS>\n${Array.from({ length: 5000 }, (_, n) => message(n)).join("")}</TS>`;
    const fix = { "a.ts": saves("add", "⟦⇒await ⟧") };
    const { outcome, echoes } = await scanOf({ fix, files: { "b.ts": saves("edit"), "de.ts": xml } });
    assert.deepEqual(placesOf(echoes), ["BUG b.ts"]);
    assert.match(countByReason(outcome.skipped), /^1 too slow to (parse|match) \(de\.ts\)$/);
  });

  it("by ast-grep's own matcher is skipped and named", async () => {
    const yaml =
      "id: r\nlanguage: js\nrule:\n  pattern: use($A);\n  not: { follows: { pattern: 'check($A);', stopBy: end } }";
    const files = { "a.js": "use(a);", "slow.js": "use(a);\n".repeat(30_000) };
    const { outcome, echoes } = await scanOf({ query: { kind: "rule", yaml }, files });
    assert.deepEqual(placesOf(echoes), ["BUG a.js"]);
    assert.deepEqual(outcome.skipped, [{ path: "slow.js", reason: "too slow to match" }]);
  });
});

describe("a large file", () => {
  it("with very many matches has its first ones reported, and is named", async () => {
    const files = { "many.yml": Array.from({ length: MOST_MATCHES + 1 }, (_, n) => `slow ${n}\n`).join("") };
    const { outcome, echoes } = await scanOf({ query: { kind: "regex", regex: "slow" }, files });
    assert.equal(echoes.length, MOST_MATCHES);
    assert.equal(countByReason(outcome.skipped), "1 searched only to its first 5000 matches (many.yml)");
  });

  it("of ordinary code is searched", async () => {
    const large = Array.from({ length: 4000 }, (_, n) => `def twice${n}(value):\n    return value * ${n}\n`).join("");
    const { outcome, echoes } = await scanOf({ fix: FIX, files: { "large.py": large + opens("read") } });
    assert.deepEqual([placesOf(echoes), outcome.skipped], [["BUG large.py"], []]);
  });

  it("has the same limit in an editor as on disk, and keeps its findings but not their edits", async () => {
    const repo = makeShop();
    const [order, refund] = [repo.path("src/order.js"), repo.path("src/refund.js")];
    const large = padded(parser("total"), LARGEST_SOURCE);
    const session = await openEcho({}, { cwd: repo.root, unsaved: new Map([[refund, large]]) });
    assert.deepEqual((await session.scan()).skipped, [{ path: "src/refund.js", reason: "larger than 2 MB" }]);

    const states = () => session.result().findings.map(({ path, status, fix }) => [path, status, fix !== undefined]);
    session.refresh(order, large);
    assert.deepEqual(states(), [["src/order.js", "Open", false]]);
    assert.equal(countByReason(session.result().skipped), "2 larger than 2 MB (src/refund.js, src/order.js)");
    session.refresh(order);
    assert.deepEqual(states(), [["src/order.js", "Open", true]]);
  });
});

describe("a time limit", () => {
  const tooSlow = () => new Error("too slow");

  it("stops work that keeps the processor busy", () => {
    assert.throws(() => withinTimeLimit(20, () => /(a+)+$/.test(`${"a".repeat(50)}!`), tooSlow), /too slow/);
  });

  it("gives longer to work that was kept from the processor", () => {
    let tries = 0;
    const starved = () => (++tries === 1 ? Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0) : "done");
    assert.equal(withinTimeLimit(200, starved, tooSlow), "done");
  });
});
