import { labelsAndType, type Issue } from "../../platform/github/issues";
import type { Category } from "../category/labels";
import { withoutComments } from "../report/text";

export type Severity = "critical" | "high" | "medium" | "low";

interface Sign {
  name: string;
  risk: "red" | "yellow" | "green";
  severity: Severity;
  text: RegExp;
  /** Words that are too common in a body, and count in a title or a label. */
  headline?: RegExp;
}

/** The gravest first. */
const SIGNS: readonly Sign[] = [
  {
    name: "security",
    risk: "red",
    severity: "critical",
    text: /\b(?:vulnerab(?:le|ility|ilities)|cve-\d{4}-\d+|xss|csrf|ssrf|rce|(?:sql|command|code|shell) injection|remote code execution|(?:path|directory) traversal|privilege escalation|auth\w* bypass|security (?:issue|hole|flaw|bug|risk|problem)|(?:leak|expos)\w* (?:\w+ ){0,2}(?:password|secret|token|credential|api key)s?|(?:password|secret|token|credential|api key)s? (?:\w+ ){0,2}(?:leaked|leaks?|exposed))\b/g,
    headline: /(?<![\w.])security(?![\w.])/g,
  },
  {
    name: "data loss",
    risk: "red",
    severity: "critical",
    text: /\b(?:data[ -](?:loss|corruption)|loss of data|(?:los(?:es?|t|ing)|corrupt(?:s|ed)?|wipe[sd]) (?:\w+ ){0,2}(?:data|database|files?|work|changes)|(?:data|database|files?|changes) (?:\w+ ){0,2}(?:lost|corrupted|wiped))\b/g,
  },
  {
    name: "a crash",
    risk: "red",
    severity: "high",
    text: /\b(?:crash(?:es|ed|ing)?(?! (?:report|course|log|dump))|seg(?:mentation )?faults?|sigsegv|core dumped|panic(?:s|ked)?|fatal error)\b/g,
  },
  {
    name: "a blocking regression",
    risk: "red",
    severity: "high",
    text: /\bregression\b(?=[^]{0,300}\b(?:block(?:s|er|ing|ed)|unusable|cannot|can't)\b)|\b(?:block(?:s|er|ing|ed)|unusable)\b(?=[^]{0,300}\bregression\b)/g,
  },
  { name: "a regression", risk: "yellow", severity: "high", text: /\bregression\b(?! test)/g },
  {
    name: "a breaking change",
    risk: "yellow",
    severity: "medium",
    text: /\bbreaking[ -]changes?\b|\bbackwards?[ -]incompatib/g,
  },
  {
    name: "performance",
    risk: "yellow",
    severity: "medium",
    text: /\b(?:performance|(?:very|too|so|extremely|is) slow|slow(?:er|down|ness)|memory leak|high (?:cpu|memory)|hangs|freezes)\b/g,
    headline: /\b(?:slow|perf|latency)\b/g,
  },
  {
    name: "validation",
    risk: "yellow",
    severity: "medium",
    text: /\b(?:validation|(?:un|not )validated|accepts invalid)\b/g,
  },
  { name: "cosmetic", risk: "green", severity: "low", text: /\b(?:typo|misspel\w+|cosmetic|misaligned)\b/g },
];

const DENIAL = /(?:\b(?:no|not|never|without)|n't)(?: (?:a|an|any|known|cause|longer))* $/;
/** Headings and tick boxes are the template's words, as in "This is not a security problem". */
const TEMPLATE_LINE = /^[ \t]*(?:#{1,6} |[-*] \[[ x]\] |\*\*[^*\n]+\*\*:?[ \t]*$).*/gm;
const READ_LENGTH = 6000;

const says = (text: string, pattern: RegExp): boolean =>
  [...text.matchAll(pattern)].some(({ index }) => !DENIAL.test(text.slice(Math.max(0, index - 30), index)));

/** The gravest sign in an issue. A wish or a docs page may talk of crashes without one, so its body is not read. */
export function gravestSign(issue: Issue, category: Category): Pick<Sign, "name" | "risk" | "severity"> | undefined {
  const headline = [issue.title, ...labelsAndType(issue)].join("\n").toLowerCase();
  const body = category === "feature" || category === "docs" ? "" : issue.body.slice(0, READ_LENGTH);
  const text = `${headline}\n${withoutComments(body).toLowerCase().replace(TEMPLATE_LINE, "")}`;
  return SIGNS.find((sign) => says(text, sign.text) || (sign.headline !== undefined && says(headline, sign.headline)));
}
