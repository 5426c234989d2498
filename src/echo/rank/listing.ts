// Accounts for every judged place: it is listed, or counted in a folded group, or was rejected by the user.
import { groupBy } from "../../platform/group-by";
import { UserError } from "../../platform/user-error";
import type { Group, GroupChoices } from "../model";
import { groupIdOf, type Judged } from "./verdicts";

/** Likeness has no edge, so the guesses past the cut are a group of their own. A rule's group is decided whole. */
const FURTHER = "Code that faintly resembles the fixed code";

export const asFolded = (each: Judged): Judged => (each.isLikelyUse === undefined ? { ...each, group: FURTHER } : each);

/** `isFolded` is false for every BUG. */
export function listGroups(
  judged: readonly Judged[],
  isFolded: (each: Judged) => boolean,
  { all = false, accept = [], reject = [] }: GroupChoices,
): { listed: Judged[]; groups: Group[] } {
  const open = judged
    .filter(({ verdict }) => verdict !== "OK")
    .map((each) => (isFolded(each) ? asFolded(each) : each))
    .map((each) => (accept.includes(groupIdOf(each)) ? { ...each, verdict: "BUG" as const, score: Infinity } : each))
    .filter((each) => !reject.includes(groupIdOf(each)));
  const members = [...groupBy(open, groupIdOf)];
  const groups = members.map(([id, some]): Group => ({
    id,
    patternId: some[0].place.echo.patternId,
    description: `${some[0].group}.`,
    count: some.length,
    folded: some.some(isFolded),
  }));
  const listed = [
    ...open.filter(({ verdict }) => verdict === "BUG"),
    ...open.filter((each) => each.verdict === "REVIEW" && !isFolded(each)),
    ...(all ? members.flatMap(([, some]) => some.filter(isFolded)) : []),
    ...judged.filter((each) => each.verdict === "OK" && !isFolded(each)),
  ];
  return { listed, groups };
}

export function checkChoices({ accept = [], reject = [] }: GroupChoices, groups: readonly Group[]): void {
  const unknown = [...accept, ...reject].find((id) => !groups.some((group) => group.id === id));
  if (unknown !== undefined) {
    throw new UserError("unknown-group", {
      message: `This echo has no group "${unknown}".`,
      nextStep: "Run the echo again, and take an id from its groups.",
    });
  }
  const both = accept.find((id) => reject.includes(id));
  if (both !== undefined) {
    throw new UserError("bad-input", {
      message: `Group ${both} is both accepted and rejected.`,
      nextStep: "Choose one.",
    });
  }
}
