import { resolve } from "node:path";
import * as z from "zod/mini";
import { locateLedger, rootOf } from "../../ledger/locate";
import { LedgerFile } from "../../ledger/store";
import { diskFiles, type FileAccess } from "../../platform/file-access";
import { localDate } from "../../platform/wording";
import type { Action, ActionContext } from "../action";

export interface LedgerContext extends ActionContext {
  /** An editor puts its open documents in front of the disk. */
  files?: FileAccess;
  /** The user has agreed to write to a file that has no format marker. */
  acceptsUnmarked?: boolean;
}

export type LedgerAction<Input, Output> = Action<Input, Output, LedgerContext>;

export const filled = z.string().check(z.regex(/\S/, "It must not be empty"));

export const described = <Value>(
  schema: z.ZodMiniType<Value>,
  description: string,
): z.ZodMiniOptional<z.ZodMiniType<Value>> => z.optional(schema).check(z.describe(description));

export const rowId = filled.check(z.describe("The id of a row, such as S3."));

export const whichFile = { file: described(filled, "The ledger's path. By default the repository's UNFORGET.md.") };

/** Where a result comes from: the repository, and the ledger's path from there. */
export interface Located {
  root: string;
  file: string;
}

export const located = ({ root, name }: LedgerFile): Located => ({ root, file: name });

export const today = (): string => localDate(new Date());

export async function openLedger({ file }: { file?: string }, context: LedgerContext): Promise<LedgerFile> {
  const { cwd, files = diskFiles, acceptsUnmarked } = context;
  const root = await rootOf(cwd);
  const path = file === undefined ? await locateLedger(root) : resolve(cwd, file);
  return new LedgerFile(root, path, files, acceptsUnmarked);
}
