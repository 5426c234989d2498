import type { Splice } from "../platform/positions";
import { UserError } from "../platform/user-error";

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

export const editRefused = (path: string): UserError =>
  new UserError("edit-refused", {
    message: `${path} could not be changed: it is read-only, or it changed just now.`,
    nextStep: "Check the file in its editor, and try again.",
  });
