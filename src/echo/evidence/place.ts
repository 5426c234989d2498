import { reasonOverLimit, timeLimitFor } from "../../platform/limits";
import type { TextEdit } from "../../platform/positions";
import { processorMsSince } from "../../platform/time-limit";
import { asSentence } from "../../platform/wording";
import { findingId, placeIdentity } from "../content-id";
import { fileKey, type Echo, type FileRef } from "../model";
import { fitEdits } from "../syntax/fit-edits";
import { statementOf, symbolOf } from "../syntax/roles";
import { wordsOf } from "../syntax/tokens";
import { isExported, isInErrorPath, isUnparsed, reasonToClear, UNPARSED, type Surroundings } from "./circumstances";
import type { Use } from "./differences";
import type { Evidence, Match } from "./match";

/** A match, with all that judging needs. */
export interface Place {
  echo: Omit<Echo, "verdict" | "reason" | "fix" | "group" | "confidence">;
  evidence?: Evidence;
  use?: Use;
  lack?: string;
  isFixed: boolean;
  cleared?: string;
  doubt?: string;
  /** The edit, or why none is offered. */
  remedy(): Remedy;
  /** The words of its statement, by which places are compared with each other. */
  words: string[];
}

interface Remedy {
  fix?: Echo["fix"];
  obstacle?: string;
}

type Fixer = (match: Match) => ReturnType<Match["fix"]>;

/** The edits of one file share a time limit: in a broken statement, each takes a parse of the whole file. */
function fixerWithin(milliseconds: number): Fixer {
  let left = milliseconds;
  return (match) => {
    if (left < 0) return "checking the edits of this file takes too long";
    const before = process.cpuUsage();
    try {
      return match.fix();
    } catch (error) {
      return `the edited code is ${reasonOverLimit(error)}`;
    } finally {
      left -= processorMsSince(before);
    }
  };
}

/** Checking an edit costs a parse, so it waits until the place is reported. A sure place lets go of its tree at once. */
function remedyOf(match: Match, fixer: Fixer): () => Remedy {
  let state: Match | Remedy = match;
  const remedy = (): Remedy => {
    if (!("node" in state)) return state;
    const { tree } = state.node;
    const { lines } = tree;
    const made = fixer(state);
    const fix = typeof made === "object" ? fitEdits(tree, made.splices) : made;
    const caveat = typeof made === "object" ? made.caveat : undefined;
    const edits = Array.isArray(fix)
      ? fix.map((splice): TextEdit => ({ range: lines.rangeOf(splice), text: splice.text }))
      : [];
    if (edits.length === 0) return (state = { obstacle: typeof fix === "string" ? fix : undefined });
    return (state = {
      fix: caveat ? { edits, safety: "unsafe", caveat: asSentence(caveat) } : { edits, safety: "safe" },
    });
  };
  if (!match.evidence && !match.use) remedy();
  return remedy;
}

/** Describes the matches of one pattern in one file. */
export function placesOf(
  matches: readonly Match[],
  file: FileRef,
  patternId: string,
  surroundings: Surroundings,
): Place[] {
  const seen = new Map<string, number>();
  const fixer = fixerWithin(timeLimitFor(matches[0]?.node.tree.text ?? "", matches.length));
  return matches
    .toSorted((a, b) => a.span.start - b.span.start)
    .map((match) => {
      const { node, span, evidence, use, lack } = match;
      const { lines, text, language } = node.tree;
      const code = text.slice(span.start, span.end);
      const symbol = symbolOf(node);
      const identity = placeIdentity(symbol, code, language);
      const occurrence = seen.get(identity) ?? 0;
      seen.set(identity, occurrence + 1);
      const isFixed = match.isFixed ?? false;
      const cleared = isFixed ? undefined : (reasonToClear(node, file.path, surroundings) ?? match.cleared);
      const statement = statementOf(node);
      return {
        echo: {
          id: findingId(patternId, fileKey(file), identity, occurrence),
          patternId,
          ...file,
          range: lines.rangeOf(span),
          code,
          symbol,
          inErrorPath: isInErrorPath(node),
          exported: isExported(node, symbol),
        },
        evidence,
        use,
        lack,
        isFixed,
        cleared,
        doubt: !isFixed && !cleared && isUnparsed(node) ? UNPARSED : match.doubt,
        remedy: isFixed || cleared ? () => ({}) : remedyOf(match, fixer),
        words: [
          ...new Set(
            wordsOf(text.slice(Math.max(statement.start, span.start - 120), Math.min(statement.end, span.end + 120))),
          ),
        ],
      };
    });
}
