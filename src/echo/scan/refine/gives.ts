// Whether a signature gives a promise or an error. A type that is in neither list may be one under another name.
import { splitAt, type Signature } from "./signature";

const TYPES: Record<string, { does: RegExp; doesNot: RegExp }> = {
  script: {
    does: /^(Promise|PromiseLike|Thenable)<.*>$/,
    doesNot: /^(void|undefined|null|never|string|number|boolean|bigint|true|false|\d+|".*"|(Map|Set)<.*>)$/,
  },
  python: {
    // Not a task or a future, which runs without being awaited.
    does: /^(types\.)?(Coroutine|CoroutineType|Awaitable)\[.*\]$/,
    doesNot: /^(None|NoReturn|Never|str|bytes|int|float|bool|(dict|set|Literal)\[.*\])$/,
  },
  go: {
    does: /^(\w+ )?error$/,
    doesNot: /^(?!.*(?:Err|\berr|\bany\b|interface))/,
  },
};

export const readsSignaturesOf = (family: string): boolean => family in TYPES;

export function givesResult({ result, isAsync }: Signature, family: string): boolean | undefined {
  const types = TYPES[family];
  if (!types || result === undefined) return undefined;
  const members = family === "go" ? splitAt(result.replace(/^\((.*)\)$/, "$1"), ",") : splitAt(result, "|");
  if (members.some((each) => types.does.test(each))) return true;
  // Some servers show what an async function gives once it is awaited.
  return !isAsync && members.every((each) => types.doesNot.test(each)) ? false : undefined;
}
