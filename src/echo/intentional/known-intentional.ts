import { existsSync } from "node:fs";
import { join } from "node:path";
import { diskFiles, type FileAccess } from "../../platform/file-access";
import { readTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { fileKey, type Echo } from "../model";
import type { Tree } from "../syntax/node";
import { INTENTIONAL_PATH, placeKey, storedCode, unformatted, type Entry } from "./entry";

type MarkedPlace = Pick<Echo, "path" | "repository" | "symbol" | "code">;

const LINES_AROUND = 8;

/** An entry goes with its file, and only with that: the same code in any other file may be a real bug. */
async function underNewNames(root: string, entries: readonly Entry[]): Promise<Entry[]> {
  const lost = [...new Set(entries.map(({ path }) => path))].filter((path) => !existsSync(join(root, path)));
  if (lost.length === 0) return [];
  const names = await (await import("../workspace/fix/new-names")).newNamesOf(root, lost);
  return entries.flatMap((entry) => {
    const path = names.get(entry.path);
    return path === undefined ? [] : [{ ...entry, path }];
  });
}

/** The places that people have marked intentional in one repository. */
export class KnownIntentional {
  private readonly entries = new Map<string, Entry>();
  private readonly present: string[];

  private constructor(
    private readonly root: string,
    entries: readonly Entry[],
    /** What is wrong with the file, as sentences. */
    readonly problems: readonly string[],
  ) {
    for (const entry of entries) this.entries.set(placeKey(entry), entry);
    this.present = [...new Set(entries.map(({ path }) => join(root, path)))].filter((path) => existsSync(path));
  }

  /** A broken file does not stop a scan: its places show as findings again, and `problems` says why. */
  static async load(root: string): Promise<KnownIntentional> {
    try {
      const text = readTextFile(join(root, INTENTIONAL_PATH))?.text;
      if (text === undefined) return new KnownIntentional(root, [], []);
      const { entries, problems } = (await import("./format")).parseEntries(text);
      return new KnownIntentional(root, [...(await underNewNames(root, entries)), ...entries], problems);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return new KnownIntentional(root, [], [`${error.message} None of its entries were used. ${error.nextStep}`]);
    }
  }

  /** Then it must be loaded again, to find that file's new name. */
  hasLostFile(): boolean {
    return this.present.some((path) => !existsSync(path));
  }

  reasonFor(place: MarkedPlace): string | undefined {
    return this.entries.size === 0 ? undefined : this.entries.get(placeKey({ ...place, path: fileKey(place) }))?.reason;
  }

  /** An echo and a guard may mark more or less of one place, so an entry counts here if its code overlaps. */
  reasonAround(place: MarkedPlace & Pick<Echo, "range">, { lines }: Tree): string | undefined {
    const path = fileKey(place);
    const near = [...this.entries.values()].filter((entry) => entry.path === path && entry.symbol === place.symbol);
    if (near.length === 0) return undefined;
    const { start, end } = lines.spanOf(place.range);
    const from = lines.lineStart(place.range.start.line - LINES_AROUND);
    const keyUpTo = (offset: number): string => unformatted(lines.text.slice(from, offset), path);
    const [first, last] = [keyUpTo(start).length, keyUpTo(end).length];
    const around = keyUpTo(lines.lineStart(place.range.end.line + LINES_AROUND));
    const overlapping = near.find((entry) => {
      const code = unformatted(entry.code, path);
      const at = around.indexOf(code, first - code.length + 1);
      return code !== "" && at !== -1 && at < last;
    });
    return this.reasonFor(place) ?? overlapping?.reason;
  }

  async add(place: MarkedPlace, reason: string, files: FileAccess = diskFiles): Promise<void> {
    const code = storedCode(place.code, place.path);
    const entry = { path: fileKey(place), symbol: place.symbol, code, reason: reason.trim() };
    if (entry.reason === "") {
      throw new UserError("missing-reason", {
        message: "A finding cannot be marked intentional without a reason.",
        nextStep: "Say in a few words why this code is right, for whoever finds it next.",
      });
    }
    const { withEntry } = await import("./format");
    await files.update(join(this.root, INTENTIONAL_PATH), (text) => withEntry(text ?? "", entry));
    this.entries.set(placeKey(entry), entry);
  }
}
