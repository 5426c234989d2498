// A `return` that the fix adds is made to fit the function that it is carried into.
import { namedChildren } from "../semantics/operation";
import { formOf } from "../semantics/resolve";
import { givesValue, resultsOf, returnsIn, valuesOf } from "../semantics/signatures";
import type { Node } from "../syntax/node";
import { isNull } from "../syntax/roles";
import { abridge } from "../syntax/tokens";

export interface Returned {
  /** Absent where it stays as the fix has it. */
  values?: string[];
  caveat?: string;
}

type Translate = (node: Node) => string;

const EMPTY = /^(null|nil|None|NULL|nullptr|undefined|[Ff]alse|0|""|\[\]|\{\}|[\w.]+\{\})$/;
const FAILURE = /^(null|nil|None|NULL|nullptr|[Ff]alse|-1|-E[A-Z]+|[A-Z_]*(ERR|FAIL)[A-Z_]*)$/;
const NUMBER =
  /^(u?int\d*(_t)?|uintptr|[iuf]\d+|[iu]size|s?size_t|float\d*|double|long|short|byte|rune|number|Int|Long|Double|time\.Duration)$/;
const GO_NIL = /^(\*|\[\]|map\[|chan\b|<-chan|func\(|interface\{|error$|any$)/;

const shown = (types: readonly string[]): string => (types.length > 0 ? `\`${abridge(types.join(", "))}\`` : "nothing");

function zeroOf(type: string, family: string): string | undefined {
  if (/^(bool|boolean|Bool|Boolean)$/.test(type)) return family === "python" ? "False" : "false";
  if (NUMBER.test(type)) return "0";
  if (family === "go") return type === "string" ? '""' : GO_NIL.test(type) ? "nil" : undefined;
  if (family === "c") return type.endsWith("*") ? "NULL" : undefined;
  if (family === "rust") return type.startsWith("Option<") ? "None" : undefined;
  if (family === "python") return /^Optional\[|\|None$/.test(type) ? "None" : undefined;
  if (family === "script") return /\|(null|undefined)$/.exec(type)?.[1];
  return /^\?|\?$/.test(type) || family === "java" ? (family === "swift" ? "nil" : "null") : undefined;
}

/** Each result takes the fix's value of its type, or else its zero value. */
function inGo(values: readonly Node[], from: string[], to: string[], target: Node, translate: Translate): Returned {
  const left = new Map(values.map((value, at) => [value, from[at]]));
  const ownZero = (at: number): string | undefined =>
    returnsIn(target)
      .map((each) => valuesOf(each))
      .find((others) => others.length === to.length && EMPTY.test(others[at]?.key ?? ""))?.[at]?.text;
  const fitted = to.map((type, at) => {
    const value = [...left].find(([, own]) => own === type)?.[0];
    if (value) left.delete(value);
    return value ? translate(value) : (zeroOf(type, "go") ?? ownZero(at) ?? `*new(${type})`);
  });
  const lost = [...left.keys()].find(({ key }) => !EMPTY.test(key));
  const caveat = lost
    ? `the fix returns \`${abridge(lost.text)}\`, for which this function has no result`
    : to.includes("error") && !from.includes("error")
      ? "this function can return an error, and the fix has none to give it"
      : fitted.find((value) => value.startsWith("*new("))
        ? "the zero value of this function's result is not known"
        : undefined;
  return { values: fitted, caveat };
}

/** `Result<T, E>` without its `T`. Where that is equal, an error or a `None` fits both. */
export const failureTypeOf = (type = ""): string => type.replace(/<(?:[^<>,()]|<[^<>]*>|\([^()]*\))*/, "<");

function ownFailureOf(target: Node): string | undefined {
  const early = returnsIn(target).filter(
    (each) => namedChildren(each.parent ?? each).at(-1) !== each || each.parent?.parent !== target,
  );
  const failures = new Set(early.flatMap(valuesOf).flatMap(({ text }) => (FAILURE.test(text) ? text : [])));
  return failures.size === 1 ? [...failures][0] : undefined;
}

function asTyped(value: Node | undefined, from: string[] | undefined, type: string, target: Node): Returned {
  const { family } = target.tree.language;
  const key = value?.key ?? "";
  if (family === "rust" && /^(None$|Err\()/.test(key) && failureTypeOf(from?.[0]) === failureTypeOf(type)) return {};
  const zero = zeroOf(type, family);
  // Any Java object may be null, so there it does not show that callers expect one.
  const isExpected = family !== "java" && zero !== undefined && /^(null|nil|None|NULL|undefined)$/.test(zero);
  if (isExpected && (!value || isNull(value) || FAILURE.test(key))) return { values: [zero] };
  const own = !value || FAILURE.test(key) ? ownFailureOf(target) : undefined;
  if (own && value) return { values: [own] };
  const guess = own ?? zero;
  return {
    values: guess === undefined ? undefined : [guess],
    caveat: `the fix returns ${value ? `\`${abridge(value.text)}\`` : "nothing"}, and this function returns ${shown([type])}`,
  };
}

function asUntyped(value: Node | undefined, source: Node, target: Node): Returned {
  const isNothing = !value || isNull(value);
  const others = returnsIn(target).flatMap((each) => valuesOf(each)[0] ?? []);
  const isAlike =
    value &&
    others.some((other) => formOf(other) === formOf(value) && /boolean|number|string|collection/.test(formOf(other)));
  const givesToo = returnsIn(source).some((each) => valuesOf(each).some(({ key }) => key !== value?.key));
  if (isAlike === true || (isNothing && givesToo && resultsOf(source) === undefined)) return {};
  return {
    caveat: `the fix returns ${value ? `\`${abridge(value.text)}\`` : "nothing"}, which may not be what this function's callers expect`,
  };
}

/** What `statement`, a `return` of the function `source`, gives in the function `target`. */
export function returnedIn(statement: Node, source: Node, target: Node, translate: Translate): Returned {
  const values = valuesOf(statement);
  const [value] = values;
  const { family } = target.tree.language;
  const [from, to] = [resultsOf(source), resultsOf(target)];
  if (from && to && from.join() === to.join() && (value !== undefined || to.length === 0)) return {};
  if (family === "go" && from && to) {
    if (values.length === from.length) return inGo(values, from, to, target, translate);
    const isBareThere = !value && returnsIn(target).some((each) => valuesOf(each).length === 0);
    return isBareThere ? {} : { caveat: `the fix's function returns ${shown(from)}, and this one ${shown(to)}` };
  }
  const keysOf = (nodes: readonly Node[]): string => nodes.map(({ key }) => key).join();
  if (returnsIn(target).some((each) => keysOf(valuesOf(each)) === keysOf(values))) return {};
  if (to?.[0]) return asTyped(value, from, to[0], target);
  if (!to && givesValue(target)) return asUntyped(value, source, target);
  if (!value) return {};
  const isFailure = EMPTY.test(value.key) || FAILURE.test(value.key);
  return isFailure
    ? { values: [] }
    : { caveat: `the fix returns \`${abridge(value.text)}\`, and this function returns nothing` };
}
