import { connect, type GitHubAccess } from "../../../src/platform/github/connect";
import type { Repo } from "../repo";
import { addIssueRoutes } from "./issue-routes";
import type { Json } from "./openapi";
import { ApiServer } from "./server";

export interface StoredComment {
  body: string;
  /** Null for a deleted account. */
  author: string | null;
  createdAt: string;
}

export interface StoredIssue {
  number: number;
  title: string;
  body: string | null;
  state: "open" | "closed";
  stateReason: string | null;
  labels: string[];
  /** The name of its issue type. */
  type?: string;
  assignees?: string[];
  author: string | null;
  milestone: string | null;
  createdAt: string;
  updatedAt: string;
  comments: StoredComment[];
  /** Makes it a pull request. These values, in GitHub's own shape, are laid over the reply. */
  pull?: Json;
}

const timestamp = (milliseconds: number): string => new Date(milliseconds).toISOString().replace(/\.\d+/, "");
export const daysAgo = (days: number): string => timestamp(Date.now() - days * 86_400_000);

/** One repository on a stand-in for GitHub. Tests read and change its state directly. */
export class TestGitHub extends ApiServer {
  /** Whose token it is. */
  readonly viewer = "maintainer";
  readonly issues: StoredIssue[] = [];
  collaborators = [this.viewer];
  labels =
    "bug enhancement question documentation duplicate needs-triage needs-info ready-for-agent ready-for-human wontfix".split(
      " ",
    );
  branches = ["main"];
  private clock = 0;

  /** Each call gives a later second, as the changes of a real repository would. */
  now(): string {
    this.clock = Math.max(this.clock + 1000, Date.now());
    return timestamp(this.clock);
  }

  addIssue(values: Partial<StoredIssue> & { title: string }): StoredIssue {
    const createdAt = values.createdAt ?? values.updatedAt ?? this.now();
    const issue: StoredIssue = {
      number: (this.issues.at(-1)?.number ?? 0) + 1,
      body: null,
      state: "open",
      stateReason: null,
      labels: [],
      author: "reporter",
      milestone: null,
      comments: [],
      createdAt,
      updatedAt: createdAt,
      ...values,
    };
    this.issues.push(issue);
    return issue;
  }

  issue(number: number | string): StoredIssue {
    return this.issues.find((issue) => issue.number === Number(number))!;
  }

  addComment(number: number, author: string | null, body: string): StoredComment {
    const comment = { author, body, createdAt: this.now() };
    this.issue(number).comments.push(comment);
    this.issue(number).updatedAt = comment.createdAt;
    return comment;
  }

  /** For an action's context. */
  get access(): GitHubAccess {
    return { apiUrl: this.url, token: async () => this.token };
  }

  /** For a child process. None of the developer's own tokens is passed on. */
  get env(): NodeJS.ProcessEnv {
    return {
      ...process.env,
      GITHUB_API_URL: this.url,
      GH_TOKEN: this.token,
      GITHUB_TOKEN: "",
      GH_ENTERPRISE_TOKEN: "",
      GITHUB_ENTERPRISE_TOKEN: "",
    };
  }

  client() {
    return connect({ cwd: ".", github: this.access }, `${this.owner}/${this.name}`);
  }

  /** The remote is on this server too, so that nothing in a test leads to the real GitHub. */
  beRemoteOf(repo: Repo): Repo {
    repo.git("remote", "add", "origin", `${this.url}/${this.owner}/${this.name}.git`);
    return repo;
  }
}

export const startGitHub = (): Promise<TestGitHub> => addIssueRoutes(new TestGitHub()).start();
