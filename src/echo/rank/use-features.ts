// The numbers that the ranker weighs for a use of a rule.
import { isBare, slotsOf } from "../evidence/part-differences";
import type { Difference, Use } from "../evidence/use";
import { isOtherName } from "../pattern/rule";
import { numbersOf, type Features } from "./model";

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

export function featuresOfUse(use: Use, { differences, all, group, isOwn }: Standing): Features {
  const { rule, kinship, facts } = use;
  const { anchor, remedy, edit, example, dropped } = rule;
  const isOwnAnchor =
    example.origin === "own" ||
    example.origin === "local" ||
    (isOwn(anchor.name) && example["receiver type"] !== "string");
  const isLibrary = !isBare(rule) && !isOwnAnchor;
  // A promise that is dropped is wrong however often it is done.
  const isCertain = dropped === "promise" && use.answer?.because === "declared";
  return numbersOf({
    base: 1,
    [`anchor ${anchor.sort}`]: 1,
    [`remedy ${dropped ? "dropped" : remedy}`]: 1,
    [`kin ${kinship === "related" ? "alike" : kinship}`]: kinship !== "same" && kinship !== "result",
    library: isLibrary,
    addsOwnName: edit.addedNames.some(isOwn),
    // Such a fix says something of the language or a library, and nothing of this program.
    general: (isLibrary || isBare(rule)) && !edit.addsLocal && !edit.addedNames.some(isOwn),
    otherEdits: Math.log(1 + edit.otherEdits),
    addedTokens: Math.log(Math.max(1, edit.addedTokens / FEW_TOKENS)),
    addsLocal: edit.addsLocal && !dropped,
    bareToOwn: isBare(rule) && edit.addedNames.some(isOwn),
    // Which of its own functions a program calls is decided place by place.
    swapsOwn: isOwnAnchor && remedy === "replacement",
    declaredPromise: isCertain,
    addsName: edit.addedNames.some((name) => !/^[A-Z]/.test(name) || isOwn(name)) && !dropped,
    libraryToHelper: isLibrary && remedy === "replacement" && edit.addedNames.some(isOwn),
    removesName: edit.removedNames.length > 0,
    ownAnchor: isOwnAnchor,
    shapeSize: Math.log(rule.shape?.size ?? 1),
    hasShape: rule.shape !== undefined,
    uses: !dropped && Math.log(1 + all.unfixed / 10),
    single: edit.otherEdits === 0,
    specificMistake: Object.keys(rule.mistake).some((key) => !key.endsWith(" form")) && !dropped,
    crowd: !isCertain && Math.log(1 + group.unfixed / 10),
    habit: fixedShare(all),
    groupHabit: fixedShare(group),
    differences: differences.length + Number(isOtherName(kinship)),
    sameArity: facts.arity === example.arity,
    likeTheFix: differences.length === 0,
    sameForms: agreement(use, "form") - 0.5,
    sameWords: agreement(use, "word") - 0.5,
    sameUse: facts.use === example.use,
    ...Object.fromEntries(differences.map(({ feature }) => [feature, 1])),
  });
}
