// The body of a detail bullet: prose, then the lines that Echofix adds as "  - Label: value". Its line ends are "\n".
import type { Place } from "../model";
import { readId } from "./cells";
import { decode, encode } from "./text";

type Label = "Finding" | "Place" | "Pattern" | "Source" | "Investigation" | "Spawns" | "Spawned-from";

const FIELD = /\n[ \t]+- (Finding|Place|Pattern|Source|Investigation): (.*)/gi;
const DATA = /\n[ \t]*<!-- echofix:v1 (\{.*\}) -->/i;
// Each character fits one alternative only, or a closure that lacks its end would take exponential time.
const CLOSURE = /^\*\*(?:CLOSED|WITHDRAWN) \d{4}-\d\d-\d\d(?:\\.|`[^`\n]*`|`(?![^`\n]*`)|[^\n\\`])*?\*\* ?/i;
const LINK = /(?<!\\\*)\b(Spawns|Spawned-from):\**((?:[ ,]*(?:[a-z]{1,3}-?)?\d+[a-z]?\b)+)/gi;

export const fieldLine = (label: Label, markdown: string): string => `\n  - ${label}: ${markdown}`;

export function fieldOf(body: string, label: Label): string | undefined {
  const value = [...body.matchAll(FIELD)].findLast(([, name]) => name?.toLowerCase() === label.toLowerCase())?.[2];
  return value === undefined ? undefined : decode(value.trim());
}

export const withoutField = (body: string, label: Label): string =>
  body.replace(FIELD, (line, name: string) => (name.toLowerCase() === label.toLowerCase() ? "" : line));

/** The format wants links last. */
export function withLine(body: string, line: string): string {
  const at = body.search(/\n[ \t]+- Spawn(?:s|ed-from): |\n[ \t]*<!-- echofix:/i);
  return at === -1 ? body + line : body.slice(0, at) + line + body.slice(at);
}

export const withHistory = (body: string, today: string, markdown: string): string =>
  withLine(body, `\n  - ${today}: ${markdown}`);

export const pathValue = (path: string): string => encode(`\`${path}\``);

export const pathIn = (value: string | undefined): string | undefined => value && /^`(.+)`/s.exec(value)?.[1];

export const placeLine = ({ path, line }: Place): string =>
  fieldLine("Place", pathValue(line === undefined ? path : `${path}:${line}`));

/** The Place line or else, in a detail that a person wrote, the first `file.ext:line`. */
export function placeIn(body: string): Place | undefined {
  const text = pathIn(fieldOf(body, "Place")) ?? /`([\w./@-]{1,300}\.\w+:\d+)`/.exec(body)?.[1];
  if (text === undefined) return undefined;
  const [, path, line] = /^(.+):(\d{1,9})$/s.exec(text) ?? [];
  return path === undefined ? { path: text } : { path, line: Number(line) };
}

export function linksIn(body: string, label: "Spawns" | "Spawned-from"): string[] {
  const lists = [...body.matchAll(LINK)].filter(([, name]) => name?.toLowerCase() === label.toLowerCase());
  return [...new Set(lists.flatMap(([, , ids = ""]) => ids.split(/[ ,]+/).flatMap((id) => readId(id) ?? [])))];
}

/** The `**CLOSED date: …**` that leads the body, or "". */
export const closureOf = (body: string): string => CLOSURE.exec(body)?.[0] ?? "";

/** What only Echofix reads. In ASCII, so that it fits any code page and cannot end its comment. */
export function dataLine(data: object): string {
  const json = JSON.stringify(data).replace(
    /[^ -~]|[<|@]|(?<=-)[->]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `\n  <!-- echofix:v1 ${json} -->`;
}

export function dataIn(body: string): unknown {
  try {
    return JSON.parse(DATA.exec(body)?.[1] ?? "null");
  } catch {
    // Damaged by hand: the row is an ordinary one from now on.
    return null;
  }
}

export const withoutData = (body: string): string => body.replace(DATA, "");

export const POINTER = / detail block \*\*([\w-]+)\*\*/i;
