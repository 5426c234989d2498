#!/usr/bin/env node
// Applies every safe edit of real fixes, and counts those to which the language's own checker objects.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { diffLines } from "diff";
import { require as importSource } from "tsx/cjs/api";
import { CHECKERS, DoesNotBuild, isCheckedBy } from "./checkers.mjs";
import { CASE_FILES, fail, git, prepare, readCases } from "./corpus.mjs";

const { mergeFixes } = importSource("../../src/echo/apply/merge-fixes.ts", import.meta.url);

const USAGE = "usage: edits.mjs --repos DIR [--cli FILE] [--only REGEX] [--recent N] [--work DIR] [--caveats]";
/** Go and Rust embed other files in a build. `go vet` would compile a package's tests too, which no edit touches. */
const WHOLE_TREE = { go: ["/*", "!*_test.go", "!testdata"], rust: ["/*", "!fixtures", "!docs"] };

const { values: options } = parseArgs({
  options: {
    repos: { type: "string" },
    cli: { type: "string", default: "dist/cli.js" },
    only: { type: "string", default: "" },
    recent: { type: "string", default: "0" },
    work: { type: "string", default: join(tmpdir(), "echo-edits") },
    caveats: { type: "boolean" },
  },
});
const treeOf = (fix) => prepare(fix, { ...options, files: WHOLE_TREE[fix.language] }).tree;

/** The line that each line of `after` was in `before`. A new line counts as the one that it follows. */
function earlierLines(before, after) {
  const lines = [0];
  let old = 0;
  for (const { added, removed, count } of diffLines(before, after))
    if (removed) old += count;
    else for (let n = 0; n < count; n++) lines.push(added ? old : ++old);
  return lines;
}

/** The errors that were not there before, with their lines as they were. One that only moved is no new error. */
function newErrors(errors, baseline, files) {
  const known = [...baseline];
  const take = (test) => known.some(test) && known.splice(known.findIndex(test), 1);
  const isLike = (a, b) => a.path === b.path && a.message === b.message;
  return errors
    .map((error) => ({ ...error, line: files.get(error.path)?.lines[error.line] ?? error.line }))
    .filter((error) => !take((each) => isLike(each, error) && each.line === error.line))
    .filter((error) => !take((each) => isLike(each, error)));
}

function nearest(findings, { path, line }) {
  const distance = ({ path: own, fix }) =>
    own === path ? Math.min(...fix.edits.map(({ range }) => Math.abs(range.start.line - line))) : 1e9;
  return findings.reduce((best, each) => (distance(each) < distance(best) ? each : best));
}

const pathsOf = (places) => [...new Set(places.map(({ path }) => path))];

function checkWith(findings, tree, check) {
  const files = new Map();
  for (const path of pathsOf(findings)) {
    const stored = readFileSync(join(tree, path), "utf8");
    const before = stored.replace(/^\uFEFF/, "");
    const fixes = findings.filter((finding) => finding.path === path).map(({ id, fix }) => ({ id, ...fix }));
    const { after } = mergeFixes({ path, text: before }, fixes);
    files.set(path, { stored, lines: earlierLines(before, after) });
    writeFileSync(join(tree, path), after);
  }
  try {
    return { files, errors: check() };
  } finally {
    for (const [path, { stored }] of files) writeFileSync(join(tree, path), stored);
  }
}

/** A run of a checker takes seconds, so what it said is kept under a key. */
const keptFile = (...key) =>
  join(options.work, "checked", createHash("sha1").update(JSON.stringify(key)).digest("hex"));
const readKept = (file) => JSON.parse(readFileSync(file, "utf8"));

/** The errors that these files have without the edits. Many fixes share a commit. */
function errorsBefore(paths, tree, commit, check) {
  const fileOf = (path) =>
    keptFile(commit, path, existsSync(join(tree, path)) && readFileSync(join(tree, path), "utf8"));
  const unknown = paths.filter((path) => !existsSync(fileOf(path)));
  const errors = unknown.length > 0 ? check() : [];
  for (const path of unknown) writeFileSync(fileOf(path), JSON.stringify(errors.filter((each) => each.path === path)));
  return paths.flatMap((path) => readKept(fileOf(path)));
}

/** The errors on the lines that the fix itself wrote. One place of a commit may need a helper or an import from another. */
function errorsOfFix(tree, language) {
  const changed = git(tree, "diff", "--name-only").split("\n");
  const paths = changed.filter((path) => isCheckedBy(language, path));
  const isWritten = ({ path, line }) =>
    paths.includes(path) &&
    [...git(tree, "diff", "--unified=0", "--", path).matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))?/gm)].some(
      ([, first, count = 1]) => line >= Number(first) && line < Number(first) + Number(count),
    );
  return paths.length > 0 ? CHECKERS[language].check(tree, paths).filter(isWritten) : [];
}

/** Each new error is blamed on the nearest edit. Where one error can hide another, the rest are checked again. */
function brokenEdits(findings, tree, { language, commit }) {
  const check = () => CHECKERS[language].check(tree, pathsOf(findings));
  const broken = {};
  for (let left = findings; left.length > 0; left = left.filter(({ id }) => !(id in broken))) {
    const { files, errors } = checkWith(left, tree, check);
    const baseline = errorsBefore(pathsOf(errors), tree, commit, check);
    const blocking = baseline.find(({ message }) => CHECKERS[language].stopsAt?.test(message));
    if (blocking) throw new DoesNotBuild(blocking.message);
    // What Pyright infers in one file depends a little on which others it is given.
    const added = newErrors(errors, baseline, files).length > 0 ? newErrors(errors, check(), files) : [];
    const own = added.length > 0 ? errorsOfFix(tree, language) : [];
    const inherited = own.find(({ message }) => added.some((error) => error.message === message));
    if (inherited) throw new DoesNotBuild(`the fix itself has this error: ${inherited.message}`);
    for (const error of added) broken[nearest(left, error).id] = error.message;
    if (added.length === 0 || !CHECKERS[language].stopsAt) break;
  }
  return broken;
}

function outcomeOf(findings, tree, fix) {
  const file = keptFile(
    fix.commit,
    fix.edit,
    fix.given,
    findings.map(({ path, fix: { edits } }) => [path, edits]),
  );
  try {
    if (!existsSync(file)) writeFileSync(file, JSON.stringify(brokenEdits(findings, tree, fix)));
    return { broken: readKept(file) };
  } catch (error) {
    if (!(error instanceof DoesNotBuild)) throw error;
    return { unbuilt: error.message.trim().split("\n").at(-1) };
  }
}

function measure(fix) {
  const tree = treeOf(fix);
  const source = (fix.given ?? fix.edit) ? [] : ["--commit", fix.source ?? "HEAD"];
  const run = spawnSync(process.execPath, [resolve(options.cli), "echo", "--json", ...source], {
    cwd: tree,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const findings = (JSON.parse(run.stdout).findings ?? []).filter(
    ({ verdict, path }) => verdict !== "OK" && isCheckedBy(fix.language, path),
  );
  const isSafe = (finding) => finding.fix?.safety === "safe";
  const [safe, bugs] = [findings.filter(isSafe), findings.filter(({ verdict }) => verdict === "BUG")];
  const { broken = {}, unbuilt } = safe.length > 0 ? outcomeOf(safe, tree, fix) : {};
  const failed = safe.filter(({ id }) => id in broken);
  const counts = { bugs: bugs.length, safeBugs: bugs.filter(isSafe).length, safe: safe.length, broken: failed.length };
  const show = ({ verdict, path, range }, text) => console.log(`  ${verdict} ${path}:${range.start.line} ${text}`);
  // Whoever reads the failures of the held-out part tunes on it, so it gets totals only.
  if (!fix.isUnseen) {
    console.log(fix.id, unbuilt ? `does not build: ${unbuilt}` : JSON.stringify(counts));
    for (const finding of failed) show(finding, `breaks: ${broken[finding.id]}`);
    for (const bug of options.caveats ? bugs.filter((each) => !isSafe(each)) : [])
      show(bug, bug.fix ? `unsafe: ${bug.fix.caveat}` : `no edit: ${bug.reason}`);
  }
  return { ...fix, ...counts, unbuilt, brokenBugs: failed.filter(({ verdict }) => verdict === "BUG").length };
}

/** The last fixes before a case, each echoed in that case's tree, so that one build serves them all. */
function recentFixes({ repo, commit, language, isUnseen }) {
  const bare = { repo, commit, language, isUnseen, siblings: [] };
  const tree = treeOf(bare);
  const files = CHECKERS[language].extensions.map((extension) => `*${extension}`);
  const log = git(
    tree,
    "log",
    "--no-merges",
    "--format=%H",
    "-n",
    options.recent,
    "-i",
    "-E",
    "--grep=\\bfix",
    "--",
    ...files,
  );
  return log.match(/\w+/g)?.map((source) => ({ ...bare, source, id: `${repo}@${source.slice(0, 8)}` })) ?? [];
}

function summarise(all) {
  const results = all.filter(({ unbuilt }) => !unbuilt);
  const sum = (name) => results.reduce((total, each) => total + each[name], 0);
  const percent = (part, whole) => (whole > 0 ? Math.round((1000 * part) / whole) / 10 : undefined);
  return {
    fixes: results.length,
    withSafeEdit: results.filter(({ safe }) => safe > 0).length,
    unbuilt: all.length - results.length,
    safeEdits: sum("safe"),
    addNoError: percent(sum("safe") - sum("broken"), sum("safe")),
    bugs: sum("bugs"),
    bugsWithSafeEdit: percent(sum("safeBugs"), sum("bugs")),
    bugEditsAddNoError: percent(sum("safeBugs") - sum("brokenBugs"), sum("safeBugs")),
  };
}

if (!options.repos || !existsSync(options.cli)) fail(USAGE);
mkdirSync(join(options.work, "checked"), { recursive: true });
const corpus = readCases(CASE_FILES);
const tuned = new Set(corpus.filter(({ heldOut }) => !heldOut).map(({ repo }) => repo));
const cases = corpus
  .filter(
    (each) => each.language in CHECKERS && new RegExp(options.only).test(`${each.id} ${each.language} ${each.kind}`),
  )
  .map((each) => ({ ...each, isUnseen: !tuned.has(each.repo) }));
const hosts =
  options.recent === "0" ? [] : new Map(cases.filter(({ edit }) => edit).map((each) => [each.repo, each])).values();
const results = [...cases, ...[...hosts].flatMap(recentFixes)].map(measure);
for (const language of [...Object.keys(CHECKERS), "all"])
  for (const isUnseen of [false, true]) {
    const own = results.filter((each) => each.isUnseen === isUnseen && [each.language, "all"].includes(language));
    if (own.length > 0) console.log(language, isUnseen ? "held out" : "tuning", JSON.stringify(summarise(own)));
  }
