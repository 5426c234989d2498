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
const LAST_RELEASE = /^(?:\d{4}-\d\d-\d\d(?: \([^\s()]+\))?|never|none|[-–—](?=\s*$))/i;

function stamp(draft: Draft, release: string): void {
  const { text, headings, tables } = draft.ledger;
  const old = STAMP.exec(text);
  if (old) {
    const [whole, label = ""] = old;
    // Whatever else stands there, a person wrote.
    const own = whole.slice(label.length).replace(LAST_RELEASE, "").trim();
    const value = own
      ? `${release}; before: ${own.startsWith("; before: ") ? own.slice(10) : whole.slice(label.length)}`
      : release;
    draft.replace(
      { start: old.index + label.length, end: old.index + whole.length },
      /\s$/.test(label) ? value : ` ${value}`,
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
