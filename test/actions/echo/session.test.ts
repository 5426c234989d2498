import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { writePlan } from "../../../src/actions/echo/fix-plan";
import { openEcho } from "../../../src/actions/echo/open";
import type { EchoResult } from "../../../src/echo/model";
import { makeRepo } from "../../support/repo";
import { userError } from "../../support/user-error";
import { makeShop, parser, RADIX } from "../../support/shop";
import { findingIn, scanned } from "./scanned";

describe("an echo session", () => {
  it("learns from an unsaved editor, and from selected lines", async () => {
    const repo = makeShop().write({ "src/cart.js": parser("cartTotal") });
    const unsaved = new Map([[repo.path("src/cart.js"), parser("cartTotal", RADIX)]]);
    for (const source of [undefined, { kind: "lines", path: repo.path("src/cart.js"), first: 2, last: 2 } as const]) {
      assert.equal(findingIn(await scanned(repo, { source }, unsaved), "src/order.js").verdict, "BUG");
    }
  });

  it("keeps the edits of an edited pattern after a hand fix and a commit", async () => {
    const repo = makeShop();
    const first = await scanned(repo);
    repo.write({ "src/order.js": parser("orderTotal", ", 8") }).commit("Fix two places");
    const session = await scanned(repo, {
      source: { kind: "kept", source: first.result().source, files: first.fixFiles },
      described: { kind: "pattern", pattern: "parseInt($A)", rewrite: "parseInt($A, 10)", language: "javascript" },
    });
    assert.equal(findingIn(session, "src/refund.js").fix?.edits[0]?.text, RADIX);
  });

  it("points from a bug in words to its code before and after", () =>
    assert.rejects(scanned(makeShop(), { paths: ["missing await on save"] }), {
      code: "path-not-found",
      nextStep: /--before .* --after /,
    }));

  it("validates an edited pattern against the fix", async () => {
    const edited = (pattern: string) =>
      scanned(makeShop(), {
        source: { kind: "unstaged" },
        described: { kind: "pattern", pattern, language: "javascript" },
      });
    assert.equal((await edited("parseInt($A)")).result().patterns[0]?.validated, true);
    await assert.rejects(edited("parseFloat($A)"), userError("no-valid-pattern"));
  });

  it("rates from the files that use the code, its tests and the commit message", async () => {
    const repo = makeShop({ "src/app.js": "orderTotal(form);\n", "test/order.test.js": "" });
    repo.commit("Stop a crash on 08");
    const { rating, ratingEvidence } = findingIn(await scanned(repo), "src/order.js");
    assert.deepEqual([rating?.blastRadius, rating?.riskNoFix, rating?.riskFix], ["2-5 files", "High", "Low"]);
    assert.match(ratingEvidence!.riskFix, /test\/order\.test\.js/);
  });

  it("reports findings while it scans, and stops when cancelled", async () => {
    const session = await openEcho({}, { cwd: makeShop().root });
    const controller = new AbortController();
    const onPartial = ({ findings }: EchoResult) => findings.length > 0 && controller.abort();
    await assert.rejects(session.scan({ signal: controller.signal, onPartial }), { name: "AbortError" });
  });

  it("plans and follows a fix in another repository", async () => {
    const other = makeRepo({ "till.js": parser("tillTotal") });
    const session = await scanned(makeShop(), { also: [other.root] });
    const { id } = findingIn(session, "till.js");
    const { files } = await writePlan(await session.planFixes([id]));
    assert.deepEqual([other.read("till.js"), files[0]?.hasOwnChanges], [parser("tillTotal", RADIX), false]);
    session.refresh(other.path("till.js"), other.read("till.js"));
    assert.equal(session.finding(id).status, "Fixed");
  });

  it("takes a rating by hand, and refuses one that is not on the scale", async () => {
    const session = await scanned(makeShop());
    const { id } = findingIn(session, "src/order.js");
    session.overrideRating(id, "urgency", "CRITICAL");
    assert.equal(session.finding(id).rating?.urgency, "CRITICAL");
    assert.match(session.finding(id).ratingEvidence!.urgency, /^Set by hand\. Computed as MEDIUM/);
    assert.throws(() => session.overrideRating(id, "roi", "CRITICAL"), userError("bad-rating"));
  });

  it("follows a finding as it moves, is fixed and comes back", async () => {
    const repo = makeShop();
    const session = await scanned(repo);
    const { id } = findingIn(session, "src/order.js");
    const stateAfter = (text: string) => {
      assert.ok(session.refresh(repo.path("src/order.js"), text));
      return [session.finding(id).status, session.finding(id).range.start.line];
    };
    assert.deepEqual(stateAfter(`\n${parser("orderTotal")}`), ["Open", 3]);
    assert.deepEqual(stateAfter(`\n${parser("orderTotal", RADIX)}`), ["Fixed", 3]);
    assert.deepEqual(stateAfter(parser("orderTotal")), ["Open", 2]);
    assert.deepEqual(stateAfter(parser("orderTotal").replace("const", "// echofix-ignore: hex\n  const")), [
      "Skipped",
      3,
    ]);
    assert.equal(session.refresh(repo.path("../elsewhere.js"), parser("other")), false);
  });

  it("keeps a finding open while its code is edited and not fixed, and tells the report when it is", async () => {
    const repo = makeShop();
    const session = await scanned(repo);
    const { id } = findingIn(session, "src/order.js");
    session.overrideRating(id, "urgency", "CRITICAL");
    const report = (await session.saveReport()).replace(/md$/, "json");
    const stateAfter = async (text: string) => {
      session.refresh(repo.write({ "src/order.js": text }).path("src/order.js"));
      await session.syncReport();
      const saved = JSON.parse(readFileSync(report, "utf8")) as EchoResult;
      const here = session.result().findings.filter(({ path }) => path === "src/order.js");
      const reported = saved.findings.find((finding) => finding.id === id)?.status;
      return [...here.map(({ status, rating }) => `${status} ${rating?.urgency}`), reported];
    };
    const open = ["Open CRITICAL", "Open"];
    assert.deepEqual(await stateAfter(`\n${parser("orderTotal").replace("form.quantity", "form.count")}`), open);
    assert.deepEqual(await stateAfter(`\n${parser("renamed")}`), open);
    // Half-way through typing, nothing matches.
    await stateAfter(`\n${parser("renamed").replace("parseInt(form.quantity)", "")}`);
    assert.deepEqual(await stateAfter(`\n${parser("renamed").replace("form.quantity", "form.amount")}`), open);
    assert.deepEqual(await stateAfter(`\n${parser("renamed", RADIX)}`), ["Fixed CRITICAL", "Fixed"]);
    const withNewBug = `\n${parser("renamed", RADIX)}${parser("added")}`;
    assert.deepEqual((await stateAfter(withNewBug)).map((state) => state?.split(" ")[0]).sort(), [
      "Fixed",
      "Fixed",
      "Open",
    ]);
  });

  it("remembers an intentional place after its lines move", async () => {
    const repo = makeShop();
    const first = await scanned(repo);
    await first.markIntentional(findingIn(first, "src/order.js").id, "Hex is wanted");
    const later = await scanned(repo.write({ "src/order.js": `\n\n${parser("orderTotal")}` }));
    for (const { verdict, status, fix } of [first, later].map((session) => findingIn(session, "src/order.js"))) {
      assert.deepEqual([verdict, status, fix], ["OK", "Skipped", undefined]);
    }
    assert.equal(findingIn(later, "src/refund.js").status, "Open");
  });

  it("writes nothing of its own until asked", async () => {
    const repo = makeShop();
    const session = await scanned(repo);
    session.refresh(repo.path("src/order.js"), parser("orderTotal", RADIX));
    await session.syncReport();
    assert.deepEqual([existsSync(repo.path(".agents")), existsSync(repo.path(".echofix"))], [false, false]);
  });
});

describe("planning fixes", () => {
  async function shopWithFindings() {
    const repo = makeShop();
    const session = await scanned(repo);
    return { repo, session, ids: ["src/order.js", "src/refund.js"].map((path) => findingIn(session, path).id) };
  }

  it("follows a place that moved in an editor, and skips one that changed on disk", async () => {
    const { repo, session, ids } = await shopWithFindings();
    repo.write({ "src/refund.js": parser("refundTotal").replace("parseInt", "Number") });
    const edited = `// Moved\n${parser("orderTotal")}`;
    const plan = await session.planFixes(ids, {
      currentText: (path) => (path === repo.path("src/order.js") ? edited : undefined),
    });
    const planned = plan.files.map(({ after, hasOwnChanges }) => [after, hasOwnChanges]);
    assert.deepEqual(planned, [[`// Moved\n${parser("orderTotal", RADIX)}`, true]]);
    assert.deepEqual(plan.skipped, [
      { id: ids[1], path: "src/refund.js", reason: "the code has changed since the scan" },
    ]);
  });

  it("skips a deleted file and a dismissed finding", async () => {
    const { repo, session, ids } = await shopWithFindings();
    rmSync(repo.path("src/order.js"));
    await session.markIntentional(ids[1]!, "Hex is wanted");
    const { files, skipped } = await session.planFixes(ids);
    assert.deepEqual(files, []);
    assert.match(skipped.map(({ reason }) => reason).join("\n"), /is gone.*\n.*Hex is wanted/);
  });

  it("does not overwrite a file that changed after the preview", async () => {
    const { repo, session, ids } = await shopWithFindings();
    const plan = await session.planFixes(ids);
    repo.write({ "src/order.js": "newer work" });
    const done = await writePlan(plan);
    assert.deepEqual(
      done.skipped.map(({ id }) => id),
      [ids[0]],
    );
    assert.deepEqual(
      [repo.read("src/order.js"), repo.read("src/refund.js")],
      ["newer work", parser("refundTotal", RADIX)],
    );
  });
});
