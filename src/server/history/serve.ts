import { runAction } from "../../actions/action";
import { historyAction } from "../../actions/history/action";
import type { HistoryResult } from "../../history/model";
import { isOpen } from "../../protocol/findings";
import { openSession } from "../echo/open-session";
import { byPath } from "../editor";
import type { Surroundings } from "../surroundings";

const REPORT_EVERY_MS = 200;

export function serveHistory(surroundings: Surroundings): void {
  const { channel, cache } = surroundings;
  channel.answer("echofix/history", async ({ runId, cwd, limit, unsaved, ledgerFile }, signal) => {
    let nextReport = 0;
    const onPartial = (soFar: HistoryResult): void => {
      if (performance.now() < nextReport) return;
      nextReport = performance.now() + REPORT_EVERY_MS;
      channel.notify("echofix/historyProgress", { runId, soFar });
    };
    const context = { cwd, unsaved: byPath(unsaved), cache, ledger: { file: ledgerFile }, signal, onPartial };
    return (await runAction(historyAction, { limit }, context)).result;
  });

  channel.answer("echofix/countBugs", async (request, signal) => {
    const { session } = await openSession(request, surroundings);
    const { findings } = await session.scan({ signal });
    return findings.filter((finding) => finding.verdict === "BUG" && isOpen(finding)).length;
  });
}
