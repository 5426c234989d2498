// All that the rest of Echofix uses of the engine, stage by stage. docs/architecture.md walks through the stages.
export {
  asOnDisk,
  caveatOf,
  type Description,
  type EarlierFix,
  type Echo,
  type EchoResult,
  type EditKind,
  type Explanation,
  type FileChange,
  fileKey,
  type FileRef,
  type Finding,
  type FixSource,
  type Group,
  type GroupChoices,
  type Pattern,
  type Query,
  type Recollection,
  type Recurrence,
  type Skipped,
  type Verdict,
} from "./model";
export { findingId, placeIdentity } from "./content-id";
export {
  extensionOf,
  hasScriptBlocks,
  type Language,
  LANGUAGE_NAMES,
  languageNamed,
  languageOf,
  languageWithin,
} from "./syntax/languages";
export { lineBreakAt, lineEndAt, opensLine } from "./syntax/layout";
export { astGrepFor } from "./syntax/native";
export { type Tree } from "./syntax/node";
export { parseFile, parseInBackground, parseSnippet, searchedText } from "./syntax/parser";
export { isOperation, isStatement, symbolOf } from "./syntax/roles";
export { codeKey, countToken, hasToken, TOKEN, tokensOf, withoutComments, wordsOf } from "./syntax/tokens";
export { importsOf } from "./languages/imports";
export { Codebase, type CodebaseOptions, SourceCache } from "./workspace/codebase";
export { isDocumentPath, isTestPath, reasonToSkipPath, reasonToSkipText } from "./workspace/file-kinds";
export { withLineEndsOf } from "./workspace/fix/changed-texts";
export { readCommitFix, readRangeFix } from "./workspace/fix/committed";
export { readDefaultFix } from "./workspace/fix/default-source";
export { DESCRIBE_INSTEAD, type Fix, noCommits, type WorkingTree } from "./workspace/fix/fix";
export { readLinesFix } from "./workspace/fix/lines";
export { readPatchFix } from "./workspace/fix/patch";
export { findMoves } from "./workspace/fix/moves";
export { readStaged, readUnstaged } from "./workspace/fix/uncommitted";
export { type FileText, type LostFile, pairMoves } from "./workspace/moved-files";
export { type Content, contentOfSide } from "./workspace/source-cache";
export { meaningOf } from "./semantics/meaning";
export { importEdits } from "./rewrite/imports";
export { needsParentheses } from "./rewrite/precedence";
export { keepsSyntax } from "./rewrite/syntax-check";
export type { Evidence, Hit, Match } from "./evidence/match";
export { type Place, placesOf } from "./evidence/place";
export { parseFragment } from "./described/fragment";
export { fixOfSnippet, variablesOf } from "./described/snippet";
export { expand, matchersFor, METAVARIABLE, spanOf } from "./described/structural";
export { isWritten, writtenMatch, writtenPattern } from "./described/written";
export { explain } from "./scan/explain";
export { kindOf, kindOfSnippet } from "./scan/kind";
export { changesCode, prepareScan } from "./scan/prepare";
export { refine } from "./scan/refine/refine";
export { Scan } from "./scan/scan";
export { FindingTracker } from "./finding-tracker";
export { Rater } from "./rate/rater";
export { INTENTIONAL_PATH, type MarkedPlace, placeKey, storedCode, unformatted } from "./intentional/entry";
export { KnownIntentional } from "./intentional/known-intentional";
export { requireOwnExamples } from "./saved/examples";
export { Indexes } from "./saved/indexes";
export { type Marked, PatternFault, SavedMatcher } from "./saved/matcher";
export { plainPatternOf } from "./saved/plain";
export { type FinishedScan, savePattern } from "./saved/save";
export type { SavedPattern } from "./saved/saved-pattern";
export { narrowed, widened } from "./saved/teach";
export { type DiffLine, diffOfEdits } from "./apply/diff-lines";
export { mergeFixes } from "./apply/merge-fixes";
export { resultAsJson, SCHEMA_VERSION } from "./report/json";
export { isReportName, REPORT_FOLDER } from "./report/location";
export { resultAsSarif } from "./report/sarif";
export { findManifests, recordDecisions, saveReport } from "./report/store";
export { countByReason, noteOnLimits } from "./report/summary";
