import { FLANK, type Clue } from "../pattern/clues";
import type { Probe } from "../pattern/probe";
import type { Node } from "../syntax/node";
import { isLiteral, isName, isString, isVariable, statementOf, withoutParentheses } from "../syntax/roles";
import { hasToken, overlap, partsOfName } from "../syntax/tokens";
import type { Alignment } from "./alignment";

/** The ladder, from strict to loose: what had to be left open for a place to match. */
const RUNGS = ["exact", "names", "arguments", "core"] as const;
export type Rung = (typeof RUNGS)[number];

export interface Likeness {
  /** The weighted share of the clues that the candidate has. */
  share: number;
  /** The weight of the names that it has to the letter: a rare API counts, a lone `i` does not. */
  information: number;
  rung: Rung;
  /** An essential name that the candidate has nothing like. */
  lacks?: { name: string; isCall: boolean };
  /** The names in common and those that differ, weightiest first. */
  same: string[];
  different: string[];
}

const CREDIT = {
  renamedVariable: 0.6,
  elsewhere: 0.6,
  otherLiteral: 0.4,
  otherValue: 0.3,
  otherName: 0.15,
  relatedName: 0.65,
};

/** Having only the smallest distinctive expression is worth this much of having the whole statement. */
const INNER_CREDIT = 0.9;

/** `isOpen` and `isEmpty` are not related. */
const meaningOf = (name: string): string[] =>
  partsOfName(name).filter((part) => !/^(is|has|get|set|to|on)$/.test(part));

function creditFor({ leaf, role }: Clue, other: Node | undefined): number {
  if (!other) return 0;
  if (other.key === leaf.key) return 1;
  const related = overlap(meaningOf(leaf.text), meaningOf(other.text.slice(0, 80)));
  if (role === "variable") {
    const base = isVariable(other) ? CREDIT.renamedVariable : CREDIT.otherValue;
    return base + (0.9 - base) * related;
  }
  if (role === "literal") return isLiteral(other) || other.closest(isString) ? CREDIT.otherLiteral : 0;
  return role === "api" && isName(other) ? CREDIT.otherName + CREDIT.relatedName * related : 0;
}

export function likenessOf(probe: Probe, candidate: Node, alignment: Alignment): Likeness {
  const statement = statementOf(candidate);
  const nearby = candidate.tree.text.slice(
    Math.max(statement.start, candidate.start - 200),
    Math.min(statement.end, candidate.start + 300),
  );
  const [same, different] = [new Set<string>(), new Set<string>()];
  let [earned, total, innerEarned, innerTotal, information] = [0, 0, 0, 0, 0];
  let rung = 0;
  const met = new Set<Clue["essential"]>();
  for (const clue of probe.clues) {
    const { leaf, role, weight } = clue;
    const found = alignment.counterpart(leaf);
    const other = found && withoutParentheses(found);
    let credit = creditFor(clue, other);
    if (clue.essential && credit > CREDIT.otherName) met.add(clue.essential);
    const isElsewhere = credit < 1 && role !== "syntax" && hasToken(nearby, leaf.text);
    if (isElsewhere) credit = Math.max(credit, CREDIT.elsewhere);
    if (role === "literal" && !other && alignment.counterpart(leaf.closest(isString) ?? leaf))
      credit = Math.max(credit, CREDIT.otherLiteral);
    earned += weight * credit;
    total += weight;
    if (probe.innerClues.includes(clue))
      [innerEarned, innerTotal] = [innerEarned + weight * credit, innerTotal + weight];
    if ((credit === 1 || isElsewhere) && !same.has(leaf.text)) information += weight * credit;
    if (role !== "syntax") (credit === 1 || isElsewhere ? same : different).add(leaf.text);
    if (credit < 1 && role === "syntax" && /^[<>]=?$/.test(leaf.text)) rung = Math.max(rung, 2);
    if (credit < 1 && role !== "syntax")
      rung = Math.max(
        rung,
        role !== "api" && credit >= CREDIT.otherLiteral ? 1 : role === "api" && weight >= 0.6 ? 3 : 2,
      );
  }
  const unmet = probe.clues.find(({ essential }) => essential && !met.has(essential));
  return {
    share: Math.max(total && earned / total, innerTotal && (INNER_CREDIT * innerEarned) / innerTotal),
    information,
    rung: RUNGS[rung] ?? "core",
    lacks: unmet && { name: unmet.leaf.text, isCall: unmet.essential !== FLANK },
    same: [...same],
    different: [...different],
  };
}
