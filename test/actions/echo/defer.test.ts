import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { openEcho } from "../../../src/actions/echo/open";
import { DEFAULT_PATH } from "../../../src/ledger/locate";
import { makeShop, parser, RADIX } from "../../support/shop";
import { userError } from "../../support/user-error";
import { findingIn, scanned } from "./scanned";

const ORDER = "src/order.js";

async function shopWithDeferral() {
  const repo = makeShop();
  const session = await scanned(repo);
  const { id } = findingIn(session, ORDER);
  const report = await session.saveReport();
  session.overrideRating(id, "urgency", "CRITICAL");
  const { deferred } = await session.defer([id], { note: "After the sale" });
  return { repo, session, id, report, row: deferred[0]?.row };
}

describe("deferring an echo", () => {
  it("adds one audit row with the ratings and the place, and makes the finding Deferred in its report", async () => {
    const { repo, session, id, report, row } = await shopWithDeferral();
    assert.deepEqual([row?.id, row?.rating.urgency, row?.place], ["A1", "CRITICAL", { path: ORDER, line: 2 }]);
    assert.match(repo.read(DEFAULT_PATH), /After the sale/);
    assert.deepEqual([session.finding(id).status, session.finding(id).ledgerRow], ["Deferred", "A1"]);
    await session.syncReport();
    assert.match(readFileSync(report, "utf8"), /order\.js:2.*\| Deferred \|\n/);
    assert.equal((await session.defer([id])).deferred[0]?.added, false);
  });

  it("is known to a later echo, wherever the ledger is and whether or not git ignores it", async () => {
    const { repo } = await shopWithDeferral();
    const ledger = repo.read(DEFAULT_PATH);
    repo.write({ [ORDER]: `// Moved\n${parser("orderTotal")}`, ".gitignore": "private/\n" });
    rmSync(repo.path(DEFAULT_PATH));
    for (const path of [DEFAULT_PATH, "a/b/c/Unforget.md", "private/UNFORGET.md"]) {
      const later = await scanned(repo.write({ [path]: ledger }));
      const statuses = [ORDER, "src/refund.js"].map((file) => findingIn(later, file).status);
      assert.deepEqual(statuses, ["Deferred", "Open"], path);
      rmSync(repo.path(path));
    }
    const named = await openEcho({}, { cwd: repo.write({ "later.md": ledger }).root, ledger: { file: "later.md" } });
    await named.scan();
    assert.equal(findingIn(named, ORDER).status, "Deferred");
  });

  it("opens the finding again when its row is closed and the bug is still there", async () => {
    const { repo, session, id, report } = await shopWithDeferral();
    await session.syncReport();
    const closed = repo.read(DEFAULT_PATH).replace(/^(\| A1 .*)@status:open/m, "$1@status:withdrawn");
    repo.write({ [DEFAULT_PATH]: closed });
    await session.readLedger();
    await session.syncReport();
    assert.equal(session.finding(id).status, "Open");
    assert.match(readFileSync(report, "utf8"), /order\.js:2.*\| Open \|\n/);
  });

  it("can still fix a deferred finding, which then names the row to close", async () => {
    const { repo, session, id } = await shopWithDeferral();
    const [file] = (await session.planFixes([id])).files;
    assert.equal(file?.after, parser("orderTotal", RADIX));
    session.refresh(repo.path(ORDER), file.after);
    assert.deepEqual([session.finding(id).status, session.finding(id).ledgerRow], ["Fixed", "A1"]);
  });

  it("writes nothing if one id is unknown or needs no work", async () => {
    const repo = makeShop();
    const session = await scanned(repo);
    const [order, refund] = [findingIn(session, ORDER).id, findingIn(session, "src/refund.js").id];
    await session.markIntentional(refund, "Hex is wanted");
    await assert.rejects(session.defer([order, "nope"]), userError("unknown-finding"));
    await assert.rejects(session.defer([order, refund]), userError("nothing-to-defer"));
    assert.equal(existsSync(repo.path(DEFAULT_PATH)), false);
  });
});
