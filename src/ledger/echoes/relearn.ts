import {
  countSyntaxErrors,
  extensionOf,
  hasToken,
  isTestPath,
  isVariable,
  isWritten,
  languageOf,
  parseFile,
  parseFragment,
  prepareScan,
  writtenPattern,
  type Codebase,
  type Query,
  type Scan,
} from "../../echo";
import { UserError } from "../../platform/user-error";
import type { EchoRecord } from "./record";

/** The opening and the end of a function with these parameters. */
const FUNCTIONS: Partial<Record<string, (names: string[]) => [string, string]>> = {
  script: (names) => [`async function f(${names.join(", ")}) {\n`, "\n}"],
  python: (names) => [`async def f(${names.join(", ")}):\n`, ""],
  ruby: (names) => [`def f(${names.join(", ")})\n`, "\nend"],
  go: (names) => [`func f(${names.map((name) => `${name} T`).join(", ")}) {\n`, "\n}"],
  rust: (names) => [`fn f(${names.map((name) => `${name}: T`).join(", ")}) {\n`, "\n}"],
  c: (names) => [`void f(${names.map((name) => `T ${name}`).join(", ")}) {\n`, "\n}"],
  java: (names) => [`class C { void f(${names.map((name) => `T ${name}`).join(", ")}) {\n`, "\n}}"],
  csharp: (names) => [`class C { void f(${names.map((name) => `T ${name}`).join(", ")}) {\n`, "\n}}"],
};

/**
 * The fix as a file of its own. A snippet does not say where its variables come from, and the engine puts a finding
 * at a value's use or at its declaration accordingly, so they are tried both as parameters and as free names.
 */
function fixQuery({ path, pattern: { query, before = query, after } }: EchoRecord, hasParameters: boolean): Query {
  const language = languageOf(path);
  const fragment = language.grammar ? parseFragment(before, language) : undefined;
  const variables = fragment?.nodes.flatMap((node) => node.descendants()).filter(isVariable) ?? [];
  const names = new Set(variables.map(({ text }) => text).filter((name) => !hasToken(query, name)));
  const wrap = ([open, close]: readonly [string, string], code: string): string =>
    `${open}${open ? code.replace(/^/gm, "  ") : code}${close}\n`;
  const inFunction = FUNCTIONS[language.family]?.(hasParameters ? [...names] : []);
  const fits = inFunction && countSyntaxErrors(parseFile(wrap(inFunction, before), language)) === 0;
  const frame = fits ? inFunction : (fragment?.frame ?? ["", ""]);
  // The engine clears test code unless the fix was in a test.
  const file = `${isTestPath(path) ? "test/" : ""}fix.${language.isNotebook ? "py" : extensionOf(path)}`;
  return { kind: "fix", files: [{ path: file, before: wrap(frame, before), after: wrap(frame, after) }] };
}

function queriesFor(echo: EchoRecord): Query[] {
  const { id, tool, language, query, after, rewrite = after || undefined } = echo.pattern;
  const written: Query[] =
    tool === "regex"
      ? [{ kind: "regex", regex: query, rewrite, language }]
      : [
          /^rule:/m.test(query)
            ? { kind: "rule", yaml: query }
            : { kind: "pattern", pattern: query, rewrite, language },
        ];
  return isWritten({ ...writtenPattern(tool, language, query, rewrite), id })
    ? written
    : [fixQuery(echo, true), fixQuery(echo, false), ...written];
}

/** The engine's searches for a row's pattern: as inferred again from its fix, and as its query reads. */
export async function relearn(echo: EchoRecord, codebase: Codebase): Promise<Scan[]> {
  const scans: Scan[] = [];
  for (const query of queriesFor(echo)) {
    try {
      scans.push(await prepareScan(query, codebase));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return scans;
}
