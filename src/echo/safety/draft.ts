// An edit that has been written for a place, and is yet to be judged. Each check gives a caveat, or nothing if it holds.
import type { Splice } from "../../platform/positions";
import type { Alignment } from "../match/alignment";
import type { Site } from "../match/placement";
import type { Probe } from "../pattern/probe";
import type { Rendering } from "../rewrite/render";
import type { Node } from "../syntax/node";

/** A fix, and where its changes go at another place. */
export interface Carried {
  probe: Probe;
  path: string;
  /** What stands there for the probe's focus. */
  node: Node;
  alignment: Alignment;
  sites: readonly Site[];
}

export type Draft = Carried & Rendering;

/** With a caveat it is unsafe. */
export interface Offer {
  splices: Splice[];
  caveat?: string;
}

export type Caveat = string | undefined;

export const placeOf = (site: Site): Node => ("beside" in site ? site.beside : (site.replaces[0] as Node));

export function firstCaveat<Item>(items: Iterable<Item>, check: (item: Item) => Caveat): Caveat {
  for (const item of items) {
    const caveat = check(item);
    if (caveat !== undefined) return caveat;
  }
  return undefined;
}
