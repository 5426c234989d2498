import { resolve } from "node:path";
import { caveatOf, fileKey, mergeFixes, type EchoResult, type FileRef, type Finding } from "../../echo";
import { uncommittedPaths } from "../../platform/git-changes";
import { readTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { CHANGED_SINCE_SCAN, type FixPlan, type PlanOptions } from "./fix-plan";

/** The part of a session that planning needs. */
interface Plannable {
  root: string;
  result(): EchoResult;
  absolutePath(file: FileRef): string;
  refresh(absolutePath: string, text: string): boolean;
}

export async function planFixes(
  session: Plannable,
  ids: readonly string[],
  { currentText, onlyIfSafe }: PlanOptions,
): Promise<FixPlan> {
  const byId = (): Map<string, Finding> => new Map(session.result().findings.map((finding) => [finding.id, finding]));
  const plan: FixPlan = { files: [], skipped: [] };
  const skip = (id: string, path: string, reason: string): void => void plan.skipped.push({ id, path, reason });

  const asScanned = byId();
  const targets = new Map<string, { file: FileRef; ids: string[] }>();
  for (const id of new Set(ids)) {
    const finding = asScanned.get(id);
    if (!finding) skip(id, "", CHANGED_SINCE_SCAN);
    else if (!targets.get(fileKey(finding))?.ids.push(id)) targets.set(fileKey(finding), { file: finding, ids: [id] });
  }

  // Git is asked first, so that nothing waits between reading the texts and giving edits for them.
  const repositories = [...new Set([...targets.values()].map(({ file }) => file.repository ?? ""))];
  const listings = await Promise.all(
    repositories.map((repository) => uncommittedPaths(resolve(session.root, repository))),
  );

  const readable = [...targets].flatMap(([path, target]) => {
    const absolutePath = session.absolutePath(target.file);
    const onDisk = diskText(absolutePath);
    const before = currentText?.(absolutePath) ?? onDisk;
    if (before === undefined) {
      for (const id of target.ids) skip(id, path, "the file is gone or can no longer be read");
      return [];
    }
    session.refresh(absolutePath, before);
    const isUncommitted = listings[repositories.indexOf(target.file.repository ?? "")]?.has(target.file.path) ?? false;
    const hasOwnChanges = isUncommitted || before !== onDisk;
    return [{ ids: target.ids, absolutePath, path, repository: target.file.repository, before, hasOwnChanges }];
  });

  // Safety is read only now, since it depends on the text.
  const current = byId();
  const inBulk = new Set(onlyIfSafe);
  for (const { ids: wanted, ...file } of readable) {
    const fixes = wanted.flatMap((id) => {
      const finding = current.get(id);
      if (!finding?.fix || finding.status === "Fixed" || finding.verdict === "OK") {
        skip(id, file.path, whyNotFixable(finding));
        return [];
      }
      const [range, caveat] = [finding.range, caveatOf(finding)];
      if (caveat === undefined || !inBulk.has(id)) return [{ id, range, caveat, edits: finding.fix.edits }];
      plan.skipped.push({ id, path: file.path, line: range.start.line, reason: caveat, unsafe: true });
      return [];
    });
    // Of two edits that overlap, the safe one is made.
    fixes.sort((a, b) => Number(a.caveat !== undefined) - Number(b.caveat !== undefined));
    const { after, edits, merged, leftOut } = mergeFixes({ path: file.path, text: file.before }, fixes);
    for (const { id, reason } of leftOut) skip(id, file.path, reason);
    const isMerged = new Set(merged);
    const made = fixes.filter(({ id }) => isMerged.has(id));
    if (merged.length > 0) plan.files.push({ ...file, after, edits, findingIds: merged, fixes: made });
  }
  return plan;
}

function diskText(absolutePath: string): string | undefined {
  try {
    return readTextFile(absolutePath)?.text;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function whyNotFixable(finding: Finding | undefined): string {
  if (!finding || finding.status === "Fixed") return CHANGED_SINCE_SCAN;
  return finding.verdict === "OK" ? `it is OK: ${finding.reason}` : "no edit is ready, so it must be fixed by hand";
}
