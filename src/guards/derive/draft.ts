import {
  insertsLines,
  isWritten,
  languageOf,
  newSpan,
  parseFile,
  readEdits,
  spanOfChanges,
  templateOf,
  type Codebase,
  type EchoResult,
  type Edit,
  type FileChange,
  type Pattern,
} from "../../echo";
import type { Guard, Origin } from "../model";
import { signatureOf } from "../store";
import { deriveFromFix } from "./inferred";
import type { Derived } from "./rules";
import { deriveFromDescription } from "./written";

const MOST_EXAMPLES = 3;

export interface Drafts {
  /** Guards that have no file yet, and so no id. */
  drafts: { patternId: string; guard: Guard }[];
  refused: { name: string; reason: string }[];
}

export interface FinishedEcho {
  result: EchoResult;
  fixFiles: readonly FileChange[];
  codebase: Codebase;
  origin: Origin;
}

function editAt(edits: readonly Edit[], { path, range }: Pattern["origins"][number]): Edit | undefined {
  const isThere = ({ after, changes }: Edit): boolean =>
    JSON.stringify(after.lines.rangeOf(spanOfChanges(changes, newSpan))) === JSON.stringify(range);
  return edits.find((edit) => edit.path === path && isThere(edit));
}

/** One guard for each pattern of an echo that a rule can say. */
export async function draftFrom({ result, fixFiles, codebase, origin }: FinishedEcho): Promise<Drafts> {
  const { edits } = readEdits(fixFiles, (_path, text, language) => parseFile(text, language));
  const files = (await codebase.files()).filter((file) => codebase.isInScope(file)).map(({ path }) => path);
  const findings = result.findings.filter(
    ({ status, repository }) => !repository && status !== "Fixed" && status !== "Gone",
  );

  function derive(pattern: Pattern): { derived: Derived | string; at?: Pattern["origins"][number] } {
    if (isWritten(pattern)) return { derived: deriveFromDescription(pattern), at: pattern.origins[0] };
    // Where two patterns of a fix claim one place, only one reports it.
    const relevant = findings.filter(({ patternId, verdict }) => patternId === pattern.id || verdict === "BUG");
    const found = relevant.filter(({ patternId, verdict }) => patternId === pattern.id && verdict === "BUG").length;
    let derived: Derived | string = "its edit could not be read again";
    for (const at of pattern.origins.slice(0, MOST_EXAMPLES)) {
      const edit = editAt(edits, at);
      if (!edit) continue;
      const { family } = edit.before.language;
      const paths = [at.path, ...files.filter((path) => path !== at.path && languageOf(path).family === family)];
      const sample = { codebase, paths, findings: relevant, marksNearby: edit.changes.every(insertsLines) };
      derived = deriveFromFix(templateOf(edit), sample, found);
      if (typeof derived !== "string") return { derived, at };
    }
    return { derived };
  }

  const { drafts, refused }: Drafts = { drafts: [], refused: [] };
  for (const pattern of result.patterns) {
    const { derived, at } = derive(pattern);
    const { name, language, editKind } = pattern;
    if (typeof derived === "string") {
      refused.push({ name, reason: derived });
      continue;
    }
    const place = at && { path: at.path, line: at.range.start.line };
    const guard = { ...derived, id: "", path: "", name, language, editKind, origin: { ...origin, ...place } };
    if (!drafts.some((draft) => signatureOf(draft.guard) === signatureOf(guard)))
      drafts.push({ patternId: pattern.id, guard });
  }
  return { drafts, refused };
}
