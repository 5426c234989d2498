import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { FileUpdate } from "../platform/file-access";
import { nameTaken } from "../platform/text-file";
import { namesIn } from "../platform/folders";
import type { LedgerFile } from "./store";

const KEPT = 5;

/** YYYY-MM-DD-HHMMSS in local time. */
function stampOf(time: number): string {
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString();
  return `${local.slice(0, 10)}-${local.slice(11, 19).replaceAll(":", "")}`;
}

/** Makes `FILE.bak-DATE-TIME` beside the ledger, in the step that changes it. */
export function backupOf({ path: ledgerPath, files }: LedgerFile, text: string): FileUpdate {
  const pathAt = (time: number): string => `${ledgerPath}.bak-${stampOf(time)}`;
  let time = Date.now();
  while (files.read(pathAt(time)) !== undefined) time += 1000;
  const path = pathAt(time);
  const change = (existing: string | undefined): string => {
    if (existing !== undefined) throw nameTaken(path);
    return text;
  };
  return { path, change, modelledOn: ledgerPath, outlivesUndo: true };
}

/** Keeps this backup and the newest four of the others. */
export function removeOldBackups(ledgerPath: string, backupPath: string): void {
  const [folder, prefix] = [dirname(ledgerPath), `${basename(ledgerPath)}.bak-`];
  const isBackup = (each: string): boolean =>
    each.startsWith(prefix) && /^\d{4}-\d\d-\d\d-\d{6}$/.test(each.slice(prefix.length));
  const others = namesIn(folder).filter((each) => each !== basename(backupPath) && isBackup(each));
  for (const old of others.sort().slice(0, 1 - KEPT)) rmSync(join(folder, old), { force: true });
}
