import type { Splice } from "../../platform/positions";
import { allowsAwait } from "../flow/use";
import type { FileRef } from "../model";
import type { Probe } from "../pattern/probe";
import { minimal } from "../syntax/layout";
import type { Node } from "../syntax/node";
import { importEdits } from "./imports";
import type { Rendering } from "./render";
import { keepsSyntax } from "./syntax-check";

/** The edit to offer, with its imports, or why there is none. */
export function editsFor(probe: Probe, file: FileRef, node: Node, rendering: Rendering): Splice[] | string {
  const { template } = probe;
  const { tree } = node;
  if (!probe.rewrites) return "the fix could not be replayed on its own code";
  const adds = (word: string): boolean => template.fresh.some((leaf) => leaf.text === word);
  if (adds("await") && !adds("async") && !allowsAwait(node))
    return "`await` is not allowed here until the function is async";
  const added = template.changes.flatMap((change) => change.added);
  if (probe.needs.imports.some((each) => added.includes(each.node)))
    return "the fix has an import among its statements";
  const splices = rendering.splices
    .map((splice) => minimal(tree.text, splice))
    .filter((splice) => splice.start < splice.end || splice.text !== "");
  if (!keepsSyntax(tree, splices)) return "the edit would add a syntax error";
  return [...importEdits(probe.needs, template.path, file.path, tree), ...splices];
}
