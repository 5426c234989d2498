import type { Finding } from "../../echo";
import { UserError } from "../../platform/user-error";

/** Throws for a finding that leaves nothing to do later. */
export function checkDeferrable(findings: readonly Finding[]): void {
  const settled = findings.find(({ verdict, status }) => verdict === "OK" || status === "Fixed" || status === "Gone");
  if (!settled) return;
  throw new UserError("nothing-to-defer", {
    message: `The finding ${settled.id} is ${settled.verdict === "OK" ? "OK" : settled.status.toLowerCase()}, so nothing was deferred.`,
    nextStep: "Defer only BUG and REVIEW findings that are not fixed.",
  });
}
