// An edit that has been written for a place, and is yet to be judged. Each check gives a caveat, or nothing if it holds.
import { contains, type Splice } from "../../platform/positions";
import type { Template } from "../edits/template";
import type { Alignment } from "../match/alignment";
import type { Site } from "../match/placement";
import type { Probe } from "../pattern/probe";
import type { Rendering } from "../rewrite/render";
import type { Node } from "../syntax/node";
import { blockOf } from "../syntax/roles";
import { abridge, hasToken } from "../syntax/tokens";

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
  /** A caveat that a verdict of BUG answers, since that says that the code is of the fix's kind. */
  assumption?: string;
}

export type Caveat = string | undefined;

/** Whether a node of the fixed file is part of what the fix wrote. */
export const isAddedBy = ({ changes }: Template, node: Node | undefined): boolean =>
  node !== undefined && changes.some(({ added }) => added.some((each) => contains(each, node)));

export const isRemovedBy = ({ changes }: Template, word: string): boolean =>
  changes.some(({ removed }) => removed.some(({ text }) => hasToken(text, word)));

/** The text of a function or a handler up to its body. */
export const headOf = (node: Node): string => node.tree.text.slice(node.start, blockOf(node)?.start ?? node.end);

export const quoted = (node: Node): string => `\`${abridge(node.text, 30)}\``;

export function firstCaveat<Item>(items: Iterable<Item>, check: (item: Item) => Caveat): Caveat {
  for (const item of items) {
    const caveat = check(item);
    if (caveat !== undefined) return caveat;
  }
  return undefined;
}
