#!/usr/bin/env node
// Saves guards from the real fixes of cases.jsonl and scores them. docs/guards.md defines the figures.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { astGrepMatches } from "../support/ast-grep.mjs";

const LONGEST_FINDING = 12;

const { values: options } = parseArgs({
  options: {
    cases: { type: "string", default: join(import.meta.dirname, "cases.jsonl") },
    repos: { type: "string" },
    cli: { type: "string", default: "dist/cli.js" },
    only: { type: "string", default: "" },
    work: { type: "string", default: join(tmpdir(), "guard-corpus") },
    every: { type: "string", default: "1" },
    log: { type: "string" },
  },
});
if (!options.repos || !existsSync(options.cli)) {
  console.error(
    "usage, after a build: score-guards.mjs --repos DIR [--cases FILE] [--only REGEX] [--every N] [--work DIR] [--log FILE]",
  );
  process.exit(2);
}

const run = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
const echofix = (cwd, ...args) => JSON.parse(run(cwd, resolve(options.cli), ...args, "--json").stdout);
const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8", stdio: "pipe" });
const placeOf = ({ path, range }) => `${path}:${range.start.line}:${range.start.column}`;

/** A guard for added lines may mark the statement that needs them, a few lines from where they go. */
function touches({ path, range }, { path: sitePath, old: [start, count] }) {
  const [from, to] = count === 0 ? [start - 3, start + 4] : [start, start + count - 1];
  return (
    path === sitePath &&
    range.start.line <= to &&
    Math.min(range.end.line, range.start.line + LONGEST_FINDING - 1) >= from
  );
}

function score({ id, given, commit }) {
  const where = ["--repos", options.repos, "--work", options.work];
  const prepared = run(".", join(import.meta.dirname, "score.mjs"), ...where, "--prepare", "--only", id);
  const { tree, siblings, neutral } = JSON.parse(prepared.stdout);
  const { guards, error } = echofix(tree, "guard", "add", "--yes", ...(given ? [] : ["--commit", "HEAD"]));
  if (error) return { id, siblings: siblings.length, found: 0, others: [], error: error.message };

  const fixedPaths = [...new Set(guards.map(({ origin }) => origin.path))];
  const paths = [...new Set([...fixedPaths, ...guards.flatMap(({ matches }) => matches.map(({ path }) => path))])];
  const matched = echofix(tree, "check", ...paths).findings;
  const findings = matched.filter(({ verdict }) => verdict === "BUG");
  const isKnown = (finding) => [...siblings, ...neutral].some((site) => touches(finding, site));
  const texts = guards.map(({ path }) => readFileSync(join(tree, path), "utf8"));

  for (const path of fixedPaths) writeFileSync(join(tree, path), git(tree, "show", `${commit}^:${path}`));
  const reverted = echofix(tree, "check", ...paths).findings;
  writeFileSync(join(tree, "sgconfig.yml"), "ruleDirs: [.echofix/guards]\n");
  const [ours, theirs] = [reverted.map(placeOf), astGrepMatches(tree, ...paths).map(placeOf)];
  const differences = [
    ...ours.filter((place) => !theirs.includes(place)),
    ...theirs.filter((place) => !ours.includes(place)),
  ];
  rmSync(join(tree, ".echofix"), { recursive: true });
  return {
    id,
    siblings: siblings.length,
    found: siblings.filter((site) => findings.some((finding) => touches(finding, site))).length,
    others: findings.filter((finding) => !isKnown(finding)).map(placeOf),
    foundAtAll: siblings.filter((site) => matched.some((finding) => touches(finding, site))).length,
    otherReviews: matched.filter((finding) => finding.verdict === "REVIEW" && !isKnown(finding)).length,
    isWide: guards.some(({ limits }) => !limits.some((limit) => limit.startsWith("It watches only"))),
    hasFix: guards.some(({ hasFix }) => hasFix),
    catchesRevert: reverted.filter(({ verdict }) => verdict === "BUG").length > findings.length,
    differences,
    texts,
  };
}

const cases = readFileSync(options.cases, "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  .filter((each) => !each.heldOut && new RegExp(options.only).test(`${each.id} ${each.language} ${each.kind}`))
  .filter((_each, index) => index % Number(options.every) === 0);
const results = cases.map((each) => {
  const r = score(each);
  const traits = [
    r.isWide ? "wide" : "narrow",
    r.hasFix && "fix",
    !r.catchesRevert && "MISSES-REVERT",
    r.differences?.length > 0 && `DIFFERS ${r.differences[0]}`,
  ];
  console.log(
    `${r.id.padEnd(22)} found ${r.found}/${r.siblings}, others ${r.others.length}, ${r.error ?? traits.filter(Boolean).join(" ")}`,
  );
  if (options.log) writeFileSync(options.log, `${JSON.stringify(r)}\n`, { flag: "a" });
  return r;
});
const count = (test) => results.filter(test).length;
const sum = (figure) => results.reduce((total, r) => total + figure(r), 0);
console.log({
  cases: results.length,
  guarded: count((r) => !r.error),
  wide: count((r) => r.isWide),
  withFix: count((r) => r.hasFix),
  catchRevert: count((r) => r.catchesRevert),
  siblings: sum((r) => r.siblings),
  siblingsMatched: sum((r) => r.foundAtAll ?? 0),
  siblingsAsBug: sum((r) => r.found),
  otherBugs: sum((r) => r.others.length),
  otherReviews: sum((r) => r.otherReviews ?? 0),
  casesWithOthers: count((r) => r.others.length > 0),
  differFromAstGrep: count((r) => r.differences?.length > 0),
});
