import type { EchoResult, Explanation, Group } from "../../echo";
import { countOf, oneLine, visible } from "../../platform/wording";
import type { TextStyle } from "../action";

const MOST_FOLDED = 4;

/** BUG, REVIEW, or `folded` where its places are not listed. */
export const standingOf = ({ id }: Group, { findings }: EchoResult): string =>
  findings.find(({ group, verdict }) => group === id && verdict !== "OK")?.verdict ?? "folded";

/** Nothing where one group holds all, since the findings have said it. */
export function groupLines(result: EchoResult, { colors }: TextStyle): string[] {
  const groups = (result.groups ?? []).map((group) => ({ ...group, standing: standingOf(group, result) }));
  const folded = groups.filter(({ standing }) => standing === "folded");
  if (groups.length < 2 && folded.length === 0) return [];
  const hidden = folded.slice(MOST_FOLDED);
  const shown = groups.filter((group) => !hidden.includes(group));
  const width = Math.max(...shown.map(({ count }) => String(count).length));
  const places = hidden.reduce((sum, { count }) => sum + count, 0);
  return [
    colors.bold("Groups:"),
    ...shown.map(({ id, standing, count, description }) => {
      const line = `  ${standing.padEnd(6)} ${String(count).padStart(width)}  ${visible(oneLine(description))}`;
      return `${standing === "folded" ? colors.dim(line) : line} ${colors.dim(`[${id}]`)}`;
    }),
    ...(hidden.length > 0
      ? [colors.dim(`  … and ${countOf(places, "place")} in ${countOf(hidden.length, "more folded group")}`)]
      : []),
    colors.dim(
      `Decide a group with --accept ID or --reject ID.${folded.length > 0 ? " List the folded with --all." : ""}`,
    ),
  ];
}

export function renderExplanation(explanation: Explanation, { colors }: TextStyle): string {
  const { path, line, step, verdict, reason, group, confidence, facts } = explanation;
  const standing = step === "listed" ? (verdict ?? "") : verdict ? `${verdict}, folded or rejected` : "Not listed";
  return `${[
    `${colors.magenta(visible(path))}:${line}: ${colors.bold(standing)}. ${visible(oneLine(reason))}`,
    ...(group ? [`  group: ${group}`, `  confidence: ${confidence ?? ""}`] : []),
    ...facts.map((fact) => `  ${visible(oneLine(fact))}`),
  ].join("\n")}\n`;
}
