import { likeness } from "../../../src/echo/rank/copies";
import type { Findings } from "../../../src/echo/rank/findings";

/** Less alike copies are never listed, and would only make the data large. */
const MOST_COPIES = 24;

/** The places of a scan as the two models see them. The uses of a group share a row, and each copy has its own. */
export function rowsOf(findings: Findings) {
  const { population } = findings.judged;
  const open = findings.places.filter(({ isFixed, cleared }) => !isFixed && !cleared);
  const row = ({ echo: { path, range } }, model, group, features) => ({
    path,
    range,
    verdict: "REVIEW",
    model,
    group,
    features,
  });
  const uses = open.flatMap((place) => {
    const group = population.groupOf(place);
    return group ? row(place, "uses", `${place.echo.patternId} ${group.description}`, group.features) : [];
  });
  const alike = ({ evidence, doubt }) => likeness(evidence, doubt !== undefined);
  const copies = open
    .filter(({ evidence }) => evidence)
    .sort((a, b) => alike(b) - alike(a))
    .slice(0, MOST_COPIES)
    .map((place) => row(place, "copies", place.echo.id, population.featuresOf(place)));
  return [...uses, ...copies];
}
