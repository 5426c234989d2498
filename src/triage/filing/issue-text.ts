import { formatLocation } from "../../journal/location";
import { currentFix } from "../../journal/machine/gates";
import { concernsOf } from "../../journal/machine/progress";
import type { Investigation } from "../../journal/model";
import { maskSecrets } from "../../journal/tools/secrets";
import { codeBlock, codeSpan } from "../../platform/markdown";
import { countOf, oneLine } from "../../platform/wording";
import { bullets, clipped, numbered, quoted, sections } from "../report/text";

export interface IssueText {
  title: string;
  body: string;
}

const TITLE_LENGTH = 120;
const MOST_PLACES = 50;
const LONGEST_PATH = 300;
const PATH =
  /(?:\b(?:at|in) )?`?\/?(?:[\w.@-]+\/)*[\w@-]+(?:\.[\w-]+)*\.[A-Za-z]{1,5}:\d+(?:[:-]\d+)?`?|(?:\b(?:at|in) )?`?\/?(?:[\w.@-]+\/)+[\w.-]+\.[A-Za-z]{1,5}\b`?/g;

/** A durable issue still holds after the code has moved. */
export function withoutPaths(text: string): string {
  const vague = (path: string): string => (/^(at|in) /.test(path) ? "in the code" : "the code");
  const inWord = (word: string): string =>
    word.length > LONGEST_PATH || word.includes("://") ? word : word.replace(PATH, vague);
  return text.replace(/(?:\b(?:at|in) )?\S+/g, inWord).replaceAll(" (the code)", "");
}

export const titleOf = (text: string): string => clipped(maskSecrets(oneLine(text)), TITLE_LENGTH);

export const linesOf = (text: string): string =>
  text
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => quoted(line))
    .join("\n");

const labelled = (facts: Record<string, string>): string =>
  bullets(Object.entries(facts).map(([name, text]) => text.trim() !== "" && `${name}: ${quoted(text)}`));

const listed = (places: readonly string[]): string =>
  bullets([...places.slice(0, MOST_PLACES), places.length > MOST_PLACES && `and ${places.length - MOST_PLACES} more`]);

export function issueFromJournal(investigation: Investigation, isDurable: boolean): IssueText {
  const styled = isDurable ? withoutPaths : (text: string): string => text;
  const { symptoms, resolution, evidence, siblings, severity, reflection } = investigation;
  const [expected, actual] = [styled(symptoms.expected), styled(symptoms.actual)];
  const command = styled(symptoms.command) === symptoms.command ? maskSecrets(symptoms.command.trim()) : "";
  const places = evidence.flatMap(({ location, found }) =>
    location ? [`${codeSpan(formatLocation(location))}: ${quoted(found.trim().split("\n", 1)[0] ?? "", 160)}`] : [],
  );
  const open = siblings.filter(({ status }) => status === "open" || status === "deferred");
  const others = countOf(open.length, "other place");
  const ruledOut = investigation.hypotheses
    .filter(({ status }) => status === "rejected")
    .map(({ claim }) => `Ruled out: ${quoted(styled(claim))}`);
  const fix = styled(resolution.fix);
  const body = sections({
    Problem:
      labelled({ Actual: actual, Expected: expected, Error: styled(symptoms.errors) }) ||
      quoted(styled(investigation.trigger)),
    Reproduction: [linesOf(styled(symptoms.reproduction)), command && codeBlock(command, "sh")]
      .filter(Boolean)
      .join("\n\n"),
    "Root cause": `${linesOf(styled(resolution.rootCause)) || "Not found yet."}\n\n${bullets(ruledOut)}`,
    "Code path": isDurable ? "" : listed(places),
    Siblings:
      isDurable && open.length > 0
        ? `The same mistake is in ${others}.`
        : listed(open.map(({ location }) => codeSpan(location))),
    Impact: labelled({
      Severity: severity,
      Priority: investigation.priority,
      Since: styled(symptoms.started),
      "Side effects": styled(reflection.sideEffect),
    }),
    "Test plan": numbered([
      `Red: write a test that ${expected ? `expects this, and see it fail: ${quoted(expected)}` : "shows the problem, and see it fail."}`,
      `Green: ${fix ? quoted(fix) : "make the smallest change to the root cause that lets it pass."}`,
    ]),
    "Acceptance criteria": bullets(
      [
        expected ? `This holds: ${quoted(expected)}` : "The problem no longer occurs.",
        open.length > 0 && "Each sibling is fixed too.",
        "The new test and the existing ones pass.",
      ],
      "- [ ]",
    ),
  });
  return { title: titleOf(styled(investigation.title || investigation.slug)), body };
}

export interface EchoedPattern {
  name: string;
  language: string;
  before: string;
  after: string;
}

export interface EchoedPlace {
  location: string;
  symbol: string;
  verdict: string;
  reason: string;
  urgency?: string;
}

export function issueFromEchoes(pattern: EchoedPattern, places: readonly EchoedPlace[], isDurable: boolean): IssueText {
  const code = (text: string): string => codeBlock(maskSecrets(text), pattern.language.replace(/\W/g, ""));
  const line = ({ location, symbol, verdict, reason }: EchoedPlace): string => {
    const names = [isDurable ? "" : location, symbol].filter(Boolean).map(codeSpan).join(" in ") || "Top-level code";
    return `${names} (${verdict}): ${quoted(isDurable ? withoutPaths(reason) : reason)}`;
  };
  const sure = places.filter(({ verdict }) => verdict === "BUG").length;
  const body = sections({
    Problem: `This mistake is still in ${countOf(places.length, "place")}:\n\n${code(pattern.before)}`,
    "The fix": pattern.after.trim() && code(pattern.after),
    Siblings: listed(places.map(line)),
    Impact: labelled({
      "Same bug": sure > 0 ? countOf(sure, "place") : "",
      "To be reviewed": places.length > sure ? countOf(places.length - sure, "place") : "",
      "Highest urgency":
        ["CRITICAL", "HIGH", "MEDIUM", "LOW"].find((level) => places.some(({ urgency }) => urgency === level)) ?? "",
    }),
    "Test plan": numbered([
      "Red: for each place, write a test that shows the mistake, and see it fail.",
      "Green: make the same fix there, and see it pass.",
    ]),
    "Acceptance criteria": bullets(
      ["Each place is fixed, or marked as intentional.", "The new tests and the existing ones pass."],
      "- [ ]",
    ),
  });
  return { title: titleOf(`${pattern.name}: ${countOf(places.length, "place")} still to fix`), body };
}

export function pullFromJournal(investigation: Investigation, closes: number | undefined): IssueText {
  const { symptoms, resolution, siblings, evidence } = investigation;
  const attempt = currentFix(investigation)?.id;
  const checks = new Map(
    evidence.filter((each) => each.check && each.attempt === attempt).map((each) => [each.check, each]),
  );
  const passed = [...checks.values()]
    .filter(({ result }) => result === "PASS")
    .map(({ found }) => found.trim().split("\n", 1)[0] ?? "");
  const body = sections({
    Problem:
      labelled({ Actual: symptoms.actual, Expected: symptoms.expected, Error: symptoms.errors }) ||
      quoted(investigation.trigger),
    Cause: linesOf(resolution.rootCause),
    Fix: linesOf(resolution.fix),
    Siblings: listed(
      siblings.map(
        ({ location, status, reason }) => `${codeSpan(location)}: ${status}${reason ? `, ${quoted(reason)}` : ""}`,
      ),
    ),
    Verification:
      bullets([...passed, ...concernsOf(investigation)].map((line) => quoted(line))) ||
      linesOf(resolution.verification),
  });
  const title = titleOf(resolution.fix.trim().split("\n", 1)[0] || `Fix ${investigation.title}`).replace(/\.$/, "");
  return { title, body: closes === undefined ? body : `${body}\n\nCloses #${closes}` };
}
