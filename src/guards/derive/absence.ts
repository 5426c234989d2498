// Rules that tell a place which has the fix already, in the author's form or in another.
import {
  addedNodes,
  astGrepFor,
  headNodes,
  isBlock,
  isCall,
  isExit,
  isStatement,
  isValuePath,
  type Language,
  type Node,
  type Template,
} from "../../echo";
import { contains } from "../../platform/positions";
import type { Matcher, Rule } from "../model";
import type { Shape } from "./shape";

const NAMED_FUNCTIONS =
  "function_declaration function_definition function_item method_definition method_declaration constructor_declaration method singleton_method";
const BRANCH = "if|elif|elsif|unless|while|guard|assert|when|switch|match";
const COMPARISON = String.raw`&&|\|\||and|or|[!=]==?|[<>]=?`;
const BEFORE_A_TEST = `^(${BRANCH}|${COMPARISON}|!|not|typeof)$`;
const AFTER_A_TEST = String.raw`^(${COMPARISON}|is( not)?|instanceof)$|^(\?|&\.)`;
const CHECKING_CALL = String.raw`^([\w.:]*[.:])?(?i:assert|require|check|precondition|invariant|ensure|isset|empty|is_?[a-z])[\w.]*!?\s*\(|\.(nil|blank|present)\?$`;

export const anyOf = (rules: readonly Rule[]): Rule =>
  rules.length === 1 && rules[0] ? rules[0] : { any: [...rules] };

export const kindsIn = (language: Language, names: string): Rule[] =>
  names
    .split(/\s+/)
    .filter((name) => language.grammar && astGrepFor(language.grammar).kind(language.grammar, name) > 0)
    .map((name) => ({ kind: name }));

const isOrHolds = (rule: Rule): Rule => ({ any: [rule, { has: { ...rule, stopBy: "end" } }] });

/** Rules for where a fix would stand, with the utilities that they refer to. */
export interface Exception {
  rules: Rule[];
  utils?: Matcher["utils"];
}

export type Side = "follows" | "precedes";

/** `fix` stands somewhere on these sides of a node, or of a node around it within its function. */
export function fixedNearby(fix: Rule, sides: readonly Side[], language: Language): Exception {
  const functions = kindsIn(language, NAMED_FUNCTIONS);
  if (language.family === "script") functions.push({ kind: "variable_declarator", has: { kind: "arrow_function" } });
  const beside = sides.map((side): Rule => ({ [side]: { ...isOrHolds({ matches: "fix" }), stopBy: "end" } }));
  const isFunction = { matches: "function" };
  return {
    rules: [{ matches: "beside-fix" }, { inside: { matches: "beside-fix", not: isFunction, stopBy: isFunction } }],
    utils: { fix, "beside-fix": anyOf(beside), function: anyOf(functions) },
  };
}

/** The part of the added code that decides: not the branch that it leads to, nor the code that it protects. */
function testNodes({ changes, holes }: Template): Node[] {
  const kept = new Set([...holes].filter((hole) => !isValuePath(hole)).map((hole) => hole.key));
  const isAside = (node: Node): boolean => kept.has(node.key) || isBlock(node) || isExit(node);
  // A statement that only moved is no test, and the code may well go on without it.
  const moved = new Set(changes.flatMap(({ removed }) => removed.filter(isStatement).map(({ key }) => key)));
  return changes
    .flatMap((change) => change.added.filter(({ key }) => !moved.has(key)))
    .flatMap((added) =>
      isStatement(added) && added.kind === "expression_statement"
        ? headNodes(added)
        : added.descendants((node) => !isAside(node)),
    );
}

/** The values that a fix checks. For `a?.b` that is `a`. */
export function subjectsOf(template: Template): Node[] {
  const optional = template.changes.flatMap(({ added: [mark], newParent }) =>
    mark && /^(\?\.|&\.|\?->|\?)$/.test(mark.text) ? (mark.sibling(-1) ?? newParent.sibling(-1) ?? []) : [],
  );
  const values = testNodes(template).filter(isValuePath);
  const whole = values.filter((value) => !values.some((other) => other.key !== value.key && contains(other, value)));
  return [...new Map([...optional, ...whole].map((node) => [node.key, node])).values()];
}

/** The very tests that the fix added. */
export function ownTestsOf(template: Template, shape: Shape): Rule[] {
  const tests = testNodes(template).filter(
    (node) => isCall(node) || /binary|compar|unary|not_op|equality/.test(node.kind),
  );
  const innermost = tests.filter((test) => !tests.some((other) => other !== test && contains(test, other)));
  return innermost.flatMap((test) => shape.recognise(test) ?? []);
}

/** Any test of the values that the fix checks, told by the tokens beside them, which all the grammars share. */
export function anyTestOf(template: Template, shape: Shape): Rule | undefined {
  const subjects = subjectsOf(template)
    .filter((subject) => shape.spell(subject).isComplete)
    .flatMap((subject) => shape.recognise(subject) ?? []);
  if (subjects.length === 0) return undefined;
  const afterBranch = { follows: { regex: `^(${BRANCH})$` } };
  const position = anyOf([
    { follows: { regex: BEFORE_A_TEST } },
    { precedes: { regex: AFTER_A_TEST } },
    { follows: { regex: String.raw`^\($`, ...afterBranch } },
    { inside: { regex: String.raw`^\(`, ...afterBranch } },
    { inside: { regex: CHECKING_CALL, stopBy: "end", not: { regex: "\\n" } } },
  ]);
  const calls = addedNodes(template.changes).some(isCall) ? ownTestsOf(template, shape) : [];
  return anyOf([{ all: [anyOf(subjects), position] }, ...calls]);
}

/** `test` has passed on the way to a node. In Ruby and Python a condition can also come after what it protects. */
export function testedAbove(test: Rule, language: Language): Exception {
  const { rules, utils } = fixedNearby(test, ["follows"], language);
  const postfix = { ruby: "if_modifier unless_modifier", python: "conditional_expression list_comprehension" }[
    language.name
  ];
  const inside = postfix && {
    ...anyOf(kindsIn(language, postfix)),
    has: { matches: "fix", stopBy: "end" },
    stopBy: "end",
  };
  return { rules: inside ? [...rules, { inside } as Rule] : rules, utils };
}

/** The value is returned or stored, so that letting go of it is another's job. */
export function handedOn(value: Rule): Rule {
  const given = { follows: { regex: "^(return|yield|=|:)$" } };
  return { ...value, any: [given, { inside: given }], not: { precedes: { regex: String.raw`^(\.|->|\[)` } } };
}

/** The order matters: ast-grep binds metavariables as it goes, and the exceptions need them bound. */
export function matcherOf(parts: readonly Rule[], ...exceptions: Exception[]): Matcher {
  const excepted = exceptions.flatMap(({ rules }) => rules);
  const all = excepted.length > 0 ? [...parts, { not: anyOf(excepted) }] : parts;
  const utils = Object.fromEntries(exceptions.flatMap((each) => Object.entries(each.utils ?? {})));
  return {
    rule: all.length === 1 && all[0] ? all[0] : { all: [...all] },
    ...(Object.keys(utils).length > 0 && { utils }),
  };
}
