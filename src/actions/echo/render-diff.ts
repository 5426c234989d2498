import type { DiffLine } from "../../echo";
import { oneLine, visible } from "../../platform/wording";
import type { TextStyle } from "../action";

const LONGEST_LINE = 400;

/** Numbered lines of code, with runs set apart. The part of a replaced line that differs is bold. */
export function renderDiff(runs: readonly DiffLine[][], { colors }: TextStyle): string[] {
  const width = Math.max(4, String(runs.at(-1)?.findLast(({ line }) => line)?.line ?? "").length);
  const paints = { "-": colors.red, "+": colors.green, " ": String };
  return runs.flatMap((run, index) => [
    ...(index > 0 ? [colors.dim("⋮".padStart(width + 1))] : []),
    ...run.map(({ sign, line, text }, at) => {
      const [start, changed, end] = splitAtChange(text, counterpart(run, at));
      const code = shorten(start, "start") + (changed && colors.bold(shorten(changed, "end"))) + shorten(end, "end");
      return ` ${colors.dim(String(line ?? "").padStart(width))} ${paints[sign](`${sign} ${code}`)}`;
    }),
  ]);
}

/** Goes under the diff of an unsafe edit. With `line` where that diff has several edits. */
export function renderCaveat(caveat: string | undefined, { colors }: TextStyle, line?: number): string[] {
  const label = line === undefined ? "Unsafe edit:" : `Unsafe edit on line ${line}:`;
  return caveat === undefined ? [] : [`      ${colors.yellow(label)} ${visible(oneLine(caveat))}`];
}

/** The other half of a line that was replaced by one line. */
function counterpart(run: readonly DiffLine[], at: number): string | undefined {
  const removed = run[at]?.sign === "+" ? at - 1 : at;
  const isPair = run[removed]?.sign === "-" && run[removed + 1]?.sign === "+";
  if (!isPair || run[removed - 1]?.sign === "-" || run[removed + 2]?.sign === "+") return undefined;
  return run[removed === at ? at + 1 : removed]?.text;
}

function splitAtChange(text: string, other: string | undefined): [string, string, string] {
  if (other === undefined) return ["", "", text];
  const words = (line: string): string[] => line.match(/[\p{L}\p{N}_]+|[^]/gu) ?? [];
  const [own, theirs] = [words(text), words(other)];
  const shorter = Math.min(own.length, theirs.length);
  let [start, end] = [0, 0];
  while (start < shorter && own[start] === theirs[start]) start++;
  while (start + end < shorter && own.at(-end - 1) === theirs.at(-end - 1)) end++;
  const join = (from: number, to?: number): string => own.slice(from, to).join("");
  return [join(0, start), join(start, own.length - end), join(own.length - end)];
}

function shorten(text: string, cut: "start" | "end"): string {
  if (text.length <= LONGEST_LINE) return visible(text);
  return visible(cut === "start" ? `…${text.slice(-LONGEST_LINE)}` : `${text.slice(0, LONGEST_LINE)}…`);
}
