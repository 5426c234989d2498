import { runAction } from "../../../src/actions/action";
import { openEcho } from "../../../src/actions/echo/open";
import { draftGuards, saveDrafts } from "../../../src/actions/guards/add";
import { inspectHere } from "../../../src/actions/review/inspect";
import { pullsActionWith } from "../../../src/actions/review/pulls";
import type { Place } from "../../../src/triage/review/model";
import { startGitHub } from "../../support/github/github";
import { TestPulls } from "../../support/github/pull-routes";
import { type Files, makeFolder, makeRepo, Repo } from "../../support/repo";
import { parser, RADIX } from "../../support/shop";

/** Three siblings, and a place that is right. */
export const SHOP = {
  "src/cart.js": parser("cartTotal"),
  "src/order.js": parser("orderTotal"),
  "src/refund.js": parser("refundTotal"),
  "src/tax.js": parser("taxTotal", RADIX),
};

export const fixed = (...names: string[]): Files =>
  Object.fromEntries(names.map((name) => [`src/${name}.js`, parser(`${name}Total`, RADIX)]));

export const fixing =
  (...names: string[]) =>
  (repo: Repo) =>
    repo.write(fixed(...names));

export const where = (places: Place[]): string[] => places.map(({ path, line }) => `${path}:${line}`).sort();

export const READY = {
  reviews: [{ author: "maintainer", state: "APPROVED" }],
  runs: [{ name: "test", conclusion: "success" }],
};

/** Commits the fix of src/cart.js, and a guard for it. */
export async function fixAndGuard(repo: Repo): Promise<void> {
  repo.commit("Fix the radix of the cart", fixed("cart"));
  const session = await openEcho({}, { cwd: repo.root });
  await session.scan();
  await saveDrafts(repo.root, (await draftGuards(session)).drafts);
  repo.commit("Guard the radix");
}

/** A repository on the test server, and a clone of it that will have none of its pull requests' commits. */
export async function hostShop(files: Files = {}, prepare?: (origin: Repo) => Promise<void>) {
  const server = await startGitHub();
  const origin = makeRepo({ ...SHOP, ...files });
  await prepare?.(origin);
  const clone = new Repo(makeFolder());
  clone.git("clone", "--quiet", "--config=core.autocrlf=false", origin.root, ".");
  clone.git("remote", "set-url", "origin", `${server.url}/acme/shop.git`);
  const context = { cwd: clone.root, github: server.access };
  const triage = (numbers?: number[]) => runAction(pullsActionWith(inspectHere), { numbers }, context);
  return { server, origin, clone, context, triage, pulls: new TestPulls(server, origin) };
}

export type HostedShop = Awaited<ReturnType<typeof hostShop>>;
