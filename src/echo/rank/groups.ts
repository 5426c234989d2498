// Sorts the uses of each rule into groups, and says how likely each group is to be wrong.
import { groupBy } from "../../platform/group-by";
import { countOf } from "../../platform/wording";
import { differencesOf, mistakeOf, type Difference, type Use } from "../evidence/differences";
import type { Rule } from "../pattern/rule";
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
}

/** A group is listed unasked from this chance, which rises with each use that the user would have to read. */
const LISTED_FROM = { base: 0.12, perUse: 0.002 };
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
  return (kinship !== "alike" && kinship !== "module") || (remedy === "part" && Object.keys(mistake).length > 0);
}

/** What one scan found of one rule. It is taken once, so that fixing some uses does not promote the others. */
export class RuleCensus {
  private readonly habits: string[];
  private readonly all: Counts;
  /** Differences that a use with the fix has too, which shows that they do not matter. */
  private readonly excused: Set<string>;
  private readonly byName: Map<string, Counts>;
  private readonly members: Map<string, Use[]>;
  private readonly differences = new WeakMap<Use, Difference[]>();
  private readonly groups = new Map<string, RankedGroup>();

  constructor(
    rule: Rule,
    uses: readonly Use[],
    private readonly isOwn: (name: string) => boolean,
  ) {
    const near = uses.filter(({ kinship }) => kinship !== "alike" && kinship !== "module");
    this.habits = rule.dropped ? [] : habitsOf(rule, near);
    this.all = countsOf(near);
    this.byName = new Map([...groupBy(uses, ({ name }) => name)].map(([name, some]) => [name, countsOf(some)]));
    const witnesses =
      rule.remedy === "keyword" || rule.remedy === "clause" ? near.filter(({ isFixed }) => isFixed) : [];
    const differences = witnesses.flatMap((use) => differencesOf(use, [], 1));
    this.excused = new Set(differences.flatMap(({ feature, phrase }) => (DECISIVE.includes(feature) ? phrase : [])));
    this.members = groupBy(uses, (use) => this.describe(use, false));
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
    return {
      description,
      features,
      logOdds: logOddsOf("uses", features),
      bugFrom: differences.length === 0 && isProvenFor(members[0] as Use, features) ? BUG_FROM : Infinity,
      listedFrom: features.otherShape
        ? BUG_FROM
        : logOddsAt(Math.min(0.5, LISTED_FROM.base + LISTED_FROM.perUse * unfixed.length)),
      isOtherCase: differences.some(({ feature }) => DECISIVE.includes(feature)),
    };
  }
}
