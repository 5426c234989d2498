import { applySplicesIn, contains, overlaps } from "../../platform/positions";
import { outermost, spanOfChanges } from "../edits/edits";
import { newSpan, oldSpan } from "../edits/tree-diff";
import { compare } from "../evidence/compare";
import { Alignment } from "../match/alignment";
import { candidatesAt } from "../match/candidates";
import { placeChanges } from "../match/placement";
import type { Probe } from "../pattern/probe";
import { mayCount } from "../rank/copies";
import { render } from "../rewrite/render";
import { codeKey } from "../syntax/tokens";

/** Whether the probe matches the place that was fixed, and no longer matches there afterwards. */
export function tellsBeforeFromAfter(probe: Probe): boolean {
  const { template, focus, change } = probe;
  const file = { path: template.path };
  const before = compare(probe, file, focus, mayCount);
  if (!before || before.isFixed) return false;
  const fixed = newSpan(change);
  const { start, end } = probe.placement ? change.newParent : fixed;
  const offsets = change.newParent
    .descendants((node) => node.end >= start && node.start <= end)
    .filter((node) => node.isLeaf && node.text === probe.clues[0]?.leaf.text);
  const survivors = offsets
    .flatMap((leaf) => candidatesAt(probe, template.after, leaf.start))
    .filter((node) => node.key === focus.key);
  const isAtFix = (node: (typeof survivors)[number]): boolean =>
    !probe.placement && (overlaps(node, fixed) || contains(node, fixed));
  const matches = survivors.filter(isAtFix).map((node) => compare(probe, file, node, mayCount));
  return (
    matches.length === 0 || matches.some((match) => !match || match.isFixed === true || match.cleared !== undefined)
  );
}

/** Whether the rewrite, run on the pre-fix code, writes what the author wrote. */
export function replaysTheFix(probe: Probe): boolean {
  const { template, focus } = probe;
  const { before, after, changes } = template;
  const alignment = new Alignment(focus, focus);
  const { splices } = render(probe, focus, alignment, placeChanges(probe, focus, alignment));
  const authors = outermost(changes).map((change) => ({
    ...oldSpan(change),
    text: after.text.slice(newSpan(change).start, newSpan(change).end),
  }));
  const spans = [spanOfChanges(changes, oldSpan), ...splices];
  const [start, end] = [Math.min(...spans.map((span) => span.start)), Math.max(...spans.map((span) => span.end))];
  const bare = (code: string): string => codeKey(code, before.language).replace(/[,;]/g, "");
  const replayed = (edits: typeof splices): string => bare(applySplicesIn(before.text, { start, end }, edits));
  // A guard may stand anywhere above the use that it protects.
  const isMovable = probe.placement !== undefined && changes.length === 1;
  const inserted = (edits: typeof splices): string => bare(edits.map((edit) => edit.text).join(""));
  return (
    splices.length > 0 &&
    (isMovable ? inserted(splices) === inserted(authors) : replayed(splices) === replayed(authors))
  );
}
