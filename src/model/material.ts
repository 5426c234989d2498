import { structuredPatch } from "diff";

/** Something that the model is shown. It can cite only the lines that have a number. */
export interface Material {
  /** A file's path, or words such as "issue #12". */
  name: string;
  lines: { number?: number; text: string }[];
}

const LONGEST_LINE = 2000;
/** A diff takes quadratic time in the number of changed lines. */
const MOST_CHANGED_LINES = 2000;

const linesOf = (text: string): string[] => text.replace(/\r?\n$/, "").split(/\r?\n/);

export const textMaterial = (name: string, text: string): Material => ({
  name,
  lines: linesOf(text).map((line) => ({ text: line })),
});

/** The whole file, or the lines within `reach` of those in `around`. */
export function fileMaterial(name: string, text: string, around: readonly number[] = [], reach = 40): Material {
  const isNear = (number: number): boolean => around.some((line) => Math.abs(line - number) <= reach);
  const lines = linesOf(text).map((line, index) => ({ number: index + 1, text: line }));
  return { name, lines: lines.filter(({ number }) => around.length === 0 || isNear(number)) };
}

/** A unified diff, numbered as the file is afterwards. A file that was all but rewritten is shown whole. */
export function changeMaterial(name: string, before: string, after: string): Material {
  const patch = structuredPatch(name, name, before, after, "", "", { context: 12, maxEditLength: MOST_CHANGED_LINES });
  if (!patch) return fileMaterial(name, after);
  const lines = patch.hunks.flatMap(({ newStart, lines }) => {
    let next = newStart;
    return lines.map((text) => ({ number: /^[+ ]/.test(text) ? next++ : undefined, text }));
  });
  return { name, lines };
}

export const printLine = ({ number, text }: Material["lines"][number]): string =>
  `${number === undefined ? "" : `${number}| `}${text.slice(0, LONGEST_LINE)}\n`;

const sizeOf = ({ lines }: Material): number => lines.reduce((sum, line) => sum + printLine(line).length, 0);

/** Short materials stay whole, and the long ones share the characters that are left. */
export function fitted(materials: readonly Material[], room: number): { shown: Material[]; shortened: string[] } {
  const kept = new Map<Material, Material>();
  const shortened: string[] = [];
  for (const material of materials.toSorted((a, b) => sizeOf(a) - sizeOf(b))) {
    let share = room / (materials.length - kept.size);
    const lines = material.lines.filter((line) => (share -= printLine(line).length) >= 0);
    const part = { ...material, lines };
    const hasLongLine = lines.some(({ text }) => text.length > LONGEST_LINE);
    if (lines.length < material.lines.length || hasLongLine) shortened.push(material.name);
    kept.set(material, part);
    room -= sizeOf(part);
  }
  return { shown: materials.flatMap((material) => kept.get(material) ?? []), shortened };
}
