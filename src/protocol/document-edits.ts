import type { Splice } from "../platform/positions";

/** The lines between the first and the last that differ, so that the cursor and the folding stay. */
export function changedLines(before: string, after: string): Splice {
  const [old, lines] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const shorter = Math.min(old.length, lines.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === lines[head]) head++;
  while (head + tail < shorter && old.at(-tail - 1) === lines.at(-tail - 1)) tail++;
  const lengthOf = (count: number): number => old.slice(0, count).join("").length;
  return {
    start: lengthOf(head),
    end: lengthOf(old.length - tail),
    text: lines.slice(head, lines.length - tail).join(""),
  };
}

/** The server asks its client to save a document that it has edited, which the protocol has no request for. */
export const SAVE_DOCUMENT = "echofix/saveDocument";
