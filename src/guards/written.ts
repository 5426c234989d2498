// The guard for a pattern that the user wrote. It is taken as written; only the fixed form is excepted.
import { parse } from "yaml";
import { astGrepFor, codeKey, countToken, METAVARIABLE, parseFragment, type Language, type Pattern } from "../echo";
import { validate } from "../platform/validation";
import { dialectNamed, type Dialect } from "./dialects";
import { RuleDocument, ruleFrom } from "./format";
import { failureOfTest, faultOf } from "./matching";
import type { Guard, Matcher, Rule } from "./model";
import { rulesFor, rulesOf } from "./rules";

/** What is worked out for a pattern. The rest of a guard is its name and its origin. */
export type Derived = Pick<Guard, "pattern" | "rules" | "before" | "after" | "limits">;

const anyOf = (rules: readonly Rule[]): Rule => (rules.length === 1 && rules[0] ? rules[0] : { any: [...rules] });

const kindsIn = ({ grammar }: Language, names: string): Rule[] =>
  names
    .split(/\s+/)
    .filter((name) => grammar && astGrepFor(grammar).kind(grammar, name) > 0)
    .map((kind) => ({ kind }));

function matcherOf(parts: readonly Rule[], exceptions: readonly Rule[]): Matcher {
  const all = exceptions.length > 0 ? [...parts, { not: anyOf(exceptions) }] : parts;
  return { rule: all.length === 1 && all[0] ? all[0] : { all: [...all] } };
}

/** A rule must name the kinds of node that it matches. These cover what people search for by text. */
const COMMON_KINDS = `call call_expression method_invocation invocation_expression function_call_expression
  member_call_expression macro_invocation new_expression object_creation_expression member_expression attribute
  selector_expression field_expression field_access member_access_expression navigation_expression binary_expression
  binary binary_operator comparison_operator assignment assignment_expression string string_literal template_string
  interpreted_string_literal comment line_comment expression_statement return_statement lexical_declaration
  variable_declaration local_variable_declaration declaration let_declaration import_statement import_declaration
  if_statement for_statement catch_clause except_clause`;

function fromRule(yaml: string): Derived | string {
  const checked = validate(RuleDocument, parse(yaml));
  if (!("value" in checked)) return `the rule is not one that ast-grep takes (${checked.message})`;
  const dialect = dialectNamed(checked.value.language);
  if (!dialect) return `ast-grep has no language "${checked.value.language}"`;
  const { matcher, fix, files, ignores, severity } = ruleFrom(checked.value, dialect.name, 1);
  const rules = rulesFor(dialect, { matcher, fix, files, ignores }).map((rule) => ({ ...rule, severity }));
  const limits =
    checked.value.fix !== undefined && fix === undefined ? ["It has no quick fix: only a plain `fix` is kept."] : [];
  return { rules, before: "", after: "", limits };
}

function fromRegex({ query: regex, rewrite }: Pattern, dialect: Dialect): Derived | string {
  const kinds = { any: kindsIn(dialect.language, COMMON_KINDS) };
  const here = { matches: "text" };
  const matcher: Matcher = {
    rule: { ...kinds, regex, not: { has: { ...here, stopBy: "end" } } },
    utils: { text: { ...kinds, regex } },
  };
  const fault = faultOf(matcher, dialect.language);
  if (fault)
    return "ast-grep's regular expressions have no look-around and no back-references; describe the bug with a pattern";
  const limits = [
    "It matches the smallest call, expression, string, comment or statement that holds the text, and ^ and $ mean the ends of that.",
    ...(rewrite === undefined
      ? []
      : ["It has no quick fix: a rule replaces a whole node, and the expression a part of one."]),
  ];
  return { rules: rulesFor(dialect, { matcher }), before: "", after: "", limits };
}

/** A pattern as code, with a name for each metavariable. */
const exampleOf = (pattern: string, language: Language): string =>
  pattern.replace(
    METAVARIABLE,
    (_all, _many, name = "rest") =>
      (language.name === "php" ? "$" : "") + (String(name).toLowerCase().replace(/^_+/, "") || "value"),
  );

/** The statement that a pattern is, or is the expression of. */
const asStatement = (rule: Rule): Rule => anyOf([rule, { has: rule }]);

/** Where the rewrite holds the pattern, in a wrapper or beside added lines, the pattern alone is not the bug. */
function exceptionsOf(query: string, rewrite: string, language: Language): Rule[][] {
  const fixed = rulesOf(rewrite, language);
  const [only] = fixed;
  if (!only) return [[]];
  const key = (code: string): string => codeKey(code, language);
  if (fixed.length === 1) {
    const isAwait = countToken(rewrite, "await") > countToken(query, "await");
    const handedOn: Rule[] = isAwait
      ? [{ follows: { regex: String.raw`^(return|void|=>|[(,\[])$` } }, { precedes: { regex: String.raw`^\.$` } }]
      : [];
    const isWrapped = key(rewrite).includes(key(query));
    return [isWrapped ? [{ inside: { ...only, stopBy: "end" } }, ...handedOn] : [], [only]];
  }
  const own = JSON.stringify(rulesOf(query, language)[0]).replaceAll(";", "");
  const at = fixed.findIndex((rule) => JSON.stringify(rule).replaceAll(";", "") === own);
  const isFirst = at === 0 || (at === -1 && key(rewrite).startsWith(key(query)));
  const beside: Rule = {
    [isFirst ? "precedes" : "follows"]: { ...asStatement(fixed[isFirst ? 1 : 0] ?? only), stopBy: "end" },
  };
  return [[beside, { inside: { ...beside, stopBy: "end" } }], []];
}

function fromPattern(pattern: Pattern, dialect: Dialect): Derived | string {
  const { language } = dialect;
  const { query, rewrite } = pattern;
  const [first = {}, ...rest] = rulesOf(query, language);
  const run = rest.reduceRight<Rule | undefined>(
    (next, rule) => ({ precedes: { all: [asStatement(rule), ...(next ? [next] : [])] } }),
    undefined,
  );
  const parts = run ? [first, anyOf([run, { inside: run }])] : [first];
  const fix = run ? undefined : rewrite;
  const framed = (code: string): string => {
    const example = exampleOf(code, language);
    const [opening = "", closing = ""] = (example && parseFragment(example, language)?.frame) || [];
    return opening + example + closing;
  };
  const example = { before: framed(pattern.before), after: framed(pattern.after) };
  const limits =
    run && rewrite !== undefined
      ? ["It has no quick fix: a rule replaces one statement, and the pattern has several."]
      : [];
  if (language.name === "php" && !parseFragment(query.replace(METAVARIABLE, "x"), language))
    limits.push("The ast-grep CLI cannot match it: there, a metavariable cannot stand where PHP needs a variable.");
  const candidates = exceptionsOf(query, rewrite ?? "", language).map((rules) =>
    rulesFor(dialect, { matcher: matcherOf(parts, rules), fix }),
  );
  const usable = candidates.filter((rules) => rules[0]?.language === dialect.name);
  const passing = usable.find((rules) => !failureOfTest({ ...example, rules }));
  if (passing) return { ...example, rules: passing, limits };
  // Names in place of metavariables are not always code; then the pattern is its own test.
  const isUntestable = usable[0] && failureOfTest({ before: example.before, after: "", rules: usable[0] });
  if (isUntestable && usable[0])
    return {
      before: "",
      after: "",
      rules: usable[0],
      limits: [...limits, "It has no example to test it on."],
    };
  return "no ast-grep rule tells the pattern from its rewrite";
}

export function deriveFromDescription(pattern: Pattern): Derived | string {
  if (
    pattern.tool === "ast-grep" &&
    /^\s*["']?rule["']?\s*:|^\{[^]*\brule["']?\s*:/m.test(pattern.query) &&
    /\blanguage["']?\s*:/.test(pattern.query)
  )
    return fromRule(pattern.query);
  const dialect = dialectNamed(/^(vue|svelte|html)$/.test(pattern.language) ? "typescript" : pattern.language);
  if (!dialect) return "a guard is an ast-grep rule, which needs a language with a grammar; name one with --lang";
  return pattern.tool === "regex" ? fromRegex(pattern, dialect) : fromPattern(pattern, dialect);
}
