// Reads the corpus's cases, and lays out the tree of one. docs/corpus.md defines them.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const CHECKED_OUT =
  "js jsx mjs cjs ts tsx mts cts vue svelte py go rs java kt c h cc cpp cs swift rb php md rst toml yml yaml mod";
const SOURCE_FILES = [
  ".git*",
  "package.json",
  "?sconfig*.json",
  ...CHECKED_OUT.split(" ").map((extension) => `*.${extension}`),
  "!/vendor/**",
  "!*bundle*.js",
];

export const CASE_FILES = ["cases.jsonl", "rules.jsonl", "autofixes.jsonl"].map((name) =>
  join(import.meta.dirname, name),
);

export const readCases = (files) =>
  files.flatMap((file) => readFileSync(file, "utf8").trim().split("\n")).map((line) => JSON.parse(line));

export function fail(message) {
  console.error(message);
  process.exit(2);
}

export const git = (cwd, ...args) =>
  execFileSync("git", args, { cwd, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });
export const linesAt = (tree, commit, path, [start, count]) =>
  git(tree, "show", `${commit}:${path}`)
    .split("\n")
    .slice(start - 1, start - 1 + count);
export const firstIndex = ([start, count]) => (count === 0 ? start : start - 1);

/** `repos` holds the clones, `work` their checkouts, and `files` the patterns of what is checked out. */
export function cloneOf(repo, { repos, work, files = SOURCE_FILES }) {
  const name = repo.replace("/", "+");
  const tree = resolve(work, name);
  if (existsSync(tree)) return tree;
  const source = [join(name, "repo"), name].map((p) => resolve(repos, p)).find(existsSync);
  if (!source) fail(`no clone of ${repo} under ${repos}`);
  mkdirSync(work, { recursive: true });
  git(work, "clone", "--quiet", "--shared", "--no-checkout", source, tree);
  git(tree, "sparse-checkout", "set", "--no-cone", ...files);
  return tree;
}

/** Makes a `rule` case's one fix, whose changes are offsets into the file's text. */
function applyEdit(tree, { edit, siblings, neutral }) {
  const original = readFileSync(join(tree, edit.path), "utf8");
  const breaks = (text) => text.split("\n").length - 1;
  const changes = edit.changes.toSorted((a, b) => b.from - a.from);
  writeFileSync(
    join(tree, edit.path),
    changes.reduce((text, c) => text.slice(0, c.from) + c.text + text.slice(c.to), original),
  );
  const moved = (site) => {
    const above =
      site.path === edit.path ? changes.filter((c) => breaks(original.slice(0, c.to)) + 1 < site.old[0]) : [];
    return {
      ...site,
      old: [
        above.reduce((line, c) => line + breaks(c.text) - breaks(original.slice(c.from, c.to)), site.old[0]),
        site.old[1],
      ],
    };
  };
  return { siblings: siblings.map(moved), neutral: neutral.map(moved) };
}

/** Leaves the tree as its author had it after fixing the first place, and returns the sites in that tree's lines. */
export function prepare(testCase, folders) {
  const tree = cloneOf(testCase.repo, folders);
  const given = testCase.given ?? [];
  git(tree, "checkout", "--quiet", "--force", "--detach", testCase.given ? `${testCase.commit}^` : testCase.commit);
  git(tree, "clean", "-fdq");
  for (const hunk of given.toSorted((a, b) => b.old[0] - a.old[0])) {
    const lines = readFileSync(join(tree, hunk.path), "utf8").split("\n");
    lines.splice(firstIndex(hunk.old), hunk.old[1], ...linesAt(tree, testCase.commit, hunk.path, hunk.new));
    writeFileSync(join(tree, hunk.path), lines.join("\n"));
  }
  if (testCase.edit) return { tree, ...applyEdit(tree, testCase) };
  const moved = (site) => {
    const above = given.filter((h) => h.path === site.path && h.old[0] < site.old[0]);
    return { ...site, old: [above.reduce((line, h) => line + h.new[1] - h.old[1], site.old[0]), site.old[1]] };
  };
  return { tree, siblings: testCase.siblings.map(moved), neutral: (testCase.neutral ?? []).map(moved) };
}
