import {
  extensionOf,
  fixOfSnippet,
  hasToken,
  isTestPath,
  isWritten,
  languageOf,
  prepareScan,
  variablesOf,
  writtenPattern,
  type Codebase,
  type Query,
  type Scan,
} from "../../echo";
import { UserError } from "../../platform/user-error";
import type { EchoRecord } from "./record";

/**
 * The fix as a file of its own. A snippet does not say where its variables come from, and the engine puts a finding
 * at a value's use or at its declaration accordingly, so they are tried both as parameters and as free names.
 */
function fixQuery({ path, pattern: { query, before = query, after } }: EchoRecord, hasParameters: boolean): Query {
  const language = languageOf(path);
  const locals = variablesOf(before, language).filter((name) => !hasToken(query, name));
  // The engine clears test code unless the fix was in a test.
  const file = `${isTestPath(path) ? "test/" : ""}fix.${language.isNotebook ? "py" : extensionOf(path)}`;
  return { kind: "fix", files: [fixOfSnippet({ before, after, language }, file, hasParameters ? locals : [])] };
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
    : [fixQuery(echo, true), fixQuery(echo, false)];
}

/** The engine's searches for a row's pattern: as it is learnt again from its fix, or as the user wrote it. */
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
