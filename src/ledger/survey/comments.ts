import { escapeRegExp } from "../../platform/regexp";
import type { Item, Reading, Skip } from "./item";
import type { Span } from "./regions";
import { spansIn } from "./syntaxes";

export const DEFAULT_TAGS = ["TODO", "FIXME", "HACK", "XXX", "MIGRATION-NOTE", "DEFERRED"];

/** Finds them in any letter case, as whole words. */
export const tagPattern = (tags: readonly string[]): RegExp =>
  new RegExp(
    `(?<!\\w)(?:${tags
      .map((tag) => escapeRegExp(tag.replace(/^@|:$/g, "")))
      .sort((a, b) => b.length - a.length)
      .join("|")})(?!\\w)`,
    "gi",
  );

const OPENER =
  /^\s*(?:\/\/+[!<]?|\/\*+[!<]?|--\[=*\[|<!--+|<%(?:#|--)|<#|\{\{(?:!-*|--|-? ?\/\*)|\{[#-]|@\*|=begin\b|#+[!:]?|--+|;+|%+|::|\.\.|@?rem\b|\*+(?!\/))/i;
const CLOSER = /(?:(?<!\*)\*+\/(?: ?-?\}\})?|-->|(?:--)?%>|#>|[#-]\}|\*@|^=end\b.*)$/;
/** These end a comment only of their own kind. In any other they are code that it quotes. */
const BRACKETED = { opens: /^(?:--\[=*\[|\{\{)/, closes: /(?:(?:--)?\]=*\]|(?:--)?\}\})$/ };
/** An annotation such as `@param`, and what is said to a tool. */
const DIRECTIVE =
  /^(?:@(?:param|returns?|throws|see|since|deprecated|type\w*|template|var|prop\w*|example|author|link|internal|private|public|api|ts-\w+)\b|:(?:param|returns?|raises)\b|<\/?(?:summary|param|returns|remarks)\b|eslint-|prettier-|nolint|noqa|pylint:|type: ignore|rubocop:|go:\w)/;
const CODE = /[(=].*[;{]$|^[\s)\]};]+$|^import .*["';]$/;
const BULLET = /^(?:[^\p{L}\p{N}"'`]|\d+[.)]|\[ \])*$/u;
const AFTER_TAG =
  /^(?:\*\*|\])?(?: (?=[([][^)\]]*[)\]]:))?(\([^)]*\)|\[[^\]]*\])?(?:\s*[:：]+|[.,!]+(?!\S)|[-–—]+|\s*[-–—]+(?!\S))?(?:\*\*(?!\S))?\s*/;
/** How release 0.1 read a line. */
const OLD_TITLE =
  /(?:^|[\s;,{}()])(?:\/\/+!?|\/\*+|#+|--|<!--|^\s*\*)\s*(TODO|FIXME|HACK|XXX|MIGRATION-NOTE|DEFERRED)\b(?:\([^)]*\))?[\s:–—-]*(.*)/;
const OLD_LONGEST_LINE = 500;
const LONGEST_EXCERPT = 200;

/** One line of a comment, without its markers. */
interface Said {
  /** Counted from 0. */
  index: number;
  text: string;
}

interface Tagged {
  tag: string;
  owner?: string;
  rest: string;
}

class Source {
  readonly lines: string[];
  private readonly starts: number[] = [];

  constructor(readonly text: string) {
    this.lines = text.split("\n");
    let start = 0;
    for (const line of this.lines) {
      this.starts.push(start);
      start += line.length + 1;
    }
  }

  placeOf(offset: number): { index: number; column: number } {
    const index = lastAtOrBefore(this.starts, offset);
    return { index, column: offset - (this.starts[index] ?? 0) };
  }
}

function lastAtOrBefore(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((sorted[middle] ?? 0) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

function saidIn(comment: string, first: number): Said[] {
  const isBlock = comment.includes("\n") || !/^(?:\/\/|#|--(?!\[)|;|%)/.test(comment);
  const inner =
    BRACKETED.opens.test(comment) && !comment.includes("*/") ? comment.replace(BRACKETED.closes, "") : comment;
  return inner.split("\n").map((line, at) => {
    const open = isBlock ? line.trimEnd().replace(CLOSER, "") : line;
    return { index: first + at, text: open.replace(at === 0 ? OPENER : /^\s*\*+(?!\S)|^\s*\*/, "").trim() };
  });
}

/** Line comments that follow each other are one comment. One that starts beside code goes on only in its own column. */
function commentsOf(source: Source, spans: readonly Span[]): Said[][] {
  const comments: Said[][] = [];
  let above: { index: number; marker: string; margin: number } | undefined;
  for (const { kind, start, end } of spans) {
    if (kind !== "comment") continue;
    const text = source.text.slice(start, end);
    const { index, column } = source.placeOf(start);
    const isAlone = (source.lines[index] ?? "").search(/\S/) >= column;
    const marker = /^\s*(\/\/[/!]?|#|--(?!\[)|;|%|::|\*|@?rem)/i.exec(text)?.[1];
    const goesOn = above?.index === index - 1 && above.marker === marker && isAlone && column >= above.margin;
    const said = saidIn(text, index);
    if (goesOn) for (const each of said) comments.at(-1)?.push(each);
    else comments.push(said);
    const margin = goesOn ? (above?.margin ?? 0) : isAlone ? 0 : column;
    above = marker === undefined ? undefined : { index, marker, margin };
  }
  return comments;
}

/** The first tag in a line that marks work, as against one that a sentence only mentions. */
function tagIn(text: string, tags: RegExp, opensComment: boolean): Tagged | undefined {
  for (const { 0: tag, index } of text.matchAll(tags)) {
    const [before, after] = [text.slice(Math.max(0, index - LONGEST_EXCERPT), index), text.slice(index + tag.length)];
    const [marks = "", owner] = AFTER_TAG.exec(after) ?? [];
    const isCapitals = tag === tag.toUpperCase();
    const isAnnotation = /(?:^|[\s{*/])@$/.test(before) || (tag === "todo" && before.endsWith("\\"));
    const isPunctuated =
      /[:：]/.test(marks) || /^\([^)]/.test(after) || (before.endsWith("(") && after.startsWith(")"));
    const leads = BULLET.test(before);
    const isQuoted = /["'`]$/.test(before) || before.split("`").length % 2 === 0;
    const isApart = !isQuoted && /[\s(#/*[。，、]$/.test(before);
    const startsSentence = /(?:[.;!?:] +|[。！？]|[ ;](?:\/\/+|\/\*+|#+|--?) *)$/.test(before);
    const isWork =
      isAnnotation ||
      (leads && (isCapitals || isPunctuated || (opensComment && /^(?:todo|fixme)$/.test(tag)))) ||
      (isApart && (isCapitals ? isPunctuated || startsSentence : isPunctuated && startsSentence));
    if (!isWork) continue;
    const rest = after.slice(marks.length);
    // As in "Slow on large carts. FIXME".
    return { tag, owner, rest: /[^\s).]/.test(rest) || leads ? rest : before.replace(/[\s@(#/*-]+$/, "") };
  }
  return undefined;
}

/** The first paragraph of prose is the finding. All that follows, such as code, goes to the detail. */
function itemOf(
  path: string,
  source: Source,
  { tag, owner, rest }: Tagged,
  [first, ...below]: [Said, ...Said[]],
): Item {
  const texts = [rest, ...below.map(({ text }) => text)];
  const start = texts.findIndex(Boolean);
  const isOver = (text: string, at: number): boolean => at > start && (!/[\p{L}\p{N}]/u.test(text) || CODE.test(text));
  const end = texts.some(isOver) ? texts.findIndex(isOver) : texts.length;
  const line = source.lines[first.index] ?? "";
  const [, oldTag, oldRest = ""] = (line.length <= OLD_LONGEST_LINE && OLD_TITLE.exec(line)) || [];
  return {
    finding: start === -1 ? `${tag} in ${path}` : texts.slice(start, end).join(" "),
    note: [owner ? tag + owner : "", ...(start === -1 ? [] : texts.slice(end))].join("\n").trim() || undefined,
    firstLine: texts[start],
    oldTitle: oldTag && (oldRest.replace(/\s*(?:\*\/|-->).*/, "").trim() || `${oldTag} in ${path}`),
    context: "",
    line: first.index + 1,
  };
}

const NOT_A_COMMENT: Record<Span["kind"], string> = {
  string: "in a string",
  code: "code, not a comment",
  text: "text, not a comment",
  comment: "mentioned, not used as a tag",
};

/** Each line with a tag in capitals, or with one that starts a comment, is in an item or among the skipped. */
export function commentsIn(path: string, text: string, tags: RegExp): Reading {
  const hits = [...text.matchAll(tags)];
  if (hits.length === 0) return { items: [], skipped: [] };
  const source = new Source(text);
  const spans = spansIn(path, text);
  const starts = spans.map(({ start }) => start);
  const items: Item[] = [];
  const taken = new Set<number>();
  const leading = new Set<number>();
  const code = spans
    .map(({ kind, start, end }) =>
      kind === "comment" ? text.slice(start, end).replace(/.+/g, "") : text.slice(start, end),
    )
    .join("")
    .split("\n");
  let codeLine = 0;

  for (const comment of commentsOf(source, spans)) {
    const tagged = comment.map((said, at) => tagIn(said.text, tags, !comment[at - 1]?.text));
    comment.forEach((said, at) => {
      const tag = tagged[at];
      if (said.text.search(tags) === 0) leading.add(said.index);
      if (!tag) return;
      let end = at + 1;
      while (end < comment.length && !tagged[end] && !DIRECTIVE.test(comment[end]?.text ?? "")) end++;
      const own: [Said, ...Said[]] = [said, ...comment.slice(at + 1, end)];
      for (const { index } of own) taken.add(index);
      codeLine = Math.max(codeLine, said.index);
      while (code[codeLine]?.trim() === "") codeLine++;
      items.push({ ...itemOf(path, source, tag, own), near: code[codeLine]?.slice(0, LONGEST_EXCERPT) });
    });
  }

  const skipped: Skip[] = [];
  for (const { 0: tag, index: offset } of hits) {
    const { index, column } = source.placeOf(offset);
    // Else every variable named `deferred` would be listed.
    const looksLikeTag = tag === tag.toUpperCase() || text[offset - 1] === "@" || leading.has(index);
    if (taken.has(index) || !looksLikeTag) continue;
    taken.add(index);
    const from = Math.max(0, column - LONGEST_EXCERPT / 2);
    const reason = NOT_A_COMMENT[spans[lastAtOrBefore(starts, offset)]?.kind ?? "code"];
    skipped.push({
      line: index + 1,
      text: source.lines[index]?.slice(from, from + LONGEST_EXCERPT).trim() ?? "",
      reason,
    });
  }
  return { items, skipped };
}
