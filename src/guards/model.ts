import type { Echo, EditKind, MarkedPlace, Place, SavedPattern } from "../echo";

export const GUARD_FOLDER = ".echofix/guards";

export const NO_QUICK_FIX = "It has no quick fix.";
export const NOT_FOR_AST_GREP = "Only Echofix runs it, and not ast-grep";

type Relation = Rule & { stopBy?: "neighbor" | "end" | Rule; field?: string };

/** What Echofix writes and reads of an ast-grep rule. Not the binding's type, since the extension must not import that. */
export interface Rule {
  pattern?:
    string | { context: string; selector?: string; strictness?: "cst" | "smart" | "ast" | "relaxed" | "signature" };
  kind?: string;
  regex?: string;
  nthChild?: number;
  inside?: Relation;
  has?: Relation;
  precedes?: Relation;
  follows?: Relation;
  all?: Rule[];
  any?: Rule[];
  not?: Rule;
  matches?: string;
}

/** What ast-grep matches with. */
export interface Matcher {
  rule: Rule;
  constraints?: Record<string, Rule>;
  utils?: Record<string, Rule>;
  transform?: unknown;
}

/** One document of a guard's file. An ast-grep rule has one language, so a guard has a rule for each that it covers. */
export interface GuardRule {
  /** As ast-grep names it. */
  language: string;
  matcher: Matcher;
  fix?: string;
  files?: string[];
  ignores?: string[];
  severity: "error" | "warning" | "info" | "hint" | "off";
  /** Where the rule starts in the guard's file. */
  line: number;
}

/** The fix that a guard came from. */
export interface Origin {
  /** When the guard was saved, as YYYY-MM-DD. */
  date?: string;
  commit?: string;
  subject?: string;
  url?: string;
  /** For a fix that was not yet committed: the commit that it was made on. */
  base?: string;
  path?: string;
  line?: number;
}

export interface Guard {
  /** The name of its file, without the extension. */
  id: string;
  /** From the root of the repository. */
  path: string;
  name: string;
  language: string;
  /** What Echofix runs. A guard without one is its `rules`. */
  pattern?: SavedPattern;
  /** The places that were known when it was saved. */
  baseline: MarkedPlace[];
  /** The fix, in short, and the test of a guard without a pattern. Either is empty where there is no such example. */
  before: string;
  after: string;
  editKind: EditKind;
  origin: Origin;
  /** What it cannot do, as sentences. */
  limits: string[];
  /** These three are for a guard without a pattern. The import statements that the fix needs, as the file of the origin spells them. */
  imports: string[];
  /** Names that the fix uses and cannot import. A file without them gets no edit. */
  helpers: string[];
  /** Matches of the day it was saved that the echo did not call a BUG. They are REVIEW. */
  review: MarkedPlace[];
  /** Beside a pattern they are for ast-grep, and are switched off unless they say all of it. */
  rules: GuardRule[];
  /** Where the parts of its pattern start in its file, as `examples.0`. */
  lines: Record<string, number>;
}

export interface Relapse extends Echo {
  guard: Guard;
  /** The guard's baseline has it. */
  baseline?: boolean;
  /** An edit costs a parse to check, so `fix` is absent until `withEdit` has asked for it. */
  remedy?: Place["remedy"];
}

/** Also lets go of the tree. */
export function withEdit({ remedy, ...relapse }: Relapse): Relapse {
  const { fix, obstacle } = (relapse.verdict !== "OK" && remedy?.()) || {};
  return { ...relapse, fix, reason: obstacle ? `${relapse.reason} No edit: ${obstacle}.` : relapse.reason };
}

/** A guard or dismissal file that could not be used. */
export interface GuardProblem {
  path: string;
  line: number;
  /** Starts with the path and the line. */
  message: string;
}

export const problemAt = (path: string, line: number, what: string): GuardProblem => ({
  path,
  line,
  message: `${path}:${line}: ${what.replace(/\.?$/, ".")}`,
});

/** Reads the line out of a message of the form "path:line: …". */
export function problemFrom(path: string, message: string): GuardProblem {
  const [, line = "1", what = message] =
    (message.startsWith(path) && /^:(\d+): ([^]*)/.exec(message.slice(path.length))) || [];
  return problemAt(path, Number(line), what);
}

/** "Fixed in 1a2b3c4 (Read the port as decimal)", or as much as is known. */
export function describeOrigin({ commit, subject, path, date }: Origin): string {
  if (commit) return `Fixed in ${commit.slice(0, 7)}${subject ? ` (${subject})` : ""}`;
  if (path) return `Fixed in ${path}${date ? ` on ${date}` : ""}`;
  return date ? `Guarded since ${date}` : "From a rule written by hand";
}
