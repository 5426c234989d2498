// Lists every use of a rule's anchor, beside the places that are copies of the fixed code.
import { groupBy } from "../../platform/group-by";
import { contains } from "../../platform/positions";
import { carryOver } from "../evidence/compare";
import type { Match, Finder, Hit } from "../evidence/match";
import { useAt, type Found, type Index } from "../evidence/uses";
import { uncheckedUseOf } from "../match/mark";
import { UseSearch } from "../match/use-search";
import { fileKey, type FileRef, type Pattern } from "../model";
import type { Probe } from "../pattern/probe";
import { isFixedElsewhere, type NodeRef, type Rule } from "../pattern/rule";
import { operationAround } from "../semantics/operation";
import type { Node, Tree } from "../syntax/node";
import { isArgumentList, isCall, isCalledName, isMemberName, statementOf, symbolOf } from "../syntax/roles";
import { isTestPath } from "../workspace/file-kinds";
import type { WordFilter } from "../workspace/word-filter";
import type { CopyFinder } from "./copy-finder";

interface Sought {
  rule: Rule;
  probe: Probe;
  /** The rule's shape and anchor in the code before the fix. */
  root: Node;
  anchor: Node;
  search: UseSearch;
}

const nodeAt = (tree: Tree, ref: NodeRef): Node =>
  tree.nodeAt(ref).closest(({ kind }) => kind === ref.kind) ?? tree.nodeAt(ref);

const isUse = ({ tier }: Hit): boolean => tier === "use" || tier === "remote";

const isPartOf = (node: Node, anchor: Node): boolean => node === anchor || operationAround(node)?.node === anchor;

export class RuleFinder implements Finder {
  readonly pattern: Pattern;
  readonly family: string;
  readonly ownNames = new Set<string>();
  private readonly searches: Sought[];

  constructor(
    private readonly copies: CopyFinder,
    rules: readonly Rule[],
    private readonly index: Index,
  ) {
    this.pattern = copies.pattern;
    this.family = copies.family;
    this.searches = rules.flatMap((rule) => {
      const probe = copies.probeOf(copies.examples[rule.source.example]);
      if (!probe) return [];
      const { before } = probe.template;
      const [root, anchor] = [nodeAt(before, rule.source.root), nodeAt(before, rule.source.anchor)];
      return { rule, probe, root, anchor, search: new UseSearch(rule, root, () => index.results()) };
    });
  }

  hits(file: FileRef, text: string, words?: WordFilter): Hit[] {
    const hits = this.copies.hits(file, text, words);
    if (isTestPath(fileKey(file)) && !this.copies.examples.some(({ path }) => isTestPath(path))) return hits;
    const isHome = this.copies.examples.some(({ path }) => path === fileKey(file));
    for (const [probe, { search }] of this.searches.entries()) {
      search.addDeclared(this.ownNames, text);
      for (const { isRemote, offset, priority } of search.placesIn(fileKey(file), text))
        hits.push({ offset, priority: priority + Number(isHome), probe, tier: isRemote ? "remote" : "use" });
    }
    return hits;
  }

  matches(file: FileRef, tree: Tree, hits: readonly Hit[]): Match[] {
    const alike = hits.filter((hit) => !isUse(hit));
    const copies = this.copies.matches(file, tree, alike);
    const byClaim = new Map(copies.map((match) => [match.claim, match]));
    const byStatement = groupBy(copies, ({ node }) => statementOf(node));
    const others: Match[] = [];
    const spare = new Set<Match>();
    for (const { node, probe, example, use } of this.usesIn(file, tree, hits)) {
      const neighbours = byStatement.get(statementOf(node))?.filter((copy) => !copy.use) ?? [];
      const holdsFocus = contains(example, probe.focus);
      const beside = neighbours.find((copy) => (holdsFocus ? isPartOf(copy.node, node) : contains(copy.node, node)));
      if (typeof use === "string") {
        if (beside) beside.cleared ??= use;
        continue;
      }
      const own = carryOver(probe, file, example, node, use.isFixed);
      // The fix names what takes the place of its own function, and not of another.
      const isRelative = use.kinship === "related" && use.rule.shape !== undefined;
      if (isRelative) own.fix = () => `the fix is for \`${use.rule.anchor.name}\``;
      const copy = byClaim.get(own.claim) ?? beside;
      if (!copy || copy.use) others.push({ ...own, use });
      else if (use.isFixed) Object.assign(copy, { use, isFixed: copy.isFixed === true || isFixedElsewhere(use.rule) });
      else Object.assign(copy, { use }, copy.doubt && { fix: own.fix.bind(own) });
      if (copy?.use === use && isRelative) copy.fix = own.fix.bind(own);
      // Likeness takes any call with enough arguments for a fixed one.
      if (copy?.use === use && !use.isFixed && use.rule.remedy === "argument") copy.isFixed = false;
      // What a handler or a method lacks is said at its head.
      if (copy?.use === use && use.rule.remedy === "clause" && copy.span.start > own.span.end) {
        const isNear = tree.lines.lineAt(copy.span.end) - node.line <= 1;
        copy.span = { start: own.span.start, end: isNear ? copy.span.end : own.span.end };
      }
      const isUnchecked = use.rule.remedy === "follow-up" && probe.template.kind === "guard";
      if (isUnchecked && copy?.use === use) copy.span = uncheckedUseOf(node);
      // A doubtful likeness beside a fixed use is owed to that use's words.
      if (use.isFixed && use.rule.anchor.sort === "call")
        for (const each of neighbours) if (each.doubt && !each.use) each.isFixed = true;
      // The line that gives a value is not also one that needs its check.
      if (use.rule.remedy === "follow-up") for (const each of neighbours) if (each.doubt && !each.use) spare.add(each);
    }
    // Lines that the fix added for the result of a call belong to that call, and not to a line like their neighbour.
    const source = this.searches.find(({ rule }) => rule.remedy === "follow-up")?.rule.anchor.name;
    const shape = this.searches[0]?.rule.shape?.before;
    const doubt = source ? `it does not follow a call of \`${source}\`` : shape && `it is not \`${shape}\``;
    for (const copy of copies) if (!copy.use && doubt) copy.doubt ??= doubt;
    const kept = copies.filter((copy) => copy.use ?? (!spare.has(copy) && this.mayStandAlone(copy.node)));
    return [...kept, ...others].map((match) => ({
      ...match,
      cleared: this.insideHelper(match.node) ?? match.cleared,
    }));
  }

  private *usesIn(file: FileRef, tree: Tree, hits: readonly Hit[]): Generator<Found & { probe: Probe; example: Node }> {
    const written = this.copies.writtenIn(file, tree);
    const seen = new Set<Node>();
    for (const { offset, probe: index } of hits.filter(isUse)) {
      const { rule, probe, root, anchor } = this.searches[index] as Sought;
      const found = useAt(rule, tree.nodeAt({ start: offset, end: offset + 1 }), this.index);
      if (!found || seen.has(found.node)) continue;
      const { node, use } = found;
      const example = typeof use !== "string" && use.hasOtherShape ? anchor : root;
      seen.add(node);
      // The fix's own lines count towards the habit, and are no findings.
      const hasFix = typeof use !== "string" && use.isFixed;
      if (hasFix || !written.some((span) => contains(span, node))) yield { node, probe, example, use };
    }
  }

  /** Whether a copy that is no use of a rule may have the mistake all the same. */
  private mayStandAlone(node: Node): boolean {
    if (this.searches[0]?.probe.focus.text === "_") return false;
    // Where the fix wraps an argument, another call must be given the very same value.
    const { probe } = this.searches.find(({ rule }) => rule.slot && rule.anchor.sort === "call") ?? {};
    const isArgument = ({ parent }: Node): boolean => parent !== undefined && isArgumentList(parent);
    if (probe?.template.kind !== "wrap" || !isArgument(probe.focus) || isCall(probe.focus)) return true;
    return isArgument(node) && node.key === probe.focus.key;
  }

  /** The safe helper that the fix calls is built on the unsafe call. */
  private insideHelper(node: Node): string | undefined {
    const owner = symbolOf(node).split(".").at(-1);
    const isCalled = this.copies.examples[0]?.fresh.some(
      (leaf) => leaf.text === owner && isCalledName(leaf) && !isMemberName(leaf),
    );
    return isCalled ? `it is inside \`${owner ?? ""}\`, which the fix calls` : undefined;
  }
}
