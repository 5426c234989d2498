// Native code cannot be stopped from inside its process, and a grammar can take minutes over text that is not in its
// language. So a text that might is first parsed in a process of its own, which ends itself when its time is up.
import type { NapiConfig } from "@ast-grep/napi";
import { isLargerThan, largerThan, LARGEST_SOURCE, OverLimit, timeLimitFor } from "../../platform/limits";
import { TOO_SLOW_TO_MATCH, TOO_SLOW_TO_PARSE } from "../../platform/limits";
import { outputOfNode, outputOfNodeSync } from "../../platform/spawn";
import { modulesFor } from "./native";

/** The time can grow with the square of the size. A trial doubles the cost of a parse, and few files are larger. */
const LARGEST_UNTRIED = 128 * 1024;
/** One short piece, repeated, is slow far sooner: 6 KB of `/*` take Python's grammar two seconds. */
const SAMPLE_EVERY = 1024;
const SAMPLE_LENGTH = 256;
const LONGEST_PIECE = 128;
/** Each comment that is never closed is read to the end of the text. */
const MOST_UNCLOSED = 50;
/** A text that differs by no more than this from one that was tried, as while typing, fares as that one did. */
const SMALL_EDIT = 1024;
const REMEMBERED = 16;

/**
 * Prints each step as it begins, so that the last word tells where it was stopped. System time counts too: a runaway
 * parse can spend most of its time on getting memory.
 */
const PROGRAM = `
const { readFileSync, writeSync } = require("fs");
const { library, dynamic, grammar, code, matchers, limit } = JSON.parse(readFileSync(0, "utf8"));
const astGrep = require(library);
if (dynamic) astGrep.registerDynamicLanguage({ [grammar]: { ...require(dynamic) } });
const spent = 'process.cpuUsage().user + process.cpuUsage().system';
const watch = 'setInterval(() => ' + spent + ' > ' + limit * 1000 + ' && process.kill(process.pid, 9), 50)';
new (require("worker_threads").Worker)(watch, { eval: true }).unref();
writeSync(1, " parse");
const root = astGrep.parse(grammar, code).root();
writeSync(1, " match");
for (const matcher of matchers) try { root.findAll(matcher); } catch {}
writeSync(1, " done");`;

export interface Trial {
  grammar: string;
  code: string;
  /** ast-grep's own matcher is native too. */
  matchers?: readonly NapiConfig[];
}

const tried: { code: string; grammar: string; matchers: string[]; reason?: string }[] = [];

function repeatsItself(code: string): boolean {
  for (let at = 0; at + SAMPLE_EVERY <= code.length; at += SAMPLE_EVERY) {
    const sample = code.slice(at, at + SAMPLE_LENGTH);
    if (code.slice(at + 1, at + SAMPLE_LENGTH + LONGEST_PIECE).includes(sample) && sample.trim() !== "") return true;
  }
  return false;
}

const leavesCommentsOpen = (code: string): boolean =>
  code.slice(code.lastIndexOf("*/") + 1).split("/*", MOST_UNCLOSED + 1).length > MOST_UNCLOSED;

function isSmallEdit(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > SMALL_EDIT) return false;
  const step = SMALL_EDIT / 2;
  let same = 0;
  while (same < a.length && b.startsWith(a.slice(same, same + step), same)) same += step;
  return b.endsWith(a.slice(same + SMALL_EDIT));
}

/** The input of the trial, if one is needed. Throws for a text that is known to be past a limit. */
function inputFor({ grammar, code, matchers = [] }: Trial): string | undefined {
  if (isLargerThan(code, LARGEST_SOURCE)) throw new OverLimit(largerThan(LARGEST_SOURCE));
  if (code.length <= LARGEST_UNTRIED && !repeatsItself(code) && !leavesCommentsOpen(code)) return undefined;
  const wanted = matchers.map((matcher) => JSON.stringify(matcher));
  for (const known of tried.filter((each) => each.grammar === grammar && isSmallEdit(each.code, code))) {
    if (known.reason === TOO_SLOW_TO_PARSE) throw new OverLimit(known.reason);
    if (known.reason && known.matchers.every((each) => wanted.includes(each))) throw new OverLimit(known.reason);
    if (!known.reason && wanted.every((each) => known.matchers.includes(each))) return undefined;
  }
  return JSON.stringify({ ...modulesFor(grammar), grammar, code, matchers, limit: timeLimitFor(code) });
}

/** A trial that could not even start tells nothing, and the parse itself will say what is wrong. */
function conclude({ grammar, code, matchers = [] }: Trial, output: string): void {
  const reason = output.endsWith("parse")
    ? TOO_SLOW_TO_PARSE
    : output.endsWith("match")
      ? TOO_SLOW_TO_MATCH
      : undefined;
  tried.unshift({ grammar, code, matchers: matchers.map((matcher) => JSON.stringify(matcher)), reason });
  tried.length = Math.min(tried.length, REMEMBERED);
  if (reason) throw new OverLimit(reason);
}

/** Throws `OverLimit` unless the code can be parsed and matched in time. Ordinary code passes at once. */
export function requireWithinLimits(trial: Trial): void {
  const input = inputFor(trial);
  if (input !== undefined) conclude(trial, outputOfNodeSync(PROGRAM, input));
}

export function requireWithinLimitsAsync(trial: Trial): Promise<void> | undefined {
  const input = inputFor(trial);
  return input === undefined ? undefined : outputOfNode(PROGRAM, input).then((output) => conclude(trial, output));
}
