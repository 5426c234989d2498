// Sorts the uses of each rule into groups, and says how likely each group is to be wrong.
import { groupBy } from "../../platform/group-by";
import { countOf } from "../../platform/wording";
import { differencesOf, mistakeOf, type Difference, type Use } from "../evidence/differences";
import type { Rule } from "../pattern/rule";
import { featuresOf, type Counts, type Features } from "./features";
import weights from "./weights.json";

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

const logOddsAt = (chance: number): number => Math.log(chance / (1 - chance));

/** From this chance a group is a BUG, if its uses differ in nothing that the engine knows to matter. */
const BUG_FROM = 0.7;
/** A group is listed unasked from this chance, which rises with each use that the user would have to read. */
const LISTED_FROM = { base: 0.15, perUse: 0.005 };
/** Where the example is to be believed, these make another case of it, however alike the code looks. */
const DECISIVE = ["otherOption", "otherOrigin", "otherType"];

/** So many fixed uses must agree before what they share counts as a habit. */
const FEWEST_FOR_HABIT = 3;
const AGREEING = 0.85;
/** A fact that nearly every use has tells nothing. */
const COMMON = 0.6;
const HABITUAL = /^(in \w+|last word|\S+ type)$/;

const logOddsOf = (features: Features): number =>
  Object.entries(features).reduce((sum, [name, value]) => sum + value * ((weights as Features)[name] ?? 0), 0);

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

/** What one scan found of one rule. It is taken once, so that fixing some uses does not promote the others. */
export class RuleCensus {
  private readonly habits: string[];
  private readonly all: Counts;
  private readonly byName: Map<string, Counts>;
  private readonly members: Map<string, Use[]>;
  private readonly descriptions = new WeakMap<Use, string>();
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
    this.members = groupBy(uses, (use) => this.descriptionOf(use));
  }

  groupOf(use: Use): RankedGroup {
    const description = this.descriptionOf(use);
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
    return differencesOf(use, this.habits, this.byName.get(use.name)?.unfixed ?? 1);
  }

  private descriptionOf(use: Use): string {
    const description = this.descriptions.get(use) ?? this.describe(use, false);
    this.descriptions.set(use, description);
    return description;
  }

  private describe(use: Use, isNamed: boolean): string {
    return [mistakeOf(use, isNamed), ...this.differencesOf(use).map(({ phrase }) => phrase)].join(", ");
  }

  private rank(description: string, members: readonly Use[]): RankedGroup {
    const standing = { all: this.all, group: countsOf(members), isOwn: this.isOwn };
    const unfixed = members.filter(({ isFixed }) => !isFixed);
    const features = meanOf(
      (unfixed.length > 0 ? unfixed : members).map((use) =>
        featuresOf(use, { ...standing, differences: this.differencesOf(use) }),
      ),
    );
    const differences = this.differencesOf(members[0] as Use);
    return {
      description,
      features,
      logOdds: logOddsOf(features),
      // A fix that takes a local variable is about its own function.
      bugFrom: differences.length > 0 || features.addsLocal ? Infinity : logOddsAt(BUG_FROM),
      listedFrom: logOddsAt(Math.min(BUG_FROM, LISTED_FROM.base + LISTED_FROM.perUse * unfixed.length)),
      isOtherCase: differences.some(({ feature }) => DECISIVE.includes(feature)),
    };
  }
}
