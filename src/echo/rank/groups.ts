// Sorts the uses of each rule into groups, and says how likely each group is to be wrong.
import { groupBy } from "../../platform/group-by";
import { countOf } from "../../platform/wording";
import { differencesOf, mistakeOf } from "../evidence/differences";
import type { Difference, Use } from "../evidence/use";
import { isOtherName, type Rule } from "../pattern/rule";
import { BUG_FROM, logOddsAt, logOddsOf, type Features } from "./model";
import { featuresOfUse, type Counts } from "./use-features";

export interface RankedGroup {
  /** What its uses lack, and how they differ from the fixed one. It tells the groups of a pattern apart. */
  description: string;
  /** The mean of its uses'. */
  features: Features;
  logOdds: number;
  /** The log-odds from which it is a BUG, and from which it is listed. The user's decisions move its own. */
  bugFrom: number;
  listedFrom: number;
  isOtherCase: boolean;
  /** Whether its first uses are worth a look though it is folded: `always`, or where nothing is a BUG. */
  sampled?: "always" | "alone";
}

/** A group is listed unasked from this chance, which rises with each use that the user would have to read. */
const LISTED_FROM = { base: 0.12, perUse: 0.002, perUseOfLoneEdit: 0.0005 };
/** That a name is wrong in more than a few places, where the fix shows it of one, takes a better chance. */
const FEW_USES = 5;
const MANY_BUGS_FROM = logOddsAt(0.62);
const SAMPLED = { from: logOddsAt(0.1), mostOfOtherShape: 25 };
/** Where the example is to be believed, these make another case of it, however alike the code looks. */
const DECISIVE = ["otherOption", "otherOrigin", "otherReceiver", "inTry", "otherShape", "otherRole", "otherSubject"];

/** So many fixed uses must agree before what they share counts as a habit. */
const FEWEST_FOR_HABIT = 3;
const AGREEING = 0.85;
/** A fact that nearly every use has tells nothing. */
const COMMON = 0.6;
const HABITUAL = /^(in \w+|last word|\S+ type)$/;

function meanOf(all: readonly Features[]): Features {
  const mean: Features = {};
  for (const [name, value] of all.flatMap((features) => Object.entries(features)))
    mean[name] = (mean[name] ?? 0) + value / all.length;
  return mean;
}

function countsOf(uses: readonly Use[]): Counts {
  const fixed = uses.filter(({ isFixed }) => isFixed).length;
  return { fixed, unfixed: uses.length - fixed };
}

function habitsOf({ example }: Rule, uses: readonly Use[]): string[] {
  const fixed = uses.filter(({ isFixed }) => isFixed);
  const share = (some: readonly Use[], key: string): number =>
    some.filter(({ facts }) => facts[key] === example[key]).length / some.length;
  if (fixed.length < FEWEST_FOR_HABIT) return [];
  return Object.keys(example).filter(
    (key) => HABITUAL.test(key) && share(fixed, key) >= AGREEING && share(uses, key) < COMMON,
  );
}

/** Whether one fix can prove such a use wrong. Else that is for the user to decide. */
function isProvenFor({ rule: { edit, shape, remedy, mistake, dropped }, kinship }: Use, features: Features): boolean {
  // A fix that takes a local variable is about its own function, and one that deletes a statement about that one.
  if ((edit.addsLocal && !dropped) || shape?.after === "") return false;
  // The program's own functions are called in many ways on purpose, unless most callers agree with the fix.
  const isOwnChoice = features.ownAnchor ? /^(keyword|argument|part|replacement)$/.test(remedy) : features.bareToOwn;
  if (isOwnChoice && (features.habit ?? 0) < 0.5) return false;
  // That another function lacks something is no mistake, but it can be given the same wrong argument.
  return !isOtherName(kinship) || (remedy === "part" && Object.keys(mistake).length > 0);
}

/** A fix of one edit is about that edit, so the uses that are most like it are shown however many there are. */
function samplingOf(
  { single, likeTheFix, otherShape }: Features,
  logOdds: number,
  size: number,
): RankedGroup["sampled"] {
  if (!single || logOdds < SAMPLED.from) return undefined;
  if (likeTheFix) return "always";
  return otherShape && size <= SAMPLED.mostOfOtherShape ? "alone" : undefined;
}

/** What one scan found of one rule. It is taken once, so that fixing some uses does not promote the others. */
export class RuleCensus {
  private readonly habits: string[];
  private readonly all: Counts;
  /** Differences that a use with the fix has too, which shows that they do not matter. */
  private readonly excused: Set<string>;
  private readonly byName: Map<string, Counts>;
  private readonly members: Map<string, Use[]>;
  private readonly telling: { key: string; value: string; weight: number }[];
  private readonly differences = new WeakMap<Use, Difference[]>();
  private readonly groups = new Map<string, RankedGroup>();
  private borneOut?: boolean;

  constructor(
    rule: Rule,
    uses: readonly Use[],
    private readonly isOwn: (name: string) => boolean,
  ) {
    const near = uses.filter(({ kinship }) => !isOtherName(kinship));
    this.habits = rule.dropped ? [] : habitsOf(rule, near);
    this.all = countsOf(near);
    this.byName = new Map([...groupBy(uses, ({ name }) => name)].map(([name, some]) => [name, countsOf(some)]));
    const witnesses =
      rule.remedy === "keyword" || rule.remedy === "clause" ? near.filter(({ isFixed }) => isFixed) : [];
    const differences = witnesses.flatMap((use) => differencesOf(use, [], 1));
    this.excused = new Set(differences.flatMap(({ feature, phrase }) => (DECISIVE.includes(feature) ? phrase : [])));
    this.telling = Object.entries(rule.example).map(([key, value]) => {
      const sharing = uses.filter(({ facts }) => facts[key] === value).length;
      return { key, value, weight: sharing && Math.log((uses.length + 1) / sharing) };
    });
    this.members = groupBy(uses, (use) => this.describe(use, false));
  }

  /** From 0 to 1: how many of the example's facts a use has too, where one that few uses have counts most. */
  closenessOf({ facts }: Use): number {
    const shared = this.telling.reduce((sum, { key, value, weight }) => sum + (facts[key] === value ? weight : 0), 0);
    return shared && shared / this.telling.reduce((sum, { weight }) => sum + weight, 0);
  }

  /** Whether a fix of one edit has several other uses that are likely wrong. It is then a rule, and no piece of logic. */
  get isBorneOut(): boolean {
    return (this.borneOut ??= [...this.members.values()].some((members) => {
      const unfixed = members.filter(({ isFixed }) => !isFixed);
      const group = unfixed.length > 1 ? this.groupOf(unfixed[0] as Use) : undefined;
      return (
        group !== undefined && group.logOdds >= BUG_FROM && "single" in group.features && !group.features.otherShape
      );
    }));
  }

  groupOf(use: Use): RankedGroup {
    const description = this.describe(use, false);
    const group = this.groups.get(description) ?? this.rank(description, this.members.get(description) ?? [use]);
    this.groups.set(description, group);
    return group;
  }

  /** What the use lacks, and what the other uses of its name do. */
  reasonFor(use: Use): string {
    const { fixed = 0, unfixed = 1 } = this.byName.get(use.name) ?? {};
    const others = countOf(fixed + unfixed - 1, "other use");
    return this.describe(use, true) + (fixed > 1 ? `; ${fixed} of ${others} have the fixed form` : "");
  }

  private differencesOf(use: Use): Difference[] {
    const known =
      this.differences.get(use) ??
      differencesOf(use, this.habits, this.byName.get(use.name)?.unfixed ?? 1).filter(
        ({ phrase }) => !this.excused.has(phrase),
      );
    this.differences.set(use, known);
    return known;
  }

  /** A group goes by the weightiest difference alone, so that there are few to decide. */
  private describe(use: Use, isNamed: boolean): string {
    return [
      mistakeOf(use, isNamed),
      ...this.differencesOf(use)
        .slice(0, isNamed ? undefined : 1)
        .map(({ phrase }) => phrase),
    ]
      .filter(Boolean)
      .join(", ");
  }

  private rank(description: string, members: readonly Use[]): RankedGroup {
    const standing = { all: this.all, group: countsOf(members), isOwn: this.isOwn };
    const unfixed = members.filter(({ isFixed }) => !isFixed);
    const features = meanOf(
      (unfixed.length > 0 ? unfixed : members).map((use) =>
        featuresOfUse(use, { ...standing, differences: this.differencesOf(use) }),
      ),
    );
    const differences = this.differencesOf(members[0] as Use);
    const logOdds = logOddsOf("uses", features);
    const bugFrom = features.removesName && unfixed.length > FEW_USES ? MANY_BUGS_FROM : BUG_FROM;
    // A name that is used all over and that one fix swaps for another was seldom wrong in itself.
    const perUse = features.single && !features.removesName ? LISTED_FROM.perUseOfLoneEdit : LISTED_FROM.perUse;
    return {
      description,
      features,
      logOdds,
      bugFrom: differences.length === 0 && isProvenFor(members[0] as Use, features) ? bugFrom : Infinity,
      listedFrom: features.otherShape ? BUG_FROM : logOddsAt(Math.min(0.5, LISTED_FROM.base + perUse * unfixed.length)),
      sampled: samplingOf(features, logOdds, unfixed.length),
      isOtherCase: differences.some(({ feature }) => DECISIVE.includes(feature)),
    };
  }
}
