import { withinTimeLimit } from "../../platform/time-limit";
import type { Finder } from "../evidence/match";
import type { Language } from "../syntax/languages";
import { badPattern, WHOLE_FILE, writtenMatch, writtenPattern } from "./written";

const LONGEST_SEARCH_MS = 2000;

function compile(source: string): RegExp {
  try {
    return new RegExp(source, "gm");
  } catch (error) {
    throw badPattern(`${(error as Error).message}.`, "Correct the expression; it uses JavaScript's syntax.");
  }
}

function searchBriefly<Result>(search: () => Result, path: string): Result {
  return withinTimeLimit(LONGEST_SEARCH_MS, search, () =>
    badPattern(
      `The regular expression took over ${LONGEST_SEARCH_MS / 1000} seconds on ${path}.`,
      "Remove nested repetition, such as (a+)+, and try again.",
    ),
  );
}

function expand(rewrite: string, match: RegExpExecArray): string {
  return rewrite.replace(
    /\$(?:(\$)|(&)|(\d\d?)|<(\w+)>)/g,
    (_reference, dollar?: string, whole?: string, index?: string, name?: string) =>
      dollar ?? (whole ? match[0] : ((name ? match.groups?.[name] : match[Number(index)]) ?? "")),
  );
}

export function regexFinder(source: string, rewrite: string | undefined, language: Language | undefined): Finder {
  const regex = compile(source);
  const findAll = (text: string): RegExpExecArray[] => [...text.matchAll(regex)].filter((match) => match[0] !== "");
  return {
    pattern: writtenPattern("regex", language?.name ?? "text", source, rewrite),
    family: language?.family,
    hits: (file, text) => (searchBriefly(() => text.search(regex), file.path) === -1 ? [] : WHOLE_FILE),
    matches: (file, tree) =>
      searchBriefly(() => findAll(tree.text), file.path).map((match) =>
        writtenMatch(
          tree,
          { start: match.index, end: match.index + match[0].length },
          rewrite === undefined
            ? undefined
            : { code: expand(rewrite, match), pattern: source.replaceAll("\\", ""), rewrite },
        ),
      ),
  };
}
