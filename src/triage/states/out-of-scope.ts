import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Issue } from "../../platform/github/issues";
import { lineEndOf, withLineEnds, withoutLoneCrs } from "../../platform/line-ends";
import { plainText } from "../../platform/markdown";
import { readTextFile, updateTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { slugOf } from "../../platform/wording";

const FOLDER = ".out-of-scope";
const REQUESTS = "## Prior requests";

export interface Rejection {
  path: string;
  title: string;
  body: string;
}

export const recordPathFor = ({ title, number }: Issue): string => `${FOLDER}/${slugOf(title, `issue-${number}`)}.md`;

export const recordPathFault = (path: string): string | undefined =>
  /^\.out-of-scope\/[^/\\:\p{Cc}]+\.md$/iu.test(path)
    ? undefined
    : `"Record in" takes a file such as ${FOLDER}/name.md`;

/** A symbolic link could lead anywhere, so none is followed. One that cannot be read is a problem, and the rest load. */
export function readRecords(root: string | undefined): { records: Rejection[]; problems: string[] } {
  const found: ReturnType<typeof readRecords> = { records: [], problems: [] };
  if (root === undefined || !lstatSync(join(root, FOLDER), { throwIfNoEntry: false })?.isDirectory()) return found;
  for (const entry of readdirSync(join(root, FOLDER), { withFileTypes: true })) {
    if (!entry.isFile() || !/^(?!readme\.).+\.md$/i.test(entry.name)) continue;
    const path = `${FOLDER}/${entry.name}`;
    try {
      const body = withLineEnds(withoutLoneCrs(readTextFile(join(root, path))?.text ?? ""), "\n");
      const title = /^# (.+)/m.exec(body)?.[1] ?? entry.name.slice(0, -".md".length).replaceAll("-", " ");
      found.records.push({ path, title, body });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      found.problems.push(error.message);
    }
  }
  return found;
}

/** Starts the record, or adds the issue to its requests. Tells whether it wrote. */
export function recordRejection(
  root: string | undefined,
  path: string,
  issue: Issue,
  reason: string,
): Promise<boolean> {
  const refuse = (fault: string, nextStep: string): UserError =>
    new UserError("cannot-write", { message: `${path} cannot be written: ${fault}.`, nextStep });
  if (root === undefined) throw refuse("there is no working tree", "Send the draft again from the repository.");
  if ([FOLDER, path].some((each) => lstatSync(join(root, each), { throwIfNoEntry: false })?.isSymbolicLink())) {
    throw refuse("it is behind a symbolic link", "Record the decision there yourself.");
  }
  const request = `- #${issue.number}: ${plainText(issue.title)}\n`;
  return updateTextFile(join(root, path), (text) => {
    if (text === undefined) {
      return `# ${plainText(issue.title)}\n\n## Why this is out of scope\n\n${reason.trim()}\n\n${REQUESTS}\n\n${request}`;
    }
    if (/^(<{7}|>{7})( |\r?$)/m.test(text))
      throw refuse("it has a merge conflict", "Resolve it and send the draft again.");
    if (new RegExp(`^[-*] \\[?#${issue.number}\\b`, "m").test(text)) return undefined;
    const list = /^#+ Prior requests.*(?:\s*^[-*] .*(?:\r?\n[ \t]+\S.*)*)*/im.exec(withoutLoneCrs(text));
    const at = list ? list.index + list[0].length : text.trimEnd().length;
    const added = `${list ? "" : `\n\n${REQUESTS}\n`}\n${request.trimEnd()}`;
    return text.slice(0, at) + withLineEnds(added, lineEndOf(text)) + text.slice(at);
  });
}
