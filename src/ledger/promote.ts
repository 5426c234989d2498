import { setTarget } from "./edit";
import { Draft } from "./format/draft";
import type { Entry, Ledger } from "./format/read";
import { encode } from "./format/text";
import type { Target } from "./model";

export interface Move {
  id: string;
  finding: string;
  from: Target;
  to: Target;
}

const ONE_CLOSER: Partial<Record<Target, Target>> = { NEXT: "THIS", LATER: "NEXT" };
const STAMP = /^([ \t>*_-]*Last promoted[*_]*:[*_]*[ \t]*)[^\r\n]*/im;

function stamp(draft: Draft, release: string): void {
  const { text, headings, tables } = draft.ledger;
  const old = STAMP.exec(text);
  if (old) {
    const [whole, label = ""] = old;
    draft.replace(
      { start: old.index + label.length, end: old.index + whole.length },
      /\s$/.test(label) ? release : ` ${release}`,
    );
    return;
  }
  // Above the first section, or else the first table.
  const start = Math.min(text.length, ...[...headings.values(), ...(tables[0]?.head ?? [])].map((line) => line.start));
  draft.replace({ start, end: start }, `**Last promoted:** ${release}\n\n`);
}

/** What a release does to the ledger, once nothing blocks it. */
export function promotion(
  ledger: Ledger,
  today: string,
  release?: string,
): { text: string; moves: Move[]; shipped: Entry[] } {
  const draft = new Draft(ledger);
  const moves: Move[] = [];
  const shipped = ledger.entries.filter(({ row }) => row.finished && (row.target === "THIS" || row.target === "NEXT"));
  for (const entry of shipped) draft.remove(entry);
  for (const entry of ledger.entries) {
    const { id, finding, target: from, finished } = entry.row;
    const to = from && ONE_CLOSER[from];
    if (!to || finished) continue;
    setTarget(draft, entry, to);
    moves.push({ id, finding, from, to });
  }
  stamp(draft, release ? `${today} (${encode(release)})` : today);
  return { text: draft.text(), moves, shipped };
}
