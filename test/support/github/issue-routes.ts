import type { StoredComment, StoredIssue, TestGitHub } from "./github";
import { shaped, type Json } from "./openapi";
import { NOT_FOUND, refusal, type Reply, type Request } from "./server";

const REPO = "/repos/{owner}/{repo}";
const ISSUE = `${REPO}/issues/{issue_number}`;
const same = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();

/** What an issue, a comment and a pull request have alike. */
const authorship = (github: TestGitHub, author: string | null): Json => ({
  user: author === null ? null : { login: author },
  author_association: github.collaborators.includes(author ?? "") ? "COLLABORATOR" : "NONE",
});

const webUrl = (github: TestGitHub, { number, pull }: StoredIssue): string =>
  `${github.url}/${github.owner}/${github.name}/${pull ? "pull" : "issues"}/${number}`;

const common = (github: TestGitHub, issue: StoredIssue): Json => ({
  ...authorship(github, issue.author),
  id: issue.number,
  number: issue.number,
  title: issue.title,
  body: issue.body,
  state: issue.state,
  labels: issue.labels.map((name) => ({ name })),
  milestone: issue.milestone === null ? null : { title: issue.milestone },
  created_at: issue.createdAt,
  updated_at: issue.updatedAt,
  html_url: webUrl(github, issue),
});

const issueJson = (github: TestGitHub, issue: StoredIssue): Json =>
  shaped("issue", {
    ...common(github, issue),
    type: issue.type === undefined ? null : { name: issue.type },
    assignee: issue.assignees?.length ? { login: issue.assignees[0] } : null,
    assignees: (issue.assignees ?? []).map((login) => ({ login })),
    state_reason: issue.stateReason,
    comments: issue.comments.length,
    pull_request: issue.pull && {},
  });

export const pullJson = (github: TestGitHub, issue: StoredIssue, schema = "pull-request"): Json =>
  shaped(schema, { ...common(github, issue), ...issue.pull });

const commentJson = (github: TestGitHub, issue: StoredIssue, comment: StoredComment): Json =>
  shaped("issue-comment", {
    ...authorship(github, comment.author),
    body: comment.body,
    created_at: comment.createdAt,
    updated_at: comment.createdAt,
    html_url: `${webUrl(github, issue)}#issuecomment-${issue.comments.indexOf(comment) + 1}`,
    issue_url: `${github.url}/repos/${github.owner}/${github.name}/issues/${issue.number}`,
  });

export function addIssueRoutes(github: TestGitHub): TestGitHub {
  const labelsJson = (names: string[]): Json => names.map((name) => shaped("label", { name }));
  const inState = ({ state = "open" }: Request["query"]) =>
    github.issues.filter((each) => state === "all" || each.state === state);
  const onIssue = (route: string, handler: (issue: StoredIssue, request: Request) => Reply) =>
    github.route(route, (request) => {
      const issue = github.issue(request.params.issue_number);
      if (!issue) return NOT_FOUND;
      if (!route.startsWith("GET")) issue.updatedAt = github.now();
      return handler(issue, request);
    });
  // Like GitHub, it creates a label that does not exist.
  const label = (name: string): string =>
    github.labels.find((each) => same(each, name)) ?? github.labels[github.labels.push(name) - 1];

  github.route(`GET ${REPO}`, () => ({
    body: shaped("full-repository", {
      full_name: `${github.owner}/${github.name}`,
      default_branch: github.branches[0],
    }),
  }));
  github.route(`GET ${REPO}/labels`, (request) => github.page(request, github.labels, labelsJson));
  github.route(`GET ${REPO}/collaborators`, (request) =>
    github.page(request, github.collaborators, (page) => page.map((login) => shaped("collaborator", { login }))),
  );
  github.route(`GET ${REPO}/issues`, (request) => {
    const { labels, type, since = "", direction } = request.query;
    const issues = inState(request.query).filter(
      (issue) =>
        issue.updatedAt >= since &&
        (type === undefined || (issue.type !== undefined && (type === "*" || same(type, issue.type)))) &&
        (labels?.split(",") ?? []).every((name) => issue.labels.some((each) => same(each, name))),
    );
    if (direction !== "asc") issues.reverse();
    return github.page(request, issues, (page) => page.map((issue) => issueJson(github, issue)));
  });
  github.route(`POST ${REPO}/issues`, ({ body: { title, body, labels = [] } }) => ({
    status: 201,
    body: issueJson(github, github.addIssue({ title, body, labels: labels.map(label), author: github.viewer })),
  }));
  onIssue(`GET ${ISSUE}`, (issue) => ({ body: issueJson(github, issue) }));
  onIssue(`PATCH ${ISSUE}`, (issue, { body: { state = issue.state, state_reason = issue.stateReason } }) => ({
    body: issueJson(github, Object.assign(issue, { state, stateReason: state_reason })),
  }));
  onIssue(`GET ${ISSUE}/comments`, (issue, request) =>
    github.page(request, issue.comments, (page) => page.map((comment) => commentJson(github, issue, comment))),
  );
  onIssue(`POST ${ISSUE}/comments`, (issue, { body }) => ({
    status: 201,
    body: commentJson(github, issue, github.addComment(issue.number, github.viewer, body.body)),
  }));
  onIssue(`POST ${ISSUE}/labels`, (issue, { body }) => {
    issue.labels = [...new Set([...issue.labels, ...body.labels.map(label)])];
    return { body: labelsJson(issue.labels) };
  });
  onIssue(`DELETE ${ISSUE}/labels/{name}`, (issue, { params: { name } }) => {
    if (!issue.labels.some((each) => same(each, name))) return refusal(404, "Label does not exist");
    issue.labels = issue.labels.filter((each) => !same(each, name));
    return { body: labelsJson(issue.labels) };
  });
  github.route(`GET ${REPO}/pulls`, (request) => {
    const { head } = request.query;
    const pulls = inState(request.query).filter(({ pull }) => pull && (!head || pull.head?.label === head));
    return github.page(request, pulls.reverse(), (page) =>
      page.map((each) => pullJson(github, each, "pull-request-simple")),
    );
  });
  github.route(`POST ${REPO}/pulls`, ({ body: { title, body, head, base, draft } }) => {
    const [ref, owner = github.owner] = head.split(":").reverse();
    if (![ref, base].every((branch) => github.branches.includes(branch))) {
      const errors = [
        { resource: "PullRequest", field: github.branches.includes(ref) ? "base" : "head", code: "invalid" },
      ];
      return { status: 422, body: { ...refusal(422, "Validation Failed").body, errors } };
    }
    const pull = { head: { ref, label: `${owner}:${ref}` }, base: { ref: base }, draft };
    return { status: 201, body: pullJson(github, github.addIssue({ title, body, author: github.viewer, pull })) };
  });
  return github;
}
