// Reads a saved example back into the finder that an echo of it would have.
import { spanOfChanges, type Edit } from "../edits/edits";
import { readEdits } from "../edits/read-edits";
import { newSpan } from "../edits/tree-diff";
import { WrittenLines } from "../edits/written-lines";
import type { Hit } from "../evidence/match";
import type { FileRef } from "../model";
import type { Probe } from "../pattern/probe";
import type { Rule } from "../pattern/rule";
import { CopyFinder } from "../scan/copy-finder";
import { learnPatterns } from "../scan/learn";
import type { Tree } from "../syntax/node";
import { parseFile } from "../syntax/parser";
import { hasToken } from "../syntax/tokens";
import type { Rarity } from "../workspace/rarity";
import type { Span } from "../../platform/positions";
import type { SavedExample, SavedRule } from "./saved-pattern";

/** The share of its firm tokens that a twin may lack. */
const SPARE_SHARE = 0.2;
/** A line of the fixed file with a lower priority is not the code from before the fix. */
const AT_HOME_FROM = 1;

function mayHaveTwin({ search }: Probe, text: string): boolean {
  let missing = 0;
  return (
    search.namesAnApi &&
    search.firm.every((each) => hasToken(text, each.token) || (missing += each.weight) <= SPARE_SHARE)
  );
}

/** Finds the fixed code and its twins. A guess is worth an echo's reader, but not a mark in every later file. */
export class CloseCopyFinder extends CopyFinder {
  /** The files in which it follows every hit, as an echo does. */
  searchesFully: ReadonlySet<string> = new Set();

  /** Code that has only keywords, operators and variables is right in most places that repeat it. */
  get hasCopies(): boolean {
    return this.probes.some(({ search }) => search.namesAnApi);
  }

  mayHit(path: string, text: string): boolean {
    if (this.searchesFully.has(path) || this.examples[0]?.path === path) return true;
    return this.probes.some((probe) => mayHaveTwin(probe, text));
  }

  override hits(file: FileRef, text: string): Hit[] {
    if (this.searchesFully.has(file.path) || this.isExample(text)) return super.hits(file, text);
    const isHome = this.examples[0]?.path === file.path;
    if (!this.mayHit(file.path, text)) return [];
    return super
      .hits(file, text)
      .filter(({ tier, priority }) => tier === "twin" || (isHome && priority >= AT_HOME_FROM));
  }

  /** An example is a test, so its fixed side is not excused for being the fix. */
  override writtenIn(file: FileRef, tree: Tree): Span[] {
    return this.isExample(tree.text) ? [] : super.writtenIn(file, tree);
  }

  linesOfFix(after: Tree): Span[] {
    return super.writtenIn({ path: this.examples[0]?.path ?? "" }, after);
  }

  private isExample(text: string): boolean {
    return this.examples.some(({ before, after }) => text === before.text || text === after.text);
  }
}

export const lineOfEdit = ({ after, changes }: Edit): number =>
  after.lines.lineAt(spanOfChanges(changes, newSpan).start);

/** Undefined for an example in which no edit teaches anything. `isWanted` picks among the edits of one line. */
export function relearn(
  example: SavedExample,
  { otherEdits, rarity }: { otherEdits: number; rarity: Rarity },
  isWanted: (edit: Edit) => boolean = () => true,
): CloseCopyFinder | undefined {
  const { edits } = readEdits([example], (_path, text, language) => parseFile(text, language));
  const distance = (edit: Edit): number => Math.abs(lineOfEdit(edit) - example.line);
  const nearest = edits
    .filter(isWanted)
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, 1);
  const [copies] = learnPatterns({ edits: nearest, unusable: otherEdits, setAside: [] }, () => rarity).finders;
  const written = new WrittenLines(nearest);
  return copies && new CloseCopyFinder(copies.pattern, copies.family, copies.examples, copies.probes, written);
}

/** The facts of a rule are the saved ones, which were taken from the whole file. The example gives its edit. */
export function attach(saved: SavedRule, relearnt: readonly Rule[]): Rule | undefined {
  const twin = relearnt.find(({ anchor }) => anchor.name === saved.anchor.name && anchor.sort === saved.anchor.sort);
  return twin && { ...saved, source: twin.source };
}
