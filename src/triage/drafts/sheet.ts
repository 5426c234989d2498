import * as z from "zod/mini";
import { withLineEnds } from "../../platform/line-ends";
import { plainText } from "../../platform/markdown";
import { UserError } from "../../platform/user-error";
import { oneLine, visible } from "../../platform/wording";
import { digest, signatureOf, type Draft } from "./draft";

/** Drafts for one repository, with what the user should know before a yes. */
export interface Proposal {
  /** OWNER/NAME. */
  repo: string;
  drafts: Draft[];
  notes?: string[];
}

/** A draft in a sheet. Lines count from 0. */
export interface Entry {
  draft: Draft;
  isApproved: boolean;
  /** Absent in a sheet that an earlier release wrote. */
  original?: Original;
  firstLine: number;
  boxLine: number;
  lastLine: number;
}

/** Digests of a draft's text and fields as Echofix wrote them, which tell what the user has edited. */
const Original = z.object({ body: z.string(), fields: z.record(z.string(), z.string()) });
type Original = z.infer<typeof Original>;

export const originalOf = ({ body, fields }: Draft): Original => ({
  body: digest(withLineEnds(body, "\n").trim()),
  fields: Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, digest(oneLine(value).trim())])),
});

export type Offered = Pick<Entry, "draft" | "isApproved" | "original">;

export const SHEET_SUFFIX = ".echofix-drafts.md";

const VERSION = 1;
/** `notes` are digests of the quoted lines that Echofix wrote. An earlier release gave none. */
const Head = z.object({ version: z.number(), repo: z.string(), notes: z.optional(z.array(z.string())) });
const INSTRUCTION =
  "Only approved drafts are sent. Edit their fields and their text as you like. This line is added to each text:";
const Hidden = z.object({
  kind: z.string(),
  number: z.optional(z.int()),
  byModel: z.optional(z.boolean()),
  data: z.record(z.string(), z.unknown()),
  original: z.optional(Original),
});

/** With `>` escaped, no value can end the comment. */
const hidden = (name: string, value: object): string =>
  `<!-- echofix-${name} ${JSON.stringify(value).replace(/[>\u2028\u2029]/g, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`)} -->`;

function section({ draft, isApproved, original = originalOf(draft) }: Offered): string {
  const { summary, fields, body, ...rest } = draft;
  // Longer than any fence in the text, and than one that the user would type.
  const fence = "`".repeat((body.match(/`{4,}/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 4));
  return [
    `## ${visible(plainText(summary).replace(/\\#(?=\d)/g, "#"))}\n`,
    `- [${isApproved ? "x" : " "}] Approve`,
    ...Object.entries(fields).map(([name, value]) => `- ${name}: ${oneLine(value)}`.trimEnd()),
    `\n${fence}markdown\n${body.trim()}\n${fence}\n`,
    hidden("draft", { ...rest, original }),
  ].join("\n");
}

/** Drafts as a Markdown file that people edit and tick. */
export function writeSheet(
  { repo, notes = [] }: Omit<Proposal, "drafts">,
  offered: readonly Offered[],
  remarks: readonly string[] = [],
): string {
  const quoted = notes.map((note) => `> ${visible(plainText(note).replace(/\\#(?=\d)/g, "#"))}`);
  const parts = [
    `# Drafts for ${repo}\n${hidden("drafts", { version: VERSION, repo, notes: quoted.map((line) => digest(line.trimEnd())) })}`,
    `${INSTRUCTION}\n${signatureOf({ byModel: offered.some(({ draft }) => draft.byModel) })}`,
    ...quoted,
    ...remarks,
    ...offered.map(section),
  ];
  return `${parts.join("\n\n")}\n`;
}

function readHidden<Value>(line: string, name: string, schema: z.ZodMiniType<Value>): Value | undefined {
  try {
    return schema.parse(JSON.parse(new RegExp(`^<!-- echofix-${name} (.*) -->\\s*$`).exec(line)?.[1] ?? ""));
  } catch {
    return undefined;
  }
}

/** The paragraphs that the user has typed above the first draft. */
function remarksAmong(lines: readonly string[], { repo, notes }: z.infer<typeof Head>): string[] {
  const fixed = [`# Drafts for ${repo}`, INSTRUCTION, ...[true, false].map((byModel) => signatureOf({ byModel }))];
  const isOurs = (line: string): boolean =>
    fixed.includes(line) ||
    line.startsWith("<!-- echofix-drafts ") ||
    (line.startsWith("> ") && (notes?.includes(digest(line)) ?? true));
  const text = lines.map((line) => (line.trim() === "" || isOurs(line.trimEnd()) ? "" : line)).join("\n");
  return text.match(/.+(?:\n.+)*/g) ?? [];
}

/** A line that it does not understand is an error: sending without it would lose what the user wrote. */
export function readSheet(text: string, name: string): { repo: string; entries: Entry[]; remarks: string[] } {
  const lines = text.split(/\r\n?|\n/);
  const fault = (at: number, message: string): UserError =>
    new UserError("bad-drafts", { message: `${name}:${at + 1}: ${message}.`, nextStep: "Correct that and try again." });
  const head = readHidden(lines.find((line) => line.startsWith("<!-- echofix-drafts ")) ?? "", "drafts", Head);
  if (!head) throw fault(0, "this is not a file of drafts, or its hidden first line is gone");
  if (head.version > VERSION) {
    throw new UserError("newer-format", { message: `${name} is from a newer Echofix.`, nextStep: "Update Echofix." });
  }

  function readEntry(firstLine: number): Entry {
    const summary = (lines[firstLine] ?? "")
      .slice(3)
      .replace(/\\(\W|_)/g, "$1")
      .trim();
    const fields = new Map<string, string>();
    let body: string | undefined;
    let box: Pick<Entry, "isApproved" | "boxLine"> | undefined;
    for (let at = firstLine + 1; at < lines.length && !lines[at]?.startsWith("## "); at++) {
      const line = (lines[at] ?? "").trimEnd();
      const [, tick] = /^[-*] \[\s*(x?)\s*\]/i.exec(line) ?? [];
      const [, field, value = ""] = /^[-*] (\w[^:]*):(.*)$/.exec(line) ?? [];
      const [fence] = /^`{3,}/.exec(line) ?? [];
      const rest = readHidden(line, "draft", Hidden);
      if (rest && box) {
        const { original, ...about } = rest;
        const draft = { ...about, summary, fields: Object.fromEntries(fields), body: body ?? "" };
        return { draft, original, ...box, firstLine, lastLine: at };
      }
      if (tick !== undefined) box = { isApproved: tick !== "", boxLine: at };
      else if (field && !fields.has(field)) fields.set(field, value.trim());
      else if (fence && body === undefined) {
        const start = at;
        do at++;
        while (at < lines.length && lines[at]?.trimEnd() !== fence);
        if (at === lines.length) throw fault(start, "this block of text is never closed");
        body = lines.slice(start + 1, at).join("\n");
      } else if (line)
        throw fault(
          at,
          rest
            ? "this draft has lost its Approve box"
            : "this line is not part of a draft; text goes between the fences",
        );
    }
    throw fault(firstLine, "this draft has lost its hidden last line");
  }

  const entries: Entry[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (line.startsWith("## ")) {
      const entry = readEntry(at);
      entries.push(entry);
      at = entry.lastLine;
    } else if (line.startsWith("<!-- echofix-draft ") || (entries.length > 0 && line.trim())) {
      throw fault(at, "this line is not part of a draft, which starts with a ## heading");
    }
  }
  return { repo: head.repo, entries, remarks: remarksAmong(lines.slice(0, entries[0]?.firstLine), head) };
}
