import * as z from "zod/mini";
import { UserError } from "../user-error";
import { messageOf, oneLine } from "../wording";

/** It keeps no cause: Octokit's errors hold the request, and a log would print that. */
export class GitHubError extends UserError {
  constructor(
    code: string,
    message: string,
    nextStep: string,
    /** Absent where no reply came. */
    readonly status?: number,
  ) {
    super(code, { message, nextStep });
  }
}

/** GitHub refuses this one call, and others may still work. */
export const isRefusal = (error: unknown): boolean =>
  error instanceof GitHubError && ["github-forbidden", "github-not-found", "github-rejected"].includes(error.code);

/** After these, nobody knows whether a write went through. */
export const isUncertain = (error: unknown): boolean =>
  error instanceof GitHubError && ["github-down", "github-unreachable", "github-bad-reply"].includes(error.code);

const Failure = z.object({
  status: z.number(),
  response: z.optional(z.object({ headers: z.record(z.string(), z.unknown()), data: z.unknown() })),
});
const Detail = z.union([z.string(), z.partial(z.object({ message: z.string(), field: z.string(), code: z.string() }))]);
const Explanation = z.object({ message: z.string(), errors: z.catch(z.array(Detail), []) });

function explanationIn(data: unknown): string {
  const { message = "no reason given", errors = [] } = Explanation.safeParse(data).data ?? {};
  const details = errors.map((each) =>
    typeof each === "string" ? each : (each.message ?? `${each.field ?? ""} ${each.code ?? ""}`),
  );
  return [message, ...details].join(": ");
}

export interface Call {
  host: string;
  /** Such as "acme/shop/issues/7". */
  subject: string;
  token: string;
}

export const badReply = ({ host, subject }: Call, fault: string): GitHubError =>
  new GitHubError(
    "github-bad-reply",
    `The reply of ${host} for ${subject} is not what GitHub sends (${fault}).`,
    "Check GITHUB_API_URL, and that no proxy or sign-in page is in the way.",
  );

export const cancelled = (): GitHubError =>
  new GitHubError("cancelled", "The request to GitHub was cancelled.", "Run it again when you are ready.");

/** Words whatever Octokit threw. */
export function explain(error: unknown, call: Call): UserError {
  if (error instanceof UserError) return error;
  if (error instanceof Error && error.cause instanceof UserError) return error.cause;
  const { host, subject, token } = call;
  const safe = (text: string): string => oneLine(text.replaceAll(token, "[token]")).slice(0, 300).replace(/\.$/, "");
  const failure = Failure.safeParse(error).data;
  if (!failure) return badReply(call, "it is not a list");
  if (!failure.response) {
    const message = `The connection to ${host} failed (${safe(messageOf(error)) || "no reply"}).`;
    return new GitHubError("github-unreachable", message, "Check your network, then try again.");
  }
  const { status, response } = failure;
  const said = safe(explanationIn(response.data));
  const fault = (code: string, message: string, nextStep: string): GitHubError =>
    new GitHubError(`github-${code}`, message, nextStep, status);

  if (status === 401) {
    return fault(
      "unauthorized",
      `${host} does not accept the token (401: ${said}).`,
      "Sign in again, or renew the token.",
    );
  }
  if (status === 403 || status === 429) {
    if (response.headers["x-ratelimit-remaining"] === "0") {
      const seconds = Number(response.headers["x-ratelimit-reset"]) - Date.now() / 1000;
      return fault("rate-limit", `The token's rate limit on ${host} is used up.`, tryAgainIn(seconds));
    }
    if (status === 429 || /secondary rate/i.test(said)) {
      const message = `${host} asks for a pause (secondary rate limit).`;
      return fault("rate-limit", message, tryAgainIn(Number(response.headers["retry-after"])));
    }
    const nextStep = "Use a token that may read and write this repository's issues and pull requests.";
    return fault("forbidden", `${host} refuses access to ${subject} (403: ${said}).`, nextStep);
  }
  if (status === 404 || status === 410) {
    const nextStep = "Check the name and the number. A private repository looks the same to a token without access.";
    return fault("not-found", `${subject} was not found on ${host} (${status}: ${said}).`, nextStep);
  }
  return status >= 500
    ? fault("down", `${host} failed with a server error (${status}).`, "Try again in a few minutes.")
    : fault(
        "rejected",
        `${host} rejected the request for ${subject} (${status}: ${said}).`,
        "Correct that and try again.",
      );
}

function tryAgainIn(seconds: number): string {
  const minutes = Math.ceil(seconds / 60);
  return `Try again in ${minutes > 1 ? `${minutes} minutes` : "a minute"}.`;
}
