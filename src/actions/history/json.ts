import { resultAsJson, SCHEMA_VERSION } from "../../echo";
import type { HistoryResult } from "../../history/model";

/** Patterns and findings are as in an echo, each with the fix that it came from. */
export function historyAsJson(result: HistoryResult): Record<string, unknown> {
  const { fixes, fixesEchoed, hasEveryBug, filesScanned, notes } = result;
  const echoes = fixes.map(({ patterns, findings, ...origin }) => {
    const source = { kind: "commit", label: origin.subject, commit: origin.commit } as const;
    const echo = resultAsJson({ source, patterns, findings, filesScanned, setAside: [], skipped: [], notes: [] });
    return {
      patterns: (echo.patterns as object[]).map((each, at) => ({
        ...each,
        origin,
        alsoFixedIn: patterns[at]?.alsoFixedIn,
      })),
      findings: (echo.findings as object[]).map((each) => ({ ...each, origin })),
    };
  });
  const [patterns, findings] = [echoes.flatMap((echo) => echo.patterns), echoes.flatMap((echo) => echo.findings)];
  return { schemaVersion: SCHEMA_VERSION, fixesEchoed, hasEveryBug, filesScanned, notes, patterns, findings };
}
