// Reads a function's signature from a hover, as the servers of TypeScript, Python and Go write it.
import { escapeRegExp } from "../../../platform/regexp";
import { oneLine } from "../../../platform/wording";

export interface Parameter {
  name: string;
  /** Undefined where it is not told, or may be anything. */
  type?: string;
  /** It takes any number of arguments. */
  isRest: boolean;
}

export interface Signature {
  /** The type whose member it is, where the hover says so. */
  owner?: string;
  parameters: Parameter[];
  /** Empty for a Go function that gives nothing. */
  result?: string;
  isAsync: boolean;
  isOverloaded: boolean;
}

const LONGEST_HOVER = 5000;
/** Brackets are counted outside strings. The `>` of an arrow is none. */
const PIECE = /"[^"]*"|'[^']*'|[=-]>|<-|[^]/g;
const OVERLOADS = / \(\+\d+ overloads?\)/;

/** The first `wanted` character that no bracket encloses; a closing bracket ends the one that was opened first. */
function outsideBrackets(text: string, wanted: string): number {
  let depth = 0;
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    if (/^[)\]}>]$/.test(piece)) depth--;
    if (depth === 0 && piece === wanted) return index;
    if (/^[([{<]$/.test(piece)) depth++;
  }
  return -1;
}

export function splitAt(text: string, separator: string): string[] {
  const at = outsideBrackets(text, separator);
  return at === -1 ? [text.trim()] : [text.slice(0, at).trim(), ...splitAt(text.slice(at + 1), separator)];
}

function parameterOf(text: string, family: string): Parameter {
  const [, name = "", type] =
    (family === "go" ? /^(?:(\w+) )?(.*)/ : /^(?:\.\.\.|\*+)?([^:?= ]*)\??(?:: (.*?))?(?: = .*)?$/).exec(text) ?? [];
  const isRest = family === "go" ? text.includes("...") : /^(\.\.\.|\*)/.test(text);
  return { name, type: /^(any|unknown|object|Any|Unknown)$/.test(type ?? "") ? undefined : type, isRest };
}

function resultIn(rest: string, family: string): string | undefined {
  if (family === "go") return rest.replace(/\/\/.*/, "").trim();
  return /^(?::| [=-]>) (.+)/.exec(rest.replace(OVERLOADS, ""))?.[1];
}

/** Undefined where the hover is of no function, or not of the one that is named so. */
export function signatureIn(hover: string, name: string, family: string): Signature | undefined {
  const text = oneLine(hover.replace(/\n(import|export) .*/g, ""));
  // A variable or a field that holds a function has a colon or a keyword before its parameters.
  const head = new RegExp(String.raw`(?:^|[ .])${escapeRegExp(name)}\??(?:: | func)?(?=[(<[])`).exec(text);
  if (!head || text.length > LONGEST_HOVER) return undefined;
  const afterName = text.slice(head.index + head[0].length);
  const list = afterName.slice(Math.max(0, outsideBrackets(afterName, "(")));
  const end = outsideBrackets(list, ")");
  const result = resultIn(list.slice(end + 1), family);
  if (!list.startsWith("(") || end === -1 || (result === undefined && family === "script")) return undefined;
  return {
    owner: /^\((?:method|property)\) ([\w$]+)/.exec(text.slice(0, head.index))?.[1],
    parameters: splitAt(list.slice(1, end), ",")
      .filter((each) => !/^[*/]?$/.test(each))
      .map((each) => parameterOf(each, family)),
    result,
    isAsync: /\basync\b/.test(text.slice(0, head.index)),
    isOverloaded: OVERLOADS.test(text),
  };
}
