import { join } from "node:path";
import { diffArrays } from "diff";
import { isDocumentPath, reasonToSkipPath } from "../../echo";
import { readStoredSides, textIn } from "../../platform/git-conversions";
import { LARGEST_SOURCE } from "../../platform/limits";
import { readTextFile } from "../../platform/text-file";
import { countOf } from "../../platform/wording";
import { readChange, type ChangeSpec } from "./change";
import { shorten } from "./tool-run";

export interface TemporaryLine {
  path: string;
  line: number;
  text: string;
  reason: string;
}

export interface TemporaryLogging {
  summary: string;
  lines: TemporaryLine[];
}

const LANGUAGES: { files: RegExp; prints: RegExp; stops?: RegExp }[] = [
  {
    files: /\.(?:[cm]?[jt]sx?|vue|svelte|html)$/,
    prints: /\bconsole\.(?:log|debug|dir|trace|table)\(/,
    stops: /(?<![\w.])debugger(?:;|$)/,
  },
  { files: /\.py$/, prints: /(?<![\w.])(?:print|pprint|pprint\.pprint|ic)\(/, stops: /\b(?:breakpoint|set_trace)\(/ },
  { files: /\.rb$/, prints: /^(?:puts|pp?)[ (](?!=)/, stops: /\bbinding\.(?:pry|irb|break)\b|^(?:byebug|debugger)$/ },
  { files: /\.go$/, prints: /\b(?:fmt\.Print(?:f|ln)?|spew\.Dump|println)\(/, stops: /\bruntime\.Breakpoint\(/ },
  { files: /\.rs$/, prints: /\b(?:dbg|e?println)!/ },
  { files: /\.(?:java|kts?|scala)$/, prints: /\bSystem\.(?:out|err)\.print|\.printStackTrace\(\)|^println\(/ },
  { files: /\.cs$/, prints: /\b(?:Console|Debug)\.Write(?:Line)?\(/, stops: /\bDebugger\.(?:Break|Launch)\(/ },
  { files: /\.swift$/, prints: /(?<![\w.])(?:print|debugPrint|dump|NSLog)\(/ },
  { files: /\.php$/, prints: /(?<![\w>:])(?:var_dump|print_r|dd|dump)\(/, stops: /\bxdebug_break\(/ },
  { files: /\.(?:c|cc|cpp|h|hpp)$/, prints: /\bprintf\(|\bfprintf\(stderr|\bstd::(?:cout|cerr) ?<</ },
  { files: /\.(?:ba)?sh$/, prints: /^set -x$/ },
];

const MARKED =
  /["'`]\[?(?:DEBUG|TEMP|XXX)[\]: -](?=.)|(?:\/\/|#|\/\*) ?(?:DEBUG|TEMP)\b|\b(?:DO NOT COMMIT|REMOVE ?ME|[Rr]emove before (?:commit|merg))/;
const KEPT = /\bechofix: ?keep\b/;
const COMMENT = /^(?:\/\/|#|\/\*|\*)/;
const MOST_EDITS = 2000;

function reasonFor(path: string, text: string): string | undefined {
  if (KEPT.test(text)) return undefined;
  if (MARKED.test(text)) return "marked as temporary";
  const language = LANGUAGES.find(({ files }) => files.test(path));
  if (!language || COMMENT.test(text)) return undefined;
  const code = text.slice(0, 1000).replace(/"(?:[^"\\]|\\.?)*(?:"|$)|'(?:[^'\\]|\\.?)*(?:'|$)/g, '""');
  if (language.stops?.test(code)) return "stops in the debugger";
  return language.prints.test(code) ? "prints to the console" : undefined;
}

async function textsAt(root: string, commit: string, paths: readonly string[]): Promise<string[]> {
  const sides = await readStoredSides(
    root,
    paths.map((path) => [path, `${commit}:${path}`]),
    LARGEST_SOURCE,
  );
  return sides.map((side) => textIn(side) ?? "");
}

function textOnDisk(root: string, path: string): string {
  try {
    return readTextFile(join(root, path), LARGEST_SOURCE)?.text ?? "";
  } catch {
    // Binary, huge or unreadable: nobody put a print statement there.
    return "";
  }
}

const trimmedLines = (text = ""): string[] => text.split("\n").map((line) => line.trim());

/** Print statements, debugger stops and marked lines that a change adds. A line that only moved is not added. */
export async function findTemporaryLogging(root: string, spec: ChangeSpec = {}): Promise<TemporaryLogging> {
  const change = await readChange(root, spec);
  const paths = change.paths.filter((path) => !isDocumentPath(path) && !reasonToSkipPath(path));
  const before = await textsAt(root, change.base, paths);
  const after = change.fix ? await textsAt(root, change.fix, paths) : paths.map((path) => textOnDisk(root, path));

  const added: TemporaryLine[] = [];
  const removed = new Map<string, number>();
  for (const [index, path] of paths.entries()) {
    const [oldLines, newLines] = [trimmedLines(before[index]), trimmedLines(after[index])];
    const parts = diffArrays(oldLines, newLines, { maxEditLength: MOST_EDITS }) ?? [
      { value: oldLines, added: false, removed: true },
      { value: newLines, added: true, removed: false },
    ];
    let line = 0;
    for (const part of parts) {
      for (const text of part.value) {
        if (part.removed) removed.set(text, (removed.get(text) ?? 0) + 1);
        else line += 1;
        const reason = part.added && reasonFor(path, text);
        if (reason) added.push({ path, line, text, reason });
      }
    }
  }

  const lines = added.flatMap((found) => {
    const movedFromElsewhere = removed.get(found.text) ?? 0;
    removed.set(found.text, movedFromElsewhere - 1);
    return movedFromElsewhere > 0 ? [] : [{ ...found, text: shorten(found.text) }];
  });
  const places = shorten(lines.map(({ path, line }) => `${path}:${line}`).join(", "));
  const summary =
    lines.length > 0
      ? `${countOf(lines.length, "line")} of temporary logging: ${places}`
      : `No temporary logging in ${countOf(paths.length, "changed file")}`;
  return { summary, lines };
}
