import { JOURNAL_FOLDER } from "../../journal/store/shelf";
import { rootCause } from "../../journal/tools/traces/describe";
import { parseFailures } from "../../journal/tools/traces/parse";
import { tryGit } from "../../platform/git";
import { withoutBlocks } from "./text";

export interface Clue {
  text: string;
  places: { path: string; line: number }[];
}

const MOST_STRINGS = 8;
/** A string that is in more places than this points nowhere. */
const MOST_PLACES = 5;
const SHORTEST = 8;
const LONGEST = 200;
const NOT_CODE = new RegExp(`^${JOURNAL_FOLDER}/|^\\.out-of-scope/|\\.(md|lock|map|snap|min\\.js)$|-lock\\.json$`);

/** The longest part of a message that a program would not have filled in. */
const fixedPart = (message: string): string =>
  message
    .slice(0, LONGEST)
    .split(/"[^"]*"|'[^']*'|\S*[\d/]\S*|: |\n/)
    .map((part) => part.replace(/^\W+|\W+$/g, ""))
    .reduce((longest, part) => (part.length > longest.length ? part : longest), "");

/** Error messages, then what the reporter put in quotes or backticks. */
export function stringsIn(text: string): string[] {
  const messages = parseFailures(text).flatMap((failure) => [rootCause(failure).message, failure.message]);
  const quotes = [...withoutBlocks(text).matchAll(/`([^`\n]+)`|["“]([^"”\n]+)["”]/g)].map(
    ([, code, words]) => code ?? words ?? "",
  );
  const strings = [...messages, ...quotes]
    .map(fixedPart)
    .filter((each) => each.length >= SHORTEST && !/\p{Cc}/u.test(each));
  return [...new Set(strings)].slice(0, MOST_STRINGS);
}

/** Where the strings of a report stand in the code. */
export async function findClues(root: string, text: string): Promise<Clue[]> {
  const clues: Clue[] = [];
  for (const string of stringsIn(text)) {
    const args = ["grep", "-z", "-n", "-I", "-o", "--no-color", "--no-column", "--fixed-strings", "-f", "-"];
    const rows = new Set((await tryGit(root, args, { input: string })).stdout.split("\n").filter(Boolean));
    const places = [...rows]
      .map((row) => row.split("\0"))
      .map(([path = "", line]) => ({ path, line: Number(line) }))
      .filter(({ path, line }) => line > 0 && !NOT_CODE.test(path));
    if (places.length > 0 && places.length <= MOST_PLACES) clues.push({ text: string, places });
  }
  return clues;
}
