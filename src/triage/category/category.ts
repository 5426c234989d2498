import { labelsAndType } from "../../platform/github/issues";
import type { IssueText } from "../likeness/body";
import { train } from "./classifier";
import { featuresOf, read, type Reading } from "./features";
import { type Category, categoryOfLabels, CLEAR_CATEGORIES, type ClearCategory, type LabelNames } from "./labels";

export interface LabelledIssue extends IssueText {
  labels: readonly string[];
  type?: string;
}

export interface Categorised {
  category: Category;
  basis: "label" | "learnt" | "rules" | "empty";
}

const FEWEST_EXAMPLES = 5;
const MOST_EXAMPLES = 600;
/** Sums of the rules' weights: enough to name a category, and enough to name one that the labels never taught. */
const HINT = 0.6;
const PLAIN_SIGN = 3;
/** With no hint from the rules, a shorter body gives the learnt model nothing to go on. */
const FEWEST_CHARACTERS = 30;

const ruleScore = ({ cues }: Reading, category: ClearCategory): number =>
  cues.reduce((sum, cue) => sum + (cue.category === category ? cue.weight : 0), 0);

const best = (among: readonly ClearCategory[], score: (category: ClearCategory) => number): ClearCategory =>
  among.reduce((a, b) => (score(b) > score(a) ? b : a));

/** At most `most` items, taken evenly. */
const sample = <Item>(items: readonly Item[], most: number): Item[] =>
  items.filter((_, at) => at % Math.ceil(items.length / most) === 0);

function learn(
  issues: readonly LabelledIssue[],
  names: LabelNames,
): { taught: ClearCategory[]; decide: (reading: Reading) => ClearCategory } | undefined {
  const categories = issues.map((issue) => categoryOfLabels(labelsAndType(issue), names));
  const membersOf = (category: ClearCategory): LabelledIssue[] => issues.filter((_, at) => categories[at] === category);
  const taught = CLEAR_CATEGORIES.filter((category) => membersOf(category).length >= FEWEST_EXAMPLES);
  if (taught.length < 2) return undefined;
  const groups = taught.map((category) => sample(membersOf(category), MOST_EXAMPLES).map(read).map(featuresOf));
  const marginsOf = train(groups);
  // The rules have more say while there is little to learn from.
  const say = 0.05 + 1.5 / groups.flat().length;
  return {
    taught,
    decide(reading) {
      const margins = marginsOf(featuresOf(reading));
      return best(taught, (category) => (margins[taught.indexOf(category)] ?? 0) + say * ruleScore(reading, category));
    },
  };
}

/** Learns from the issues that have one category label. Until two categories have five each, the rules decide alone. */
export function learnCategories(
  issues: readonly LabelledIssue[],
  names: LabelNames = {},
): (issue: LabelledIssue) => Categorised {
  const model = learn(issues, names);
  return (issue) => {
    const labelled = categoryOfLabels(labelsAndType(issue), names);
    if (!issue.body?.trim()) return { category: "unclear", basis: "empty" };
    if (labelled) return { category: labelled, basis: "label" };
    const reading = read(issue);
    if (reading.lines.length === 0) return { category: "unclear", basis: "empty" };

    const ruled = best(CLEAR_CATEGORIES, (category) => ruleScore(reading, category));
    const score = ruleScore(reading, ruled);
    if (score < HINT && (!model || reading.lines.join("").length < FEWEST_CHARACTERS))
      return { category: "unclear", basis: "rules" };
    if (!model || (score >= PLAIN_SIGN && !model.taught.includes(ruled))) return { category: ruled, basis: "rules" };
    return { category: model.decide(reading), basis: "learnt" };
  };
}
