import { constants, copyFileSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readTextFile } from "../platform/text-file";
import { namesIn } from "./folders";

const KEPT = 5;

/** YYYY-MM-DD-HHMMSS in local time. */
function stampOf(time: number): string {
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString();
  return `${local.slice(0, 10)}-${local.slice(11, 19).replaceAll(":", "")}`;
}

/** Writes `FILE.bak-DATE-TIME` beside the ledger, keeps the five newest, and gives its path. */
export function backUp(path: string, text: string): string {
  const [folder, prefix] = [dirname(path), `${basename(path)}.bak-`];
  let time = Date.now();
  while (existsSync(join(folder, prefix + stampOf(time)))) time += 1000;
  const name = prefix + stampOf(time);
  // An editor's unsaved text has no bytes to copy.
  if (readTextFile(path)?.text === text) copyFileSync(path, join(folder, name), constants.COPYFILE_EXCL);
  else writeFileSync(join(folder, name), text, { flag: "wx" });

  const isBackup = (each: string): boolean =>
    each.startsWith(prefix) && /^\d{4}-\d\d-\d\d-\d{6}$/.test(each.slice(prefix.length));
  const others = namesIn(folder).filter((each) => each !== name && isBackup(each));
  for (const old of others.sort().slice(0, 1 - KEPT)) rmSync(join(folder, old), { force: true });
  return join(folder, name);
}
