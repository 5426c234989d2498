import { readFileSync } from "node:fs";
import { join } from "node:path";
import { diffLines } from "diff";
import { runAction, type Action } from "../../src/actions/action";
import type { LedgerContext } from "../../src/actions/ledger/context";
import { diskFiles, rewritesOf, type FileAccess } from "../../src/platform/file-access";
import { localDate } from "../../src/platform/wording";
import { makeFolder, makeRepo } from "../support/repo";

const fixture = (name: string): string => readFileSync(join(__dirname, "fixtures", name), "utf8");

export const V2 = fixture("v2.md");
/** In the Compact preset. */
export const V1 = fixture("v1.md");

const isToday = (date = ""): boolean => Math.abs(Date.parse(date) - Date.parse(localDate(new Date()))) <= 86_400_000;

/** The lines that went, with a minus, and that came, with a plus. Today reads as DATE. */
export const changedLines = (before: string, after: string): string[] =>
  diffLines(before, after).flatMap(({ added, removed, value }) =>
    added || removed
      ? value
          .replace(/\r?\n$/, "")
          .split(/\r?\n/)
          .map((line) =>
            `${added ? "+" : "-"}${line}`
              .replace(/ {2,}(?=\|)/g, " ")
              .replace(/\d{4}-\d\d-\d\d/g, (date) => (isToday(date) ? "DATE" : date)),
          )
      : [],
  );

let repository: string | undefined;

/** From the root of a repository, an action starts no git to find it. */
export const anyRoot = (): string => (repository ??= makeRepo().root);

/** A ledger that an editor holds, which makes long sequences of operations quick. */
export class HeldLedger {
  readonly folder = makeFolder();
  readonly path = join(this.folder, "UNFORGET.md");
  readonly texts = new Map<string, string>();
  private readonly files: FileAccess = {
    read: (path) => this.texts.get(path) ?? diskFiles.read(path),
    update: (path, change) => this.files.updateAll([{ path, change }]),
    updateAll: async (updates) => {
      const held = updates.filter(({ outlivesUndo, path }) => !outlivesUndo || path === this.path);
      for (const { path, after = "" } of rewritesOf(held, (path) => this.texts.get(path))) this.texts.set(path, after);
      // As in an editor, a backup goes straight to the disk.
      await diskFiles.updateAll(updates.filter((update) => !held.includes(update)));
    },
  };

  constructor(text?: string) {
    if (text !== undefined) this.texts.set(this.path, text);
  }

  get text(): string {
    return this.texts.get(this.path) ?? "";
  }

  get archive(): string {
    return this.texts.get(join(this.folder, "UNFORGET-archive.md")) ?? "";
  }

  run<Input, Output>(action: Action<Input, Output, LedgerContext>, input: object = {}): Promise<Output> {
    return runAction(action, { file: this.path, ...input }, { cwd: anyRoot(), files: this.files });
  }
}
