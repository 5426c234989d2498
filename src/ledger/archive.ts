import { groupBy } from "../platform/group-by";
import { endsWithLineEnd, LINE_END, lineEndOf, withLineEnds } from "../platform/line-ends";
import type { Entry, Ledger } from "./format/read";
import { markerOf } from "./format/template";
import { SECTION_TITLES } from "./model";

function bulletOf({ text, details }: Ledger, { row }: Entry): string[] {
  const detail = details.get(row.id);
  return detail ? [text.slice(detail.line.start, detail.end)] : [];
}

/** The archive with these rows and their details appended word for word. What it holds already is not repeated. */
export function withArchived(
  archive: string | undefined,
  ledger: Ledger,
  entries: readonly Entry[],
  today: string,
): string | undefined {
  const held = new Set(archive?.split(LINE_END));
  const isHeld = (entry: Entry): boolean =>
    [entry.line.text, ...bulletOf(ledger, entry).flatMap((bullet) => bullet.split(LINE_END))].every((line) =>
      held.has(line),
    );
  const byTable = groupBy(
    entries.filter((each) => !isHeld(each)),
    ({ table }) => table,
  );
  if (byTable.size === 0) return archive;

  const blocks = [...byTable].flatMap(([{ head, section }, own]) => {
    const bullets = own.flatMap((entry) => bulletOf(ledger, entry));
    const title = SECTION_TITLES[section ?? own[0].row.section];
    const table = [...head, ...own.map(({ line }) => line)].map(({ text }) => text).join("\n");
    return [
      `### ${title}`,
      table,
      ...(bullets.length > 0 ? [`### Detail ${ledger.dash} ${title}`, bullets.join("\n")] : []),
    ];
  });
  const opening = `${markerOf(ledger.usesTokens ? 2 : 1)}\n\n# Archive of deferred work\n\nKeep this file: it is how the ids of these rows stay taken.\n`;
  const lead = archive?.trim() ? (endsWithLineEnd(archive) ? "" : "\n") : opening;
  const addition = `${lead}\n${[`## Archived ${today}`, ...blocks].join("\n\n")}\n`;
  return (archive ?? "") + withLineEnds(addition, lineEndOf(archive || ledger.text));
}
