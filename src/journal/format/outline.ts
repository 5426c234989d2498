import { fieldsIn, findField, type Field } from "./fields";
import { isBlank, markCodeAndComments, splitLines, type Line } from "./lines";
import { META, sectionNamed, type SectionName } from "./vocabulary";

/** A heading and the lines up to the next one. */
export interface Block {
  heading?: Line;
  title: string;
  level: number;
  lines: Line[];
}

/** A section that Echofix knows has a name, and takes in its sub-headings. Any other block stands alone. */
export interface Section extends Block {
  name?: SectionName;
  subBlocks: Block[];
  /** Evidence that was appended to another section. */
  isStray?: boolean;
}

export interface Outline {
  lines: Line[];
  frontMatter?: { fields: Field[]; closing: Line };
  /** The first has no heading. */
  sections: Section[];
}

const HEADING = /^ {0,3}(#{1,6})[ \t\u00a0]+(.*)$/s;

export function outlineOf(text: string): Outline {
  const lines = splitLines(text);
  const frontMatter = frontMatterOf(lines);
  const body = lines.slice(frontMatter?.closing.number ?? 0);
  markCodeAndComments(body);

  let section: Section = { title: "", level: 0, lines: [], subBlocks: [] };
  const sections = [section];
  for (const line of body) {
    const [, marks, title = ""] = (line.within ? undefined : HEADING.exec(line.text)) ?? [];
    if (marks === undefined) {
      (section.subBlocks.at(-1) ?? section).lines.push(line);
      continue;
    }
    const block: Block = { heading: line, title: title.trim(), level: marks.length, lines: [] };
    const name = sectionNamed(title);
    if (section.name && !name && block.level > section.level) section.subBlocks.push(block);
    else sections.push((section = { ...block, name, subBlocks: [] }));
  }
  return { lines, frontMatter, sections: sections.flatMap(withStrayEvidenceApart) };
}

const HOSTS: readonly (SectionName | undefined)[] = ["Current Focus", "Symptoms", "Resolution", "Earlier text"];

/** Agents append evidence to the end of the file, whichever section is there. What follows it has no heading. */
function withStrayEvidenceApart(section: Section): Section[] {
  if (!HOSTS.includes(section.name)) return [section];
  const { lines, title, level, name, subBlocks } = section;
  const parts: Section[] = [];
  let from = 0;
  for (const [index, line] of lines.entries()) {
    if (line.within || !/^[-*] \**timestamp\**:/i.test(line.text)) continue;
    let end = index + 1;
    while (lines[end]?.indent || lines[end]?.text === "") end++;
    const entry = lines.slice(index, end);
    if (!entry.some(({ text }) => /^\W*(checked|found)\**:/i.test(text))) continue;
    parts.push({ title, level, name, lines: lines.slice(from, index), subBlocks: [] });
    parts.push({ title, level, name: "Evidence", lines: entry, subBlocks: [], isStray: true });
    from = end;
  }
  const [first, ...others] = [...parts, { title, level, name, lines: lines.slice(from), subBlocks }];
  return [{ ...first, heading: section.heading }, ...others];
}

/** Read by line and not as YAML, since reports are pasted in unquoted and one of them must not hide the status. */
function frontMatterOf(lines: readonly Line[]): Outline["frontMatter"] {
  const first = lines.findIndex((line) => !isBlank(line) && !/^<!--.*-->\s*$/.test(line.text));
  if (lines[first]?.text.trim() !== "---") return undefined;
  const inner: Line[] = [];
  for (const line of lines.slice(first + 1)) {
    if (/^(---|\.\.\.)\s*$/.test(line.text)) {
      return { fields: fieldsIn(inner, META).fields.map(withoutComment), closing: line };
    }
    if (sectionNamed(HEADING.exec(line.text)?.[2] ?? "")) break;
    inner.push(line.text.startsWith("#") ? { ...line, within: "comment" } : line);
  }
  return undefined;
}

function withoutComment(field: Field): Field {
  const { key, valueColumn } = field.lead;
  // In a report, "#12" is part of the text.
  if (key === "trigger" || key === "title") return field;
  const [kept, value] = /^\s*["']?([^\s"'#]+)["']?(?=\s+#)/.exec(field.line.text.slice(valueColumn)) ?? [];
  return kept === undefined || value === undefined ? field : { ...field, value, end: field.start + kept.length };
}

/** A key of the front matter or, failing that, a label near the top such as `**Status:** Open`. */
export function metaField({ frontMatter, sections }: Outline, key: string): Field | undefined {
  const top = sections.slice(0, 2).filter(({ name }) => !name);
  const fieldsAtTop = (): Field[] => top.flatMap(({ lines }) => fieldsIn(lines, META).fields);
  return findField(frontMatter?.fields ?? [], key) ?? findField(fieldsAtTop(), key);
}

/** Stray evidence comes last, so that it takes no id from an entry of the section itself. */
export const sectionsNamed = ({ sections }: Outline, name: SectionName): Section[] =>
  sections.filter((section) => section.name === name).sort((a, b) => Number(!!a.isStray) - Number(!!b.isStray));

export const topLevelOf = (sections: readonly Section[]): number =>
  sections.reduce((top, { level }) => Math.min(top, level), Infinity);

/** The sections of a name that can be added to. */
export function mainSections(outline: Outline, name: SectionName): Section[] {
  const named = sectionsNamed(outline, name).filter(({ heading }) => heading);
  const topLevel = topLevelOf(named);
  return named.filter(({ level }) => level === topLevel);
}

/** Everything below the section's heading. */
export const linesOf = (section: Section): Line[] => [
  ...section.lines,
  ...section.subBlocks.flatMap(({ heading, lines }) => (heading ? [heading, ...lines] : lines)),
];
