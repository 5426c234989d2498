import * as z from "zod/mini";
import { formatLocation } from "../../journal/location";
import { isOpen } from "../../journal/machine/progress";
import type { Investigation } from "../../journal/model";
import type { Step } from "../../journal/step";
import type { Shelf } from "../../journal/store/shelf";
import { listInvestigations, readInvestigation } from "../../journal/store/investigations";
import { maskSecrets } from "../../journal/tools/secrets";
import { findSuspects } from "../../journal/tools/suspects";
import { git, tryGit } from "../../platform/git";
import { connect } from "../../platform/github/connect";
import { getIssue, listComments, type Issue } from "../../platform/github/issues";
import { oneLine, slugOf } from "../../platform/wording";
import { findClues, type Clue } from "../../triage/report/clues";
import { issueOf, linkTo } from "../../triage/report/issue-link";
import { readReport, symptomOf, type Report } from "../../triage/report/read-report";
import { clipped } from "../../triage/report/text";
import { runAction } from "../action";
import { openShelf } from "../journal/context";
import { analyseErrorAction } from "../journal/evidence-tools";
import { newAction } from "../journal/investigations";
import { renderInvestigation } from "../journal/render-investigation";
import { takeSteps, viewOf, type JournalView } from "../journal/view";
import { issueInput, repoInput, type TriageAction, type TriageContext } from "./context";

const SLUG_WORDS = 5;
const LONGEST_SYMPTOM = 2000;

const InvestigateInput = z.object({
  repo: repoInput,
  issue: issueInput,
  branch: z
    .optional(z.boolean())
    .check(z.describe("Also switch to the branch fix/issue-N-slug, creating it if need be.")),
});

export interface Investigated extends JournalView {
  /** False where the issue had an open investigation already. */
  isNew: boolean;
  branch?: string;
}

/** The journal gets committed, so secrets that the reporter pasted are masked. */
const kept = (text: string): string | undefined => clipped(maskSecrets(text), LONGEST_SYMPTOM) || undefined;

const slugFor = ({ number, title }: Issue): string =>
  ["issue", number, ...slugOf(title, "bug").split("-").slice(0, SLUG_WORDS)].join("-").slice(0, 56).replace(/-$/, "");

function openOneFor(shelf: Shelf, repo: string, number: number): Investigation | undefined {
  return listInvestigations(shelf, false)
    .filter(({ slug, stage, problem }) => slug.startsWith(`issue-${number}-`) && isOpen(stage) && !problem)
    .map(({ path }) => readInvestigation(shelf, path))
    .find((investigation) => issueOf(investigation, repo) === number);
}

async function evidenceOf(root: string, { text, places }: Clue): Promise<Step> {
  const commits = (await findSuspects(root, places)).map(({ hash, subject }) => `  ${hash.slice(0, 7)} ${subject}`);
  const found = [
    `"${text}" is at ${places.map(formatLocation).join(", ")}`,
    ...(commits.length > 0 ? ["Recent commits:", ...commits] : []),
  ];
  const checked = "Searched the code for a string from the issue";
  return {
    kind: "evidence",
    checked,
    found: maskSecrets(found.join("\n")),
    strength: "source-trace",
    location: places[0],
  };
}

/** Nothing in an issue becomes the journal's command, which could be run. */
async function start(
  shelf: Shelf,
  repo: string,
  issue: Issue,
  report: Report,
  context: TriageContext,
): Promise<string> {
  const title = maskSecrets(oneLine(issue.title));
  const symptoms = {
    expected: kept(report.expected),
    actual: kept(symptomOf(report) || title),
    reproduction: kept(report.steps),
  };
  const started = `Reported on ${issue.createdAt.slice(0, 10)}`;
  const input = { trigger: title || `Issue ${issue.number}`, slug: slugFor({ ...issue, title }), started, ...symptoms };
  const clues = await Promise.all(
    (await findClues(shelf.root, `${issue.title}\n\n${report.text}`)).map((clue) => evidenceOf(shelf.root, clue)),
  );
  const { path } = (await runAction(newAction, input, context)).investigation;

  const environment = kept(report.environment);
  const origin = [
    `Issue #${issue.number}, by ${issue.author ?? "a deleted account"}`,
    issue.url,
    environment && `Their environment:\n${environment}`,
  ];
  await takeSteps(shelf, path, [
    { kind: "evidence", checked: linkTo(repo, issue.number), found: origin.filter(Boolean).join("\n") },
    ...clues,
  ]);
  if (report.error) await runAction(analyseErrorAction, { slug: path, text: report.text }, context);
  return path;
}

async function switchTo(root: string, branch: string): Promise<void> {
  const { ok: exists } = await tryGit(root, ["show-ref", "--verify", "--quiet", `refs/heads/${branch}`]);
  await git(root, ["switch", "--quiet", ...(exists ? [] : ["--create"]), branch]);
}

export const investigateAction: TriageAction<z.infer<typeof InvestigateInput>, Investigated> = {
  name: "triage_investigate",
  description: "Start a journal from a GitHub issue, with its symptoms, and its frames and strings found in the code.",
  input: InvestigateInput,
  async run(input, context) {
    const shelf = await openShelf(context);
    const github = await connect(context, input.repo);
    const issue = await getIssue(github, input.issue);
    const report = readReport(issue, issue.comments > 0 ? await listComments(github, issue.number) : []);
    // First, since the journal may be on that branch already.
    const branch = input.branch ? `fix/${slugFor({ ...issue, title: maskSecrets(issue.title) })}` : undefined;
    if (branch) await switchTo(shelf.root, branch);
    const existing = openOneFor(shelf, github.fullName, issue.number);
    const investigation =
      existing ?? readInvestigation(shelf, await start(shelf, github.fullName, issue, report, context));
    return { ...viewOf(shelf, investigation), isNew: !existing, branch };
  },
  render(view, style) {
    const lead = view.isNew ? "Started a journal" : "This issue has a journal already";
    return `${lead}${view.branch ? `, on the branch ${view.branch}` : ""}.\n\n${renderInvestigation(view, style)}`;
  },
};
