import type * as z from "zod/mini";
import { countByReason, diffOfEdits, fileKey, type EchoResult, type Finding } from "../../../echo";
import { LineIndex } from "../../../platform/positions";
import { UserError } from "../../../platform/user-error";
import { countOf } from "../../../platform/wording";
import type { EchoInput } from "../../echo/input";
import { standingOf } from "../../echo/render-groups";
import type { EchoSession } from "../../echo/session";
import { brief, clip, few } from "../reply";
import type { ECHO_FIX, WhichBug } from "../specs/echo";
import type { OutputOf } from "../tool";

type Listed = OutputOf<typeof ECHO_FIX>["findings"][number];

const LONGEST_CODE = 100;
const LONGEST_DIFF = 800;
const MOST_PATTERNS = 3;
const MOST_GROUPS = 5;

export function echoInputOf({ commit, before, after, language }: z.infer<typeof WhichBug>): EchoInput {
  const refuse = (message: string, nextStep: string): never => {
    throw new UserError("bad-input", { message, nextStep });
  };
  if (before === undefined) {
    if (after !== undefined) refuse("`after` needs `before`.", "Give the code with the bug too.");
    if (commit === undefined) return {};
    return { source: commit.includes("..") ? { kind: "range", range: commit } : { kind: "commit", rev: commit } };
  }
  if (commit !== undefined) refuse("Both a commit and a snippet were given.", "Give either `commit` or `before`.");
  if (after !== undefined && !/\$[A-Z][A-Z\d_]*\b|\$\$\$/.test(before)) {
    return { described: { kind: "example", before, after, language } };
  }
  const named = language ?? refuse("A pattern needs its language.", "Add `language`, such as typescript or python.");
  return { described: { kind: "pattern", pattern: before, rewrite: after, language: named } };
}

export const placeOf = (finding: Finding): string => `${fileKey(finding)}:${finding.range.start.line}`;

export const codeOf = ({ code }: Finding): string => brief(code, LONGEST_CODE);

export const isOpen = ({ verdict, status }: Finding): boolean => verdict !== "OK" && status === "Open";

export function tally(findings: readonly Finding[]): string {
  const count = (verdict: string): number => findings.filter((each) => isOpen(each) && each.verdict === verdict).length;
  return `${count("BUG")} BUG and ${count("REVIEW")} REVIEW`;
}

function stateOf({ status, ledgerRow, verdict, fix }: Finding): string | undefined {
  if (status === "Deferred") return `deferred as ${ledgerRow ?? "a row"}`;
  if (status !== "Open") return status.toLowerCase();
  return fix || verdict === "OK" ? undefined : "no edit";
}

function editOf(finding: Finding, text: string | undefined): Pick<Listed, "diff" | "safety" | "caveat"> {
  if (!finding.fix || !isOpen(finding) || text === undefined) return {};
  const { edits, safety, caveat } = finding.fix;
  const lines = diffOfEdits(new LineIndex(text), edits, 0).flat();
  const diff = lines.map(({ sign, text }) => sign + text).join("\n");
  return { diff: clip(diff, LONGEST_DIFF), safety, caveat: caveat && brief(caveat) };
}

/** Open findings first. */
export function listed({ findings }: EchoResult, showOk = false): Finding[] {
  return [...findings.filter(isOpen), ...findings.filter((each) => !isOpen(each) && (showOk || each.verdict !== "OK"))];
}

/** An echo with one page of its findings. */
export function describeEcho(
  result: EchoResult,
  page: readonly Finding[],
  session: EchoSession,
): OutputOf<typeof ECHO_FIX> {
  const { findings, source, filesScanned, skipped, recurrences = [] } = result;
  const fruitful = result.patterns.filter(({ id }) => page.some(({ patternId }) => patternId === id));
  const undecided = (result.groups ?? []).flatMap((group) => {
    const standing = standingOf(group, result);
    return standing === "BUG" ? [] : `${group.id}: ${group.count} ${standing}. ${brief(group.description, 140)}`;
  });
  const ok = findings.filter(({ verdict }) => verdict === "OK").length;
  const searched = `${countOf(filesScanned, "file")} searched${skipped.length > 0 ? ` (not ${countByReason(skipped)})` : ""}`;
  return {
    summary: brief(`Echo of ${source.label}: ${tally(findings)} open, ${ok} OK; ${searched}.`, 400),
    patterns: few(
      (fruitful.length > 0 ? fruitful : result.patterns).map(({ before, after }) =>
        [before, after]
          .filter(Boolean)
          .map((code) => brief(code, 110))
          .join(" → "),
      ),
      MOST_PATTERNS,
    ),
    groups: undecided.length > 0 ? few(undecided, MOST_GROUPS) : undefined,
    findings: page.map((finding, at) => ({
      id: finding.id,
      verdict: finding.verdict,
      at: placeOf(finding),
      code: codeOf(finding),
      reason: finding.reason === page[at - 1]?.reason ? undefined : brief(finding.reason),
      group: finding.verdict === "BUG" || finding.group === page[at - 1]?.group ? undefined : finding.group,
      state: stateOf(finding),
      ...editOf(finding, session.textOf(finding)),
    })),
    notes: few([...recurrences.map(({ message }) => message), ...result.notes], MOST_PATTERNS),
    next: findings.some(isOpen) ? "Fix with echo_apply, or leave with echo_defer. Then call guard_add." : undefined,
  };
}
