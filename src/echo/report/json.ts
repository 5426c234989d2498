import type { EchoResult } from "../model";

export const SCHEMA_VERSION = 1;

/** The result as `--json` and a saved report give it. Fields are listed one by one, since each is a promise. */
export function resultAsJson(result: EchoResult): Record<string, unknown> {
  const { kind, label, commit } = result.source;
  return {
    schemaVersion: SCHEMA_VERSION,
    source: { kind, label, commit },
    filesScanned: result.filesScanned,
    patterns: result.patterns.map((pattern) => {
      const { id, name, language, tool, before, after, searchedFor, query, rewrite, validated, origins } = pattern;
      return { id, name, language, tool, before, after, searchedFor, query, rewrite, validated, origins };
    }),
    setAside: result.setAside,
    skipped: result.skipped,
    notes: result.notes,
    recurrences: result.recurrences,
    guarded: result.guarded,
    groups: result.groups?.map(({ id, patternId, description, count, folded }) => ({
      id,
      patternId,
      description,
      count,
      folded,
    })),
    findings: result.findings.map((finding) => {
      const { id, patternId, verdict, reason, status, path, repository, range, symbol, code } = finding;
      const { rating, ratingEvidence, fix, ledgerRow, group, confidence } = finding;
      return {
        id,
        patternId,
        verdict,
        reason,
        group,
        confidence,
        status,
        ledgerRow,
        path,
        repository,
        range,
        symbol,
        code,
        rating,
        ratingEvidence,
        fix,
      };
    }),
  };
}
