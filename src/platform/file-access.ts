import { moveFile, readTextFile, updateTextFile } from "./text-file";

/** How text files are read and written, by absolute path. An editor puts its open documents in front of the disk. */
export interface FileAccess {
  read(path: string): string | undefined;
  /** `change` gets the text as it is now. It may throw, or give `undefined` to leave the file alone. */
  update(path: string, change: (text: string | undefined) => string | undefined): Promise<unknown>;
  /** Never overwrites. */
  move(from: string, to: string): Promise<void>;
}

export const diskFiles: FileAccess = {
  read: (path) => readTextFile(path)?.text,
  update: updateTextFile,
  move: moveFile,
};
