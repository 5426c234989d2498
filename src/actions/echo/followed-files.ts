import { existsSync } from "node:fs";
import { resolve } from "node:path";
import {
  fileKey,
  pairMoves,
  reasonToSkipPath,
  type Codebase,
  type Echo,
  type FileRef,
  type FileText,
  type FindingTracker,
  type LostFile,
  type Scan,
} from "../../echo";
import { listFiles } from "../../platform/git-listing";
import { groupBy } from "../../platform/group-by";
import { reasonOverLimit } from "../../platform/limits";
import { relativePath } from "../../platform/paths";

interface Parts {
  root: string;
  codebase: Codebase;
  files: readonly FileRef[];
  engine: Scan;
  tracker: FindingTracker;
}

/** Keeps an echo's findings in step with their files, as those are edited, saved, moved and deleted. */
export class FollowedFiles {
  /** The files whose present text is past a limit, with the reason. Their findings are those of an earlier text. */
  readonly overLimit = new Map<string, string>();
  private listing?: Map<string, FileRef>;
  private readonly changedTexts = new Map<string, string>();
  private readonly savedTexts = new Map<string, string>();

  constructor(private readonly parts: Parts) {}

  textOf(file: FileRef): string | undefined {
    return this.changedTexts.get(fileKey(file)) ?? this.parts.codebase.textOf(fileKey(file));
  }

  /** The disk is matched before an editor's text, since only that tells a fix from one that is not saved. */
  refresh(absolutePath: string, editorText?: string): boolean {
    const file = this.listed.get(relativePath(this.parts.root, absolutePath));
    if (!file || this.textOf(file) === undefined || !existsSync(absolutePath)) return false;
    const saved = this.readDisk(file);
    if (saved !== undefined && saved !== this.savedTexts.get(fileKey(file))) this.matchSaved(file, saved);
    this.parts.tracker.fileIsThere(file);
    const text = editorText ?? saved;
    if (text !== undefined) this.match(file, text);
    return true;
  }

  /** Looks for the files that have vanished from under their findings. Gives those that it found, at their new paths. */
  async followMoves(): Promise<FileRef[]> {
    const { root, tracker } = this.parts;
    const repositories = [...new Set(this.lostFiles().map(({ file }) => file.repository))];
    const listings = await Promise.all(
      repositories.map(async (repository) => {
        const folder = resolve(root, repository ?? "");
        const paths = existsSync(folder) ? await listFiles(folder) : [];
        return paths.map((path): FileRef => (repository ? { path, repository } : { path }));
      }),
    );
    // Files may have come back while git answered.
    const lost = this.lostFiles();
    const newcomers = listings
      .flat()
      .filter((file) => !this.listed.has(fileKey(file)) && !reasonToSkipPath(file.path))
      .flatMap((file) => {
        const text = this.readDisk(file);
        return text === undefined ? [] : [{ file, text }];
      });
    const moves = new Map(pairMoves(lost, newcomers));
    for (const { file, text } of lost) {
      const to = moves.get(file);
      // A fix that was never saved has not gone with the file.
      this.matchSaved(file, to?.text ?? text);
      if (to) this.move(file, to);
      else if (repositories.includes(file.repository)) tracker.fileIsGone(file, this.echoesIn(file));
    }
    return [...moves.values()].map(({ file }) => file);
  }

  private get listed(): Map<string, FileRef> {
    return (this.listing ??= new Map(this.parts.files.map((file) => [fileKey(file), file])));
  }

  private lostFiles(): LostFile[] {
    const { root, engine, tracker } = this.parts;
    return [...groupBy([...engine.echoes(), ...tracker.fixedEchoes], fileKey)].flatMap(([key, echoes]) => {
      const file = this.listed.get(key);
      if (!file || existsSync(resolve(root, key))) return [];
      return [{ file, echoes, text: this.savedTexts.get(key) ?? this.parts.codebase.textOf(key) ?? "" }];
    });
  }

  private move(from: FileRef, { file: to, text }: FileText): void {
    const { engine, tracker } = this.parts;
    const before = this.echoesIn(from);
    // In this order, so that a match that passes a limit leaves the findings where they were.
    engine.refresh(to, text);
    engine.refresh(from, "");
    for (const known of [this.listed, this.changedTexts, this.savedTexts]) known.delete(fileKey(from));
    this.listed.set(fileKey(to), to);
    for (const texts of [this.changedTexts, this.savedTexts]) texts.set(fileKey(to), text);
    tracker.fileMoved(from, to, before, this.echoesIn(to));
  }

  private matchSaved(file: FileRef, text: string): void {
    this.match(file, text);
    this.savedTexts.set(fileKey(file), text);
    this.parts.tracker.fileSaved(file);
  }

  private match(file: FileRef, text: string): void {
    const textBefore = this.textOf(file) ?? "";
    this.overLimit.delete(fileKey(file));
    if (text === textBefore) return;
    const before = this.echoesIn(file);
    try {
      this.parts.engine.refresh(file, text);
    } catch (error) {
      this.overLimit.set(fileKey(file), reasonOverLimit(error));
      return;
    }
    this.changedTexts.set(fileKey(file), text);
    this.parts.tracker.fileChanged(before, this.echoesIn(file), textBefore);
  }

  private echoesIn(file: FileRef): Echo[] {
    return this.parts.engine.echoes(file);
  }

  /** Nothing for a file that a scan would skip: not to see a bug there is not to see it fixed. */
  private readDisk(file: FileRef): string | undefined {
    const { codebase } = this.parts;
    const content = codebase.cache.read(codebase.absolutePath(fileKey(file)));
    return content && "text" in content ? content.text : undefined;
  }
}
