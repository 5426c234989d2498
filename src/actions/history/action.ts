import * as z from "zod/mini";
import { Codebase, isTestPath, KnownIntentional, SourceCache, type Finding } from "../../echo";
import { echoHistory } from "../../history/history";
import type { HistoryResult } from "../../history/model";
import { Present } from "../../history/present";
import type { Action, ActionContext } from "../action";
import { LedgerLink } from "../echo/ledger-link";
import type { EchoContext } from "../echo/open";
import { resolveScope } from "../echo/scope";
import { renderHistory } from "./render";
import { parseSince } from "./since";

export const DEFAULT_LIMIT = 200;

export const HistoryInput = z.object({
  since: z.optional(z.string()).check(z.describe('Only fixes from this day on: YYYY-MM-DD, or as "6 months ago".')),
  limit: z
    .optional(z.int().check(z.minimum(1)))
    .check(z.describe(`How many fixes to echo, newest first. ${DEFAULT_LIMIT} by default.`)),
  all: z.optional(z.boolean()).check(z.describe("List every BUG of each fix, and not only the surest. Slower.")),
});
export type HistoryInput = z.infer<typeof HistoryInput>;

export interface HistoryContext extends ActionContext, EchoContext {
  onPartial?: (soFar: HistoryResult) => void;
}

export interface HistoryOutput {
  result: HistoryResult;
  /** The text that a finding's range refers to. */
  textOf: (finding: Finding) => string;
}

export const historyAction: Action<HistoryInput, HistoryOutput, HistoryContext> = {
  name: "echo_history",
  description:
    "Echo the repository's past bug fixes against today's code, and rank the siblings that were never fixed.",
  input: HistoryInput,
  async run(input, { cwd, unsaved, cache = new SourceCache(), ledger: access, signal, onProgress, onPartial }) {
    const since = input.since === undefined ? undefined : parseSince(input.since, new Date());
    const scope = await resolveScope({}, cwd);
    // The places in test code could only turn out OK.
    const exclude = (path: string): boolean => isTestPath(path) || scope.exclude(path);
    const codebase = new Codebase({ ...scope, exclude, unsaved, cache });
    const [files, intentional] = await Promise.all([codebase.files(), KnownIntentional.load(scope.root)]);
    const ledger = new LedgerLink(scope.root, access);
    await ledger.readIfPresent(files);
    const result = await echoHistory(scope.root, new Present(codebase, files, scope.platforms), {
      limit: input.limit ?? DEFAULT_LIMIT,
      since,
      all: input.all,
      signal,
      decidedAmong(echoes) {
        const deferred = ledger.rowsOf(echoes);
        return echoes.filter((echo) => deferred.has(echo.id) || intentional.reasonFor(echo) !== undefined);
      },
      onProgress(soFar) {
        onProgress?.(soFar.fixesEchoed, soFar.fixesFound);
        onPartial?.(soFar);
      },
    });
    result.notes.push(...intentional.problems);
    return { result, textOf: ({ path }) => codebase.textOf(path) ?? "" };
  },
  render: ({ result, textOf }, style) => renderHistory(result, textOf, style),
};
