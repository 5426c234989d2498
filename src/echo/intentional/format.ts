import { isMap, isNode, isScalar, isSeq, stringify } from "yaml";
import * as z from "zod/mini";
import { lineEndOf, withLineEnds, withoutLoneCrs } from "../../platform/line-ends";
import { applySplices, LineIndex, type Splice } from "../../platform/positions";
import { validate } from "../../platform/validation";
import { YamlFile } from "../../platform/yaml-file";
import { INTENTIONAL_PATH, placeKey, type Entry } from "./entry";

const VERSION = 1;
const HEADER = "# Places that look like a known bug and are not. Delete an entry to have Echofix report it again.\n";

const Outline = z.object({ version: z.optional(z.literal(VERSION)), entries: z.nullish(z.array(z.unknown())) });
const StoredEntry = z.object({ path: z.string(), symbol: z.nullish(z.string()), code: z.string(), reason: z.string() });

function open(text: string): { file: YamlFile; items: unknown[] } {
  const file = new YamlFile(INTENTIONAL_PATH, text, VERSION);
  const outline = validate(Outline, file.data);
  if (!("value" in outline)) throw file.fault(outline.path, outline.message);
  return { file, items: outline.value.entries ?? [] };
}

function readEntry(item: unknown): Entry | { message: string } {
  const checked = validate(StoredEntry, item);
  return "value" in checked ? { ...checked.value, symbol: checked.value.symbol ?? "" } : checked;
}

/** A bad entry is a problem with its line, and the others still load. A file that is broken as a whole throws. */
export function parseEntries(text: string): { entries: Entry[]; problems: string[] } {
  const { file, items } = open(text);
  const entries: Entry[] = [];
  const problems: string[] = [];
  for (const [index, entry] of items.map(readEntry).entries()) {
    if ("code" in entry) entries.push(entry);
    else problems.push(`${file.fault(["entries", index], entry.message).message} That entry was not used.`);
  }
  return { entries, problems };
}

/** Adds an entry, or gives a known one its new reason. Every other byte stays, unless the list is in flow style. */
export function withEntry(text: string, entry: Entry): string {
  const { file, items } = open(text);
  const known = items.map(readEntry).findIndex((each) => "code" in each && placeKey(each) === placeKey(entry));
  const splice = known === -1 ? appending(file, withoutLoneCrs(text), entry) : rewording(file, known, entry.reason);
  if (splice) return applySplices(text, [{ ...splice, text: withLineEnds(splice.text, lineEndOf(text)) }]);

  if (known !== -1) file.document.setIn(["entries", known, "reason"], entry.reason);
  else if (isSeq(file.document.get("entries"))) file.document.addIn(["entries"], entry);
  else if (isMap(file.document.contents)) file.document.set("entries", [entry]);
  else throw file.fault([], "expected the key `entries`, or an empty file");
  return withLineEnds(file.document.toString(), lineEndOf(text));
}

function rewording(file: YamlFile, index: number, reason: string): Splice | undefined {
  const node = file.document.getIn(["entries", index, "reason"], true);
  if (!isScalar(node) || !node.range || node.type?.startsWith("BLOCK")) return undefined;
  const [start, end] = node.range;
  return node.value === reason ? { start, end: start, text: "" } : { start, end, text: JSON.stringify(reason) };
}

function appending({ document }: YamlFile, text: string, entry: Entry): Splice | undefined {
  const lines = new LineIndex(text);
  const item = (indent: number): string =>
    // Each value on one line, so that indenting cannot alter it.
    stringify([entry], { lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true, ...quotingFor(entry) }).replace(
      /[^\n]+/g,
      (line) => " ".repeat(indent) + line,
    );
  const insertAfter = (offset: number, added: string): Splice => {
    const at = lines.lineStart(lines.lineAt(offset - 1) + 1);
    return { start: at, end: at, text: at === 0 || text[at - 1] === "\n" ? added : `\n${added}` };
  };

  if (document.contents === null) return insertAfter(text.length, `${HEADER}version: ${VERSION}\nentries:\n${item(2)}`);
  if (!isMap(document.contents) || document.contents.flow) return undefined;
  const list = document.get("entries", true);
  if (list === undefined) return insertAfter(document.contents.range[1], `entries:\n${item(2)}`);
  if (!isNode(list) || !list.range) return undefined;
  const [start, end] = list.range;
  if (isSeq(list) && !list.flow) return insertAfter(end, item(lines.positionAt(start).column - 1));
  if (isSeq(list) && list.items.length > 0) return undefined;

  // "entries:" or "entries: []", perhaps with a comment after it.
  const after = insertAfter(end, item(2));
  const valueStart = text.slice(0, start).trimEnd().length;
  return start === end ? after : { start: valueStart, end: after.end, text: text.slice(end, after.start) + after.text };
}

const quotingFor = (entry: Entry): { defaultStringType?: "QUOTE_DOUBLE"; defaultKeyType?: "PLAIN" } =>
  /[\r\n]/.test(entry.path + entry.symbol + entry.code + entry.reason)
    ? { defaultStringType: "QUOTE_DOUBLE", defaultKeyType: "PLAIN" }
    : {};
