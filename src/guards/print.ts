// Writes a guard's file, or changes one and keeps what people have written in it.
import { Document, isCollection, isMap, isScalar, parseAllDocuments, visit, type Node } from "yaml";
import { withoutLoneCrs } from "../platform/line-ends";
import { VERSION } from "./format";
import { describeOrigin, type Guard } from "./model";
import { patternAsStored } from "./pattern-format";

const HEADER_OF_RULE =
  "# An Echofix guard, and an ordinary ast-grep rule. Edit it freely; `echofix guard list` runs its test.\n";
const HEADER_OF_PATTERN = `# An Echofix guard. Echofix runs the \`pattern\` under \`metadata\`; the \`rule\` is for ast-grep, unless its severity is off.
# Move a group between \`accepted\` (BUG), \`review\` and \`rejected\` to change its verdict. \`echofix guard list\` tests the examples.
`;

/** What a person seldom reads, or reads as a whole, stands on one line. */
const ON_ONE_LINE = /^(anchor|mistake|fixedForm|example|moreExamples|search|edit|tree|rarity)$/;
const ITEMS_ON_ONE_LINE = /^(baseline|places|unless)$/;
const STYLE = { lineWidth: 0 };

function compact(root: Document | Node): void {
  visit(root, {
    Pair(_at, { key, value }) {
      const name = isScalar(key) ? String(key.value) : "";
      if (!isCollection(value)) return;
      if (ON_ONE_LINE.test(name) || /^\[(\{"kind":"\w+"\},?)+\]$/.test(JSON.stringify(value))) value.flow = true;
      if (ITEMS_ON_ONE_LINE.test(name)) for (const item of value.items) if (isMap(item)) item.flow = true;
    },
  });
}

function printDocument(fields: object): string {
  const document = new Document(fields, { aliasDuplicateObjects: false });
  compact(document);
  return document.toString(STYLE);
}

const filled = <Item>(list: Item[]): Item[] | undefined => (list.length > 0 ? list : undefined);

export function printGuard(guard: Guard): string {
  const { id, name, editKind, before, after, rules, limits, pattern, baseline } = guard;
  const { url, ...origin } = guard.origin;
  const body = pattern ? { pattern: patternAsStored(pattern) } : { before, after };
  const echofix = { version: VERSION, editKind, origin, limits: filled(limits), ...body, baseline: filled(baseline) };
  const documents = rules.map(({ language, severity, matcher, fix, files, ignores }, index) =>
    printDocument({
      id: index === 0 ? id : `${id}-${language.toLowerCase()}`,
      language,
      severity,
      message: name,
      note: `${describeOrigin(origin)}.`,
      url,
      ...matcher,
      fix,
      files,
      ignores,
      metadata: index === 0 ? { echofix } : undefined,
    }),
  );
  return (pattern ? HEADER_OF_PATTERN : HEADER_OF_RULE) + documents.join("---\n");
}

/** The parts of a guard that change after it was saved, each with its way from `metadata.echofix`. */
const changeableIn = ({ limits, baseline, pattern }: Guard): Map<string, unknown> =>
  new Map([
    ["limits", filled(limits)],
    ["baseline", filled(baseline)],
    ...Object.entries(pattern ? patternAsStored(pattern) : {}).map(([key, value]): [string, unknown] => [
      `pattern.${key}`,
      value,
    ]),
  ]);

/** `text` is the file of `old`. Only the parts that differ are written again. */
export function reprintGuard(text: string, old: Guard, changed: Guard): string {
  const [was, now] = [changeableIn(old), changeableIn(changed)];
  const differing = [...new Set([...was.keys(), ...now.keys()])].filter(
    (key) => JSON.stringify(was.get(key)) !== JSON.stringify(now.get(key)),
  );
  if (differing.length === 0) return text;
  const documents: Document[] = parseAllDocuments(withoutLoneCrs(text).replaceAll("\r\n", "\n"));
  const rules = documents.filter(({ contents }) => isMap(contents));
  const [first] = rules as [Document];
  first.setIn(["metadata", "echofix", "version"], VERSION);
  for (const key of differing) {
    const way = ["metadata", "echofix", ...key.split(".")];
    const name = way.at(-1) ?? "";
    const holder = first.createNode({ [name]: now.get(key) }, { aliasDuplicateObjects: false });
    compact(holder);
    if (now.get(key) === undefined) first.deleteIn(way);
    else first.setIn(way, holder.get(name, true));
  }
  if (changed.rules[0]?.severity === "off") for (const document of rules) document.set("severity", "off");
  const printed = documents.map((document) => document.toString(STYLE)).join("");
  return text.includes("\r\n") ? printed.replaceAll("\n", "\r\n") : printed;
}
