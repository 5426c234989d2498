import { existsSync } from "node:fs";
import { join } from "node:path";
import { endsWithLineEnd, lineEndOf, withLineEnds } from "../platform/line-ends";
import { codeSpan } from "../platform/markdown";

const INSTRUCTION_FILES = ["AGENTS.md", "CLAUDE.md"] as const;

/** The file in which this repository instructs its assistants, or would. */
export const instructionFileOf = (root: string): string =>
  INSTRUCTION_FILES.find((name) => existsSync(join(root, name))) ?? INSTRUCTION_FILES[0];

/** Instructions that send an assistant to the ledger. Those that name it already stay as they are. */
export function withPointer(instructions = "", ledger: string): string {
  if (instructions.includes(ledger)) return instructions;
  const gap = instructions === "" ? "" : endsWithLineEnd(instructions) ? "\n" : "\n\n";
  const pointer = `${gap}## Deferred Work Index

Deferred work is kept in ${codeSpan(ledger)} and nowhere else. Read it when asked what is left to do, and before a
release: an unfinished row with the target THIS blocks it. To put something off, add a row there, for example with
\`echofix ledger add "TEXT"\`.
`;
  return instructions + withLineEnds(pointer, lineEndOf(instructions));
}
