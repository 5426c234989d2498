import { lineEndAt, withLineEnds } from "../../platform/line-ends";
import type { Span } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import type { Journal } from "../model";
import { earlierIn, earlierText, type Earlier } from "./earlier";
import { entriesOf } from "./entries";
import { valueIn, type Entry } from "./entry";
import { findField, type Field } from "./fields";
import { isBlank, isRule, type Line } from "./lines";
import { linesOf, mainSections, metaField, outlineOf, topLevelOf, type Outline, type Section } from "./outline";
import { journalFrom } from "./read";
import { FieldReader, ownFields, type FieldSection } from "./read-fields";
import { encodeList, encodeValue, encodeYamlValue, isPlaceholder } from "./value";
import { SECTION_ORDER, type SectionName } from "./vocabulary";

export type Value = string | number | boolean | readonly string[] | undefined;
/** Labels and their values, in the order in which they are written. One that is `undefined` is left out. */
export type Values = Record<string, Value>;

/** Finds an entry in the text as it is now, since every edit moves what follows it. */
export type FindEntry = (outline: Outline) => Entry | undefined;

const textsOf = (values: Values): [key: string, text: string][] =>
  Object.entries(values).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (typeof value === "boolean") return [[key, value ? "yes" : "no"]];
    return [[key, typeof value === "object" ? encodeList(value) : String(value)]];
  });

const labelled = (lead: string, key: string, text: string): string =>
  `${lead}${key}:${encodeValue(text, Math.max(2, lead.length))}`;

/** A list item. Its further fields are a list too, unless other tools have set the form of that section. */
export function itemText(values: Values, { indent = 0, nested = true } = {}): string {
  const margin = " ".repeat(indent);
  const filled = textsOf(values).filter(([, text]) => text !== "");
  const leadFor = (index: number): string => margin + (index === 0 ? "- " : nested ? "  - " : "  ");
  return filled.map(([key, text], index) => labelled(leadFor(index), key, text)).join("\n");
}

const lastFilled = (lines: readonly Line[]): Line | undefined =>
  lines.findLast((line) => !isBlank(line) && !isRule(line));

/** Changes a journal's text one span at a time, keeps what it takes out, and checks that what it wrote is read back. */
export class JournalEditor {
  private current: { text: string; outline?: Outline; journal?: Journal };
  private first?: Outline;
  private readonly earlier: Earlier[] = [];

  constructor(text: string) {
    this.current = { text };
  }

  get text(): string {
    return this.current.text;
  }

  get outline(): Outline {
    return (this.current.outline ??= outlineOf(this.text));
  }

  get journal(): Journal {
    return (this.current.journal ??= journalFrom(this.outline));
  }

  /** Every edit passes through here. */
  splice(span: Span | Field, replacement: string): void {
    const { start, end } = span;
    this.first ??= this.outline;
    const earlier = end > start && earlierIn(this.text, span, [this.outline, this.first]);
    if (earlier) this.earlier.push(earlier);
    const text = withLineEnds(replacement, lineEndAt(this.text, end));
    this.current = { text: this.text.slice(0, start) + text + this.text.slice(end) };
  }

  /** Ends the editing: what was taken out goes back into the file. */
  keepEarlier(now: string): void {
    const kept = this.earlier.splice(0);
    if (kept.length === 0) return;
    const { resolution, symptoms } = this.journal;
    this.appendTo("Earlier text", kept.map((each) => earlierText(each, now)).join("\n\n"));
    const isSame =
      JSON.stringify([resolution, symptoms]) === JSON.stringify([this.journal.resolution, this.journal.symptoms]);
    expectReadBack(isSame, "last section");
  }

  insertAfter({ end }: { end: number }, text: string): void {
    this.splice({ start: end, end }, text);
  }

  setMeta(values: Values): void {
    for (const [key, text] of textsOf(values)) {
      const field = metaField(this.outline, key);
      if (field?.value === text) continue;
      const { frontMatter } = this.outline;
      const encoded = encodeYamlValue(text);
      // Outside the front matter, the lines below a label may be anything.
      if (field && (frontMatter?.fields.includes(field) || field.end <= field.line.end)) this.splice(field, encoded);
      else if (frontMatter) this.insertAfter({ end: frontMatter.closing.start }, `${key}:${encoded}\n`);
      else this.insertAfter({ end: 0 }, `---\n${key}:${encoded}\n---\n\n`);
      expectReadBack(metaField(this.outline, key)?.value === text, "front matter");
    }
  }

  setFields(name: FieldSection, values: Values): void {
    for (const [key, text] of textsOf(values)) {
      const field = findField(ownFields(this.outline, name), key);
      const isFilled = field !== undefined && field.end > field.start;
      // The value may come from a code block, a sub-heading or the front matter. That text stays, and the field wins.
      const value = isFilled ? field.value : new FieldReader(this.outline).section(name)(key);
      if (value === text) continue;
      if (!isFilled && !isPlaceholder(value)) {
        this.earlier.push({ verb: "Superseded", where: `\`${key}\`. The current one is that field of ${name}` });
      }
      if (field) this.overwrite(field, text);
      else this.appendTo(name, labelled("", key, text), ({ lines }) => lines);
      expectReadBack(findField(ownFields(this.outline, name), key)?.value === text, `${name} section`);
    }
  }

  addEntry(name: SectionName, values: Values): void {
    this.addEntries(name, [values]);
  }

  addEntries(name: SectionName, entries: readonly Values[]): void {
    if (entries.length === 0) return;
    const count = entriesOf(this.outline, name).length;
    const nested = name !== "Evidence" && name !== "Eliminated";
    this.appendTo(name, entries.map((values) => itemText(values, { nested })).join("\n\n"));
    expectReadBack(entriesOf(this.outline, name).length === count + entries.length, `${name} section`);
  }

  /** `head` is the text that the item starts with. */
  setInEntry(find: FindEntry, values: Values): void {
    for (const [key, text] of textsOf(values)) {
      const entry = find(this.outline);
      expectReadBack(entry !== undefined, "lists");
      const field = key === "head" ? entry.head : findField(entry.fields, key);
      if ((field?.value ?? "") === text) continue;
      const margin = " ".repeat(entry.fields[1]?.line.indent ?? entry.fields[0]?.lead.column ?? 2);
      if (!field) this.insertAfter(entry.last, `\n${labelled(`${margin}- `, key, text)}`);
      else if (entry.form === "row") this.splice(field, text);
      else this.overwrite(field, text);
      const written = find(this.outline);
      expectReadBack(
        written !== undefined && (key === "head" ? written.title : valueIn(written, key)) === text,
        "lists",
      );
    }
  }

  private overwrite(field: Field, text: string): void {
    this.splice(field, encodeValue(text, Math.max(2, field.lead.column)));
  }

  /** Adds a paragraph at the end of a section, which is made if the file lacks it. */
  appendTo(name: SectionName, text: string, linesIn: (section: Section) => Line[] = linesOf): void {
    const section = mainSections(this.outline, name).at(-1);
    const last = section && (lastFilled(linesIn(section)) ?? section.heading);
    if (last) this.insertAfter(last, `\n\n${text}`);
    else this.addSection(name, text);
  }

  private addSection(name: SectionName, text: string): void {
    const known = this.outline.sections.filter((section) => section.name && section.heading);
    const level = known.length > 0 ? topLevelOf(known) : 2;
    const later = SECTION_ORDER.slice(SECTION_ORDER.indexOf(name) + 1);
    const next = known.find((section) => section.level === level && later.some((each) => each === section.name));
    const added = `${"#".repeat(level)} ${name}\n\n${text}\n`;
    const gap = /(\r?\n){2}$/.test(this.text) ? "" : this.text.endsWith("\n") ? "\n" : "\n\n";
    if (next?.heading) this.insertAfter({ end: next.heading.start }, `${added}\n`);
    else this.insertAfter({ end: this.text.length }, gap + added);
  }
}

export function expectReadBack(isReadBack: boolean, place: string): asserts isReadBack {
  if (isReadBack) return;
  throw new UserError("cannot-splice", {
    message: `This cannot be written without changing what else the journal says, in its ${place}.`,
    nextStep: "Look there for a code fence or a comment that is not closed, close it and try again.",
  });
}
