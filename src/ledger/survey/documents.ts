import type { List, ListItem, Nodes, RootContent, Table } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import type { Item, Reading, Skip } from "./item";

const DONE_HEADING =
  /^\P{L}*(?:done|completed?|resolved|fixed|closed|shipped|archived?)(?:\s+(?:items|tasks|issues|bugs|findings|work|features|todos|plans|recently|already|in(?: v)?|v))?\P{L}*$/iu;
const DONE_WORD = "(?:RESOLVED|FIXED|DONE)";
/** As a mark, and not as a word of the sentence: "Show the DONE state" is open. */
const DONE = new RegExp(
  [
    String.raw`^\s*[✅✔☑]|(?<!\p{Ll} (?=s))\b[Ss]tatus\W{1,8}(?:[Ff]ixed|[Dd]one|[Rr]esolved|[Cc]losed|CLOSED|${DONE_WORD})\b`,
    String.raw`(?:^|[[(✅]|[:.–—-] ) ?${DONE_WORD}(?! (?!(?:in|on|by|with)\b)\p{L}|[\p{L}_]|-\p{L})`,
    String.raw` ${DONE_WORD}(?<!\b(?:to|as|is|are|be|on|of|in|for|not|NOT|the|a|when|until|and|or|from|than|status|state) \w+|, \w+)$`,
  ].join("|"),
  "mu",
);
const MARKED_DONE = "marked as done";
/** `CONC-H1: …`, `RS-019: …` */
const FINDING_HEADING = /^[A-Z]+-[A-Z]?\d+\b/;
const GROUP_HEADING =
  /^\P{L}*(?:(?:critical|high|medium|low)(?:\s+(?:priority|severity|issues|findings))*|deferred(?: \w{1,40})?|backlog|todo|pending|open|later|someday|findings|issues|summary|overview|context|notes|(?:tier|phase|priority) \d)\P{L}*$/iu;
/** A list of these describes the heading or the item above it. */
const FIELD =
  /^(?:severity|urgency|priority|status|files?|location|lines?|owner|assignee|effort|impact|risk|target|due|date|source|why|reason|fix|notes?|description|details?|category|type|evidence|recommendation|see):/i;
/** What release 0.1 took for a field, when it made such a list's heading the row. */
const OLD_FIELD = /^[\p{L} ]{1,20}:/u;

/** Release 0.1 left out HTML, and with it the `<T>` of `List<T>`. Keys were made from that. */
function textOf(node: Nodes, isWhole = true): string {
  if (node.type === "inlineCode") return `\`${node.value}\``;
  if (node.type === "html" || node.type === "code") return isWhole && !node.value.startsWith("<!--") ? node.value : "";
  if (node.type === "image" && isWhole) return node.alt ?? "";
  if ("value" in node) return node.value;
  const isInline = !["list", "listItem", "table", "tableRow", "blockquote"].includes(node.type);
  return "children" in node ? node.children.map((child) => textOf(child, isWhole)).join(isInline ? "" : "\n") : " ";
}

function addressesIn(node: Nodes): string[] {
  if (node.type === "image" || node.type === "link") return textOf(node).includes(node.url) ? [] : [node.url];
  return "children" in node ? node.children.flatMap(addressesIn) : [];
}

const lineOf = (node: Nodes): number | undefined => node.position?.start.line;
const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();
const isStruck = (node: Nodes): boolean =>
  "children" in node &&
  node.children[0]?.type === "delete" &&
  !/\p{L}/u.test(
    node.children
      .slice(1)
      .map((each) => textOf(each))
      .join("")
      .replace(/\(.*\)|[-–—:].*|\b(?:done|fixed)\b.*/i, ""),
  );
const isField = (item: ListItem): boolean => item.checked === null && FIELD.test(textOf(item));

/** Where an item stands. */
interface Setting {
  headings: string[];
  /** The list item that holds it. */
  parent?: string;
  /** Why nothing here is open. */
  closed?: string;
}

type Result = Item | Skip;

function resultOf(
  node: Nodes,
  details: readonly Nodes[],
  { headings, parent, closed }: Setting,
  more: string[] = [],
): Result {
  const [finding, line] = [oneLine(textOf(node)), lineOf(node)];
  if (closed) return { line, text: finding, reason: closed };
  const said = [...more, ...details.map((each) => textOf(each))].filter((each) => each.trim());
  const note = [parent && `Part of: ${parent}`, ...said, ...[node, ...details].flatMap(addressesIn)]
    .filter(Boolean)
    .join("\n");
  const near = [...headings, parent].join("\n");
  return {
    finding,
    note: note || undefined,
    oldTitle: textOf(node, false),
    near,
    context: [...said, ...headings].join("\n"),
    line,
  };
}

/** A nested item is an item of its own, so that one added later is found too. */
function resultsOfItem(item: ListItem, setting: Setting): Result[] {
  const [first, ...rest] = item.children;
  if (!first || first.type === "list") return resultsOfBlocks(item.children, setting);
  const nested = rest.flatMap((block) => (block.type === "list" ? block.children : []));
  const details = [...rest.filter(({ type }) => type !== "list"), ...nested.filter(isField)];
  const isDone = item.checked ?? [first, ...nested.filter(isField)].some((each) => DONE.test(textOf(each)));
  const closed = isStruck(first) ? "struck out" : isDone ? (item.checked ? "ticked" : MARKED_DONE) : undefined;
  // An empty box says that it is open, whatever stands above it.
  const own = { ...setting, closed: closed ?? (item.checked === false && setting.parent ? undefined : setting.closed) };
  const inner = { ...setting, parent: oneLine(textOf(first)), closed: own.closed && "under a finished item" };
  return [
    resultOf(first, details, own),
    ...nested.flatMap((each) => (isField(each) ? [] : resultsOfItem(each, inner))),
  ];
}

function resultsOfTable({ children: [header, ...rows] }: Table, setting: Setting): Result[] {
  const titles = header?.children.map((cell) => textOf(cell)) ?? [];
  const at = titles.findIndex((title) => /^(finding|item|issue|task|title|description|what)s?$/i.test(title.trim()));
  return rows.map((row) => {
    const cell = row.children[at];
    if (!cell || !textOf(cell).trim()) {
      const text = row.children.map((each) => textOf(each)).join(" | ");
      return { line: lineOf(row), text, reason: "a table row without a Finding, Item, Task or Title" };
    }
    const others = row.children.flatMap((each, index) =>
      index === at || !textOf(each) ? [] : `${titles[index] ?? ""}: ${textOf(each)}`,
    );
    const isDone = row.children.some((each) => DONE.test(textOf(each))) || others.some((each) => DONE.test(each));
    const closed = isStruck(cell) ? "struck out" : isDone ? MARKED_DONE : setting.closed;
    return resultOf(cell, [], { ...setting, closed }, others);
  });
}

function resultsOfBlocks(blocks: readonly RootContent[], setting: Setting): Result[] {
  return blocks.flatMap((block): Result[] => {
    if (block.type === "list") return block.children.flatMap((item) => resultsOfItem(item, setting));
    if (block.type === "table") return resultsOfTable(block, setting);
    if (block.type === "blockquote") return resultsOfBlocks(block.children, setting);
    if (block.type !== "paragraph") return [];
    return [{ line: lineOf(block), text: oneLine(textOf(block)), reason: "prose, not a list item or a heading" }];
  });
}

interface Part {
  heading?: Nodes;
  title: string;
  depth: number;
  /** The parts whose headings stand above it, the document's title aside. */
  above: Part[];
  blocks: RootContent[];
}

function partsOf(markdown: string): Part[] {
  // Blanked, not cut, so that line numbers hold.
  const body = markdown.replace(/^---\n[^]*?\n---(?=\n)/, (matter) => matter.replace(/[^\n]/g, ""));
  const parts: Part[] = [{ title: "", depth: 0, above: [], blocks: [] }];
  let open = [...parts];
  for (const node of fromMarkdown(body, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }).children) {
    if (node.type !== "heading") parts.at(-1)?.blocks.push(node);
    else {
      open = open.filter(({ depth }) => depth < node.depth);
      const parent = open.at(-1);
      const above = parent && parent.depth > 1 ? [...parent.above, parent] : [];
      const part = { heading: node, title: textOf(node), depth: node.depth, above, blocks: [] };
      parts.push(part);
      open.push(part);
    }
  }
  return parts;
}

const describes = ({ children }: List): boolean =>
  children.some(isField) && children.every((item) => OLD_FIELD.test(textOf(item)) && item.checked === null);
const withoutNumber = (title = ""): string => title.replace(/^(?:DEFERRED:|\d+\.(?!\d))\s*/i, "");
const isFinding = ({ title }: Part): boolean => FINDING_HEADING.test(title);

/** The items of a backlog or a report: its list items, its table rows, or its headings where those have prose. */
export function itemsIn(markdown: string): Reading {
  const results = partsOf(markdown).flatMap((part, index, parts): Result[] => {
    const { heading, title, depth, above, blocks } = part;
    if (above.some(isFinding)) return [];
    const headings = [...above.map((each) => each.title), title];
    const isDone = (each: string): boolean => DONE_HEADING.test(each) || DONE.test(each);
    const closed = headings.some(isDone) ? "under a heading that says done" : undefined;
    const isGroup = depth < 2 || GROUP_HEADING.test(title) || DONE_HEADING.test(title);
    const hasItems = blocks.some((block) => block.type === "table" || (block.type === "list" && !describes(block)));
    const isLeaf = (parts[index + 1]?.depth ?? 0) <= depth;
    if (!heading || !(isFinding(part) || (!isGroup && isLeaf && !hasItems)))
      return resultsOfBlocks(blocks, { headings, closed });

    const details: Nodes[] = [...blocks];
    for (let at = index + 1; parts[at]?.above.includes(part); at++)
      details.push(...[parts[at]?.heading ?? [], parts[at]?.blocks ?? []].flat());
    const isMarked = isDone(title) || blocks.some((block) => DONE.test(textOf(block)));
    const setting = {
      headings: headings.slice(0, -1),
      closed: isStruck(heading) ? "struck out" : isMarked ? MARKED_DONE : closed,
    };
    const result = resultOf(heading, details, setting);
    if ("reason" in result) return [result];
    return [
      {
        ...result,
        finding: withoutNumber(result.finding),
        oldTitle: result.oldTitle?.replace(/^(?:DEFERRED:|\d+\.)\s*/i, ""),
      },
    ];
  });
  return {
    items: results.flatMap((each) => ("reason" in each || /^(?:\[[ x]\])?$/i.test(each.finding) ? [] : each)),
    skipped: results.flatMap((each) => ("reason" in each ? each : [])),
  };
}

/** A document that is one item, as a plan or a memory file is. */
export function wholeItem(markdown: string, fallback: string): Item {
  const { heading } = partsOf(markdown).find(({ title }) => title !== "") ?? {};
  const described = /^(?:description|name|title):[ \t]*["']?(.*?)["']?$/im.exec(markdown)?.[1];
  const titled = (status: RegExp, isWhole: boolean): string =>
    (heading && textOf(heading, isWhole).replace(status, "")) || described || fallback;
  return {
    finding: titled(/^\P{L}*(?:PAUSED|ABORTED|IN PROGRESS|DEFERRED)[\s:：\])–—-]+/iu, true),
    oldTitle: titled(/^\P{L}*(?:PAUSED|ABORTED|IN PROGRESS|DEFERRED)\W+/iu, false),
    context: markdown,
    line: (heading && lineOf(heading)) ?? 1,
  };
}
