import * as z from "zod/mini";
import { withLineEnds } from "../line-ends";
import { UserError } from "../user-error";
import type { GitHub } from "./client";
import { isRefusal } from "./faults";

/** A deleted account comes as null, or as the user "ghost". */
export const Author = z.pipe(
  z.nullish(z.object({ login: z.string() })),
  z.transform((user) => (user && user.login !== "ghost" ? user.login : undefined)),
);

/** Null where nothing was typed, and with CRLF where a browser sent it. */
export const Body = z.pipe(
  z.nullish(z.string()),
  z.transform((text) => withLineEnds(text ?? "", "\n")),
);

export const LabelNames = z.pipe(
  z.array(z.union([z.string(), z.object({ name: z.optional(z.string()) })])),
  z.transform((labels) => labels.flatMap((label) => (typeof label === "string" ? label : (label.name ?? [])))),
);

export const Issue = z.pipe(
  z.object({
    number: z.number(),
    title: z.string(),
    body: Body,
    state: z.string(),
    state_reason: z.nullish(z.string()),
    labels: LabelNames,
    type: z.nullish(z.object({ name: z.string() })),
    assignee: z.optional(z.unknown()),
    assignees: z.nullish(z.array(z.unknown())),
    user: Author,
    author_association: z.nullish(z.string()),
    milestone: z.nullish(z.object({ title: z.string() })),
    comments: z._default(z.number(), 0),
    created_at: z.string(),
    updated_at: z.string(),
    html_url: z._default(z.string(), ""),
    pull_request: z.optional(z.unknown()),
  }),
  z.transform((raw) => ({
    number: raw.number,
    title: raw.title,
    body: raw.body,
    isOpen: raw.state === "open",
    stateReason: raw.state_reason ?? undefined,
    labels: raw.labels,
    type: raw.type?.name,
    isAssigned: Boolean(raw.assignee) || Boolean(raw.assignees?.length),
    author: raw.user,
    association: raw.author_association ?? "NONE",
    milestone: raw.milestone?.title,
    comments: raw.comments,
    createdAt: raw.created_at,
    updatedAt: raw.updated_at,
    url: raw.html_url,
    isPull: Boolean(raw.pull_request),
  })),
);
export type Issue = z.infer<typeof Issue>;

/** All that says what an issue is. Its type counts like a label, but cannot be added or removed as one. */
export const labelsAndType = ({ labels, type }: { labels: readonly string[]; type?: string }): readonly string[] =>
  type === undefined ? labels : [...labels, type];

export const Comment = z.pipe(
  z.object({
    body: Body,
    user: Author,
    author_association: z.nullish(z.string()),
    created_at: z.string(),
    html_url: z._default(z.string(), ""),
    issue_url: z._default(z.string(), ""),
  }),
  z.transform((raw) => ({
    issue: Number(/\d+$/.exec(raw.issue_url)?.[0]),
    body: raw.body,
    author: raw.user,
    association: raw.author_association ?? "NONE",
    createdAt: raw.created_at,
    url: raw.html_url,
  })),
);
export type Comment = z.infer<typeof Comment>;

export interface IssueFilter {
  state: "open" | "closed" | "all";
  /** An issue must have all of them. */
  labels?: readonly string[];
  /** The name of a type, or "*" for any. */
  type?: string;
  /** Only those updated at or after this time. */
  since?: string;
}

/** Oldest first, without the pull requests that GitHub lists among them. */
export async function listIssues(
  github: GitHub,
  { state, labels = [], type, since }: IssueFilter,
  onPage?: (count: number) => void,
): Promise<Issue[]> {
  // In this order, an issue that is filed meanwhile does not shift the pages.
  const filter = { state, sort: "created", direction: "asc", since, type, labels: labels.join(",") || undefined };
  const items = await github.list("GET /repos/{owner}/{repo}/issues", filter, Issue, onPage);
  const issues = new Map(items.filter(({ isPull }) => !isPull).map((issue) => [issue.number, issue]));
  return [...issues.values()].sort((one, other) => one.number - other.number);
}

export async function getIssue(github: GitHub, number: number): Promise<Issue> {
  const issue = await github.get("GET /repos/{owner}/{repo}/issues/{issue_number}", { issue_number: number }, Issue);
  if (!issue.isPull) return issue;
  throw new UserError("not-an-issue", {
    message: `#${number} is a pull request, not an issue.`,
    nextStep: "Give the number of an issue, or see `echofix triage prs`.",
  });
}

/** Oldest first. A pull request's conversation is read the same way. */
export const listComments = (github: GitHub, number: number): Promise<Comment[]> =>
  github.list("GET /repos/{owner}/{repo}/issues/{issue_number}/comments", { issue_number: number }, Comment);

export const listLabels = async (github: GitHub): Promise<string[]> =>
  (await github.list("GET /repos/{owner}/{repo}/labels", {}, z.object({ name: z.string() }))).map(({ name }) => name);

/** `undefined` where the token may not see them, which takes push access. */
export async function listCollaborators(github: GitHub): Promise<Set<string> | undefined> {
  try {
    const users = await github.list("GET /repos/{owner}/{repo}/collaborators", {}, z.object({ login: z.string() }));
    return new Set(users.map(({ login }) => login.toLowerCase()));
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

export const PullSummary = z.pipe(
  z.object({ number: z.number(), title: z.string(), body: Body, html_url: z._default(z.string(), "") }),
  z.transform(({ html_url, ...pull }) => ({ ...pull, url: html_url })),
);
export type PullSummary = z.infer<typeof PullSummary>;

/** `head` is OWNER:BRANCH. */
export const listOpenPulls = (github: GitHub, head?: string): Promise<PullSummary[]> =>
  github.list("GET /repos/{owner}/{repo}/pulls", { state: "open", head }, PullSummary);

export const isInsider = ({ association }: Pick<Issue, "association">): boolean =>
  ["OWNER", "MEMBER", "COLLABORATOR"].includes(association);
