// Asks TypeScript's server in its own protocol: a request is a line of JSON, and a response is framed as in LSP.
import { resolve } from "node:path";
import { StreamMessageReader } from "vscode-languageserver/node";
import * as z from "zod/mini";
import type { Child } from "../spawn";
import type { Question, Reply } from "./type-server";

const Response = z.object({ request_seq: z.int(), body: z.optional(z.unknown()) });
const Definitions = z.array(z.object({ file: z.string(), start: z.object({ line: z.int(), offset: z.int() }) }));
const QuickInfo = z.object({ displayString: z.string() });

export function speakTsserver({ stdin, stdout }: Child, root: string): (question: Question) => Promise<Reply> {
  const waiting = new Map<number, (body: unknown) => void>();
  const reader = new StreamMessageReader(stdout);
  // Its timer for half a message would keep this process alive.
  reader.partialMessageTimeout = 0;
  reader.listen((message) => {
    const response = Response.safeParse(message).data;
    if (response) waiting.get(response.request_seq)?.(response.body);
  });

  let seq = 0;
  const send = (command: string, args: object): number => {
    stdin.write(`${JSON.stringify({ seq: ++seq, type: "request", command, arguments: args })}\n`);
    return seq;
  };
  const request = (command: string, args: object): Promise<unknown> =>
    new Promise((answer) => waiting.set(send(command, args), answer));

  const opened = new Set<string>();
  return async ({ absolutePath: file, text, position }) => {
    if (!opened.has(file)) send("open", { file, fileContent: text, projectRootPath: root });
    opened.add(file);
    const at = { file, line: position.line, offset: position.column };
    const [definitions, info] = await Promise.all([request("definition", at), request("quickinfo", at)]);
    return {
      definitions: (Definitions.safeParse(definitions).data ?? []).map(({ file: path, start }) => ({
        absolutePath: resolve(path),
        line: start.line,
        column: start.offset,
      })),
      hover: QuickInfo.safeParse(info).data?.displayString,
    };
  };
}
