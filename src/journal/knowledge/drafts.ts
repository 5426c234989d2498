import { endsWithLineEnd, lineEndOf, withLineEnds } from "../../platform/line-ends";
import { codeSpan } from "../../platform/markdown";
import { UserError } from "../../platform/user-error";
import { oneLine, visible } from "../../platform/wording";
import { splitLines } from "../format/lines";
import { findConflictMarker } from "../format/read";
import { asProse, itemsIn } from "../format/value";
import { currentFix } from "../machine/gates";
import { concernsOf } from "../machine/progress";
import type { Investigation } from "../model";
import { INSTITUTIONAL_KNOWLEDGE, readKnowledge } from "./base";

const SUBJECT_LENGTH = 72;
const TITLE_LENGTH = 120;

const firstLine = (text: string): string => oneLine(text.trim().split("\n", 1)[0] ?? "");

function cut(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 3).replace(/\s+\S*$/, "")}...`;
}

/** A list would lose its form in one line, so its items become sentences. */
function sentences(text: string): string {
  const items = itemsIn(text);
  return items.map((item) => (items.length > 1 ? item.replace(/(?<![.!?:;])$/, ".") : item)).join("\n");
}

function factsOf(investigation: Investigation): Record<"symptom" | "cause" | "fix" | "verification", string> {
  const { trigger, symptoms, resolution, evidence } = investigation;
  const attempt = currentFix(investigation)?.id;
  const latest = (check: string): string[] => {
    const found = evidence.findLast((each) => each.check === check && each.attempt === attempt);
    return found?.result === "PASS" ? [firstLine(found.found).replace(/(?<![.!?])$/, ".")] : [];
  };
  const checks = [...["red-green", "suite", "echo"].flatMap(latest), ...concernsOf(investigation)];
  return {
    symptom: [...new Set([trigger, symptoms.actual, symptoms.errors].map(firstLine))].filter(Boolean).join("; "),
    cause: sentences(resolution.rootCause),
    fix: sentences(resolution.fix),
    verification: checks.join(" ") || sentences(resolution.verification),
  };
}

const filledLines = (values: Record<string, string>, line: (label: string, text: string) => string): string[] =>
  Object.entries(values).flatMap(([label, text]) => (text.trim() ? [line(label, asProse(text))] : []));

/** An entry in the form that the file at `path` has, whose text is `existing`. */
export function knowledgeEntry(investigation: Investigation, path: string, existing: string, today: string): string {
  const { slug, resolution } = investigation;
  const { symptom, cause, fix, verification } = factsOf(investigation);
  const title = asProse(cut(investigation.title || slug, TITLE_LENGTH));
  const ending = { Verification: verification, Prevention: resolution.prevention };
  if (path !== INSTITUTIONAL_KNOWLEDGE) {
    const values = { Date: today, "Error patterns": symptom, "Root cause": cause, Fix: fix, ...ending };
    const files = { "Files changed": resolution.filesChanged.map(codeSpan).join(", ") };
    const lines = filledLines({ ...values, ...files }, (label, text) => `- **${label}:** ${text}`);
    // A file that has no such dash may be in a code page that lacks it.
    return [
      `## ${visible(slug)} ${existing === "" || existing.includes("—") ? "—" : "-"} ${title}`,
      ...lines,
      "---",
    ].join("\n");
  }
  const number = readKnowledge(existing).reduce((most, entry) => Math.max(most, entry.number ?? 0), 0) + 1;
  const values = { Date: today, Problem: symptom, "Root Cause": cause, Solution: fix, ...ending };
  const related = [investigation.path, ...resolution.filesChanged].map((file) => `- ${visible(codeSpan(file))}`);
  return [
    `### Entry ${number}: ${title}`,
    ...filledLines(values, (label, text) => `**${label}**: ${text}`),
    `### Related Files:\n${related.join("\n")}`,
    "---",
  ].join("\n\n");
}

export const hasEntry = (existing: string, slug: string): boolean =>
  readKnowledge(existing).some((entry) => entry.slug === slug);

export function withEntry(existing: string, entry: string, path: string): string {
  const marker = findConflictMarker(splitLines(existing));
  if (marker) {
    throw new UserError("merge-conflict", {
      message: `${path} has a merge-conflict marker on line ${marker.number}.`,
      nextStep: "Resolve the conflict and save the entry again. The draft is made from the journal, so it is not lost.",
    });
  }
  const lead = existing.trim() === "" ? "# Debug knowledge base\n\n" : endsWithLineEnd(existing) ? "\n" : "\n\n";
  return existing + withLineEnds(`${lead}${entry}\n`, lineEndOf(existing));
}

export function commitMessage(investigation: Investigation): string {
  const { cause, fix, symptom, verification } = factsOf(investigation);
  const subject = cut(firstLine(fix) || `Fix ${investigation.title}`, SUBJECT_LENGTH).replace(/(?<!\.)\.$/, "");
  const paragraphs = Object.entries({ Symptom: symptom, Cause: cause, Verification: verification })
    .filter(([, text]) => text.trim() !== "")
    .map(([label, text]) => `${label}: ${oneLine(text)}`.replace(/(.{1,72})(?: (?!#)|$)/g, "$1\n").trimEnd());
  return [subject.charAt(0).toUpperCase() + subject.slice(1), ...paragraphs, `Journal: ${investigation.path}`].join(
    "\n\n",
  );
}
