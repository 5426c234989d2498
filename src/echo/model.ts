import type { Range, TextEdit } from "../platform/positions";
import type { Rating, RatingEvidence, Status } from "../rating/rating";

export type Verdict = "BUG" | "REVIEW" | "OK";

/** Sorts the worst first. */
export const VERDICT_ORDER: Record<Verdict, number> = { BUG: 0, REVIEW: 1, OK: 2 };

/** One file of a fix. A side is empty where the file did not exist. */
export interface FileChange {
  path: string;
  before: string;
  after: string;
  /** Learn only from edits that touch these lines of `after`: a hunk or a selection. */
  onlyLines?: { first: number; last: number };
}

/** A pattern that the user wrote. With `fix`, it is an edited inference and is validated against that fix. */
export type Description = { name?: string; fix?: FileChange[] } & (
  | { kind: "example"; before: string; after: string; language?: string }
  | { kind: "pattern"; pattern: string; rewrite?: string; language: string }
  | { kind: "regex"; regex: string; rewrite?: string; language?: string }
  | { kind: "rule"; yaml: string }
);

/** What to learn from. */
export type Query = { kind: "fix"; files: FileChange[]; name?: string } | Description;

export interface FixSource {
  kind: "staged" | "unstaged" | "commit" | "range" | "patch" | "described";
  /** For people: "unstaged changes", "commit 1a2b3c4". */
  label: string;
  commit?: string;
  message?: string;
}

/** What a fix does, as far as its syntax tells. */
export type EditKind =
  "guard" | "await" | "cleanup" | "insert" | "delete" | "wrap" | "reorder" | "argument" | "replace";

export interface Pattern {
  id: string;
  name: string;
  language: string;
  tool: "ast-grep" | "regex";
  /** The code as it was, and as it was fixed. `after` is empty for a description without a rewrite. */
  before: string;
  after: string;
  /** What the scan looked for, in sentences. A pattern that is searched for just as it is written has none. */
  searchedFor?: string[];
  /** The editable form: an ast-grep pattern or a regular expression, by `tool`. */
  query: string;
  rewrite?: string;
  /** Whether it matches before the fix and not after it. False only for a description that has no example. */
  validated: boolean;
  /** The outcome of validation, as a sentence. */
  validation: string;
  editKind: EditKind;
  /** Where the fix was made, in the fixed file. */
  origins: { path: string; range: Range }[];
}

/** A file in the repository of the fix or, with `repository`, in another one. */
export interface FileRef {
  /** From the root of its own repository, with forward slashes. */
  path: string;
  /** The way from the root of the fix's repository to the root of this one. */
  repository?: string;
}

export interface Edits {
  /** All in one file, against the text that was scanned. Two echoes may carry the same edit, such as an import. */
  edits: TextEdit[];
  /** Only safe edits are made in bulk. */
  safety: "safe" | "unsafe";
  /** Why it is unsafe, as a sentence. */
  caveat?: string;
}

/** A place that the engine matched and judged. */
export interface Echo extends FileRef {
  /** Made from content and enclosing symbol, so it survives moved lines and reformatting. */
  id: string;
  patternId: string;
  verdict: Verdict;
  reason: string;
  /** The id of its group, and the chance that it is a sibling. A guard's match has neither. */
  group?: string;
  confidence?: number;
  range: Range;
  /** The matched text. */
  code: string;
  /** The enclosing function or type, as `Cart.total`; empty at the top level. */
  symbol: string;
  inErrorPath: boolean;
  exported: boolean;
  fix?: Edits;
}

export interface Finding extends Omit<Echo, "inErrorPath" | "exported"> {
  /** Every BUG and REVIEW has them. */
  rating?: Rating;
  ratingEvidence?: RatingEvidence;
  status: Status;
  /** The id of its row in the ledger, while that row is open. */
  ledgerRow?: string;
  /** It is Fixed or Skipped only in an editor. On disk it is still open. */
  isUnsaved?: true;
  /** The ids that it had before its code was edited or its file moved. */
  formerIds?: string[];
}

/** The places of one pattern that have the same facts. */
export interface Group {
  id: string;
  patternId: string;
  description: string;
  count: number;
  /** Some or all of its places are too unlikely to be listed unless all are asked for. */
  folded: boolean;
}

/** What the user has said of an echo's groups. */
export interface GroupChoices {
  /** List the places of folded groups too. */
  all?: boolean;
  accept?: readonly string[];
  reject?: readonly string[];
}

/** What an echo made of one line. */
export interface Explanation {
  path: string;
  line: number;
  /** How far it came. */
  step: "not-searched" | "no-anchor" | "over-limit" | "no-match" | "fixed" | "not-listed" | "listed";
  reason: string;
  verdict?: Verdict;
  group?: string;
  confidence?: number;
  facts: string[];
}

export interface EarlierFix {
  commit: string;
  /** YYYY-MM-DD. */
  date: string;
  subject: string;
  /** The reports and guards that tell of it, from the root. */
  records: string[];
}

/** A bug that has been fixed before. */
export interface Recurrence {
  patternId: string;
  /** With the current fix. */
  count: number;
  /** The date of the first fix. */
  since: string;
  message: string;
  /** Oldest first. */
  earlier: EarlierFix[];
}

/** What saved reports and guards know of an echo's patterns. */
export interface Recollection {
  recurrences: Recurrence[];
  /** The file of each guard that would mark a pattern's bug, from the root. */
  guarded: { patternId: string; path: string }[];
}

export interface Skipped {
  path: string;
  reason: string;
}

export interface EchoResult extends Partial<Recollection> {
  source: FixSource;
  patterns: Pattern[];
  /** Edits of the fix that taught nothing: tests, docs, comments, formatting, imports, renames. */
  setAside: Skipped[];
  filesScanned: number;
  /** Files that were not searched: generated, minified, vendored, binary, too large, unreadable. */
  skipped: Skipped[];
  /** Sentences that the user should see: a dropped rung, a limit that was reached. */
  notes: string[];
  /** Best first. */
  findings: Finding[];
  /** Likeliest first. */
  groups?: Group[];
}

/** Names a file across repositories: its way from the root of the fix's repository. */
export const fileKey = (file: FileRef): string => (file.repository ? `${file.repository}/${file.path}` : file.path);

/** Why a finding's edit is unsafe. Nothing where it is safe, or there is none. */
export function caveatOf({ fix }: Pick<Echo, "fix">): string | undefined {
  return !fix || fix.safety === "safe" ? undefined : (fix.caveat ?? "This edit has not been checked.");
}

/** What outlasts the editor, such as a report, says what is on disk. */
export const asOnDisk = ({ isUnsaved, ...finding }: Finding): Finding =>
  isUnsaved ? { ...finding, status: "Open" } : finding;
