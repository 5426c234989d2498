// Makes and takes back edits in files that the user may be typing in.
import { diffLines } from "diff";
import type { FileAccess, FileUpdate } from "../../../platform/file-access";
import { applySplices, overlaps, type Splice } from "../../../platform/positions";
import { withOnly, type Merge, type PlannedFile } from "../fix-plan";

/** Whole lines, with the offsets of `before`. */
function changesBetween(before: string, after: string): Splice[] {
  const splices: Splice[] = [];
  let [offset, isInChange] = [0, false];
  for (const { added, removed, value } of diffLines(before, after)) {
    if ((added || removed) && !isInChange) splices.push({ start: offset, end: offset, text: "" });
    isInChange = added || removed;
    if (!added) offset += value.length;
    const last = splices.at(-1);
    if (last && added) last.text += value;
    if (last && removed) last.end = offset;
  }
  return splices;
}

/** `base` with the changes of both sides. Nothing where they change the same lines in different ways. */
function mergeTexts(base: string, ours: string, theirs: string): string | undefined {
  const own = changesBetween(base, ours);
  const isOwn = ({ start, end, text }: Splice): boolean =>
    own.some((each) => each.start === start && each.end === end && each.text === text);
  const other = changesBetween(base, theirs).filter((splice) => !isOwn(splice));
  if (other.some((splice) => own.some((each) => overlaps(each, splice)))) return undefined;
  return applySplices(base, [...own, ...other]);
}

interface State {
  /** The file as planned, with the fixes that are now made. */
  planned: string;
  /** What was last written: that, with all that the user had typed. */
  written: string;
  typed: { from: string; to: string }[];
}

/** Nothing where the user has changed the lines that would have to change. */
function nextState(state: State, planned: string, current: string): State | undefined {
  const typed = current === state.written ? state.typed : [...state.typed, { from: state.written, to: current }];
  let written: string | undefined = planned;
  for (const { from, to } of typed) written = written === undefined ? undefined : mergeTexts(from, written, to);
  return written === undefined ? undefined : { planned, written, typed };
}

export class TrialFiles {
  private readonly states: Map<PlannedFile, State>;

  /** With `areEdited`, an editor has made all the fixes already, and its unsaved files are to stay so. */
  constructor(
    planned: readonly PlannedFile[],
    private readonly options: { files: FileAccess; merge: Merge; areEdited?: boolean },
  ) {
    const textOf = (file: PlannedFile): string => (options.areEdited ? file.after : file.before);
    this.states = new Map(planned.map((file) => [file, { planned: textOf(file), written: textOf(file), typed: [] }]));
  }

  /** The files that now hold an edit. */
  get edited(): PlannedFile[] {
    return [...this.states].filter(([file, { planned }]) => planned !== file.before).map(([file]) => file);
  }

  /** Leaves just these fixes made, in one step. Gives the files that it had to leave alone. */
  async show(ids: readonly string[]): Promise<PlannedFile[]> {
    const outcomes = new Map<PlannedFile, State | undefined>();
    const { files, merge, areEdited } = this.options;
    const updates: FileUpdate[] = [];
    for (const [file, state] of this.states) {
      const { after } = await withOnly(file, ids, merge);
      if (after === state.planned) continue;
      const change = (current: string | undefined): string | undefined => {
        outcomes.set(file, current === undefined ? undefined : nextState(state, after, current));
        return outcomes.get(file)?.written;
      };
      updates.push({ path: file.absolutePath, change, staysUnsaved: areEdited });
    }
    if (updates.length > 0) await files.updateAll(updates);
    for (const [file, state] of outcomes) if (state) this.states.set(file, state);
    return [...outcomes].filter(([, state]) => !state).map(([file]) => file);
  }
}
