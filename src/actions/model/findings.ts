import * as z from "zod/mini";
import { fileKey, type EchoResult, type Finding } from "../../echo";
import { ask, type Asker } from "../../model/ask";
import { fileMaterial, type Material, textMaterial } from "../../model/material";
import { badReply, Citation, Sentence } from "../../model/reply";
import { placeOf, remark, report } from "../../model/report";
import { lineEndOf, withLineEnds } from "../../platform/line-ends";
import { LineIndex, type Splice } from "../../platform/positions";
import { countOf } from "../../platform/wording";

const MOST_FINDINGS = 20;
const OPINIONS = { bug: "Likely a bug.", fine: "Likely fine.", unsure: "Unsure." } as const;

const Opinions = z.strictObject({
  opinions: z.array(
    z.strictObject({
      finding: z.int(),
      opinion: z.enum(["bug", "fine", "unsure"]),
      reason: Sentence,
      cites: z.array(Citation),
    }),
  ),
});

const Edit = z.strictObject({ first: Citation, last: Citation, replacement: z.string(), reason: Sentence });

const startOf = (finding: Finding): Citation => ({ path: fileKey(finding), line: finding.range.start.line });

function describe({ patterns }: EchoResult, findings: readonly Finding[]): Material[] {
  const used = patterns.filter(({ id }) => findings.some(({ patternId }) => patternId === id));
  const bugs = used.map(({ id, name, before, after }) =>
    textMaterial(`bug ${id}`, `${name}\nWith the bug:\n${before}${after && `\nFixed:\n${after}`}`),
  );
  const lines = findings.map((finding, index) => {
    const { path, line } = startOf(finding);
    return `Finding ${index + 1}, of bug ${finding.patternId}, at line ${line} of ${path}: ${finding.reason}`;
  });
  return [...bugs, textMaterial("findings", lines.join("\n"))];
}

/** A report in Markdown. The verdicts stay as they are. */
export async function secondOpinion(
  { result, findings, read }: { result: EchoResult; findings: Finding[]; read: (path: string) => Promise<string> },
  asker: Asker,
): Promise<string> {
  const asked = findings.slice(0, MOST_FINDINGS);
  const places = asked.map(startOf);
  const files = [...new Set(places.map(({ path }) => path))].map(async (path) => {
    const lines = places.filter((place) => place.path === path).map(({ line }) => line);
    return fileMaterial(path, await read(path), lines);
  });
  const { reply, shortened } = await ask(asker, {
    task: "A search found places that resemble a known bug. Say for each finding whether it has that bug, and why.",
    materials: [...describe(result, asked), ...(await Promise.all(files))],
    reply: Opinions,
  });
  const unknown = reply.opinions.find(({ finding }) => !places[finding - 1]);
  if (unknown) throw badReply(asker.model, `there is no finding ${unknown.finding}`);

  const items = places.map((place, index) => {
    const given = reply.opinions.find(({ finding }) => finding === index + 1);
    const opinion = given ? remark(OPINIONS[given.opinion], given.reason, given.cites) : "- No opinion was given.";
    return `## ${placeOf(place)}\n\n${opinion}`;
  });
  const rest = findings.length - asked.length;
  if (rest > 0) items.push(`The model was not asked about the last ${countOf(rest, "finding")}.`);
  return report("Second opinion", asker.model, items, shortened);
}

export interface DraftedEdit {
  path: string;
  text: string;
  splice: Splice;
}

interface EditRequest {
  result: EchoResult;
  finding: Finding;
  text: string;
  /** It parses, so the editor has its language server do it. */
  parses: (edit: DraftedEdit) => Promise<boolean>;
}

/** `text` is the finding's file. The edit replaces whole lines of it, among them the finding's own. */
export async function draftEdit(
  { result, finding, text, parses }: EditRequest,
  asker: Asker,
): Promise<{ splice: Splice; reason: string }> {
  const { path, line } = startOf(finding);
  const { reply } = await ask(asker, {
    task:
      'Fix the finding with the smallest edit. "replacement" takes the place of the whole lines from "first" to ' +
      "\"last\", which must include the finding's line. Keep the indentation, and leave out the lines' numbers.",
    materials: [...describe(result, [finding]), fileMaterial(path, text, [line, finding.range.end.line])],
    reply: Edit,
  });
  const { first, last, replacement, reason } = reply;
  if (first.line > line || last.line < line) throw badReply(asker.model, `its edit is not at line ${line}`);
  const index = new LineIndex(text);
  const old = index.lines(first.line, last.line);
  const body = withLineEnds(replacement.replace(/\r?\n$/, ""), lineEndOf(old.includes("\n") ? old : text));
  const edited = body && body + (/\r?\n$/.exec(old)?.[0] ?? "");
  if (edited === old) throw badReply(asker.model, "its edit leaves the code as it is");
  const start = index.lineStart(first.line);
  const splice = { start, end: start + old.length, text: edited };
  if (!(await parses({ path, text, splice }))) throw badReply(asker.model, "its edit adds a syntax error");
  return { splice, reason };
}
