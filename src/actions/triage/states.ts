import * as z from "zod/mini";
import { getIssue, listComments, listIssues, listLabels, type Issue } from "../../platform/github/issues";
import { countOf } from "../../platform/wording";
import { learnCategories } from "../../triage/category/category";
import type { Proposal } from "../../triage/drafts/sheet";
import { CATEGORY_ROLES, rolesOf, STATES, type CategoryRole, type TriageSettings } from "../../triage/settings";
import { conflictsIn, needOf, objectionTo, standingOf, type Need } from "../../triage/states/machine";
import { draftMove } from "../../triage/states/move";
import { readRecords } from "../../triage/states/out-of-scope";
import { rejectionFinder } from "../../triage/states/rejections";
import { issueInput, Objection, openTracker, overrideInput, repoInput, type TriageAction } from "./context";
import { renderProposal, shown } from "./render";

export interface Waiting extends Pick<Issue, "number" | "title" | "url" | "createdAt"> {
  need: Need;
  conflicts: string[];
  /** An earlier rejection: a file in .out-of-scope/, or "#12". */
  resembles: string | null;
}

export interface Attention {
  repo: string;
  issues: Waiting[];
  notes: string[];
}

export function describeNeed({ need, conflicts, resembles }: Waiting): string {
  const words = {
    unlabelled: "not triaged",
    "needs-triage": "needs triage",
    answered: "the reporter has answered",
    conflict: `conflicting labels: ${conflicts.join(", ")}`,
  };
  return words[need] + (resembles ? `; like ${resembles}, which was turned down` : "");
}

export const attentionAction: TriageAction<{ repo?: string }, Attention> = {
  name: "triage_attention",
  description: "List the GitHub issues that wait for a maintainer, oldest first.",
  input: z.object({ repo: repoInput }),
  async run({ repo }, context) {
    const { github, root, settings } = await openTracker(context, repo);
    const open = await listIssues(github, { state: "open" }, (count) => context.onProgress?.(count, 0));
    const refused = await listIssues(github, { state: "closed", labels: [settings.labels.wontfix] });
    const { records, problems } = readRecords(root);
    const rejectionOf = rejectionFinder([...open, ...refused], records, settings);
    const issues: Waiting[] = [];
    for (const issue of open) {
      const { number, title, url, createdAt } = issue;
      const mayBeAnswered = standingOf(issue, settings) === "needs-info" && issue.comments > 0;
      const need = needOf(issue, mayBeAnswered ? await listComments(github, number) : [], settings);
      if (!need) continue;
      issues.push({
        number,
        title,
        url,
        createdAt,
        need,
        conflicts: conflictsIn(issue, settings),
        resembles: rejectionOf(issue) ?? null,
      });
    }
    issues.sort((one, other) => one.createdAt.localeCompare(other.createdAt));
    return { repo: github.fullName, issues, notes: problems };
  },
  render({ repo, issues }, { colors }) {
    if (issues.length === 0) return `No issue of ${repo} needs attention.\n`;
    const lines = issues.map(
      (issue) =>
        `${colors.bold(`#${issue.number}`.padEnd(7))}${issue.createdAt.slice(0, 10)}  ${shown(issue.title)}  ${colors.dim(`(${shown(describeNeed(issue))})`)}`,
    );
    return `${lines.join("\n")}\n\n${countOf(issues.length, "issue needs", "issues need")} attention in ${repo}.\n`;
  },
};

const MoveInput = z.object({
  repo: repoInput,
  issue: issueInput,
  to: z.enum(STATES).check(z.describe("The state to move it to.")),
  category: z
    .optional(z.enum(CATEGORY_ROLES))
    .check(z.describe("By default its label, or else what its text suggests.")),
  reason: z.optional(z.string()).check(z.describe("Markdown that starts the comment. Needed for wontfix.")),
  questions: z.optional(z.array(z.string())).check(z.describe("More questions for needs-info.")),
  override: overrideInput,
});

function categoryOf(issue: Issue, settings: TriageSettings): CategoryRole | undefined {
  const labelled = rolesOf(issue, CATEGORY_ROLES, settings);
  if (labelled.length === 1) return labelled[0];
  const { category } = learnCategories([])(issue);
  return category === "bug" ? "bug" : category === "feature" ? "enhancement" : undefined;
}

export const moveAction: TriageAction<z.infer<typeof MoveInput>, Proposal> = {
  name: "triage_move",
  description: "Draft the labels and the comment that move a GitHub issue to another state. Nothing is posted.",
  input: MoveInput,
  async run(input, context) {
    const { to, reason = "", questions = [] } = input;
    const { github, root, settings } = await openTracker(context, input.repo);
    const issue = await getIssue(github, input.issue);
    if (!issue.isOpen) return { repo: github.fullName, drafts: [], notes: [`#${issue.number} is closed.`] };
    const [comments, known] = await Promise.all([listComments(github, issue.number), listLabels(github)]);
    const objection = objectionTo(to, issue, comments, settings);
    if (objection && !input.override) throw new Objection("unusual-move", objection);

    const category = input.category ?? categoryOf(issue, settings);
    const record = rejectionFinder([issue], readRecords(root).records, settings)(issue);
    const { drafts, notes } = draftMove(
      { issue, comments, to, category, reason: reason.trim(), questions, record },
      known,
      settings,
    );
    const warnings = [objection, record && `It is like ${record}, which was turned down.`].filter(
      (note) => note !== undefined,
    );
    return { repo: github.fullName, drafts, notes: [...warnings, ...notes] };
  },
  render: renderProposal,
};
