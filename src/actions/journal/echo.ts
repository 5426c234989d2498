import * as z from "zod/mini";
import { requireFix } from "../../journal/machine/refusals";
import { filled, type StepOf } from "../../journal/step";
import { readInvestigation } from "../../journal/store/investigations";
import { requireCommit } from "../../journal/tools/change";
import { readStatus } from "../../platform/git-changes";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { openShelf, type JournalAction } from "./context";
import { renderOutcome } from "./render";
import { takeSteps, type JournalView, type StepOutcome } from "./view";

/** The part of an `EchoResult` that the journal keeps. The echo itself runs where the parsers may be loaded. */
const Echoed = z.object({
  source: z.object({ label: z.string() }),
  filesScanned: z.number(),
  patterns: z.array(z.object({ origins: z.array(z.object({ path: z.string() })) })),
  findings: z.array(
    z.object({
      id: z.string().check(z.regex(/^[\w.-]+$/)),
      verdict: z.string(),
      status: z.string(),
      reason: z.string(),
      ledgerRow: z.optional(z.string()),
      path: z.string(),
      repository: z.optional(z.string()),
      range: z.object({ start: z.object({ line: z.number() }) }),
    }),
  ),
});
type Echoed = z.infer<typeof Echoed>;

/** A BUG that was marked intentional has become OK, and keeps its reason. */
function bugsIn({ findings }: Echoed): StepOf<"echo">["bugs"] {
  return findings
    .filter(({ verdict, status }) => verdict === "BUG" || status === "Skipped")
    .map(({ id, path, repository, range, status, reason, ledgerRow = "a row" }) => {
      const location = `${repository ? `${repository}/` : ""}${path}:${range.start.line}`;
      if (status === "Skipped") return { id, location, status: "skipped", reason };
      if (status === "Deferred") return { id, location, status: "deferred", reason: `In the ledger as ${ledgerRow}.` };
      return { id, location, status: status === "Fixed" ? "fixed" : "open" };
    });
}

export const recordEchoAction: JournalAction<{ slug: string; result: Echoed }, StepOutcome> = {
  name: "journal_record_echo",
  description: "Record the echo of a fix. Each BUG that it found must then be fixed, deferred or skipped.",
  input: z.object({ slug: filled, result: Echoed }),
  async run({ slug, result }, context) {
    const shelf = await openShelf(context);
    const investigation = readInvestigation(shelf, slug);
    const fix = requireFix(investigation);
    const origins = result.patterns.flatMap((pattern) => pattern.origins);
    // A BUG that is no longer found counts as fixed, which the echo of another change would get wrong.
    if (origins.length > 0 && fix.files.length > 0 && !origins.some(({ path }) => fix.files.includes(path))) {
      throw new UserError("echo-of-other-change", {
        message: `That echo is of ${result.source.label}, in none of the files of ${fix.id}.`,
        nextStep: "Echo the change that holds the fix. If that is this one, record the fix again first.",
      });
    }
    const open = (verdict: string): number =>
      result.findings.filter((each) => each.verdict === verdict && each.status === "Open").length;
    const searched = `Echoed ${result.source.label} over ${countOf(result.filesScanned, "file")}`;
    const summary = `${searched}: ${open("BUG")} BUG and ${open("REVIEW")} REVIEW open.`;
    return takeSteps(shelf, investigation.path, [{ kind: "echo", summary, bugs: bugsIn(result) }]);
  },
  render: renderOutcome,
};

type FixSource = { kind: "unstaged" } | { kind: "commit"; rev: string } | { kind: "range"; range: string };

/** Where the current fix is. `undefined` leaves the choice to echo, which starts with uncommitted changes. */
export async function echoSourceFor({ root, investigation }: JournalView): Promise<FixSource | undefined> {
  const { commit, base, files } = requireFix(investigation);
  if (commit) return { kind: "commit", rev: commit };
  const { staged, unstaged } = await readStatus(root);
  const isOfFix = ({ path }: { path: string }): boolean => files.includes(path);
  if (staged.some(isOfFix)) return undefined;
  if (unstaged.some(isOfFix)) return { kind: "unstaged" };
  const head = await requireCommit(root, "HEAD");
  return !base || head.hash.startsWith(base) ? undefined : { kind: "range", range: `${base}..HEAD` };
}
