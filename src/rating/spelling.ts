import { RATING_SCALES, type Axis, type Rating } from "./rating";

/** How narrow tables write a value. */
const SHORT: Partial<Record<string, string>> = {
  CRITICAL: "CRIT",
  MEDIUM: "MED",
  Critical: "Crit",
  Medium: "Med",
  Large: "Lrg",
  Small: "Sml",
  Trivial: "Triv",
};

export const abbreviated = (value: string): string => SHORT[value] ?? value.replace("file", "fl");

function readBlastRadius(text: string): Rating["blastRadius"] | undefined {
  const [, above, count, orMore] = /(?:(>|&gt;)\s*)?(\d+)(\+)?/i.exec(text) ?? [];
  if (count === undefined) return undefined;
  const files = Number(count) + (above || orMore ? 1 : 0);
  if (files > 15) return ">15 files";
  if (files > 5) return "6-15 files";
  return files > 1 ? "2-5 files" : "1 file";
}

/** Reads a value as people write it: "🟢 MED", "high", "~7 fls". */
export function readRating<A extends Axis>(axis: A, text: string): Rating[A] | undefined {
  if (axis === "blastRadius") return readBlastRadius(text) as Rating[A] | undefined;
  const word = /[a-z]+/i.exec(text)?.[0].toUpperCase();
  const scale: readonly string[] = RATING_SCALES[axis];
  const value = scale.find((each) => each.toUpperCase() === word || SHORT[each]?.toUpperCase() === word);
  return word ? (value as Rating[A] | undefined) : undefined;
}

/** 0 for the most pressing value. A missing one comes last. */
export function rankOf(axis: Axis, rating: Partial<Rating>): number {
  const scale: readonly (string | undefined)[] = RATING_SCALES[axis];
  return rating[axis] === undefined ? scale.length : scale.indexOf(rating[axis]);
}
