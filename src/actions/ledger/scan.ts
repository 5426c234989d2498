import * as z from "zod/mini";
import { agesOf, staleLimits } from "../../ledger/ages";
import type { RecheckOptions } from "../../ledger/echoes/recheck";
import { deferredEchoes } from "../../ledger/echoes/record";
import type { Standing } from "../../ledger/echoes/standing";
import type { Ledger } from "../../ledger/format/read";
import { problemsOf } from "../../ledger/verify/verify";
import { countOf, visible } from "../../platform/wording";
import type { Action } from "../action";
import { located, openLedger, whichFile, type LedgerContext } from "./context";
import { aligned, findingOf, lines, rowLines, shown } from "./render";
import type { Scanned } from "./scan-result";

export type ScanContext = LedgerContext & Pick<RecheckOptions, "unsaved" | "cache">;

async function standingsOf(ledger: Ledger, options: RecheckOptions): Promise<Standing[]> {
  const deferred = deferredEchoes(ledger);
  if (deferred.length === 0) return [];
  const { recheck } = await import("../../ledger/echoes/recheck");
  const standings = await recheck(deferred, options);
  const fixed = deferred.filter((_, at) => standings[at]?.code === "fixed");
  if (fixed.length === 0 || !options.unsaved?.size) return standings;
  const onDisk = await recheck(fixed, { ...options, unsaved: undefined });
  return standings.map((standing) => {
    const saved = onDisk.find(({ id }) => id === standing.id) ?? standing;
    return saved.code === standing.code ? standing : { ...saved, reason: "Its fix is not saved." };
  });
}

export const scanAction: Action<{ file?: string }, Scanned, ScanContext> = {
  name: "ledger_scan",
  description: "List stale rows, and deferred echoes whose code has been fixed since. Writes nothing.",
  input: z.object(whichFile),
  async run(input, context) {
    const file = await openLedger(input, context);
    const ledger = file.read();
    const [ages, echoes] = await Promise.all([
      agesOf(file.path, ledger),
      standingsOf(ledger, { ...context, root: file.root }),
    ]);
    const limitOf = staleLimits(file.path);
    const settled = new Map(
      echoes.flatMap((each) => (each.code === "fixed" || each.code === "gone" ? [[each.id, each]] : [])),
    );
    const scanned: Scanned = {
      ...located(file),
      stale: [],
      fixed: [],
      gone: [],
      echoes,
      undated: [],
      finished: [],
      problems: problemsOf(ledger),
    };
    for (const entry of ledger.entries) {
      const { row } = entry;
      const [ageDays, staleAfterDays, standing] = [ages.get(row), limitOf(entry), settled.get(row.id)];
      if (row.finished) scanned.finished.push(row.id);
      else if (standing)
        scanned[standing.code === "gone" ? "gone" : "fixed"].push({
          ...row,
          place: standing.place,
          reason: standing.reason,
        });
      else if (ageDays === undefined) scanned.undated.push(row.id);
      else if (ageDays > staleAfterDays) scanned.stale.push({ ...row, ageDays, staleAfterDays });
    }
    scanned.stale.sort((a, b) => b.ageDays - a.ageDays);
    return scanned;
  },
  render({ root, stale, fixed, gone, echoes, undated, finished }, style) {
    const { bold } = style.colors;
    const fixedLines = fixed.flatMap((row) => {
      const where = row.place
        ? `${shown(root, row.place.path, style)}${row.place.line ? `:${row.place.line}` : ""}: `
        : "";
      return aligned([
        [row.id, findingOf(row)],
        ["", where + visible(row.reason)],
      ]);
    });
    const unchecked = echoes.filter(({ code }) => code === "unknown").map(({ id, reason }) => [id, visible(reason)]);
    const advice = `Close one with \`echofix ledger edit ${fixed[0]?.id ?? ""} --status done --verified user\`.`;
    return lines(
      fixed.length > 0 && [bold("Already fixed in the code:"), ...fixedLines, advice, ""],
      gone.length > 0 && [
        bold("Its file is gone:"),
        ...aligned(gone.map(({ id, reason }) => [id, visible(reason)])),
        "",
      ],
      stale.length > 0 && [bold("Stale:"), ...rowLines(stale, style), ""],
      unchecked.length > 0 && [bold("Not checked:"), ...aligned(unchecked), ""],
      `${countOf(stale.length, "stale row")}${echoes.length > 0 ? `; ${fixed.length} of ${countOf(echoes.length, "deferred echo", "deferred echoes")} fixed` : ""}.`,
      undated.length > 0 &&
        `${countOf(undated.length, "row has", "rows have")} no age: commit the ledger, and git will date them.`,
      finished.length > 0 && `${countOf(finished.length, "row is", "rows are")} ready for \`echofix ledger archive\`.`,
    );
  },
};
