// The limits on input, which are the same on the command line, in the server and over MCP.
import { UserError } from "./user-error";

const MEGABYTE = 1024 * 1024;

/** Of a file that is searched or parsed, in bytes. Its tree takes some hundred times the memory. */
export const LARGEST_SOURCE = 2 * MEGABYTE;
/** Of one call of an agent's tool. */
export const LARGEST_REQUEST = 10 * MEGABYTE;
/** Of any other input, such as a journal, a ledger, a patch or a log. */
export const LARGEST_INPUT = 64 * MEGABYTE;

/** Of one pattern or guard in one file. The first so many are reported, and the file is named. */
export const MOST_MATCHES = 5000;

export const largerThan = (bytes: number): string => `larger than ${bytes / MEGABYTE} MB`;

/** A character takes up to three bytes, so a short text need not be measured. */
export const isLargerThan = (text: string, bytes: number): boolean =>
  text.length * 3 > bytes && Buffer.byteLength(text) > bytes;

/** The processor time that one file may take, in milliseconds: several times what ordinary code needs. */
export const timeLimitFor = (text: string, places = 0): number => 2200 + Math.ceil(text.length / 1000) + 4 * places;

export const TOO_SLOW_TO_PARSE = "too slow to parse";
export const TOO_SLOW_TO_MATCH = "too slow to match";

export const TOO_MANY_MATCHES = `searched only to its first ${MOST_MATCHES} matches`;

export const isLimitReason = (reason: string): boolean =>
  [TOO_SLOW_TO_PARSE, TOO_SLOW_TO_MATCH, TOO_MANY_MATCHES, largerThan(LARGEST_SOURCE)].includes(reason);

/** Code that is past a limit. Whoever works through many files names this one as skipped, and goes on. */
export class OverLimit extends UserError {
  constructor(readonly reason: string) {
    super("over-limit", {
      message: `The code is ${reason}.`,
      nextStep: "Use a smaller piece of it, and check that it is in the language that its name says.",
    });
  }
}

/** For a `catch`: the reason to skip a file. Any other error goes on its way. */
export function reasonOverLimit(error: unknown): string {
  // Not `instanceof OverLimit`: each bundle has its own copy of that class.
  if (error instanceof UserError && error.code === "over-limit" && "reason" in error) return String(error.reason);
  throw error;
}
