import { setImmediate as nextTurn } from "node:timers/promises";
import { languageOf, type Codebase, type FileRef, type Skipped } from "../echo";

const FILES_PER_TURN = 100;

/** Today's code, with what every past fix needs of it worked out once. */
export class Present {
  /** What the scans have left out, by path. */
  readonly skipped = new Map<string, Skipped>();
  private readonly sources = new Map<string, FileRef[]>();
  private readonly paths: Set<string>;

  constructor(
    readonly codebase: Codebase,
    readonly files: readonly FileRef[],
    readonly platforms: string[],
  ) {
    this.paths = new Set(files.map(({ path }) => path));
  }

  /** Reads every source file once, in slices, so that a server stays responsive. */
  async read(signal?: AbortSignal): Promise<void> {
    for (const [at, file] of this.files.entries()) {
      const { family, grammar } = languageOf(file.path);
      if (grammar && this.codebase.isInScope(file) && this.codebase.sourceOf(file) !== "")
        if (!this.sources.get(family)?.push(file)) this.sources.set(family, [file]);
      if (at % FILES_PER_TURN === 0) await nextTurn(undefined, { signal });
    }
  }

  get filesScanned(): number {
    return [...this.sources.values()].flat().length;
  }

  has(path: string): boolean {
    return this.paths.has(path) && this.codebase.sourceOf({ path }) !== "";
  }

  /** The text of a file or, where it is gone, those of the files that its code may have moved to. */
  textsFor(path: string): string[] {
    const files = this.has(path) ? [{ path }] : (this.sources.get(languageOf(path).family) ?? []);
    return files.map((file) => this.codebase.sourceOf(file));
  }
}
