import * as z from "zod/mini";
import { languageOf } from "../echo";
import type { LanguageModel } from "../platform/language-model";
import { UserError } from "../platform/user-error";
import { validate } from "../platform/validation";
import { oneLine, visible } from "../platform/wording";
import type { Material } from "./material";

export const Citation = z.strictObject({ path: z.string(), line: z.int() });
export type Citation = z.infer<typeof Citation>;

/** One line, in which no control character can hide or reorder text. */
export const Sentence = z.pipe(
  z.string().check(z.regex(/\S/), z.maxLength(2000)),
  z.transform((text) => visible(oneLine(text))),
);

export const badReply = ({ name }: Pick<LanguageModel, "name">, fault: string): UserError =>
  new UserError("bad-model-reply", {
    message: `The reply of ${name} was not used: ${fault}. Nothing was changed.`,
    nextStep: 'Ask again, or run "Echofix: Choose the language model".',
  });

/** Models often put a fence or a greeting around the object. */
function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1));
  } catch {
    return undefined;
  }
}

const stringsAndObjectsIn = (value: unknown): unknown[] =>
  typeof value === "object" && value ? [value, ...Object.values(value).flatMap(stringsAndObjectsIn)] : [value];

/** The first place that the reply names, in a field or in its prose, and that the model was not shown. */
function inventedPlace(reply: unknown, shown: readonly Material[], data: string): Citation | undefined {
  const has = (line: number, isMeant: (name: string) => boolean): boolean =>
    shown.some(({ name, lines }) => isMeant(name) && lines.some(({ number }) => number === line));
  for (const part of stringsAndObjectsIn(reply)) {
    const cited = Citation.safeParse(part).data;
    if (cited && !has(cited.line, (name) => name === cited.path)) return cited;
    if (typeof part !== "string") continue;
    for (const [written, path = "", line] of part.matchAll(/(?<![\w./@-])([\w./@-]+\.\w+):(\d+)/g)) {
      // Neither an address with a port, nor a frame that is quoted from a stack trace.
      if (!(languageOf(path).grammar ?? path.endsWith(".md")) || data.includes(written)) continue;
      if (!has(Number(line), (name) => `/${name}`.endsWith(`/${path}`))) return { path, line: Number(line) };
    }
  }
  return undefined;
}

/** `data` is the materials as they were sent. */
export function readReply<Reply>(
  text: string,
  schema: z.ZodMiniType<Reply>,
  { model, shown, data }: { model: Pick<LanguageModel, "name">; shown: readonly Material[]; data: string },
): Reply {
  const json = jsonIn(text);
  if (json === undefined) throw badReply(model, `it is not JSON ("${visible(oneLine(text).slice(0, 120))}")`);
  const checked = validate(schema, json);
  if (!("value" in checked)) throw badReply(model, `it has the wrong shape (${checked.message.slice(0, 200)})`);
  const invented = inventedPlace(checked.value, shown, data);
  if (!invented) return checked.value;
  throw badReply(model, `it cites ${invented.path.slice(0, 200)}:${invented.line}, which is no line that it was shown`);
}
