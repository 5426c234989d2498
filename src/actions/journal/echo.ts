import { existsSync } from "node:fs";
import { resolve } from "node:path";
import * as z from "zod/mini";
import { parseLocation } from "../../journal/location";
import { requireFix } from "../../journal/machine/refusals";
import type { Sibling } from "../../journal/model";
import { filled } from "../../journal/step";
import { readInvestigation } from "../../journal/store/investigations";
import { readChange, requireCommit } from "../../journal/tools/change";
import { loadConfig } from "../../platform/config";
import { tryGit } from "../../platform/git";
import { readStatus } from "../../platform/git-changes";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import type { SourceInput } from "../echo/input";
import { openShelf, type JournalAction } from "./context";
import { Echoed, siblingsIn } from "./echoed";
import { renderOutcome } from "./render";
import { changeOf } from "./verification";
import { takeSteps, type JournalView, type StepOutcome } from "./view";

/** Tells the siblings' files that the settings exclude or git ignores. */
async function exclusionsAmong(root: string, siblings: readonly Sibling[]): Promise<(path: string) => boolean> {
  const paths = [...new Set(siblings.map(({ location }) => parseLocation(location).path))];
  if (paths.length === 0) return () => false;
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--", ...paths];
  const [config, { stdout }] = await Promise.all([loadConfig(root), tryGit(root, args)]);
  const ignored = new Set(stdout.split("\0"));
  return (path) => config.excludes(path) || ignored.has(path);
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
    const unsaved = result.findings.filter(({ isUnsaved }) => isUnsaved).length;
    const caveat = unsaved > 0 ? `, and ${countOf(unsaved, "fix", "fixes")} not saved` : "";
    const summary = `${searched}: ${open("BUG")} BUG and ${open("REVIEW")} REVIEW open${caveat}.`;
    const known = investigation.siblings.filter(({ attempt }) => attempt === fix.id);
    const excludes = await exclusionsAmong(shelf.root, known);
    const bugs = siblingsIn(result, known, { exists: (path) => existsSync(resolve(shelf.root, path)), excludes });
    return takeSteps(shelf, investigation.path, [{ kind: "echo", summary, bugs }]);
  },
  render: renderOutcome,
};

/** Where the current fix is. `undefined` leaves the choice to echo, which starts with uncommitted changes. */
export async function echoSourceFor({ root, investigation }: JournalView): Promise<SourceInput | undefined> {
  const { commit, base, files } = requireFix(investigation);
  if (commit) return { kind: "commit", rev: commit };
  const { staged, unstaged } = await readStatus(root);
  const isOfFix = ({ path }: { path: string }): boolean => files.includes(path);
  const change =
    investigation.changedBefore.length > 0 ? await readChange(root, changeOf(root, investigation)) : undefined;
  const leftOut = change?.unrelated.length ? { without: change.unrelated } : undefined;
  if (staged.some(isOfFix)) return leftOut && { kind: "staged", ...leftOut };
  if (unstaged.some(isOfFix)) return { kind: "unstaged", ...leftOut };
  const head = await requireCommit(root, "HEAD");
  return !base || head.hash.startsWith(base) ? undefined : { kind: "range", range: `${base}..HEAD`, ...leftOut };
}
