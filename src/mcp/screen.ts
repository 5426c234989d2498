// The SDK's transport closes on a message that is too large, and drops a malformed one without a word. This stands
// before it, and answers both.
import { Transform } from "node:stream";
import {
  CallToolRequestSchema,
  ErrorCode,
  JSONRPCMessageSchema,
  type JSONRPCRequest,
  type RequestId,
} from "@modelcontextprotocol/sdk/types.js";
import { largerThan, LARGEST_REQUEST } from "../platform/limits";

/** JSON-RPC answers with a null id where it cannot tell the request's. */
export interface Refusal {
  jsonrpc: "2.0";
  id: RequestId | null;
  error: { code: ErrorCode; message: string };
}

const refusal = (id: RequestId | null, code: ErrorCode, message: string): Refusal => ({
  jsonrpc: "2.0",
  id,
  error: { code, message },
});

/** How much is kept of each end of a line that is too large. Only `params` is long, so the id is in one of them. */
const END_BYTES = 1024;
const SCALAR = String.raw`(?:"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"|-?(?:0|[1-9]\d*))`;
const MEMBER = String.raw`\s*"\w+"\s*:\s*${SCALAR}\s*`;
const ID = String.raw`\s*"id"\s*:\s*(${SCALAR})\s*`;
const ID_AT_START = new RegExp(String.raw`^\s*\{(?:${MEMBER},)*${ID},`);
const ID_AT_END = new RegExp(String.raw`,${ID}(?:,${MEMBER})*\}\s*$`);

function tooLarge(start: Buffer, end: Buffer): Refusal {
  const id = (ID_AT_START.exec(start.toString()) ?? ID_AT_END.exec(end.toString()))?.[1];
  const message = `The request is ${largerThan(LARGEST_REQUEST)}. Send a smaller part, or name a file or a commit.`;
  return refusal(JSON.parse(id ?? "null") as RequestId | null, ErrorCode.InvalidRequest, message);
}

function malformed(message: unknown, isInBatch: boolean): Refusal[] {
  const { id, method, params, result, error } = Object(message) as Record<string, unknown>;
  // Nothing answers a notification or a reply.
  if (method === undefined ? (result ?? error) !== undefined : id === undefined) return [];
  const known = typeof id === "string" || typeof id === "number" ? id : null;
  if (isInBatch) return [refusal(known, ErrorCode.InvalidRequest, "MCP has no batches. Send one request on a line.")];
  return params !== undefined && params?.constructor !== Object
    ? [refusal(known, ErrorCode.InvalidParams, "`params` must be an object. Give each parameter by its name.")]
    : [refusal(known, ErrorCode.InvalidRequest, "This is not an MCP request. Send jsonrpc, id, method and params.")];
}

/** The SDK would answer with its schema's own complaints, as an internal error. */
function badToolCall(request: JSONRPCRequest): Refusal[] | undefined {
  if (request.method !== "tools/call" || !("id" in request) || CallToolRequestSchema.safeParse(request).success)
    return undefined;
  return [refusal(request.id, ErrorCode.InvalidParams, "Give `name`, the tool's, and `arguments`, an object.")];
}

/** Undefined for a message that the SDK accepts. */
function refusalsOf(line: string): Refusal[] | undefined {
  if (line.trim() === "") return [];
  let message: unknown;
  try {
    message = JSON.parse(line);
  } catch {
    return [refusal(null, ErrorCode.ParseError, "The line is not JSON. Send each message as one line of JSON.")];
  }
  if (JSONRPCMessageSchema.safeParse(message).success) return badToolCall(message as JSONRPCRequest);
  const isBatch = Array.isArray(message) && message.length > 0;
  return (isBatch ? (message as unknown[]) : [message]).flatMap((each) => malformed(each, isBatch));
}

/** Lets sound messages through, one line at a time, and never holds more than the limit. */
export function screenMessages(refuse: (refusal: Refusal) => void): Transform {
  let pieces: Buffer[] = [];
  let size = 0;
  let start: Buffer | undefined;

  const add = (piece: Buffer): void => {
    pieces.push(piece);
    if ((size += piece.length) <= LARGEST_REQUEST) return;
    const held = Buffer.concat(pieces);
    start ??= Buffer.from(held.subarray(0, END_BYTES));
    pieces = [held.subarray(-END_BYTES)];
  };
  const endLine = (): void => {
    const held = Buffer.concat(pieces);
    const refusals = start ? [tooLarge(start, held)] : refusalsOf(held.toString());
    [pieces, size, start] = [[], 0, undefined];
    if (refusals) refusals.forEach(refuse);
    else screen.push(Buffer.concat([held, Buffer.from("\n")]));
  };
  const screen = new Transform({
    readableObjectMode: true,
    transform(chunk: Buffer, _encoding, done): void {
      let from = 0;
      for (let end = chunk.indexOf("\n"); end !== -1; from = end + 1, end = chunk.indexOf("\n", from)) {
        add(chunk.subarray(from, end));
        endLine();
      }
      add(chunk.subarray(from));
      done();
    },
  });
  return screen;
}
