import type { Splice } from "../../platform/positions";
import { looseTemplateOf } from "../edits/template";
import { Alignment } from "../match/alignment";
import { likenessOf } from "../match/likeness";
import { headOf, spanToMark } from "../match/mark";
import { placeChanges, type Site } from "../match/placement";
import { fileKey, type FileRef } from "../model";
import { needsOf } from "../pattern/needs";
import type { Probe } from "../pattern/probe";
import { render, type Rendering } from "../rewrite/render";
import type { Offer } from "../safety/draft";
import { offerFor } from "../safety/offer";
import type { Node } from "../syntax/node";
import { functionOf, isEarlyExit } from "../syntax/roles";
import { abridge } from "../syntax/tokens";
import { isAlreadyFixed } from "./already-fixed";
import { misfitOf, missingHelper, onlyRenumbers, otherSource, otherUse } from "./doubts";
import { guardAround, promiseHandedOn } from "./guarded";
import type { Evidence, Match } from "./match";
import { evidenceFor, IN_FIXED_FILE } from "./resemblance";

/** A place with less of the clues than this is not looked at further. */
const LEAST_SHARE = 0.15;
/** What another call must have of them to be shown as a near miss. */
const NEAR_MISS_SHARE = 0.55;
/** In the fixed file, a line that reads this much alike is shown, with its edit, whatever it calls. */
const LOOKALIKE_LINE = 0.6;

function claimOf({ placement, template, change }: Probe, node: Node, site: Site, rendering: Rendering): string {
  if (!placement || !("side" in site)) return `${node.start} ${node.end}`;
  const isOncePerFunction = template.source !== undefined && !isEarlyExit(change.parent);
  const region = (isOncePerFunction ? functionOf(node) : undefined) ?? site.beside.parent;
  return `${region?.start ?? 0} ${rendering.splices[0]?.text.trim() ?? ""}`;
}

function lackIn(splices: readonly Splice[], text: string): string | undefined {
  const quoted = (code: string): string => `\`${abridge(code.replace(/^[\s,]+|[\s,;]+$/g, ""), 50)}\``;
  const main = splices.reduce<Splice | undefined>((a, b) => (a && a.text.length >= b.text.length ? a : b), undefined);
  if (!main) return undefined;
  const old = text.slice(main.start, main.end);
  if (old.trim() === "") return `it lacks ${quoted(main.text)}`;
  return main.text.trim() === ""
    ? `it has ${quoted(old)}, which the fix removed`
    : `it has ${quoted(old)} where the fix would have ${quoted(main.text)}`;
}

/** Compares one candidate with the pre-fix code. Undefined where it is too unlike. */
export function compare(
  probe: Probe,
  file: FileRef,
  node: Node,
  mayCount: (evidence: Evidence) => boolean,
): Match | undefined {
  const { template, focus } = probe;
  const alignment = new Alignment(focus, node);
  const sites = placeChanges(probe, node, alignment);
  const [site] = sites;
  if (!site) return undefined;
  const likeness = likenessOf(probe, node, alignment);
  const { share, lacks } = likeness;
  if (share < LEAST_SHARE) return undefined;
  const evidence = evidenceFor(probe, file, node, likeness);
  const isLookalike = evidence.hasSameShape && evidence.line >= LOOKALIKE_LINE && evidence.nearness >= IN_FIXED_FILE;
  if (lacks?.isCall && share < NEAR_MISS_SHARE && !isLookalike) return undefined;
  if (!mayCount(evidence) && node !== focus) return undefined;
  const rendering = render(probe, node, alignment, sites);
  const isUnchanged = rendering.splices.every(
    (splice) => node.tree.text.slice(splice.start, splice.end) === splice.text,
  );
  const handedOn = template.kind === "await" ? promiseHandedOn(focus, node) : undefined;
  const unlike = lacks && `it has something else in the place of \`${lacks.name}\``;
  const misfit = misfitOf(probe, sites, rendering) ?? (lacks?.isCall && !isLookalike ? unlike : undefined);
  const isFixed = isUnchanged || isAlreadyFixed(probe, site, rendering);
  return {
    node,
    span: spanToMark(node, site),
    claim: claimOf(probe, node, site, rendering),
    evidence: { ...evidence, lacksVariable: rendering.unresolved.length > 0 },
    lack: lackIn((misfit ?? unlike) ? [] : rendering.splices, node.tree.text),
    isFixed,
    cleared:
      handedOn ?? (template.kind === "guard" && !isFixed ? guardAround(probe, node, alignment, rendering) : undefined),
    doubt:
      misfit ??
      otherSource(probe, node, rendering) ??
      unlike ??
      missingHelper(probe, file, node, rendering) ??
      otherUse(probe, node) ??
      onlyRenumbers(probe),
    fix: () => misfit ?? offerFor({ probe, path: fileKey(file), node, alignment, sites }),
  };
}

const OTHER_SHAPE = "the fix does not fit the shape of this code";

const looseProbes = new WeakMap<Probe, Probe>();

/** A copy has the fix's strings and types. A use of its rule need not, and keeps its own. */
function looseEdit(probe: Probe, file: FileRef, example: Node, anchor: Node): Offer | string | undefined {
  const template = looseProbes.get(probe)?.template ?? looseTemplateOf(probe.template);
  const loose = looseProbes.get(probe) ?? { ...probe, template, needs: needsOf(template) };
  looseProbes.set(probe, loose);
  const alignment = new Alignment(example, anchor);
  const node = template.holes.size > probe.template.holes.size ? alignment.counterpart(probe.focus) : undefined;
  const sites = node ? placeChanges(loose, node, alignment) : [];
  if (!node || sites.length === 0 || misfitOf(loose, sites, render(loose, node, alignment, sites))) return undefined;
  return offerFor({ probe: loose, path: fileKey(file), node, alignment, sites });
}

/** The match for a use of a rule's anchor, with the fix's edit carried over from `example` where it fits. */
export function carryOver(probe: Probe, file: FileRef, example: Node, anchor: Node, isFixed: boolean): Match {
  const bare: Match = {
    node: anchor,
    span: headOf(anchor),
    claim: `use ${anchor.start} ${anchor.end}`,
    isFixed,
    fix: () => looseEdit(probe, file, example, anchor) ?? OTHER_SHAPE,
  };
  const alignment = new Alignment(example, anchor);
  const node = isFixed ? undefined : alignment.counterpart(probe.focus);
  const sites = node ? placeChanges(probe, node, alignment) : [];
  if (!node || !sites[0]) return bare;
  const rendering = render(probe, node, alignment, sites);
  return {
    ...bare,
    claim: claimOf(probe, node, sites[0], rendering),
    cleared: probe.template.kind === "guard" ? guardAround(probe, node, alignment, rendering) : undefined,
    fix: () => {
      const misfit = misfitOf(probe, sites, rendering);
      if (misfit) return looseEdit(probe, file, example, anchor) ?? misfit;
      return offerFor({ probe, path: fileKey(file), node, alignment, sites });
    },
  };
}
