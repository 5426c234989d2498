import type { Lure } from "../infer/lure";
import { misfitOf, missingHelper, onlyRenumbers, otherSource, otherUse } from "../judge/doubts";
import { guardAround, promiseHandedOn } from "../judge/guarded";
import { bestCase, REVIEW_SCORE } from "../judge/score";
import type { FileRef } from "../model";
import { editsFor } from "../rewrite/offer";
import { render, type Rendering } from "../rewrite/render";
import type { Node } from "../syntax/node";
import { functionOf, isEarlyExit } from "../syntax/roles";
import { Alignment } from "./alignment";
import { isAlreadyFixed } from "./already-fixed";
import { evidenceFor, IN_FIXED_FILE } from "./evidence";
import { likenessOf } from "./likeness";
import { headOf, spanToMark } from "./mark";
import type { Match } from "./match";
import { placeChanges, type Site } from "./placement";

/** A place with less of the clues than this is not looked at further. */
const LEAST_SHARE = 0.15;
/** What another call must have of them to be shown as a near miss. */
const NEAR_MISS_SHARE = 0.55;
/** In the fixed file, a line that reads this much alike is shown, with its edit, whatever it calls. */
const LOOKALIKE_LINE = 0.6;

function claimOf({ placement, template, change }: Lure, node: Node, site: Site, rendering: Rendering): string {
  if (!placement || !("side" in site)) return `${node.start} ${node.end}`;
  const isOncePerFunction = template.source !== undefined && !isEarlyExit(change.parent);
  const region = (isOncePerFunction ? functionOf(node) : undefined) ?? site.beside.parent;
  return `${region?.start ?? 0} ${rendering.splices[0]?.text.trim() ?? ""}`;
}

/** Compares one candidate with the pre-fix code. Undefined where it is too unlike. */
export function compare(lure: Lure, file: FileRef, node: Node): Match | undefined {
  const { template, focus } = lure;
  const alignment = new Alignment(focus, node);
  const sites = placeChanges(lure, node, alignment);
  const [site] = sites;
  if (!site) return undefined;
  const likeness = likenessOf(lure, node, alignment);
  const { share, lacks } = likeness;
  if (share < LEAST_SHARE) return undefined;
  const evidence = evidenceFor(lure, file, node, likeness);
  const isLookalike = evidence.hasSameShape && evidence.line >= LOOKALIKE_LINE && evidence.nearness >= IN_FIXED_FILE;
  if (lacks?.isCall && share < NEAR_MISS_SHARE && !isLookalike) return undefined;
  if (bestCase(evidence) < REVIEW_SCORE && node !== focus) return undefined;
  const rendering = render(lure, node, alignment, sites);
  const isUnchanged = rendering.splices.every(
    (splice) => node.tree.text.slice(splice.start, splice.end) === splice.text,
  );
  const handedOn = template.kind === "await" ? promiseHandedOn(focus, node) : undefined;
  const unlike = lacks && `it has something else in the place of \`${lacks.name}\``;
  const misfit = misfitOf(lure, sites, rendering) ?? (lacks?.isCall && !isLookalike ? unlike : undefined);
  const isFixed = isUnchanged || isAlreadyFixed(lure, site, rendering);
  return {
    node,
    span: spanToMark(node, site),
    claim: claimOf(lure, node, site, rendering),
    evidence: { ...evidence, lacksVariable: rendering.unresolved.length > 0 },
    isFixed,
    cleared:
      handedOn ?? (template.kind === "guard" && !isFixed ? guardAround(lure, node, alignment, rendering) : undefined),
    doubt:
      misfit ??
      otherSource(lure, node, rendering) ??
      unlike ??
      missingHelper(lure, file, node, rendering) ??
      otherUse(lure, node) ??
      onlyRenumbers(lure),
    fix: () => misfit ?? editsFor(lure, file, node, rendering),
  };
}

const OTHER_SHAPE = "the fix does not fit the shape of this code";

/** The match for a use of a rule's anchor, with the fix's edit carried over from `example` where it fits. */
export function carryOver(lure: Lure, file: FileRef, example: Node, anchor: Node, isFixed: boolean): Match {
  const bare: Match = {
    node: anchor,
    span: headOf(anchor),
    claim: `use ${anchor.start} ${anchor.end}`,
    isFixed,
    fix: () => OTHER_SHAPE,
  };
  const alignment = new Alignment(example, anchor);
  const node = isFixed ? undefined : alignment.counterpart(lure.focus);
  const sites = node ? placeChanges(lure, node, alignment) : [];
  if (!node || !sites[0]) return bare;
  const rendering = render(lure, node, alignment, sites);
  return {
    ...bare,
    claim: claimOf(lure, node, sites[0], rendering),
    cleared: lure.template.kind === "guard" ? guardAround(lure, node, alignment, rendering) : undefined,
    fix: () =>
      misfitOf(lure, sites, rendering) ??
      missingHelper(lure, file, node, rendering) ??
      editsFor(lure, file, node, rendering),
  };
}
