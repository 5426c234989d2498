import type { List, ListItem, Nodes, Root, RootContent } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import { withinTimeLimit } from "../../platform/time-limit";
import { UserError } from "../../platform/user-error";
import { oneLine } from "../../platform/wording";
import { clipped } from "../report/text";

export interface Criterion {
  text: string;
  line: number;
}

const LONGEST_LINE = 1000;
const LONGEST_PARSE_MS = 10_000;

const WANTED = /accept|criteria|requirement|\bmust\b|\bdone\b|expected|desired|wanted/i;
const UNWANTED =
  /out.of.scope|not in scope|non.?goals?|reproduc|\brepro\b|environment|alternatives|actual|current|prerequisite|references|open questions/i;
const OBLIGATION = /\b(?:must|shall|should|needs? to|has to)\b/i;
/** The boxes of an issue form: "I have searched the existing issues". */
const PLEDGE = /^I(?:['’]ve| have| agree| searched| confirm| checked| read| am| understand)\b/;

function textOf(node: Nodes): string {
  if (node.type === "inlineCode") return `\`${node.value}\``;
  if (node.type === "text") return node.value;
  return "children" in node ? node.children.map(textOf).join("") : node.type === "break" ? " " : "";
}

/** A bold line, or a short one that ends in a colon, is a heading below all real ones. */
function depthOf(node: RootContent): number | undefined {
  if (node.type === "heading") return node.depth;
  if (node.type !== "paragraph") return undefined;
  const isBold = node.children.length === 1 && node.children[0]?.type === "strong";
  return isBold || /^.{1,40}:$/.test(textOf(node)) ? 7 : undefined;
}

const itemsOf = (list: List): ListItem[] =>
  list.children.flatMap((item) => [
    item,
    ...item.children.flatMap((child) => (child.type === "list" ? itemsOf(child) : [])),
  ]);

interface Candidate extends Criterion {
  form: "task" | "item" | "paragraph";
  isWanted: boolean;
}

const tooIntricate = (): UserError =>
  new UserError("bad-spec", {
    message: "The Markdown of the spec is too intricate to read.",
    nextStep: "Put its criteria in a file of their own, and name that with --spec.",
  });

/** Anyone can write an issue, and the parser takes quadratic time on deep nesting and on long runs of marks. */
function blocksOf(markdown: string): RootContent[] {
  const lines = markdown.split("\n").map((line) => clipped(line, LONGEST_LINE));
  const parse = (): Root =>
    fromMarkdown(lines.join("\n"), { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] });
  return withinTimeLimit(LONGEST_PARSE_MS, parse, tooIntricate).children;
}

function candidatesIn(markdown: string): Candidate[] {
  const children = blocksOf(markdown);
  const candidates: Candidate[] = [];
  let headings: { depth: number; text: string }[] = [];
  for (const node of children) {
    const depth = depthOf(node);
    if (depth) {
      headings = [...headings.filter((heading) => heading.depth < depth), { depth, text: textOf(node) }];
      continue;
    }
    // The nearest heading that says either way decides. A title says nothing about the parts below it.
    const deciding = headings.findLast(
      ({ depth, text }, at) => (depth > 1 || at === headings.length - 1) && (WANTED.test(text) || UNWANTED.test(text)),
    );
    if (deciding && !WANTED.test(deciding.text)) continue;
    const add = (form: Candidate["form"], source: Nodes | undefined): void => {
      const text = source?.type === "paragraph" ? oneLine(textOf(source)) : "";
      const line = source?.position?.start.line ?? 1;
      if (text && !PLEDGE.test(text)) candidates.push({ text, line, form, isWanted: deciding !== undefined });
    };
    if (node.type !== "list") add("paragraph", node);
    else for (const item of itemsOf(node)) add(typeof item.checked === "boolean" ? "task" : "item", item.children[0]);
  }
  return candidates;
}

/** What a spec asks for: its tasks and the items under a heading such as "Acceptance criteria", or else the next best. */
export function criteriaIn(markdown: string): Criterion[] {
  const candidates = candidatesIn(markdown);
  const choices: ((candidate: Candidate) => boolean)[] = [
    ({ form, isWanted }) => form === "task" || (form === "item" && isWanted),
    ({ isWanted }) => isWanted,
    ({ form, text }) => form === "item" || OBLIGATION.test(text),
  ];
  const chosen = choices.map((choice) => candidates.filter(choice)).find((found) => found.length > 0) ?? [];
  return chosen.map(({ text, line }) => ({ text, line }));
}
