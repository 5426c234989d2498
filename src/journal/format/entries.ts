import type { Entry } from "./entry";
import { fieldsIn, leadOf, withoutLabel, type Lead } from "./fields";
import { isBlank, isRule, textOf, type Line } from "./lines";
import { sectionsNamed, type Block, type Outline, type Section } from "./outline";
import { splitTables } from "./table";
import { isPlaceholder } from "./value";
import { LABELS, type SectionName, type Vocabulary } from "./vocabulary";

/** These labels start an entry; any other joins the entry above unless that has it already. */
const OPENERS = new Set(["timestamp", "hypothesis", "claim", "finding"]);
const ID = /^[HWF]\d{1,9}\b/;

export const entriesOf = (outline: Outline, name: SectionName): Entry[] =>
  sectionsNamed(outline, name).flatMap((section) => entriesOfSection(section, name));

// One reading of a journal asks for the same entries several times.
const known = new WeakMap<Section, Entry[]>();

export function entriesOfSection(section: Section, name: SectionName): readonly Entry[] {
  const entries =
    known.get(section) ??
    [{ ...section, heading: undefined }, ...section.subBlocks].flatMap((block) => entriesIn(block, name));
  known.set(section, entries);
  return entries;
}

interface Group {
  lines: Line[];
  heading?: Line;
  keys: Set<string>;
}

function entriesIn({ heading, title, lines: all }: Block, name: SectionName): Entry[] {
  const vocabulary = LABELS[name];
  // Under a sub-heading a table is usually part of one observation.
  const { rows, others } = heading && name === "Evidence" ? { rows: [], others: all } : splitTables(all, vocabulary);
  const groups: Group[] = heading ? [{ lines: [], heading, keys: new Set() }] : [];
  for (const line of others) {
    const current = groups.at(-1);
    const lead = leadOf(line, vocabulary);
    const isFiller = isBlank(line) || isRule(line) || line.within === "comment";
    if (!isFiller && (!current || startsEntry(line, lead, current, name))) groups.push({ lines: [], keys: new Set() });
    groups.at(-1)?.lines.push(line);
    if (lead.key) groups.at(-1)?.keys.add(lead.key);
  }
  const entries = groups.flatMap((group) => entryFrom(group, title, vocabulary) ?? []);
  return [...entries, ...rows].sort((a, b) => a.first.number - b.first.number);
}

function startsEntry(line: Line, lead: Lead, { lines, heading, keys }: Group, name: SectionName): boolean {
  if (line.within) return false;
  if (name === "Whys") return lead.bullet ? !lead.key : line.indent === 0;
  if (line.indent > (heading ? 1 : (lines[0]?.indent ?? 0))) return false;
  if (lead.bullet && ID.test(lead.label ?? "")) return true;
  if (lead.key) {
    const isOpener = OPENERS.has(lead.key) && (lead.bullet || keys.has(lead.key));
    return isOpener || keys.has(lead.key) || (!heading && keys.size === 0);
  }
  if (heading) return false;
  const above = lines.at(-1);
  return lead.bullet || (above !== undefined && isBlank(above));
}

function entryFrom({ lines, heading }: Group, title: string, vocabulary: Vocabulary): Entry | undefined {
  const first = heading ?? lines[0];
  const last = lines.findLast((line) => !isBlank(line) && !isRule(line) && line.within !== "comment");
  if (!first) return undefined;
  const lead = leadOf(first, vocabulary);
  const id = ID.exec(heading ? title : (lead.label ?? ""))?.[0];
  if (!last && !id) return undefined;
  const form = heading ? "heading" : lead.bullet ? "item" : "prose";
  if (form !== "heading" && isPlaceholder(textOf(lines).replace(/^[-*] /, ""))) return undefined;

  const headLead = (lead.key ?? id) ? lead : withoutLabel(lead);
  const { fields, rest } = fieldsIn(lines, vocabulary, heading ? undefined : headLead);
  const head = heading || lead.key ? undefined : fields[0];
  const unknown = fields.filter((field) => field !== head && !field.lead.key);
  const remainder = [...unknown.map((field) => `${field.lead.label ?? ""}: ${field.value}`), textOf(rest)];
  return {
    form,
    first,
    last: last ?? first,
    label: id,
    head,
    title: heading ? title.replace(/^[HWF]\d+\W+/, "") : (head?.value ?? ""),
    fields,
    remainder: remainder.filter(Boolean).join("\n"),
  };
}
