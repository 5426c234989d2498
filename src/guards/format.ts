// Reads a guard's file: ast-grep rules, of which the first carries the pattern and the rest under `metadata.echofix`.
import { posix } from "node:path";
import { isNode, isScalar, parseAllDocuments, type Document } from "yaml";
import * as z from "zod/mini";
import { withoutLoneCrs } from "../platform/line-ends";
import { LineIndex } from "../platform/positions";
import { withinTimeLimit } from "../platform/time-limit";
import { validate } from "../platform/validation";
import { messageOf } from "../platform/wording";
import { dialectNamed } from "./dialects";
import { problemAt, type Guard, type GuardProblem, type GuardRule, type Matcher } from "./model";
import { changedLinesOf, Place, StoredPattern } from "./pattern-format";

/** The second format added `pattern` and `baseline`. */
export const VERSION = 2;
const LONGEST_GLOB = 2000;
const LONGEST_PARSE_MS = 10_000;

const text = z.optional(z.string());
const texts = z.optional(z.array(z.string()));
const globs = z.optional(z.array(z.string().check(z.minLength(1), z.maxLength(LONGEST_GLOB))));
const Section = z.record(z.string(), z.unknown());
const EDIT_KINDS = ["guard", "await", "cleanup", "insert", "delete", "wrap", "reorder", "argument", "replace"] as const;

// Strict, since a guard whose `pattern` is misspelt would run as its ast-grep rule, which may be switched off.
const Metadata = z.strictObject({
  version: z.int().check(z.maximum(VERSION, "it is of a newer format; update Echofix")),
  editKind: z.optional(z.enum(EDIT_KINDS)),
  origin: z.optional(
    z.object({ date: text, commit: text, subject: text, base: text, path: text, line: z.optional(z.int()) }),
  ),
  limits: texts,
  imports: texts,
  helpers: texts,
  review: z.optional(z.array(Place)),
  pattern: z.optional(StoredPattern),
  baseline: z.optional(z.array(Place)),
  before: text,
  after: text,
});

// Strict, since a misspelt `constraints` or `ignores` would silently widen the rule.
export const RuleDocument = z.strictObject({
  id: text,
  language: z.string(),
  severity: z.optional(z.enum(["error", "warning", "info", "hint", "off"])),
  message: text,
  note: text,
  url: text,
  rule: Section,
  constraints: z.optional(Section),
  utils: z.optional(Section),
  transform: z.optional(Section),
  rewriters: z.optional(z.unknown()),
  labels: z.optional(z.unknown()),
  fix: z.optional(z.unknown()),
  files: globs,
  ignores: globs,
  metadata: z.optional(z.object({ echofix: z.optional(Metadata) })),
});
type RuleDocument = z.infer<typeof RuleDocument>;

export function ruleFrom(document: RuleDocument, language: string, line: number): GuardRule {
  const { rule, constraints, utils, transform, fix, files, ignores, severity = "error" } = document;
  const matcher = { rule, ...(constraints && { constraints }), ...(utils && { utils }) } as Matcher;
  if (transform) matcher.transform = transform;
  // Echofix does not run rewriters, nor a fix that reaches beyond its match.
  const template = typeof fix === "string" && !document.rewriters ? fix.replace(/\n$/, "") : undefined;
  return { language, matcher, fix: template, files, ignores, severity, line };
}

function readDocument(
  document: Document.Parsed,
  faultAt: (offset: number, what: string) => GuardProblem,
): RuleDocument | GuardProblem {
  const [error] = document.errors;
  if (error) return faultAt(error.pos[0], error.message);
  const fault = (keys: readonly PropertyKey[], what: string): GuardProblem => {
    const node = document.getIn(keys, true);
    if (isNode(node) && node.range) return faultAt(node.range[0], what);
    return keys.length > 0 ? fault(keys.slice(0, -1), what) : faultAt(document.range[0], what);
  };
  try {
    const checked = validate(RuleDocument, document.toJS());
    if (!("value" in checked)) return fault(checked.path, checked.message);
    const dialect = dialectNamed(checked.value.language);
    if (dialect) return { ...checked.value, language: dialect.name };
    return fault(["language"], `Echofix has no grammar for "${checked.value.language}"`);
  } catch (cause) {
    return fault([], messageOf(cause));
  }
}

function linesOfParts(document: Document.Parsed, { metadata }: RuleDocument, lines: LineIndex): Guard["lines"] {
  const pattern = metadata?.echofix?.pattern;
  const lineAt = (...keys: (string | number)[]): number => {
    const node = document.getIn(["metadata", "echofix", "pattern", ...keys], true);
    return lines.lineAt((isNode(node) && node.range?.[0]) || 0);
  };
  const lists = ["examples", "counterexamples", "rules"] as const;
  const parts = lists.flatMap(
    (list) => pattern?.[list].map((_, at) => [`${list}.${at}`, lineAt(list, at)] as const) ?? [],
  );
  return { pattern: lineAt(), ...Object.fromEntries(parts) };
}

/** Any ast-grep rule file is a guard; one that Echofix did not write just has no origin and no test. */
export function parseGuard(path: string, fileText: string): Guard | GuardProblem {
  // In YAML a lone CR ends a line, which the parser does not know.
  const source = withoutLoneCrs(fileText);
  const lines = new LineIndex(source);
  const faultAt = (offset: number, what: string): GuardProblem => problemAt(path, lines.lineAt(offset), what);
  const conflict = /^(<{7}|>{7})( |\r?$)/m.exec(source);
  if (conflict) return faultAt(conflict.index, "the file has a merge conflict");

  let documents: Document.Parsed[];
  try {
    const parse = (): Document.Parsed[] => parseAllDocuments(source, { prettyErrors: false });
    documents = withinTimeLimit(LONGEST_PARSE_MS, parse, () => new RangeError("Out of time"));
  } catch {
    // The parser reports its faults, but it can overflow its stack, and is slow where they are thousands.
    return faultAt(0, "the file is too damaged or too deeply nested to read");
  }
  let first: RuleDocument | undefined;
  let parts: Guard["lines"] = {};
  const rules: GuardRule[] = [];
  for (const document of documents) {
    if (document.errors.length === 0 && isScalar(document.contents) && document.contents.value === null) continue;
    const read = readDocument(document, faultAt);
    if (!("rule" in read)) return read;
    if (!first) parts = linesOfParts(document, read, lines);
    first ??= read;
    const rule = document.get("rule", true);
    rules.push(ruleFrom(read, read.language, lines.lineAt((isNode(rule) && rule.range?.[0]) || 0)));
  }
  if (!first) return faultAt(0, "the file has no rule");

  const id = posix.parse(path).name;
  const stored = first.metadata?.echofix;
  return {
    id,
    path,
    name: first.message?.trim() || id,
    language: dialectNamed(first.language)?.language.name ?? first.language,
    pattern: stored?.pattern,
    baseline: stored?.baseline ?? [],
    ...(stored?.pattern
      ? changedLinesOf(stored.pattern)
      : { before: stored?.before ?? "", after: stored?.after ?? "" }),
    editKind: stored?.editKind ?? "replace",
    origin: { ...stored?.origin, url: /^https?:\/\//.test(first.url ?? "") ? first.url : undefined },
    limits: stored?.limits ?? [],
    imports: stored?.imports ?? [],
    helpers: stored?.helpers ?? [],
    review: stored?.review ?? [],
    rules,
    lines: parts,
  };
}
