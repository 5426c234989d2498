import { parseTree, printParseErrorCode, stripComments, type Node, type ParseError } from "jsonc-parser";
import { endsWithLineEnd, lineEndOf, withoutLoneCrs } from "../../platform/line-ends";
import { applySplices, LineIndex } from "../../platform/positions";
import { UserError } from "../../platform/user-error";

const valueAt = (object: Node, key: string): Node | undefined =>
  object.children?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1];

const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(withoutLoneCrs(text).lastIndexOf("\n", offset) + 1))?.[0] ?? "";

/** Only inserts. The library's own `modify` formats the neighbours anew, and moves their comments. */
function withProperty(text: string, object: Node, key: string, value: object): string {
  const last = object.children?.at(-1);
  const close = object.offset + object.length - 1;
  const lastEnd = last ? last.offset + last.length : object.offset + 1;
  const hasComma = stripComments(text.slice(lastEnd, close)).includes(",");
  const end = text.slice(0, close).trimEnd().length;
  const eol = lineEndOf(text);
  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const outer = indentAt(text, object.offset);
  const isOneLine = !/[\r\n]/.test(text.slice(object.offset, close));
  const indent = last && !isOneLine ? indentAt(text, last.offset) : outer + unit;

  const lines = `"${key}": ${JSON.stringify(value, null, unit)}`.split("\n").map((line) => eol + indent + line);
  const property = last && isOneLine ? ` "${key}": ${JSON.stringify(value)}` : lines.join("");
  const ending = (hasComma ? "," : "") + (isOneLine && !last ? eol + outer : "");
  return applySplices(text, [
    { start: lastEnd, end: lastEnd, text: last && !hasComma ? "," : "" },
    { start: end, end, text: property + ending },
  ]);
}

/** Adds `section.name` to JSON with or without comments. An entry of that name stays as it is, whatever it says. */
export function withEntry(file: string, given: string, [section, name]: [string, string], entry: object): string {
  const eol = lineEndOf(given);
  const lead = given === "" || endsWithLineEnd(given) ? "" : eol;
  const text = stripComments(given).trim() === "" ? `${given}${lead}{}${eol}` : given;
  const refuse = (offset: number, fault: string): never => {
    throw new UserError("bad-config", {
      message: `${file}:${new LineIndex(withoutLoneCrs(text)).lineAt(offset)}: ${fault}.`,
      nextStep: "Correct that line, and run this again. Nothing was changed.",
    });
  };
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    // The parser reports every fault but the overflow of its own stack.
    refuse(0, "this is nested too deeply");
  }
  if (errors[0]) refuse(errors[0].offset, `this is not valid JSON (${printParseErrorCode(errors[0].error)})`);
  if (root?.type !== "object") return refuse(root?.offset ?? 0, "this is not a JSON object");
  const servers = valueAt(root, section);
  if (!servers) return withProperty(text, root, section, { [name]: entry });
  if (servers.type !== "object") refuse(servers.offset, `"${section}" is not an object`);
  return valueAt(servers, name) ? text : withProperty(text, servers, name, entry);
}
