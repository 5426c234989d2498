import { withoutComments } from "../report/text";

export interface IssueText {
  title: string;
  body: string | null;
}

/** What follows this much text is a pasted log, and reading it would let one issue slow the audit. */
const MOST_CHARACTERS = 12_000;

/** The lines of a body that a reader sees, trimmed, without empty ones. */
export function linesOf(body: string | null): string[] {
  return withoutComments((body ?? "").slice(0, MOST_CHARACTERS))
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== "");
}

const FRAME_FORMS = [
  /^at (?:async |new )?([\w$.<>/]+) ?\(/, // Java, JavaScript, .NET
  /^File "(?:[^"]*[\\/])?([^"\\/]+)", line \d+, in (\S+)/, // Python
  /^#\d+ +(?:0x[\da-f]+ in )?([\w:~<>]+)/, // gdb, sanitizers
  /^(?:from )?(?:\S*\/)?([\w.]+):\d+:in [`'](.+)'/, // Ruby
  /^\d+: +(\w+::[\w:<>]+)/, // Rust
  /^(?:\S+\/)?(\w+\.[\w.(*)]+)\((?:0x|\{0x|\.\.\.)/, // Go
];

/** The function that a line of a stack trace names, without the folders and line numbers that differ between reports. */
export function frameOf(line: string): string | undefined {
  for (const form of FRAME_FORMS) {
    const found = form.exec(line);
    if (found) return found.slice(1).join(":");
  }
  return undefined;
}

const FEWEST_TEMPLATE_USES = 4;
const SMALLEST_TEMPLATE_SHARE = 0.01;
const ERROR = /error|exception|panic|fatal|fail|crash|cannot/i;
const HEADING = /^(?:#{1,6} |[-*] \[[ xX]\] |\*\*[^*]+\*\*:?$)/;

const withoutNumbers = (line: string): string => line.toLowerCase().replace(/\d+/g, "0");

/**
 * Tells the lines that a form or a template put there: headings, check boxes and whatever many issues repeat.
 * A repeated error or frame stays, as it is what many reports of one bug have in common.
 */
export function templateDetector(bodies: readonly (readonly string[])[]): (line: string) => boolean {
  const uses = new Map<string, number>();
  for (const lines of bodies)
    for (const line of new Set(lines.map(withoutNumbers))) uses.set(line, (uses.get(line) ?? 0) + 1);
  const fewest = Math.max(FEWEST_TEMPLATE_USES, bodies.length * SMALLEST_TEMPLATE_SHARE);
  return (line) => {
    const count = uses.get(withoutNumbers(line)) ?? 0;
    if (HEADING.test(line)) return count > 1;
    return count >= fewest && !ERROR.test(line) && frameOf(line) === undefined;
  };
}
