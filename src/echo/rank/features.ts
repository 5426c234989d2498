// The numbers that the ranker weighs. A feature that is left out is 0.
import { slotsOf, type Difference, type Use } from "../evidence/differences";

export type Features = Record<string, number>;

/** How the repository uses a rule's anchor. */
export interface Counts {
  fixed: number;
  unfixed: number;
}

const FEW_TOKENS = 3;

const fixedShare = ({ fixed, unfixed }: Counts): number => fixed / (fixed + unfixed + 1);

/** The share of the example's facts of one aspect that the use has too; 0.5 where the example has none. */
function agreement({ rule: { example }, facts }: Use, aspect: string): number {
  const keys = slotsOf(example)
    .map((slot) => `${slot} ${aspect}`)
    .filter((key) => key in example);
  return keys.length === 0 ? 0.5 : keys.filter((key) => facts[key] === example[key]).length / keys.length;
}

export interface Standing {
  differences: readonly Difference[];
  all: Counts;
  group: Counts;
  /** Whether the repository declares a name. */
  isOwn: (name: string) => boolean;
}

export function featuresOf(use: Use, { differences, all, group, isOwn }: Standing): Features {
  const { rule, kinship, facts } = use;
  const { anchor, remedy, edit, example, dropped } = rule;
  const isLibrary =
    anchor.sort === "call" && !isOwn(anchor.name) && example.origin !== "own" && example.origin !== "local";
  const features: Record<string, number | boolean> = {
    base: 1,
    [`anchor ${anchor.sort}`]: 1,
    [`remedy ${dropped ? "dropped" : remedy}`]: 1,
    [`kin ${kinship}`]: kinship !== "same" && kinship !== "result",
    library: isLibrary,
    addsOwnName: edit.addedNames.some(isOwn),
    // Such a fix says something of the language or a library, and nothing of this program.
    general:
      (isLibrary || anchor.sort !== "call") && !edit.addsLocal && !edit.addedNames.some(isOwn) && edit.addedTokens > 0,
    otherEdits: Math.log(1 + edit.otherEdits),
    addedTokens: Math.log(Math.max(1, edit.addedTokens / FEW_TOKENS)),
    addsLocal: edit.addsLocal,
    specificMistake: Object.keys(rule.mistake).some((key) => !key.endsWith(" form")) && !dropped,
    crowd: Math.log(1 + group.unfixed / 10),
    habit: fixedShare(all),
    groupHabit: fixedShare(group),
    differences: differences.length + Number(kinship === "alike" || kinship === "module"),
    sameArity: facts.arity === example.arity,
    likeTheFix: differences.length === 0,
    sameForms: agreement(use, "form") - 0.5,
    sameWords: agreement(use, "word") - 0.5,
    sameTypes: agreement(use, "type") - 0.5,
    sameUse: facts.use === example.use,
    ...Object.fromEntries(differences.map(({ feature }) => [feature, 1])),
  };
  return Object.fromEntries(
    Object.entries(features).flatMap(([name, value]) => (value ? [[name, Number(value)]] : [])),
  );
}
