// Learns the rules that one edit may stand for.
import { insertsLines } from "../edits/edits";
import { caughtBy, handlerOf } from "../flow/use";
import type { Operation } from "../semantics/operation";
import { isSelf } from "../semantics/resolve";
import { resultIn, type Result } from "../semantics/results";
import { isLocalAt } from "../semantics/variables";
import type { Node } from "../syntax/node";
import { isName, isString } from "../syntax/roles";
import { anchorsOf } from "./anchor";
import { factsOf, type Facts } from "./facts";
import { mistakeIn, type Mistake } from "./mistake";
import type { Probe } from "./probe";
import type { Rule } from "./rule";
import { searchFor } from "./rule-search";

/** A larger edit, or one of many, is a change of logic. */
const MOST_ADDED_TOKENS = 30;
const MOST_OTHER_EDITS = 2;
const TAKES: Record<Result, RegExp> = {
  promise: /^(awaited|marked `void`|followed by `(then|catch)`)$/,
  error: /^(kept|returned)$/,
};

export interface Learnt {
  rule: Rule;
  /** The anchor in the code before the fix, from which an edit is carried over. */
  example: Node;
}

/** To take away a bare operator, or to change an assignment, says nothing of the others. */
const isAimless = ({ remedy, mistake }: Mistake, { sort, name }: Operation, { template }: Probe): boolean =>
  remedy === "replacement" &&
  sort === "operator" &&
  (template.fresh.length === 0 || name === "=") &&
  Object.keys(mistake).length === 0;

function qualifierOf({ parts }: Operation): string | undefined {
  const receiver = parts.get("receiver");
  const root = receiver?.descendants().find(({ isLeaf }) => isLeaf);
  const isShared = root && /^[\w.]+$/.test(receiver?.text ?? "") && !isSelf(root) && !isLocalAt(root.text, root);
  return isShared ? receiver?.text : undefined;
}

function droppedResult({ remedy, fixedForm }: Mistake, { sort, node }: Operation, example: Facts): Result | undefined {
  const result =
    remedy === "result" && sort === "call" && example.use === "dropped"
      ? resultIn(node.tree.language.family)
      : undefined;
  return result && TAKES[result].test(fixedForm.use ?? "") ? result : undefined;
}

function editOf({ template: { fresh, locals }, otherEdits }: Probe, anchor: Node): Rule["edit"] {
  const handler = handlerOf(anchor);
  const code = fresh.filter((leaf) => !leaf.closest(isString));
  const names = new Set(code.filter(isName).map(({ text }) => text));
  return {
    otherEdits,
    addedTokens: code.length,
    addedNames: [...names].filter((name) => !locals.has(name)),
    addsLocal: [...names].some((name) => locals.has(name) && name !== (handler && caughtBy(handler))),
  };
}

export function learnRules(probe: Probe): Learnt[] {
  const { template, otherEdits, change } = probe;
  const { grammar } = template.before.language;
  if (!grammar || template.fresh.length > MOST_ADDED_TOKENS || otherEdits > MOST_OTHER_EDITS) return [];
  return anchorsOf(change).flatMap((sides) => {
    const { before } = sides;
    const example = factsOf(before, insertsLines(change));
    const found = mistakeIn(probe, sides, example);
    if (!found || isAimless(found, before, probe)) return [];
    const draft = {
      anchor: { sort: before.sort, name: before.name },
      qualifier: qualifierOf(before),
      ...found,
      example,
      dropped: droppedResult(found, before, example),
      edit: editOf(probe, before.node),
    };
    const search = searchFor(draft, before);
    return search ? [{ rule: { ...draft, search }, example: before.node }] : [];
  });
}
