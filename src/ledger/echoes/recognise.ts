import { fileKey, type Finding } from "../../echo";
import { groupBy } from "../../platform/group-by";
import { withoutLayout, type DeferredEcho } from "./record";

export type Sighting = Pick<Finding, "id" | "patternId" | "path" | "repository" | "symbol" | "code">;

const keyOf = ({ symbol, code }: { symbol: string; code: string }): string => `${symbol}\0${withoutLayout(code)}`;

/**
 * The row of each finding that is deferred already, by finding id. An id changes with the pattern and the path, so
 * the same code in the same function also counts if another fix found it, or if its file has been renamed.
 */
export function recognise(
  deferred: readonly DeferredEcho[],
  findings: readonly Sighting[],
  exists: (path: string) => boolean,
): Map<string, string> {
  const ids = new Set(findings.map(({ id }) => id));
  const rows = new Map(deferred.filter(({ echo }) => ids.has(echo.id)).map(({ echo, row }) => [echo.id, row.id]));
  const unclaimed = groupBy(
    deferred.filter(({ echo }) => !ids.has(echo.id)),
    ({ echo }) => keyOf(echo),
  );
  for (const finding of findings.filter(({ id }) => !rows.has(id))) {
    const candidates: DeferredEcho[] = unclaimed.get(keyOf(finding)) ?? [];
    const at = candidates.findIndex(({ echo }) =>
      echo.path === fileKey(finding) ? echo.pattern.id !== finding.patternId : !exists(echo.path),
    );
    const [claimed] = at === -1 ? [] : candidates.splice(at, 1);
    if (claimed) rows.set(finding.id, claimed.row.id);
  }
  return rows;
}
