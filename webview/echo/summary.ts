import type { EchoResult } from "../../src/echo/model";
import { countOf } from "../../src/platform/wording";
import type { Phase } from "../../src/protocol/phase";
import { isDeferred, isOpen } from "../../src/protocol/findings";

function outcome({ findings, filesScanned }: EchoResult): string {
  const open = findings.filter(isOpen).length;
  if (open > 0) return countOf(open, "echo", "echoes");
  const unsaved = findings.filter(({ isUnsaved }) => isUnsaved).length;
  if (unsaved > 0) return `${countOf(unsaved, "fix is", "fixes are")} not saved`;
  if (findings.some(isDeferred)) return "No open echoes";
  if (findings.some(({ status }) => status === "Fixed" || status === "Gone")) return "No echoes left";
  return `No echoes in ${countOf(filesScanned, "file")}`;
}

/** Only a scan that ran to its end may say that there are no echoes. */
export function headline(phase: Phase, result: EchoResult | null): string {
  switch (phase.kind) {
    case "idle":
      return "Echoes";
    case "reading":
      return "Reading the fix…";
    case "confirming":
      return "Check the pattern";
    case "scanning":
      return "Searching…";
    case "cancelled":
      return "Search cancelled";
    case "failed":
      return "The echo did not finish";
    case "done":
      return result ? outcome(result) : "Echoes";
  }
}

/** The line under the headline. */
export function facts(phase: Phase, { findings, filesScanned, source }: EchoResult): string {
  const open = findings.filter(isOpen);
  const counts = {
    BUG: open.filter(({ verdict }) => verdict === "BUG").length,
    REVIEW: open.filter(({ verdict }) => verdict === "REVIEW").length,
    deferred: findings.filter(isDeferred).length,
    fixed: findings.filter(({ status, isUnsaved }) => status === "Fixed" && !isUnsaved).length,
    "not saved": findings.filter(({ isUnsaved }) => isUnsaved).length,
    gone: findings.filter(({ status }) => status === "Gone").length,
  };
  const parts = Object.entries(counts).flatMap(([label, count]) => (count > 0 ? [`${count} ${label}`] : []));
  if (phase.kind === "done" && parts.length > 0) parts.push(`${countOf(filesScanned, "file")} searched`);
  if (phase.kind === "scanning" && phase.total > 0) parts.push(`${phase.done} of ${countOf(phase.total, "file")}`);
  return [...parts, source.kind === "described" ? "from your description" : `from ${source.label}`].join(" · ");
}
