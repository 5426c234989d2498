import { reasonOverLimit } from "../../platform/limits";
import type { FileChange, Skipped } from "../model";
import { hasScriptBlocks, languageOf, plainTextLanguage, type Language } from "../syntax/languages";
import { Tree } from "../syntax/node";
import { markupOnly, searchedText } from "../syntax/parser";
import { withoutComments } from "../syntax/tokens";
import { isDocumentPath, isTestPath, reasonToSkipPath, reasonToSkipText } from "../workspace/file-kinds";
import { groupChanges, spanOfChanges, type Edit } from "./edits";
import {
  movedCodeTest,
  reasonToIgnore,
  reasonToSetAside,
  renamesAmong,
  supportedEdit,
  supports,
  withRenames,
} from "./set-aside";
import { diffTrees, newSpan, type Change } from "./tree-diff";

export type Parse = (path: string, text: string, language: Language) => Tree;

const MOST_CHANGES_IN_FILE = 300;

const NOT_CODE = ["documentation", "comments or formatting", "vendored", "minified", "generated", "deleted file"];

function reasonToSetAsideFile(file: FileChange): string | undefined {
  if (isDocumentPath(file.path)) return "documentation";
  if (file.after === "") return "deleted file";
  return (
    reasonToSkipPath(file.path) ??
    reasonToSkipText(file.after, file.path) ??
    (file.before === "" ? "new file" : undefined)
  );
}

/** Whether a diff has more in it than documents, comments and layout. Parses nothing. */
export function changesCode(files: readonly FileChange[]): boolean {
  return files.some((file) => {
    const language = languageOf(file.path);
    const layout = language.name === "python" ? /[ \t\r]+$|^\s*\n/gm : /\s+/g;
    const bare = (text: string): string => withoutComments(searchedText(file.path, text), language).replace(layout, "");
    return reasonToSetAsideFile(file) === undefined && bare(file.before) !== bare(file.after);
  });
}

/** Whether what was set aside holds any code at all. */
export const isOnlyProse = (setAside: readonly Skipped[]): boolean =>
  setAside.every(({ reason }) => NOT_CODE.includes(reason));

interface Diff {
  file: FileChange;
  before: Tree;
  after: Tree;
  changes: Change[];
}

function diffFile(file: FileChange, parse: Parse): Diff {
  const language = languageOf(file.path, file.after);
  const compare = (before: Tree, after: Tree): Diff => ({ file, before, after, changes: diffTrees(before, after) });
  const code = compare(parse(`${file.path}@before`, file.before, language), parse(file.path, file.after, language));
  const renamed = withRenames(code.before, code.changes);
  if (renamed !== undefined) return compare(parse(`${file.path}@renamed`, renamed, language), code.after);
  if (code.changes.length > 0 || !hasScriptBlocks(language)) return code;
  const markup = plainTextLanguage(file.path);
  return compare(new Tree(markupOnly(file.before), markup), new Tree(markupOnly(file.after), markup));
}

function isChosen({ file, after }: Diff, changes: Change[]): boolean {
  if (!file.onlyLines) return true;
  const { start, end } = after.lines.rangeOf(spanOfChanges(changes, newSpan));
  // A deletion lies between two lines, and a cursor on either means it.
  const slack = changes.every((change) => change.added.length === 0) ? 1 : 0;
  return start.line - slack <= file.onlyLines.last && end.line + slack >= file.onlyLines.first;
}

/** Where several kinds of file changed, the fix is in the first of: source code, other text, tests. */
function rankOf({ path }: FileChange): number {
  return isTestPath(path) ? 1 + Number(!languageOf(path).grammar) * 2 : languageOf(path).grammar ? 0 : 2;
}

export interface ReadFix {
  edits: Edit[];
  /** How many edits changed what the code does, and yet are no pattern. */
  unusable: number;
  setAside: Skipped[];
}

/** Splits a diff into edits by syntax, and sets aside those that teach nothing. */
export function readEdits(files: readonly FileChange[], parse: Parse): ReadFix {
  const setAside = new Map<string, Skipped>();
  const keepUnless = (path: string, reason: string | undefined): boolean => {
    if (reason) setAside.set(`${path}\n${reason}`, { path, reason });
    return reason === undefined;
  };
  const readable = files.filter((file) => keepUnless(file.path, reasonToSetAsideFile(file)));
  const fixRank = Math.min(...readable.filter((file) => changesCode([file])).map(rankOf));
  const beside = (file: FileChange): string | undefined =>
    rankOf(file) <= fixRank ? undefined : isTestPath(file.path) ? "test" : "not source code, beside a fix that is";
  const diffs = readable
    .filter((file) => keepUnless(file.path, beside(file)))
    .flatMap((file) => {
      try {
        return diffFile(file, parse);
      } catch (error) {
        keepUnless(file.path, reasonOverLimit(error));
        return [];
      }
    })
    .filter(({ file, changes }) => keepUnless(file.path, changes.length === 0 ? "comments or formatting" : undefined))
    .filter(({ file, changes }) =>
      keepUnless(
        file.path,
        changes.length > MOST_CHANGES_IN_FILE ? `over ${MOST_CHANGES_IN_FILE} edits; echo a hunk of it` : undefined,
      ),
    );

  const renames = renamesAmong(diffs.flatMap((diff) => diff.changes));
  const isMoved = movedCodeTest(files);
  const groups = diffs.flatMap((diff) => {
    const substantial = diff.changes.filter((change) =>
      keepUnless(diff.file.path, reasonToIgnore(change, renames) ?? supportedEdit(change, diff.changes)),
    );
    return groupChanges(substantial)
      .filter((changes) => isChosen(diff, changes))
      .map((changes) => ({ diff, changes }));
  });
  const edits = groups
    .filter(({ diff, changes }) => keepUnless(diff.file.path, reasonToSetAside(diff.file.path, changes, isMoved)))
    .map(({ diff: { file, before, after }, changes }) => ({ path: file.path, before, after, changes }));
  const unusable = groups.filter(
    ({ changes }) => !edits.some((edit) => edit.changes === changes) && !supports(changes, edits),
  );
  return { edits, unusable: unusable.length, setAside: [...setAside.values()] };
}
