// Runs every command with --json, on a repository where its lists are not empty.
import { addBacklog, makeShopOn } from "../support/github/backlog";
import { startGitHub } from "../support/github/github";
import { makePacking } from "../support/packing";
import { makeFolder, makeRepo, Repo } from "../support/repo";
import { makeShop, parser, RADIX } from "../support/shop";
import { fixAndGuard, fixed, fixing, hostShop, READY } from "../triage/pulls/shop";
import type { Recorder } from "./recorder";

async function echoAndGuards(recorder: Recorder): Promise<void> {
  const repo = makeShop({ "src/tax.js": parser("taxTotal"), "src/fee.js": parser("feeTotal") });
  const run = recorder.in(repo);
  const { findings } = await run("echo --report");
  await run("echo --fail-on bug", "a BUG is left");
  await run("echo --apply bug", "nobody can be asked");
  await run("echo --apply bug --dry-run", "a preview");
  await run(`echo --intentional ${findings[0].id} --reason "Hex is wanted"`, "marking");
  await run("ledger init");
  await run(`echo --defer ${findings[1].id} --yes`, "deferring");
  await run("ledger scan", "an echo is deferred");
  const { guards } = await run("guard add --name Radix");
  await run("guard list");
  repo.commit("Fix the radix of the cart");
  await run("history");
  await run("check", "old matches");
  repo.write({ "src/cart.js": parser("cartTotal") });
  await run("check", "a relapse");
  repo.write({ "src/hex.js": "export const red = (text) => parseInt(hexOf(text));\n" });
  await run("guard narrow src/hex.js:1");
  await run("guard baseline");
  await run("check", "only known places are left");
  await run(`guard remove ${guards[0].id} --yes`);
  await run("check");
  repo.write({ ".echofix/guards/broken.yml": "rule: [" });
  await run("check", "a guard is broken");
  await run("init --client claude --yes");
}

async function safeEdits(recorder: Recorder): Promise<void> {
  const run = recorder.in(makePacking());
  const commands = '--verify "git diff --quiet crates.ts" --formatter "git diff --quiet HEAD HEAD --"';
  await run(`echo --apply bug --yes ${commands}`, "an edit is unsafe, and one is taken back");
  await run("echo sheets.ts --apply bug --unsafe --yes", "an unsafe edit is made");
}

async function ledger(recorder: Recorder): Promise<void> {
  const repo = makeRepo({ "a.js": "// TODO: round the tax once\n" });
  const run = recorder.in(repo);
  await run("ledger init --pointer --file UNFORGET.md");
  await run('ledger add "Refunds are slow" --target this --place a.js:1 --note "Since March"');
  await run('ledger add "Search misses accents" --target next');
  await run("ledger import --comments --no-github --yes");
  await run("ledger list");
  await run("ledger show S1");
  await run("ledger promote --yes", "a row blocks the release");
  const { investigation } = await run("ledger investigate S2");
  await run(`journal hand-off ${investigation.slug} --reason "Needs the logs"`, "with a reason");
  await run(`ledger park ${investigation.slug}`);
  await run("ledger edit S1 --status done --verified user");
  repo.write({ "UNFORGET.md": repo.read("UNFORGET.md").replaceAll(/Added [\d-]+/g, "Added 2020-01-01") });
  await run("ledger scan");
  await run("ledger verify");
  await run("ledger archive --yes");
  await run("ledger promote --yes");
  repo.write({ "UNFORGET.md": repo.read("UNFORGET.md").replace(/^\| S2 .*\n/m, "$&$&| S9 | soon |\n") });
  await run("ledger verify", "rows are broken");
  await run("ledger list", "rows are broken");
}

async function journal(recorder: Recorder): Promise<void> {
  const total = (name: string, radix = ""): string => `exports.${name} = (form) => {
  const quantity = parseInt(form.quantity${radix});
  return quantity * form.price;
};\n`;
  const repo = makeRepo({
    "cart.js": total("cart", RADIX),
    "order.js": total("order"),
    "test/cart.js": 'require("assert").equal(require("../cart").cart({ quantity: "0x10", price: 1 }), 0);',
    "crash.log": "Error: Too many\n    at cart (cart.js:2:20)\n",
    "ci.log": "node v18.0.0\n",
  });
  repo.commit("Shorten the cart", { "cart.js": total("cart") });
  const run = recorder.in(repo);
  const steps = async (...lines: string[]): Promise<void> => {
    for (const line of lines) await run(`journal ${line}`);
  };
  const test = '--command "node test/cart.js"';

  await steps('new "Quantities are wrong" --slug cart');
  await run("journal move cart", "a gate is not met");
  await run('journal reproduce cart --command "node order.js"', "the bug is not there");
  await steps(
    "symptoms cart --expected 0 --actual 16",
    "set cart --severity high",
    `reproduce cart ${test}`,
    "move cart",
    "error cart crash.log",
    "compare cart ci.log",
    "environment",
    `bisect cart --good HEAD~1 ${test}`,
    'minimise cart ci.log --command "git diff --no-index --quiet cart.js {}"',
    'hypothesis cart "Hex is parsed"',
    "test cart H1",
    "evidence cart --checked parseInt --found 16 --supports H1 --at cart.js:2",
    "conclude cart H1 confirmed",
    'why cart "No radix" --evidence E1 --necessary yes',
    'reflect cart --invariant "Quantities are decimal"',
    'root-cause cart "Hex is read, at cart.js:2, because there is no radix" --explains-symptoms',
    "plan cart order.js --confidence high",
    "move cart",
  );
  repo.write({ "cart.js": total("cart", RADIX) });
  await steps('fix cart "Parse in base 10"', "approve-scope cart", "move cart");
  await steps(`red-green cart ${test}`, `suite cart ${test}`, "logging cart");
  const { siblings } = await run("journal echo cart");
  await steps(`skip cart ${siblings[0].id} --reason "Never typed in"`, "move cart", "list", "confirm cart --yes");
  await steps("show cart", "drafts cart --save", 'recall "wrong quantities"');

  await steps('new "Quantities are wrong again" --slug again', 'check again reproduction --skip "It is rare"');
  await steps("move again --override Hurry", "hand-off again");
  for (const [at, claim] of ["Cache", "Locale", "Proxy"].entries()) {
    await steps(`hypothesis again ${claim}`, `conclude again H${at + 1} rejected --found No`);
  }
  await steps('question-design again "It is sound"', "move again --override Hurry");
  await steps('fix again "Round it"', 'fail-fix again --reason "Still 16"', "abandon again --reason Gone");
}

async function issues(recorder: Recorder): Promise<void> {
  const server = await startGitHub();
  try {
    addBacklog(server);
    const repo = makeShopOn(server);
    const run = recorder.in(repo, server);
    await run("triage audit");
    await run("triage attention");
    await run("triage audit --apply --save drafts.md", "drafting");
    await run("triage send drafts.md --yes");
    await run("triage move 7 needs-triage --yes", "the move is unusual");
    await run("triage move 7 needs-triage --override --yes");
    await run('triage report "Returns print no label" --expected "A label" --yes');
    await run('triage report "Export the order history as CSV" --yes', "it looks like a duplicate");

    const { slug, path } = await run("triage investigate 5 --branch");
    const resolution = "## Resolution\n\nroot_cause: No coupon is left\nfix: Ignore an expired coupon\n";
    const resolved = repo.read(path).replace(/^status: .*/m, "status: resolved");
    repo.commit("Ignore an expired coupon", { [path]: resolved.replace(/## Resolution[^]*|$/, resolution) });
    const branch = repo.git("branch", "--show-current").trim();
    server.branches.push(branch);
    repo.git("update-ref", `refs/remotes/origin/${branch}`, "HEAD");
    await run(`triage open-pr ${slug} --yes`);
    await recorder.in(server.beRemoteOf(makeShop()), server)("triage file --echo --yes");
  } finally {
    await server.stop();
  }
}

async function reviews(recorder: Recorder): Promise<void> {
  const { server, clone, pulls } = await hostShop({ "src/fee.js": parser("feeTotal") }, fixAndGuard);
  try {
    const run = recorder.in(clone, server);
    const careless = { ...fixed("order"), "src/cart.js": parser("cartTotal") };
    pulls.open({ title: "Fix the radix of orders" }, (repo) => repo.write(careless));
    pulls.open({ title: "Fix the radix", ...READY }, fixing("order", "refund", "fee"));
    await run("triage prs --yes");
    await run("triage merge 1 --affirm --yes", "it is not ready");
    await run("triage merge 2 --affirm --yes");

    clone.git("switch", "--quiet", "--create", "radix");
    clone.commit("Fix the radix of orders", careless);
    clone.write({ "wish.md": "- [ ] `orderTotal` reads decimal quantities\n" });
    await run("review main --spec wish.md");
    await run("review main --fail-on bug", "a BUG is left");
  } finally {
    await server.stop();
  }
}

async function failures(recorder: Recorder): Promise<void> {
  const run = recorder.in(new Repo(makeFolder()));
  for (const command of [
    "echo",
    "guard list",
    "check",
    "history",
    "journal list",
    "ledger list",
    "triage audit",
    "review",
    "init",
  ]) {
    await run(`${command} --no-such-flag`, "a flag is unknown");
  }
  await run("echo", "there is no repository");
}

export const TOURS = [journal, echoAndGuards, safeEdits, ledger, issues, reviews, failures];
