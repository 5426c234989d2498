// Reads what a commit says about itself. It knows English, and Conventional Commits in any language.

const CONVENTIONAL = /^(?<type>[a-z]+)(?:\((?<scope>[^)]*)\))?!?:/i;
const FIX_TYPE = /^(fix|bug|bugfix|hotfix|security|sec)$/i;
const OTHER_TYPE = /^(feat(ure)?|docs?|style|refactor|perf|tests?|build|ci|chore|release|deps|revert|bump|wip)$/i;
const OTHER_SCOPE = /^(docs?|deps(-dev)?|tests?|e2e|ci|build|lint|release|examples?)$/i;
/** Tickets and areas before the verb: `[ABC-1]`, `ABC-1`, `net/http:`, an emoji. */
const PREFIX = /^(?:\[[^\]]*\]\s*|[A-Z]+-\d+:?\s+|[\w./, ()!-]{1,40}:\s+|:\w+:\s*|[^\w\s]+\s*)+/;
const NO_WORK_OF_ITS_OWN = /^(revert\b|merge (branch|pull|remote|tag|pr\b|')|(fixup|squash|amend)! )/i;
const OTHER_VERB =
  /^(implement|introduce|support|refactor|rename|move|bump|upgrade|update|document|deprecate|simplify|optimi[sz]e|clean ?up|release|speed|improve)(s|e?d)?\b/i;
const FIX_WORD = /\b(?:(?:bug|hot)?fix(?:e[sd]|ing)?|bug|regression)\b|🐛/i;
const FIX_VERB =
  /^(prevent|avoid|correct(ly)?|guard|handle|ensure|don['’]?t|do not|never|stop|repair|resolve)(s|e?d)?\b/i;
const HARM =
  /\b(crash\w*|panic\w*|leak\w*|(dead|live)lock\w*|race|hang(s|ing)?|overflow\w*|underflow|segfault|corrupt\w*|npe|null ?(pointer|ref)\w*|nil (pointer|deref)\w*|use.after.free|double.free|off.by.one|out.of.(bounds|range)|infinite (loop|recursion)|data loss|vulnerab\w+|injection|traversal|xss|cve-\d+|ghsa-\w+)\b/i;
const CHORE =
  /\b(typos?|spelling|grammar|wording|docs?|documentation|javadocs?|docstrings?|comments?|readme|changelog|lint\w*|(code ?)?style|formatting|whitespace|indentation|warnings?|clippy|(unit ?)?tests?|flaky|ci|build|compil(e|ation)|merge|rebase|review|nits?|naming|deprecations?)\b/i;
/** A chore counts only as the thing that is fixed: "fix flaky tests", but not "fix a crash in the merge of rows". */
const CHORE_REACH = 3;
const CLOSES_BUG = /^[^\w\r\n\u2028\u2029]*(?:fix(?:e[sd])?)\b:? *(?:#\d|https?:|[A-Z]+-\d)/im;

export const subjectOf = (message: string): string => message.trimStart().split(/\r?\n/, 1)[0]?.trim() ?? "";

/** The subject without its type, area or ticket. */
export const sentenceOf = (message: string): string => subjectOf(message).replace(PREFIX, "");

function fixesChore(sentence: string): boolean {
  const words = sentence.replace(/^.*?\bfix(e[sd]|ing)?\b/i, "").match(/[\w-]+/g) ?? [];
  return (
    (CHORE.test(words.slice(0, CHORE_REACH).join(" ")) || /^\w+ fix(es)?$/i.test(sentence)) && CHORE.test(sentence)
  );
}

/** Whether a commit message, whole or only its subject, says that the commit fixes a bug. */
export function looksLikeFix(message: string): boolean {
  const subject = subjectOf(message);
  const { type = "", scope = "" } = CONVENTIONAL.exec(subject)?.groups ?? {};
  if (NO_WORK_OF_ITS_OWN.test(subject) || OTHER_TYPE.test(type) || OTHER_SCOPE.test(scope)) return false;
  const sentence = sentenceOf(message);
  if (fixesChore(sentence) && !HARM.test(sentence)) return false;
  if (FIX_TYPE.test(type) || /^(fix(e[sd]|ing)?|bug(fix)?)\b/i.test(sentence)) return true;
  if (OTHER_VERB.test(sentence)) return /\b(to|and) fix\b/i.test(sentence);
  if (/^add(s|ed)?\b/i.test(sentence)) return /^\w+ (a |the )?(missing|null|nil|bounds)\b/i.test(sentence);
  return FIX_WORD.test(subject) || HARM.test(sentence) || FIX_VERB.test(sentence) || CLOSES_BUG.test(message);
}
