import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { EchoResult, FileRef } from "../../echo";
import type { Sighting } from "../../ledger/echoes/recognise";
import type { FileAccess } from "../../platform/file-access";
import type { Deferral, Deferrals } from "../ledger/defer";

export interface LedgerAccess {
  /** Absolute, or from the root. By default the repository's UNFORGET.md. */
  file?: string;
  /** An editor puts its open documents in front of the disk. */
  files?: FileAccess;
}

export interface DeferOptions {
  /** THIS, NEXT, LATER or, by default, SOMEDAY. */
  target?: string;
  /** Why it is put off. */
  note?: string;
}

const LEDGER_NAME = /(?:^|[\\/])unforget\.md$/i;
const DEEPER_FOLDERS = ["Documentation/Development", "Documentation/Development/Deferred"];

/** Answers from the listing that the scan has anyway, since looking for a ledger in earnest takes two git processes. */
function mayHaveLedger(root: string, listed: readonly FileRef[]): boolean {
  if (listed.some(({ path, repository }) => !repository && LEDGER_NAME.test(path.slice(-12)))) return true;
  // Some teams keep their ledger out of git.
  const folders = readdirSync(root, { withFileTypes: true }).flatMap((each) => (each.isDirectory() ? [each.name] : []));
  return ["", ...folders, ...DEEPER_FOLDERS].some((folder) => existsSync(join(root, folder, "UNFORGET.md")));
}

/** What the ledger has of one echo. */
export class LedgerLink {
  private deferrals?: Deferrals;
  private reading: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly root: string,
    private readonly access: LedgerAccess = {},
  ) {}

  /** The open row of each finding that has one, by finding id. */
  rowsOf(findings: readonly Sighting[]): ReadonlyMap<string, string> {
    return this.deferrals?.rowsOf(findings) ?? new Map<string, string>();
  }

  isAt(absolutePath: string): boolean {
    return absolutePath === this.deferrals?.path || LEDGER_NAME.test(absolutePath);
  }

  async readIfPresent(listed: readonly FileRef[]): Promise<void> {
    if (this.access.file !== undefined || mayHaveLedger(this.root, listed)) await this.read();
  }

  /** Readings take turns, so that a slow one cannot replace a newer one. */
  read(): Promise<void> {
    const { file, files } = this.access;
    const done = this.reading.then(async () => {
      const { loadDeferrals } = await import("./rare/ledger");
      this.deferrals = await loadDeferrals({ cwd: this.root, files }, { file });
    });
    this.reading = done.catch(() => undefined);
    return done;
  }

  async add(result: EchoResult, ids: readonly string[], options: DeferOptions): Promise<Deferral> {
    const { file, files } = this.access;
    const { deferFindings } = await import("./rare/ledger");
    return deferFindings({ ...options, result, ids, file }, { cwd: this.root, files });
  }
}
