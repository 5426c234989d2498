import * as z from "zod/mini";
import { fileKey, languageOf, type EchoResult, type Finding } from "../../echo";
import type { NewRow } from "../add";
import { dataIn, fieldLine } from "../format/detail";
import { bodyOf, type Ledger } from "../format/read";
import { encode, headline } from "../format/text";
import { isClosed, type Row } from "../model";
import { occurrencesOf } from "./occurrences";

/** What a deferred echo carries, so that the ledger can find its code again and tell whether the bug is still there. */
const EchoRecord = z.object({
  id: z.string(),
  path: z.string(),
  symbol: z.string(),
  code: z.string(),
  /** How many open findings of this pattern its function had. */
  alike: z.optional(z.int()),
  /** Where its file had this very code more than once: how often, and the line that tells this one apart. */
  copies: z.optional(z.object({ count: z.int(), line: z.string() })),
  /** The lines that its own fix would add, which a pattern learnt from a snippet may not know for one. */
  remedy: z.optional(z.string()),
  /** HEAD when it was deferred, from which git can follow a rename. */
  commit: z.optional(z.string().check(z.regex(/^[\da-f]{7,64}$/))),
  pattern: z.object({
    id: z.string(),
    language: z.string(),
    tool: z.enum(["ast-grep", "regex"]),
    query: z.string(),
    /** `before` is left out where it equals `query`, and `rewrite` where it equals `after`. */
    before: z.optional(z.string()),
    after: z.string(),
    rewrite: z.optional(z.string()),
  }),
});
export type EchoRecord = z.infer<typeof EchoRecord>;

export interface DeferredEcho {
  row: Row;
  echo: EchoRecord;
}

const RowData = z.object({ echo: EchoRecord });

/** The deferred echoes whose rows are not closed. */
export function deferredEchoes(ledger: Ledger): DeferredEcho[] {
  return ledger.entries.flatMap(({ row }) => {
    const data = isClosed(row.state) ? null : dataIn(bodyOf(ledger, row.id));
    const echo = data ? RowData.safeParse(data).data?.echo : undefined;
    return echo ? [{ row, echo }] : [];
  });
}

export const withoutLayout = (code: string): string => code.replace(/\s+/g, "");

export const lineKey = (line: string): string => withoutLayout(line).slice(0, 200);

export type Echoed = Pick<EchoResult, "findings" | "patterns">;

/** `source` is the text of the finding's file. */
export function rowForEcho(finding: Finding, { findings, patterns }: Echoed, source: string, commit?: string): NewRow {
  const { id, symbol, code, patternId } = finding;
  const path = fileKey(finding);
  const pattern = patterns.find((each) => each.id === patternId);
  if (!pattern) throw new Error(`The echo has no pattern ${patternId}.`);
  const { name, language, tool, before, after, query, rewrite } = pattern;
  // "Missing await on save(cart)" must name this place's call, not the one that was fixed.
  const title = name.replace(` on ${before}`, () => ` on ${code}`);
  const neighbours = findings.filter(
    (each) => fileKey(each) === path && each.symbol === symbol && each.patternId === patternId,
  );
  const alike = neighbours.filter((each) => each.verdict !== "OK" && each.status !== "Fixed");
  const count = occurrencesOf(code, source, languageOf(path, source)).length;
  const line = lineKey(source.split("\n")[finding.range.start.line - 1] ?? "");
  const echo: EchoRecord = {
    ...{ id, path, symbol, code, commit },
    alike: alike.length > 1 ? alike.length : undefined,
    remedy: finding.fix?.edits.findLast(({ text }) => text.includes("\n"))?.text.trim(),
    copies: count > 1 ? { count, line } : undefined,
    pattern: {
      id: patternId,
      language,
      tool,
      query,
      before: before === query ? undefined : before,
      after,
      rewrite: rewrite === after ? undefined : rewrite,
    },
  };
  return {
    section: 3,
    finding: `${headline(title, 90)}, in ${symbol || (path.split("/").at(-1) ?? path)}`,
    rating: finding.rating,
    note: `An echo, judged ${finding.verdict}: ${finding.reason}`,
    place: { path, line: finding.range.start.line },
    fields: [fieldLine("Pattern", encode(`\`${headline(query, 200)}\``))],
    data: { echo },
  };
}
