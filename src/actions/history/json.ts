import { resultAsJson, SCHEMA_VERSION } from "../../echo";
import type { HistoryResult } from "../../history/model";

/** Patterns and findings are as in an echo, each with the fix that it came from. */
export function historyAsJson({ fixes, fixesEchoed, filesScanned, notes }: HistoryResult): Record<string, unknown> {
  const listOf = (field: "patterns" | "findings"): object[] =>
    fixes.flatMap(({ commit, subject, date, patterns, findings }) => {
      const source = { kind: "commit", label: subject, commit } as const;
      const echo = resultAsJson({ source, patterns, findings, filesScanned, setAside: [], skipped: [], notes: [] });
      return (echo[field] as object[]).map((item) => ({ ...item, origin: { commit, subject, date } }));
    });
  const [patterns, findings] = [listOf("patterns"), listOf("findings")];
  return { schemaVersion: SCHEMA_VERSION, fixesEchoed, filesScanned, notes, patterns, findings };
}
