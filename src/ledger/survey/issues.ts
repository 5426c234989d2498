import { accessFromEnvironment, connect, type GitHubAccess, type GitHubContext } from "../../platform/github/connect";
import { labelsAndType, listIssues, type Issue } from "../../platform/github/issues";
import { UserError } from "../../platform/user-error";
import type { Survey } from "./candidate";
import type { Found } from "./item";

const LABELS = ["deferred", "wontfix-for-now", "post-release", "backlog"];

/** An import goes to the network only for someone who has signed in. */
const signedIn = (access: GitHubAccess): GitHubAccess => ({
  ...access,
  async token(server) {
    const token = await access.token(server);
    if (token) return token;
    throw new UserError("no-token", {
      message: "You are not signed in.",
      nextStep: "Run `gh auth login`, or set GH_TOKEN.",
    });
  },
});

const foundIn = (issue: Issue): Found => ({
  surface: "issue",
  section: labelsAndType(issue).some((label) => /^(paused|blocked)$/i.test(label)) ? 1 : 4,
  finding: `#${issue.number} ${issue.title}`,
  context: [...labelsAndType(issue), issue.body].join("\n"),
  source: issue.url,
});

/** GitHub is one source among several, so a failure there is a note and the import goes on. */
export async function surveyIssues(context: GitHubContext): Promise<Survey> {
  try {
    const github = await connect({ ...context, github: signedIn(context.github ?? accessFromEnvironment()) });
    const issues = new Map<number, Issue>();
    for (const label of LABELS)
      for (const issue of await listIssues(github, { state: "open", labels: [label] })) issues.set(issue.number, issue);
    for (const issue of await listIssues(github, { state: "open", type: "*" }))
      if (LABELS.includes(issue.type?.toLowerCase() ?? "")) issues.set(issue.number, issue);
    return { found: [...issues.values()].map(foundIn), skipped: [], notes: [] };
  } catch (error) {
    context.signal?.throwIfAborted();
    if (!(error instanceof UserError)) throw error;
    const isElsewhere = ["no-remote", "not-github", "no-repository"].includes(error.code);
    return {
      found: [],
      skipped: [],
      notes: isElsewhere ? [] : [`GitHub's issues were left out. ${error.message} ${error.nextStep}`],
    };
  }
}
