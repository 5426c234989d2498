import assert from "node:assert/strict";
import type { EchoInput } from "../../../src/actions/echo/input";
import { addGuardAction } from "../../../src/actions/guards/add";
import { checkAction } from "../../../src/actions/guards/check";
import { listGuardsAction } from "../../../src/actions/guards/manage";
import { applyEdits, LineIndex, type Range } from "../../../src/platform/positions";
import { astGrepMatches } from "../../support/ast-grep.mjs";
import { makeRepo } from "../../support/repo";
import { code, sides } from "../engine/check";

type Texts = Record<string, string>;

const MARK = /«([^]*?)»/g;
const unmarked = (text: string): string => text.replace(MARK, "$1");
const side = (texts: Texts, which: "before" | "after"): Texts =>
  Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, sides(unmarked(code(text)))[which]]));
const placeOf = ({ path, range }: { path: string; range: Range }): string => `${path} ${range.start.line}`;

export interface Fixture {
  fix?: Texts;
  described?: EchoInput["described"];
  /** In the repository when the guard is saved. */
  today?: Texts;
  /** Written after the guard is saved. */
  later?: Texts;
}

/**
 * Saves a guard and checks the repository, with the markers of the engine's fixtures: `«…»` is a BUG, and `⟦old⇒new⟧`
 * what its quick fix must do. The real ast-grep must match the same places, or none if the guard says so.
 */
export async function checkGuard({ fix = {}, described, today = {}, later = {} }: Fixture) {
  const repo = makeRepo({ "README.md": "\n", ...side(fix, "before"), ...side(today, "before") });
  const cwd = repo.write(side(fix, "after")).root;
  const [added] = (await addGuardAction.run({ described }, { cwd })).guards;
  assert.ok(added);
  repo.write(side(later, "before"));

  const { findings, problems } = await checkAction.run({}, { cwd });
  assert.deepEqual(problems, []);
  const marks = Object.entries({ ...today, ...later }).flatMap(([path, marked]) => {
    const text = sides(code(marked)).before;
    return [...text.matchAll(MARK)].map(
      ({ index }) => `${path}:${new LineIndex(unmarked(text.slice(0, index))).lineCount}`,
    );
  });
  const bugs = findings.filter(({ verdict }) => verdict === "BUG");
  assert.deepEqual(
    bugs.map(({ path, range }) => `${path}:${range.start.line}`).sort(),
    marks.sort(),
    repo.read(added.guard.path),
  );
  const isForAstGrep = !added.guard.limits.some((limit) => limit.includes("not ast-grep"));
  const open = isForAstGrep ? findings.filter(({ verdict }) => verdict !== "OK") : [];
  assert.deepEqual(astGrepMatches(cwd, "--rule", added.guard.path).map(placeOf).sort(), open.map(placeOf).sort());

  for (const [path, fixed] of Object.entries(side(later, "after"))) {
    const edits = bugs.filter((bug) => bug.path === path).flatMap((bug) => bug.fix?.edits ?? []);
    assert.equal(applyEdits(repo.read(path), edits), fixed);
  }
  assert.equal((await listGuardsAction.run({}, { cwd })).guards[0]?.failure, undefined);
  return { repo, findings, isForAstGrep, ...added };
}
