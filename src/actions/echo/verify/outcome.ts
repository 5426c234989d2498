// What a check says, and whether one run of it is worse than another.

/** A line of a check's output, or an error in the editor. */
export interface Remark {
  text: string;
  /** Equal for the same remark about code that has moved. */
  key: string;
  isError: boolean;
  /** As the check spells it. `isExact` where the fault is on that very line, and not merely reached through it. */
  place?: { path: string; line: number; isExact: boolean };
}

export interface Outcome {
  failed: boolean;
  remarks: Remark[];
}

const LONGEST_LINE = 500;
/** `a.c:3`, `a.ts(3,1)`, `A.java:[3,1]` and `"a.py", line 3`. */
const PLACE = /(?<![^\s"'(])([^\s"'(]+\.[A-Za-z]\w*)(?::\[?|\(|", line )(\d+)/;
const STACK_FRAME = /^\s*(at |File "|from |#\d)|^\t/;
/** Compilers quote the code, which may itself speak of errors. */
const QUOTED_CODE = /^[\s>]*\d*\s*\|/;
const FAILURE = /error\b|\bfail(ed|ure)?\b|\bnot ok\b|\bpanic/i;
const ADVICE = /\b(warning|note|help|information)\b[:[]/i;

function remarkFrom(line: string, lineAbove: string): Remark {
  // Rust gives the message, and then its place on a line of its own.
  const text = /^\s*--> /.test(line) ? `${lineAbove.trim()} ${line.trim()}` : line.trim();
  const key = text.replace(/0x[\da-f]+|\d+(\.\d+)?/gi, "0").replace(/\s+/g, " ");
  if (QUOTED_CODE.test(line)) return { text, key, isError: false };
  const [, path, number] = PLACE.exec(line) ?? [];
  const isError = !ADVICE.test(text) && (path !== undefined || FAILURE.test(text));
  if (path === undefined) return { text, key, isError };
  return { text, key, isError, place: { path, line: Number(number), isExact: isError && !STACK_FRAME.test(line) } };
}

export function remarksIn(output: string): Remark[] {
  const lines = output.split(/\r\n?|\n/).map((line) => line.slice(0, LONGEST_LINE));
  return lines.flatMap((line, at) => (line.trim() ? [remarkFrom(line, lines[at - 1] ?? "")] : []));
}

/** Two failures can be told apart only by the errors that they list. */
export const listsErrors = ({ remarks }: Outcome): boolean => remarks.some(({ isError, place }) => isError && place);

function countByKey(remarks: readonly Remark[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { key } of remarks) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** What `after` adds, if it is worse than `before`. The list is empty where it fails and says nothing new. */
export function worsening(before: Outcome, after: Outcome): Remark[] | undefined {
  if (!after.failed) return undefined;
  const [had, has] = [countByKey(before.remarks), countByKey(after.remarks)];
  const added = after.remarks
    .filter(({ key }) => (has.get(key) ?? 0) > (had.get(key) ?? 0))
    // Of several equal remarks, it is not known which is the new one.
    .map(({ place, ...remark }) => ({
      ...remark,
      place: place && { ...place, isExact: place.isExact && !had.has(remark.key) },
    }));
  const isWorse = !before.failed || !listsErrors(after) || added.some(({ isError }) => isError);
  return isWorse ? added : undefined;
}
