// Asks a server in the Language Server Protocol.
import { basename, extname } from "node:path";
import { PassThrough } from "node:stream";
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
  type ConfigurationParams,
  type MessageConnection,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import * as z from "zod/mini";
import type { Child } from "../spawn";
import { codeInHover, type Definition, type Question, type Reply } from "./type-server";

const Location = z.object({
  uri: z.string().check(z.startsWith("file:")),
  range: z.object({ start: z.object({ line: z.int(), character: z.int() }) }),
});
const Hover = z.object({ contents: z.object({ value: z.string() }) });

const LANGUAGE_IDS: Record<string, string> = { ".jsx": "javascriptreact", ".tsx": "typescriptreact" };

const uriOf = (path: string): string => URI.file(path).toString();

function definitionsIn(answer: unknown): Definition[] {
  return (z.array(Location).safeParse([answer].flat()).data ?? []).map(({ uri, range: { start } }) => ({
    absolutePath: URI.parse(uri).fsPath,
    line: start.line + 1,
    column: start.character + 1,
  }));
}

async function connect({ stdin, stdout }: Child, root: string): Promise<MessageConnection> {
  // The library leaves a rejection unhandled when a write fails, as one to a dead server's pipe would.
  const input = new PassThrough().on("data", (chunk: Buffer) => stdin.write(chunk));
  const reader = new StreamMessageReader(stdout);
  // Its timer for half a message would keep this process alive.
  reader.partialMessageTimeout = 0;
  const connection = createMessageConnection(reader, new StreamMessageWriter(input));
  connection.onRequest((method, params) =>
    method === "workspace/configuration" ? (params as ConfigurationParams).items.map(() => null) : null,
  );
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: uriOf(root),
    workspaceFolders: [{ uri: uriOf(root), name: basename(root) }],
    capabilities: { textDocument: { hover: { contentFormat: ["markdown"] } } },
  });
  await connection.sendNotification("initialized", {});
  return connection;
}

export function speakLsp(child: Child, root: string): (question: Question) => Promise<Reply> {
  const connecting = connect(child, root).catch((cause: unknown) => {
    throw new Error("refused to start", { cause });
  });
  const opened = new Set<string>();
  return async ({ absolutePath, language, text, position }) => {
    const connection = await connecting;
    const uri = uriOf(absolutePath);
    if (!opened.has(uri)) {
      opened.add(uri);
      const textDocument = { uri, languageId: LANGUAGE_IDS[extname(absolutePath)] ?? language, version: 1, text };
      await connection.sendNotification("textDocument/didOpen", { textDocument });
    }
    const at = { textDocument: { uri }, position: { line: position.line - 1, character: position.column - 1 } };
    const [definitions, hover] = await Promise.all(
      ["definition", "hover"].map((what) => connection.sendRequest(`textDocument/${what}`, at).catch(() => null)),
    );
    return {
      definitions: definitionsIn(definitions),
      hover: codeInHover(Hover.safeParse(hover).data?.contents.value ?? ""),
    };
  };
}
