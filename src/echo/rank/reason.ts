import { asSentence } from "../../platform/wording";
import { UNPARSED } from "../evidence/circumstances";
import type { Evidence } from "../evidence/match";
import type { Place } from "../evidence/place";
import { IN_FIXED_FILE } from "../evidence/resemblance";
import { abridge } from "../syntax/tokens";
import type { Census } from "./copies";

const listed = (names: readonly string[]): string =>
  names
    .slice(0, 3)
    .map((name) => `\`${abridge(name, 30)}\``)
    .join(", ");

function likenessInWords({ rung, ...names }: Evidence): string {
  const isLegible = (name: string): boolean => name.trim() !== "";
  const [same, different] = [names.same.filter(isLegible), names.different.filter(isLegible)];
  const shared = same.length > 0 ? `same ${listed(same)}` : "same shape";
  switch (rung) {
    case "exact":
      return "the same code as before the fix";
    case "names":
      return `${shared} as before the fix, with other names or values`;
    case "arguments":
      return `${shared} as before the fix, with other operands`;
    default:
      if (different.length === 0) return `${shared} as before the fix`;
      return `${shared} as before the fix, but no ${listed(different.slice(0, 2))}`;
  }
}

function whereabouts({ nearness, context }: Evidence): string | undefined {
  if (nearness >= IN_FIXED_FILE) return "in the fixed file";
  return context >= 0.6 ? "among similar lines" : undefined;
}

/** A sentence that a person can check against the code. */
export function reasonFor(place: Place, census: Census, asRule?: string): string {
  const { evidence, cleared, doubt } = place;
  const { obstacle } = place.remedy();
  const others = census.fixed + census.unfixed - 1;
  const parts = cleared
    ? [cleared]
    : asRule
      ? [asRule, obstacle ? `no edit: ${obstacle}` : doubt === UNPARSED && doubt]
      : [
          place.lack,
          evidence
            ? [likenessInWords(evidence), whereabouts(evidence)].filter(Boolean).join(", ")
            : "matches the pattern",
          census.fixed > 1 ? `${census.fixed} of ${others} other such places have the fixed form` : undefined,
          evidence && census.unfixed > 20 ? `${census.unfixed} places are written this way` : undefined,
          obstacle ? `no edit: ${obstacle}` : doubt,
        ];
  return asSentence(parts.filter(Boolean).join("; "));
}
