import { readFileSync } from "node:fs";
import { type Connection, TextDocuments } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { decodeFile } from "../platform/text-file";

export const pathOf = (uri: string): string => URI.parse(uri).fsPath;

export const uriOf = (file: string): string => URI.file(file).toString();

export const byPath = (byUri: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(byUri).map(([uri, text]) => [pathOf(uri), text]));

/** The files as the user sees them: an open editor's text, or else the disk's. */
export class Editor {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly listeners: ((uri: string) => void)[] = [];

  constructor(connection: Connection) {
    const changed = ({ uri }: { uri: string }): void => this.listeners.forEach((listener) => listener(uri));
    this.documents.onDidChangeContent(({ document }) => changed(document));
    this.documents.onDidSave(({ document }) => changed(document));
    // Closing without saving goes back to the text on disk.
    this.documents.onDidClose(({ document }) => changed(document));
    connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(changed));
    this.documents.listen(connection);
  }

  onDidChange(listener: (uri: string) => void): void {
    this.listeners.push(listener);
  }

  get openUris(): string[] {
    return this.documents.keys();
  }

  document(uri: string): TextDocument | undefined {
    return this.documents.get(uri);
  }

  textOf(uri: string): string {
    return this.document(uri)?.getText() ?? this.savedTextOf(uri);
  }

  /** Empty for a file that is gone or is no longer text. */
  savedTextOf(uri: string): string {
    try {
      return decodeFile(readFileSync(pathOf(uri)), pathOf(uri))?.text ?? "";
    } catch {
      return "";
    }
  }
}
