// Learns the rules that one edit may stand for.
import { groupBy } from "../../platform/group-by";
import { insertsLines } from "../edits/edits";
import { adapterOf } from "../languages/adapters";
import { caughtBy, handlerOf, variableFor } from "../flow/use";
import type { Operation } from "../semantics/operation";
import { isSelf } from "../semantics/resolve";
import { resultIn, type Result } from "../semantics/results";
import { isLocalAt } from "../semantics/variables";
import type { Node } from "../syntax/node";
import { headNodes, isName, isStatement, isString } from "../syntax/roles";
import { hasToken, partsOfName } from "../syntax/tokens";
import { anchorsOf, sidesOfEnclosure, sidesOfSplit, type Sides } from "./anchor";
import { isBracket } from "./clues";
import { factsOf, type Facts } from "./facts";
import { mistakeIn, signatureOf, type Mistake } from "./mistake";
import type { Probe } from "./probe";
import { UNTAKEN, type NodeRef, type Rule } from "./rule";
import { searchFor, searchForShape } from "./rule-search";
import { anchorOfShape, isSharedName, learnShape, type LearntShape } from "./shape";

/** A larger edit, or one of many, is a change of logic. */
const MOST_ADDED_TOKENS = 30;
const MOST_OTHER_EDITS = 2;
const FALLBACK = /^(\?\?|\?:|\|\||or|try|safe)$/;
const TAKES: Record<Result, RegExp> = {
  promise: /^(awaited|marked `void`|followed by `(then|catch)`)$/,
  error: /^(kept|returned)$/,
};

const refTo = ({ start, end, kind }: Node): NodeRef => ({ start, end, kind });

function qualifierOf({ parts }: Operation): string | undefined {
  const receiver = parts.get("receiver");
  const root = receiver?.descendants().find(({ isLeaf }) => isLeaf);
  const isShared = root && /^[\w.]+$/.test(receiver?.text ?? "") && !isSelf(root) && !isLocalAt(root.text, root);
  return isShared ? receiver?.text : undefined;
}

function relativesOf({ node, name }: Operation, { template: { fresh } }: Probe): string[] | undefined {
  const families = adapterOf(node).library.families?.map((family) => family.split(" "));
  const family = families?.find((names) => names.includes(name));
  const others = family?.filter((each) => each !== name);
  // A fix that swaps one of them for another is about their difference.
  return fresh.some(({ text }) => others?.includes(text)) ? undefined : others;
}

function droppedResult({ remedy, fixedForm }: Mistake, { sort, node }: Operation, example: Facts): Result | undefined {
  // A promise is true whatever it gives, and one that is returned from a `try` fails past its handler.
  const isMisused = example.use === "tested" || (example.use === "returned" && "in try" in example);
  const isDropped = UNTAKEN.test(example.use ?? "") || (isMisused && fixedForm.use === "awaited");
  const isLost = remedy === "result" && sort === "call" && isDropped;
  const result = isLost ? resultIn(node.tree.language.family) : undefined;
  return result && TAKES[result].test(fixedForm.use ?? "") ? result : undefined;
}

function editOf({ template: { fresh, locals, core }, otherEdits }: Probe, anchor: Node): Rule["edit"] {
  const handler = handlerOf(anchor);
  // The variable that takes its result, and its own operands, are there in every use.
  const own = `${anchor.text} ${variableFor(anchor)?.text ?? ""}`;
  const code = fresh.filter((leaf) => !leaf.closest(isString));
  const names = new Set(code.filter(isName).map(({ text }) => text));
  return {
    otherEdits,
    addedTokens: code.length,
    addedNames: [...names].filter((name) => !locals.has(name)),
    removedNames: [
      ...new Set(
        [...core.values()]
          .flat()
          .filter(isSharedName)
          .map(({ text }) => text),
      ),
    ],
    addsFallback: code.some(({ text }) => [text, ...partsOfName(text)].some((word) => FALLBACK.test(word))),
    addsLocal: [...names].some(
      (name) => locals.has(name) && name !== (handler && caughtBy(handler)) && !hasToken(own, name),
    ),
  };
}

function ruleOfShape(probe: Probe, learnt: LearntShape): Rule {
  const { shape, root, holes, tokens } = learnt;
  const operation = anchorOfShape(tokens[0] as Node, root);
  const isRemoval = probe.template.fresh.length === 0;
  const draft: Omit<Rule, "search"> = {
    anchor: { sort: operation.sort, name: operation.name },
    qualifier: qualifierOf(operation),
    relatives: relativesOf(operation, probe),
    remedy: isRemoval ? "removal" : "replacement",
    shape,
    mistake: {},
    fixedForm: {},
    example: factsOf(operation, { shape: { root, holes } }),
    lack: shape.after ? `is used where the fix has \`${shape.after}\`` : "is what the fix removed",
    moreExamples: [],
    source: { example: 0, root: refTo(root), anchor: refTo(operation.node) },
    edit: editOf(probe, operation.node),
  };
  return { ...draft, search: searchForShape(draft, learnt) };
}

function ruleOfFacts(probe: Probe, sides: Sides): Rule[] {
  const { before } = sides;
  const example = factsOf(before, { follows: insertsLines(probe.change), words: signatureOf(probe) });
  const found = mistakeIn(probe, sides, example);
  if (!found) return [];
  const draft = {
    anchor: { sort: before.sort, name: before.name },
    qualifier: qualifierOf(before),
    relatives: relativesOf(before, probe),
    ...found,
    example,
    dropped: droppedResult(found, before, example),
    moreExamples: [],
    source: { example: 0, root: refTo(before.node), anchor: refTo(before.node) },
    edit: editOf(probe, before.node),
  };
  const search = searchFor(draft, before);
  return search ? [{ ...draft, search }] : [];
}

/** Operators that do one job, more or less strictly. */
const SAME_JOB = [
  /^(===?|is)$/,
  /^(!==?|is|not|<>)$/,
  /^(\|\||\?\?|\?:|or)$/,
  /^(!!?|\?\.?|&\.|\.|(as|try)[!?])$/,
  /^\/\/?$/,
];
const LOGIC = /^(!|not|&&|and|\|\||or|[<>]=?|[=!]==?|[-+*/%|&^]?=|[-+*/%])$/;

/** Another comparison, a negation or one more condition is right where it stands, and says nothing of other uses. */
function changesLogic({ template: { fresh, core, kind, changes }, change }: Probe): boolean {
  const [added, removed] = [fresh, [...core.values()].flat()].map((leaves) =>
    leaves.filter((leaf) => !isBracket(leaf)).map(({ text }) => text),
  ) as [string[], string[]];
  const all = [...added, ...removed];
  if (kind === "guard" && !changes.some(insertsLines) && !change.removed.some(isStatement))
    return added.length > 1 || LOGIC.test(added[0] ?? "");
  const isSameJob =
    removed.length > 0 && added.length > 0 && SAME_JOB.some((job) => all.every((token) => job.test(token)));
  return added.length > 0 && removed.length <= 1 && all.every((token) => LOGIC.test(token)) && !isSameJob;
}

/** What a new branch does about a failure is its own business. */
const headTokensOf = ({ template: { fresh, changes } }: Probe): number => {
  const heads = new Set(changes.flatMap(({ added }) => added.flatMap(headNodes)));
  return fresh.filter((leaf) => heads.has(leaf)).length;
};

/** What a fix takes apart is a shape. What it adds, or gives another value, is a fact of the operation there. */
function rulesOf(probe: Probe): Rule[] {
  const { template, otherEdits, change, rarity } = probe;
  const { grammar } = template.before.language;
  if (!grammar || headTokensOf(probe) > MOST_ADDED_TOKENS || otherEdits > MOST_OTHER_EDITS) return [];
  if (changesLogic(probe)) return [];
  const discards = template.core.get(change)?.some(({ text }) => text === "_");
  const enclosed = (discards ? [] : sidesOfEnclosure(change, template.changes, rarity)).flatMap((sides) =>
    ruleOfFacts(probe, sides),
  );
  if (enclosed.length > 0) return enclosed;
  const split = sidesOfSplit(change).flatMap((sides) => ruleOfFacts(probe, sides));
  if (split[0]?.fixedForm[`${split[0].slot ?? ""} form`] === "string") return split;
  const shape = learnShape(probe);
  return shape ? [ruleOfShape(probe, shape)] : anchorsOf(change).flatMap((sides) => ruleOfFacts(probe, sides));
}

/** Takes a probe for each example. Those that agree on the anchor and the mistake are examples of one rule. */
export function learnRules(probes: readonly (Probe | undefined)[]): Rule[] {
  const all = probes.flatMap((probe, example) =>
    (probe ? rulesOf(probe) : []).map((rule) => ({ ...rule, source: { ...rule.source, example } })),
  );
  const alike = groupBy(
    all,
    ({ anchor, shape, remedy, mistake, dropped }) => dropped ?? JSON.stringify([anchor, shape?.tree, remedy, mistake]),
  );
  return [...alike.values()].map(([first, ...others]) => ({
    ...first,
    moreExamples: others.map(({ example }) => example),
  }));
}
