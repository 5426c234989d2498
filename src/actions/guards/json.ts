// What `--json` prints. Fields are listed one by one, since each is a promise.
import { SCHEMA_VERSION } from "../../echo";
import { NO_QUICK_FIX, type Guard, type Origin } from "../../guards/model";
import type { Added, Baselines, CheckResult, GuardList, Narrowing } from "./results";

const originAsJson = ({ date, commit, subject, url, path, line }: Origin): object => ({
  date,
  commit,
  subject,
  url,
  path,
  line,
});

function guardAsJson({
  id,
  path,
  name,
  language,
  before,
  after,
  limits,
  origin,
  rules,
  pattern,
  stale,
}: Guard & { stale?: string }): object {
  const hasFix = pattern ? !limits.includes(NO_QUICK_FIX) : rules[0]?.fix !== undefined;
  return {
    id: id || undefined,
    path: path || undefined,
    name,
    language,
    before,
    after,
    hasFix,
    limits,
    stale,
    origin: originAsJson(origin),
  };
}

export const addedAsJson = ({ guards, refused }: Added): object => ({
  schemaVersion: SCHEMA_VERSION,
  guards: guards.map(({ guard, patternId, matches, change, isNew = false }) => ({
    ...guardAsJson(guard),
    patternId,
    isNew,
    change,
    matches: matches.map(({ path, line, verdict }) => ({ path, line, verdict })),
  })),
  refused,
});

export const listAsJson = ({ guards, problems }: GuardList): object => ({
  schemaVersion: SCHEMA_VERSION,
  guards: guards.map((guard) => ({ ...guardAsJson(guard), failure: guard.failure })),
  problems,
});

export function checkAsJson({ source, filesScanned, guards, problems, skipped, notes, findings }: CheckResult): object {
  const origins = new Map(guards.map(({ id, origin }) => [id, originAsJson(origin)]));
  return {
    ...{
      schemaVersion: SCHEMA_VERSION,
      source,
      filesScanned,
      guards: guards.map(guardAsJson),
      problems,
      skipped,
      notes,
    },
    findings: findings.map((finding) => ({ ...finding, origin: origins.get(finding.patternId) })),
  };
}

export const outcomeAsJson = (outcome: { removed: string[]; dryRun: boolean } | Narrowing | Baselines): object => ({
  schemaVersion: SCHEMA_VERSION,
  ...outcome,
});
