import { basename, dirname, join } from "node:path";
import type { FileAccess, FileUpdate } from "../platform/file-access";
import { pathInside } from "../platform/paths";
import { UserError } from "../platform/user-error";
import { localDate } from "../platform/wording";
import { namesIn } from "../platform/folders";
import { addRows, type NewRow } from "./add";
import { readLedger, type Ledger } from "./format/read";
import { emptyLedger } from "./format/template";
import { LATEST_VERSION } from "./model";
import { pastLinesOf } from "./past";

/** Why nothing may be written to this ledger, if there is a reason. */
export function refusalOf({ version = 1, conflict }: Ledger, name: string): UserError | undefined {
  if (version > LATEST_VERSION) {
    return new UserError("newer-format", {
      message: `${name} is in format v${version}, and this Echofix writes up to v${LATEST_VERSION}.`,
      nextStep: "Update Echofix. Until then the ledger can only be read.",
    });
  }
  return (
    conflict &&
    new UserError("merge-conflict", {
      message: `${name} has a merge conflict at line ${conflict.number}.`,
      nextStep: "Resolve the conflict, and try again.",
    })
  );
}

/** A ledger's file, which need not exist yet. */
export class LedgerFile {
  /** From the root, for people and for JSON. */
  readonly name: string;
  readonly archivePath: string;

  constructor(
    readonly root: string,
    readonly path: string,
    readonly files: FileAccess,
    /** The user has agreed to write to a file that has no format marker. */
    private readonly acceptsUnmarked = false,
  ) {
    this.name = pathInside(root, path) ?? path;
    this.archivePath = `${path.replace(/\.md$/i, "")}-archive.md`;
  }

  /** An empty file counts as none. */
  find(): Ledger | undefined {
    return this.parse(this.files.read(this.path));
  }

  read(): Ledger {
    return this.find() ?? this.missing();
  }

  /** Reads a ledger that is about to be changed. */
  readWritable(): Ledger {
    return this.writable(this.read());
  }

  /** The texts of its archives, which other tools may have dated. */
  archives(): string[] {
    const [folder, stem] = [dirname(this.path), basename(this.archivePath, ".md").toLowerCase()];
    const dated = namesIn(folder).filter((name) => name.toLowerCase().startsWith(stem) && /\.md$/i.test(name));
    const paths = new Set([this.archivePath, ...dated.map((name) => join(folder, name))]);
    return [...paths].flatMap((path) => this.files.read(path) ?? []);
  }

  /** Gives a way to add rows inside `change`, with ids that no row has had. */
  async adder(): Promise<(ledger: Ledger, rows: readonly NewRow[]) => { text: string; ids: string[] }> {
    const past = await pastLinesOf(this.path);
    return (ledger, rows) =>
      addRows(ledger, rows, { archives: [...this.archives(), past], today: localDate(new Date()) });
  }

  /** Changes it from a fresh read, under its lock, and gives it as it then is. `alongside` changes with it, or not at all. */
  async change(
    change: (ledger: Ledger) => string,
    { creates = false, alongside = [] }: { creates?: boolean; alongside?: readonly FileUpdate[] } = {},
  ): Promise<Ledger> {
    if (!creates && this.files.read(this.path) === undefined) this.missing();
    let after = "";
    const changeText = (text: string | undefined): string => {
      const found = this.parse(text);
      const ledger = found ?? (creates ? readLedger(emptyLedger("standard", localDate(new Date()))) : this.missing());
      after = change(this.writable(ledger));
      return after;
    };
    // The ledger is last, so that a killed process leaves a row in two files and never in none.
    await this.files.updateAll([...alongside, { path: this.path, change: changeText }]);
    return readLedger(after);
  }

  private parse(text: string | undefined): Ledger | undefined {
    if (!text?.trim()) return undefined;
    const ledger = readLedger(text);
    if (ledger.version !== undefined || ledger.tables.length > 0) return ledger;
    throw new UserError("not-a-ledger", {
      message: `${this.name} has neither a format marker nor a ledger's table.`,
      nextStep: "Name the ledger with --file, or move this file away and run `echofix ledger init`.",
    });
  }

  private writable(ledger: Ledger): Ledger {
    const refusal = refusalOf(ledger, this.name);
    if (refusal) throw refusal;
    if (ledger.version !== undefined || this.acceptsUnmarked) return ledger;
    throw new UserError("no-format-marker", {
      message: `${this.name} has no <!-- unforget-format --> marker, so it may be in another format.`,
      nextStep: "Add the marker with `echofix ledger verify --repair`, or write anyway with --yes.",
    });
  }

  private missing(): never {
    throw new UserError("no-ledger", {
      message: `There is no ledger at ${this.name}.`,
      nextStep: "Create one with `echofix ledger init`, or name yours with --file.",
    });
  }
}
