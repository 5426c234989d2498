import { fieldsIn, findField } from "../format/fields";
import { textOf } from "../format/lines";
import { outlineOf } from "../format/outline";
import { normalName } from "../format/vocabulary";

export const KNOWLEDGE_BASE = ".planning/debug/knowledge-base.md";
export const INSTITUTIONAL_KNOWLEDGE = "docs/INSTITUTIONAL_KNOWLEDGE.md";

export interface KnowledgeEntry {
  title: string;
  line: number;
  /** The number in `Entry 7: Title`. */
  number?: number;
  /** The investigation that it came from. */
  slug?: string;
  rootCause: string;
  fix: string;
  text: string;
}

const LABELS = new Map(
  Object.entries({
    cause: ["root cause", "root cause analysis", "cause"],
    problem: ["problem", "symptom", "error patterns"],
    fix: ["fix", "solution", "solution implemented"],
  }).flatMap(([key, names]) => names.map((name) => [normalName(name), key] as const)),
);

const NUMBERED = /^Entry (\d+)\s*[:.]\s*(.*)$/s;

/** Entries are `### Entry N: Title` where a file has those, and otherwise its second-level headings. */
export function readKnowledge(text: string): KnowledgeEntry[] {
  const { lines, sections } = outlineOf(text);
  const blocks = sections.flatMap((section) => [section, ...section.subBlocks]);
  const isNumbered = blocks.some(({ title }) => NUMBERED.test(title));
  const starts = blocks.filter(({ title, level }) => (isNumbered ? NUMBERED.test(title) : level === 2));
  return starts.flatMap(({ heading, title }, index) => {
    if (!heading) return [];
    const body = lines.slice(heading.number, (starts[index + 1]?.heading?.number ?? Infinity) - 1);
    const { fields } = fieldsIn(body, LABELS);
    const value = (key: string): string | undefined => findField(fields, key)?.value;
    const [, number, numberedTitle] = NUMBERED.exec(title) ?? [];
    const content = textOf(body);
    const entry = {
      title: numberedTitle ?? title,
      line: heading.number,
      number: number === undefined ? undefined : Number(number),
      slug: /^(\S+) +[—–-]+ /.exec(title)?.[1] ?? /\.planning\/debug\/(?:[^/`\n]+\/)?([^/`\n]+)\.md/.exec(content)?.[1],
      rootCause: value("cause") ?? value("problem") ?? "",
      fix: value("fix") ?? "",
      text: `${title}\n${content}`,
    };
    return [entry];
  });
}
