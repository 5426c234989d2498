import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { Finding } from "../../../src/echo/model";
import { makeShop, parser, RADIX } from "../../support/shop";
import { userError } from "../../support/user-error";
import { findingIn, scanned } from "./scanned";

const read = (path: string) => readFileSync(path, "utf8");
const jsonBeside = (path: string) => path.replace(/md$/, "json");

describe("a saved report", () => {
  it("has the fields, sections, table and code of the format", async () => {
    const path = await (await scanned(makeShop(), { name: "Missing radix" })).saveReport();
    const report = read(path);
    assert.match(basename(path), /^\d{4}-\d\d-\d\d-bug-echo-missing-radix\.md$/);
    assert.deepEqual(report.match(/^##? .*/gm), [
      "# bug-echo Report: Missing radix",
      ...["Pattern", "Summary", "BUG Findings", "OK Findings", "REVIEW Findings", "Notes"].map(
        (title) => `## ${title}`,
      ),
    ]);
    for (const expected of [
      "**Pattern source:** unstaged changes",
      "**Scan tool:** ast-grep",
      "**Files scanned:** 3",
      "**Pattern validated against pre-fix file:** yes",
      "- BUG findings: 2",
      "| # | Finding | Urgency | Risk: Fix | Risk: No Fix | ROI | Blast Radius | Fix Effort | Status |",
      "| 🟢 MEDIUM | 🟢 Medium | 🟢 Medium | 🟢 Good | ⚪ 1 file | Trivial | Open |",
      parser("orderTotal"),
      "+  const quantity = parseInt(form.quantity, 10);",
      "Build manifests found: `package.json`",
    ]) {
      assert.ok(report.includes(expected), `${expected} is missing from:\n${report}`);
    }
    const { schemaVersion, name } = JSON.parse(read(jsonBeside(path)));
    assert.deepEqual([schemaVersion, name], [1, "Missing radix"]);
  });

  it("stays in its folder, and never replaces another echo's report", async () => {
    const repo = makeShop();
    const input = { name: "../../x\n# <b>" };
    const [first, second] = [await scanned(repo, input), await scanned(repo, input)];
    const paths = await Promise.all([first.saveReport(), first.saveReport(), second.saveReport()]);
    assert.equal(paths[0], paths[1]);
    assert.notEqual(paths[0], paths[2]);
    assert.equal(dirname(paths[0]), repo.path(".agents/research"));
    assert.ok(read(paths[0]).startsWith("# bug-echo Report: ../../x \\# \\<b\\>\n"));
  });

  it("follows fixes, dismissals and ratings, and keeps what people wrote in it", async () => {
    const repo = makeShop();
    const session = await scanned(repo);
    const [order, refund] = [findingIn(session, "src/order.js").id, findingIn(session, "src/refund.js").id];
    const path = await session.saveReport();
    const edited = `${read(path).replaceAll("| Trivial |", "|  Small  |")}\nMy notes\n`.replaceAll("\n", "\r\n");
    writeFileSync(path, edited);

    session.refresh(repo.write({ "src/order.js": parser("orderTotal", RADIX) }).path("src/order.js"));
    session.overrideRating(order, "urgency", "LOW");
    await session.markIntentional(refund, "Hex is wanted");
    await session.syncReport();

    const expected = edited
      .replace(/(order\.js.*)🟢 MEDIUM(.*)Open/, "$1⚪ LOW$2Fixed")
      .replace(/(refund\.js.*)Open/, "$1Skipped");
    assert.equal(read(path), expected);
    const saved: Finding[] = JSON.parse(read(jsonBeside(path))).findings;
    const stateOf = (id: string) =>
      saved.flatMap((each) => (each.id === id ? [each.status, each.rating?.urgency] : []));
    assert.deepEqual(
      [stateOf(order), stateOf(refund)],
      [
        ["Fixed", "LOW"],
        ["Skipped", "MEDIUM"],
      ],
    );

    session.refresh(repo.write({ "src/order.js": parser("orderTotal") }).path("src/order.js"));
    await session.syncReport();
    assert.equal(read(path), expected.replace("| Fixed |", "| Open |"));
  });

  it("is left alone when it has a newer format", async () => {
    const repo = makeShop();
    const session = await scanned(repo);
    const path = jsonBeside(await session.saveReport());
    const newer = read(path).replace('"schemaVersion": 1', '"schemaVersion": 2');
    writeFileSync(path, newer);
    session.refresh(repo.write({ "src/order.js": parser("orderTotal", RADIX) }).path("src/order.js"));
    await assert.rejects(session.syncReport(), userError("bad-report"));
    assert.equal(read(path), newer);
  });

  it("is not searched, though it quotes the bug", async () => {
    const repo = makeShop();
    await (await scanned(repo)).saveReport();
    const { findings } = (await scanned(repo, { described: { kind: "regex", regex: "quantity\\);" } })).result();
    assert.deepEqual(findings.map(({ path }) => path).sort(), ["src/order.js", "src/refund.js"]);
  });
});
