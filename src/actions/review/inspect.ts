import { SourceCache } from "../../echo";
import { Inspector } from "../../triage/review/inspect";
import type { Inspect, Inspection } from "../../triage/review/model";
import type { ActionContext } from "../action";
import { resolveScope } from "../echo/scope";
import { deferredAmong } from "../guards/deferred";

/** Inspects in this process, which loads the native parser. */
export const inspectHere =
  ({ signal, onProgress }: Omit<ActionContext, "cwd">, cache = new SourceCache()): Inspect =>
  async (root, changes) => {
    const inspector = await Inspector.open({
      ...(await resolveScope({}, root)),
      cache,
      signal,
      deferredAmong: (echoes) => deferredAmong(root, echoes),
    });
    const inspections: Inspection[] = [];
    for (const change of changes) {
      inspections.push(await inspector.inspect(change));
      onProgress?.(inspections.length, changes.length);
    }
    return inspections;
  };
