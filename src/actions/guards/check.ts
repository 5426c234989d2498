import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { Codebase, Rater, resultAsSarif, type Content, type Pattern } from "../../echo";
import { broughtIn } from "../../guards/brought-in";
import { GuardChecker } from "../../guards/checker";
import type { Guard, Relapse } from "../../guards/model";
import { traceOrigins, withOrigin } from "../../guards/origin";
import { staleAmong } from "../../guards/stale";
import { loadGuards } from "../../guards/store";
import type { ChangedFile } from "../../platform/git-changes";
import { hasUnreadableName, UNREADABLE_NAME } from "../../platform/git-listing";
import { groupBy } from "../../platform/group-by";
import { countOf } from "../../platform/wording";
import type { Action } from "../action";
import { resolveScope } from "../echo/scope";
import { changesSince, readBlobs, stagedChanges } from "./changes";
import { deferredAmong } from "./deferred";
import { knownInWords, renderCheck } from "./render";
import type { CheckResult, GuardFinding } from "./results";
import { scanFiles, type Scanned } from "./scan";

const CheckInput = z
  .object({
    staged: z
      .optional(z.boolean())
      .check(z.describe("Report only what the staged changes bring in, from the staged text.")),
    since: z
      .optional(z.string().check(z.minLength(1)))
      .check(z.describe("Report only what is new since this commit or branch.")),
    paths: z
      .optional(z.array(z.string().check(z.minLength(1))))
      .check(z.describe("Check only these files and folders.")),
    allowDeferred: z.optional(z.boolean()).check(z.describe("Pass a match that an open row of the ledger defers.")),
    baseline: z.optional(z.boolean()).check(z.describe("False takes the places of the baselines for new ones.")),
  })
  .check(z.refine(({ staged, since }) => !staged || since === undefined, "Give either staged or since"));
export type CheckInput = z.infer<typeof CheckInput>;

function patternOf({ id, name, language, before, after, editKind, origin, rules: [rule] }: Guard): Pattern {
  const at = { line: origin.line ?? 1, column: 1 };
  const validated = before !== "";
  return {
    ...{ id, name, language, before, after, editKind, validated, tool: "ast-grep" },
    query: JSON.stringify(rule?.matcher),
    rewrite: rule?.fix,
    validation: validated ? "Matches the code before and not the code after." : "It has no example.",
    origins: origin.path ? [{ path: origin.path, range: { start: at, end: at } }] : [],
  };
}

/** Leaves out the matches that their files had before. */
async function newAmong(
  { relapses, texts }: Scanned,
  files: readonly ChangedFile[],
  checker: GuardChecker,
  root: string,
): Promise<Relapse[]> {
  const matched = files.filter(({ path }) => texts.has(path));
  const earlier = await readBlobs(root, matched, "beforeBlob");
  return [...groupBy(relapses, ({ path }) => path)].flatMap(([path, matches]) => {
    const old = earlier.get(path);
    const before = old && "text" in old ? old.text : "";
    return broughtIn(matches, { path, before, after: texts.get(path) ?? "" }, checker);
  });
}

async function findingsOf(
  relapses: readonly Relapse[],
  rows: ReadonlyMap<string, string>,
  guards: readonly Guard[],
  codebase: Codebase,
): Promise<GuardFinding[]> {
  const rater = new Rater(codebase, await codebase.files(), guards.map(patternOf));
  rater.prepare(relapses);
  return relapses.map((relapse) => {
    const guard = guards.find(({ path }) => path === relapse.guard.path);
    const { id, patternId, verdict, reason, path, range, code, symbol, fix } = withOrigin(relapse, guard);
    const rated = verdict === "OK" ? undefined : rater.rate(relapse);
    const ledgerRow = rows.get(id);
    const status = verdict === "OK" ? "Skipped" : ledgerRow ? "Deferred" : "Open";
    const baseline = relapse.baseline || undefined;
    return { id, patternId, verdict, reason, status, baseline, ledgerRow, path, range, code, symbol, fix, ...rated };
  });
}

/** A submodule has guards of its own, and `check` has no `--also`. */
const withOwnAdvice = (note: string): string => note.replace(/`echofix echo --also.*/, "Run `echofix check` in each.");

export const checkAction: Action<CheckInput, CheckResult> = {
  name: "guard_check",
  description: "Run the repository's guards, and report each place where a fixed bug is back.",
  input: CheckInput,
  async run({ staged, since, paths, allowDeferred, baseline = true }, context) {
    const scope = await resolveScope({ paths }, context.cwd);
    const { root } = scope;
    const codebase = new Codebase(scope);
    const [changes, checker] = await Promise.all([
      staged ? stagedChanges(root) : since === undefined ? undefined : changesSince(root, since),
      GuardChecker.open(root, loadGuards(root), codebase),
    ]);
    const files = (changes?.files ?? (await codebase.files())).filter(
      (file) => checker.covers(file.path) && codebase.isInScope(file),
    );
    // A sparse checkout has some of a branch's files in the index only.
    const unseen = staged ? files : changes ? files.filter(({ path }) => !existsSync(join(root, path))) : [];
    const index = await readBlobs(root, unseen, "afterBlob");
    const read = (path: string): Content | undefined =>
      index.get(path) ?? (hasUnreadableName(root, path) ? { skipped: UNREADABLE_NAME } : codebase.read({ path }));
    const scan = await scanFiles(
      checker,
      files.map(({ path }) => path),
      read,
      context,
    );

    // What a change brings in is new, even where it brings back a place that the baseline still has.
    if (changes ?? !baseline) for (const relapse of scan.relapses) delete relapse.baseline;
    const { relapses, ...scanned } = scan;
    const reported = changes ? await newAmong(scan, files, checker, root) : relapses;
    const older = relapses.filter((relapse) => relapse.verdict !== "OK" && !reported.includes(relapse));
    // Older matches claim their rows first, or a new copy would pass on the row of the old one.
    const open = [...older, ...reported.filter(({ verdict }) => verdict !== "OK")];
    const rows = await deferredAmong(root, allowDeferred ? open : []);
    const matching = checker.guards.filter((guard) => reported.some((relapse) => relapse.guard === guard));
    const traced = await traceOrigins(root, matching);
    const stale = await staleAmong(checker, codebase);
    const guards = checker.guards.map((guard) => ({
      ...(traced[matching.indexOf(guard)] ?? guard),
      stale: stale.get(guard),
    }));
    const isWhole = !changes && !scope.scope && baseline && codebase.notes.length + checker.problems.length === 0;
    const listed = checker.guards.flatMap((guard) => guard.baseline).length;
    const mended = isWhole ? listed - relapses.filter((relapse) => relapse.baseline).length : 0;
    const notes = [
      ...(changes?.notes ?? codebase.notes.map(withOwnAdvice)),
      ...guards.flatMap(({ path, stale }) => (stale ? `${path}: ${stale}` : [])),
      ...(mended > 0
        ? [
            `${countOf(mended, "known place is", "known places are")} gone. After \`echofix guard baseline\`, the bug cannot come back there unnoticed.`,
          ]
        : []),
      ...(older.length > 0
        ? [`Left out ${countOf(older.length, "match", "matches")} from before the ${changes?.label ?? ""}.`]
        : []),
    ];
    const source = {
      kind: staged ? "staged" : changes ? "since" : "all",
      label: changes?.label ?? "every file",
    } as const;
    return {
      ...scanned,
      root,
      source,
      guards,
      problems: checker.problems,
      notes,
      findings: await findingsOf(reported, rows, guards, codebase),
    };
  },
  render: renderCheck,
};

export function checkAsSarif({ root, guards, findings, notes, problems }: CheckResult, version: string): object {
  const helpUris = new Map(guards.map(({ id, origin }) => [id, origin.url]));
  const result = {
    patterns: guards.map(patternOf),
    findings: findings.filter(({ baseline }) => !baseline),
    notes: [...notes, ...knownInWords(findings)],
  };
  return resultAsSarif(result, root, version, { bugLevel: "error", helpUris, errors: problems });
}
