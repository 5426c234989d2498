import type { Span } from "../../platform/positions";
import type { Journal } from "../model";
import { entriesOfSection } from "./entries";
import { fieldsIn, findField, type Field } from "./fields";
import { isBlank, textOf, type Line } from "./lines";
import { linesOf, mainSections, metaField, sectionsNamed, type Block, type Outline, type Section } from "./outline";
import { splitTables } from "./table";
import { decodeValue, isPlaceholder } from "./value";
import { LABELS, META, normalName, type SectionName, type Vocabulary } from "./vocabulary";

const FIELD_SECTIONS = ["Current Focus", "Symptoms", "Resolution"] as const;
export type FieldSection = (typeof FIELD_SECTIONS)[number];

/** The labelled fields directly below a section's heading: the only ones that are overwritten. */
export function ownFields(outline: Outline, name: FieldSection): Field[] {
  const fields = sectionsNamed(outline, name).flatMap(({ lines }) => fieldsIn(lines, LABELS[name]).fields);
  // What an earlier Resolution says of its fix is not true of a later one's.
  const fix = findField(fields, "fix");
  const fixAt = fix && fix.end > fix.start ? fix.start : 0;
  const since = mainSections(outline, name).findLast(({ heading }) => (heading?.start ?? 0) < fixAt)?.heading?.start;
  const isOfFix = ({ lead }: Field): boolean => lead.key === "verification" || lead.key === "files_changed";
  return fields.filter((field) => !isOfFix(field) || field.start > (since ?? 0));
}

/** Some tools put all the fields of a section into one code block. */
const fencedLines = (outline: Outline, name: FieldSection): Line[][] =>
  sectionsNamed(outline, name)
    .filter(({ lines }) => lines.find((line) => !isBlank(line))?.within === "code")
    .map(({ lines }) => {
      const code = lines.filter(({ within }) => within === "code").slice(1);
      const closing = code.findIndex(({ text }) => /^(```|~~~)/.test(text));
      return code.slice(0, closing).map((line) => ({ ...line, within: undefined }));
    });

/** The lines that start in none of the spans. Both are in the order of the file. */
function outside(lines: readonly Line[], spans: readonly Span[]): Line[] {
  let next = 0;
  return lines.filter(({ start }) => {
    while ((spans[next]?.end ?? Infinity) < start) next++;
    return start < (spans[next]?.start ?? Infinity);
  });
}

/** Reads fields wherever a file has them, and remembers which blocks it has thereby shown. */
export class FieldReader {
  private readonly shown = new Set<Line[]>();
  private readonly loose: Block[];

  constructor(private readonly outline: Outline) {
    this.loose = outline.sections.filter(({ name }) => !name);
  }

  meta(key: string): string {
    return metaField(this.outline, key)?.value ?? this.underHeading(this.loose, META, key) ?? "";
  }

  section(name: FieldSection): (key: string) => string {
    const vocabulary = LABELS[name];
    const own = ownFields(this.outline, name);
    const subBlocks = sectionsNamed(this.outline, name).flatMap((section) => section.subBlocks);
    // Elsewhere, "Test" or "Hypothesis" is seldom the current one.
    const blocks = name === "Current Focus" ? subBlocks : [...subBlocks, ...this.loose];
    let stray: Field[] | undefined;
    return (key) => {
      const field = findField(own, key);
      if (field && field.end > field.start) return field.value;
      stray ??= [
        ...fencedLines(this.outline, name),
        ...blocks.map(({ lines }) => lines),
        this.frontMatterLines(name),
      ].flatMap((lines) => fieldsIn(lines, vocabulary).fields);
      return this.underHeading(blocks, vocabulary, key) ?? stray.find(({ lead }) => lead.key === key)?.value ?? "";
    };
  }

  /** Of the sections' fields, only the resolution is ever found up there. */
  private frontMatterLines(name: FieldSection): Line[] {
    const { lines, frontMatter } = this.outline;
    return name === "Resolution" && frontMatter ? lines.slice(0, frontMatter.closing.number) : [];
  }

  private underHeading(blocks: readonly Block[], vocabulary: Vocabulary, key: string): string | undefined {
    const block = blocks.find(({ title, lines }) => vocabulary.get(normalName(title)) === key && textOf(lines) !== "");
    if (!block) return undefined;
    this.shown.add(block.lines);
    return decodeValue("", textOf(block.lines).split("\n"));
  }

  /** Call it after every field has been read. */
  otherSections(): Journal["otherSections"] {
    const current = new Set(
      FIELD_SECTIONS.flatMap((name) => {
        const own = ownFields(this.outline, name);
        return [...new Set(LABELS[name].values())].map((key) => findField(own, key)?.start);
      }),
    );
    return this.outline.sections.flatMap((section) => {
      const { name } = section;
      const isRepeated = isFieldSection(name) && mainSections(this.outline, name).slice(0, -1).includes(section);
      const blocks: Block[] = isFieldSection(name) ? [section, ...section.subBlocks] : [section];
      return blocks
        .filter(({ lines }) => !this.shown.has(lines))
        .map((block) => ({
          title: isRepeated && block === section ? `${block.title} (earlier)` : block.title,
          line: (block.heading ?? (name && block.lines[0]))?.number ?? 1,
          text: textOf(block === section && name ? unread(section, name, current) : block.lines),
        }))
        .filter(({ text }) => !isPlaceholder(text));
    });
  }
}

/** The lines of a section that no entry holds, and no field that counts. Those start at the offsets in `current`. */
function unread(section: Section, name: SectionName, current: ReadonlySet<number | undefined>): Line[] {
  const [own, all] = [section.lines, linesOf(section)];
  if (name === "Evidence" || name === "Eliminated") return [];
  if (isFieldSection(name)) {
    const known = fieldsIn(own, LABELS[name]).fields.filter(
      ({ lead, start, value }) => lead.key && (current.has(start) || value === "" || value === "[]"),
    );
    return outside(
      own,
      known.map(({ line, end }) => ({ start: line.start, end })),
    );
  }
  if (name === "Hand-off" || name === "Earlier text") return all;
  const read = entriesOfSection(section, name).filter(({ form, fields, label }) =>
    name === "Hypotheses"
      ? form !== "prose" || label
      : form === "item" && (name === "Whys" || fields.some(({ lead }) => lead.key)),
  );
  const lines = name === "Hypotheses" ? splitTables(all, LABELS[name]).others : all;
  return outside(
    lines,
    read.map(({ first, last }) => ({ start: first.start, end: last.end })),
  );
}

const isFieldSection = (name: SectionName | undefined): name is FieldSection =>
  FIELD_SECTIONS.some((each) => each === name);
