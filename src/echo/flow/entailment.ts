// Whether one claim follows from another. What cannot be shown to follow does not.
import type { Atom, Claim } from "./claims";

const numberOf = ({ other = "" }: Atom): number | undefined => (/^-?\d+$/.test(other) ? Number(other) : undefined);

function admits({ relation, holds }: Atom, constant: number, value: number): boolean {
  return (
    (relation === "less" ? value < constant : relation === "greater" ? value > constant : value === constant) === holds
  );
}

/** Both compare with a constant, so the whole numbers next to those two stand for all. */
function boundImplies(known: Atom, wanted: Atom, [given, needed]: [number, number]): boolean {
  return [given, needed]
    .flatMap((constant) => [constant - 1, constant, constant + 1])
    .filter((value) => !(known.isSize && value < 0) && admits(known, given, value))
    .every((value) => admits(wanted, needed, value));
}

const isNothing = ({ relation, other, isSize }: Atom): boolean =>
  relation === "null" || (relation === "equal" && !isSize && (other === "0" || other === '""'));

function implies(known: Atom, wanted: Atom): boolean {
  if (known.subject !== wanted.subject) return false;
  if (known.relation === "truthy" && wanted.relation === "truthy") return known.holds === wanted.holds;
  // Where an empty collection is false, to be true and to have items are the same.
  if (known.isFilled && wanted.isSize)
    return implies({ ...known, relation: "equal", other: "0", holds: false, isSize: true, isFilled: false }, wanted);
  if (wanted.isFilled && known.isSize)
    return implies(known, { ...wanted, relation: "equal", other: "0", holds: false, isSize: true, isFilled: false });
  if (known.relation === "truthy") return known.holds && isNothing(wanted) && !wanted.holds;
  // Who asks whether a value is true means its own kind of nothing, which is the one that is tested for.
  if (wanted.relation === "truthy") {
    const zero: Atom = { ...wanted, relation: "equal", other: "0", holds: !wanted.holds };
    return (isNothing(known) && known.holds !== wanted.holds) || implies(known, zero);
  }
  if (Boolean(known.isSize) !== Boolean(wanted.isSize)) return false;
  const [given, needed] = [numberOf(known), numberOf(wanted)];
  if (given !== undefined && needed !== undefined) return boundImplies(known, wanted, [given, needed]);
  if (known.other !== wanted.other) return false;
  return known.other === undefined ? known.holds === wanted.holds : boundImplies(known, wanted, [0, 0]);
}

export function entails(known: Claim, wanted: Claim): boolean {
  if ("all" in wanted) return wanted.all.every((part) => entails(known, part));
  if ("any" in known) return known.any.every((way) => entails(way, wanted));
  if ("any" in wanted && wanted.any.some((part) => entails(known, part))) return true;
  if ("all" in known) return known.all.some((part) => entails(part, wanted));
  return "relation" in wanted && implies(known, wanted);
}

export const atomsOf = (claim: Claim): Atom[] =>
  "relation" in claim ? [claim] : ("all" in claim ? claim.all : claim.any).flatMap(atomsOf);

/** The claim without what it says by the atoms that no longer hold. */
export function without(claim: Claim, isLost: (atom: Atom) => boolean): Claim {
  if ("relation" in claim) return isLost(claim) ? { all: [] } : claim;
  const keep = (parts: Claim[]): Claim[] => parts.map((part) => without(part, isLost));
  return "all" in claim ? { all: keep(claim.all) } : { any: keep(claim.any) };
}
