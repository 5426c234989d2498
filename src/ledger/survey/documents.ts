import type { List, ListItem, Nodes, RootContent, Table } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import type { Found } from "./candidate";

export type Item = Pick<Found, "title" | "fullTitle" | "context" | "line">;

const DONE_HEADING = /^\P{L}*(?:done|completed?|resolved|fixed|closed|shipped|archived?)\b(?:\s+\w{1,40})?\P{L}*$/iu;
const DONE = /^\s*[✅✔☑]|\b(?:RESOLVED|FIXED|DONE)\b|\b[Ss]tatus\W{1,8}(?:[Ff]ixed|[Dd]one|[Rr]esolved|[Cc]losed)\b/u;
/** `CONC-H1: …`, `RS-019: …` */
const FINDING_HEADING = /^[A-Z]+-[A-Z]?\d+\b/;
const GROUP_HEADING =
  /^\P{L}*(?:(?:critical|high|medium|low)(?:\s+(?:priority|severity|issues|findings))*|deferred(?: \w{1,40})?|backlog|todo|pending|open|later|someday|findings|issues|summary|overview|context|notes|(?:tier|phase|priority) \d)\P{L}*$/iu;
const FIELD = /^[\p{L} ]{1,20}:/u;

function textOf(node: Nodes): string {
  if (node.type === "inlineCode") return `\`${node.value}\``;
  if (node.type === "html" || node.type === "code") return "";
  if ("value" in node) return node.value;
  const isInline = !["list", "listItem", "tableRow", "blockquote"].includes(node.type);
  return "children" in node ? node.children.map(textOf).join(isInline ? "" : "\n") : " ";
}

function itemOfList(item: ListItem, above: string): Item[] {
  const [first] = item.children;
  const isStruck = first?.type === "paragraph" && first.children[0]?.type === "delete";
  if (first?.type !== "paragraph" || item.checked || isStruck || DONE.test(textOf(first))) return [];
  return [{ title: textOf(first), context: `${textOf(item)}\n${above}`, line: item.position?.start.line }];
}

function itemsOfTable({ children: [header, ...rows] }: Table, above: string): Item[] {
  const titles = header?.children.map(textOf) ?? [];
  const at = titles.findIndex((title) => /^(finding|item|issue|task|title|description|what)s?$/i.test(title.trim()));
  return rows.flatMap((row) => {
    const cells = row.children.map(textOf);
    const context = `${cells.map((cell, index) => `${titles[index] ?? ""}: ${cell}`).join("\n")}\n${above}`;
    return cells[at] && !DONE.test(context) ? [{ title: cells[at], context, line: row.position?.start.line }] : [];
  });
}

interface Part {
  title: string;
  depth: number;
  line?: number;
  /** The titles of the headings above it. */
  above: string[];
  blocks: RootContent[];
}

function partsOf(markdown: string): Part[] {
  // Blanked, not cut, so that line numbers hold.
  const body = markdown.replace(/^---\r?\n[^]*?\n---(?=\r?\n)/, (matter) => matter.replace(/[^\n]/g, ""));
  const parts: Part[] = [{ title: "", depth: 0, above: [], blocks: [] }];
  let open = [...parts];
  for (const node of fromMarkdown(body, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }).children) {
    if (node.type !== "heading") parts.at(-1)?.blocks.push(node);
    else {
      open = open.filter(({ depth }) => depth < node.depth);
      const parent = open.at(-1);
      const above = parent && parent.depth > 1 ? [...parent.above, parent.title] : [];
      const part = { title: textOf(node), depth: node.depth, line: node.position?.start.line, above, blocks: [] };
      parts.push(part);
      open.push(part);
    }
  }
  return parts;
}

/** A list of `Severity: high` and the like describes its heading. */
const describes = (list: List): boolean =>
  list.children.every((item) => FIELD.test(textOf(item)) && item.checked === null);

/** The unfinished items of a backlog or a report: its list items, its table rows, or its headings where those have prose. */
export function itemsIn(markdown: string): Item[] {
  return partsOf(markdown).flatMap(({ title, depth, line, above, blocks }, index, parts): Item[] => {
    const headings = [...above, title];
    const isDone = (each: string): boolean => DONE_HEADING.test(each) || DONE.test(each);
    if (headings.some(isDone) || above.some((each) => FINDING_HEADING.test(each))) return [];
    const context = headings.join("\n");
    const isGroup = depth < 2 || GROUP_HEADING.test(title);
    const listed = blocks.filter(
      (block) => block.type === "table" || (block.type === "list" && (isGroup || !describes(block))),
    );
    const isLeaf = (parts[index + 1]?.depth ?? 0) <= depth;
    if (FINDING_HEADING.test(title) || (!isGroup && isLeaf && listed.length === 0)) {
      const prose = blocks.map(textOf).join("\n");
      return DONE.test(prose)
        ? []
        : [{ title: title.replace(/^(?:DEFERRED:|\d+\.)\s*/i, ""), context: `${prose}\n${context}`, line }];
    }
    return listed.flatMap((block) => {
      if (block.type === "table") return itemsOfTable(block, context);
      return block.type === "list" ? block.children.flatMap((item) => itemOfList(item, context)) : [];
    });
  });
}

/** A document that is one item, as a plan or a memory file is. */
export function wholeItem(markdown: string, fallback: string): Item {
  const heading = partsOf(markdown).find(({ title }) => title !== "");
  const described = /^(?:description|name|title):[ \t]*["']?(.*?)["']?\r?$/im.exec(markdown)?.[1];
  const title =
    heading?.title.replace(/^\P{L}*(?:PAUSED|ABORTED|IN PROGRESS|DEFERRED)\W+/iu, "") || described || fallback;
  return { title, context: markdown, line: heading?.line ?? 1 };
}
