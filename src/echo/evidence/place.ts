import { reasonOverLimit, timeLimitFor } from "../../platform/limits";
import type { TextEdit } from "../../platform/positions";
import { processorMsSince } from "../../platform/time-limit";
import { asSentence } from "../../platform/wording";
import { findingId, placeIdentity } from "../content-id";
import { fileKey, type Echo, type Edits, type FileRef } from "../model";
import { fitEdits } from "../syntax/fit-edits";
import { statementOf, symbolOf } from "../syntax/roles";
import { wordsOf } from "../syntax/tokens";
import { isExported, isInErrorPath, isUnparsed, reasonToClear, UNPARSED, type Surroundings } from "./circumstances";
import type { Use } from "./use";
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
  fix?: Edits;
  /** What the edit is at a place that is no BUG. */
  inDoubt?: Edits;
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

function remedyFrom(offer: ReturnType<Match["fix"]>, { node: { tree }, doubt }: Match): Remedy {
  if (typeof offer !== "object") return { obstacle: offer };
  const splices = fitEdits(tree, offer.splices);
  if (typeof splices === "string") return { obstacle: splices };
  const edits = splices.map((splice): TextEdit => ({ range: tree.lines.rangeOf(splice), text: splice.text }));
  const judged = (caveat: string | undefined): Edits =>
    caveat ? { edits, safety: "unsafe", caveat: asSentence(caveat) } : { edits, safety: "safe" };
  return edits.length > 0
    ? { fix: judged(offer.caveat), inDoubt: judged(offer.caveat ?? doubt ?? offer.assumption) }
    : {};
}

/** Checking an edit costs a parse, so it waits until the place is reported. A sure place lets go of its tree at once. */
function remedyOf(match: Match, fixer: Fixer): () => Remedy {
  let state: Match | Remedy = match;
  const remedy = (): Remedy => {
    if (!("node" in state)) return state;
    return (state = remedyFrom(fixer(state), state));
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
