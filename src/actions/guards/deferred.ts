import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { recognise, type Sighting } from "../../ledger/echoes/recognise";
import { deferredEchoes, withoutLayout, type DeferredEcho } from "../../ledger/echoes/record";
import { UserError } from "../../platform/user-error";
import { openLedger } from "../ledger/context";

/** A ledger that is missing or cannot be read defers nothing. */
async function readDeferred(root: string): Promise<DeferredEcho[]> {
  try {
    const ledger = (await openLedger({}, { cwd: root })).find();
    return ledger ? deferredEchoes(ledger) : [];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

/** A guard may mark the whole statement where the echo marked a call in it, or the reverse. */
function isAround({ echo }: DeferredEcho, { path, symbol, code }: Sighting): boolean {
  if (echo.path !== path || echo.symbol !== symbol) return false;
  const [theirs, ours] = [withoutLayout(echo.code), withoutLayout(code)];
  return theirs.includes(ours) || ours.includes(theirs);
}

/** The open row of each place that has one, by its id. A row is good for one place, so that a second copy is not deferred. */
export async function deferredAmong(root: string, places: readonly Sighting[]): Promise<Map<string, string>> {
  const deferred = places.length > 0 ? await readDeferred(root) : [];
  const rows = recognise(deferred, places, (path) => existsSync(resolve(root, path)));
  const claimed = new Set(rows.values());
  for (const each of deferred.filter(({ row }) => !claimed.has(row.id))) {
    const place = places.find((other) => !rows.has(other.id) && isAround(each, other));
    if (place) rows.set(place.id, each.row.id);
  }
  return rows;
}
