import { runAction } from "../../actions/action";
import { scanAction } from "../../actions/ledger/scan";
import { diskFiles } from "../../platform/file-access";
import { pathOf } from "../editor";
import type { Surroundings } from "../surroundings";
import { LedgerDiagnostics } from "./diagnostics";

export function serveLedger(surroundings: Surroundings): void {
  const { channel, editor, marks, cache } = surroundings;
  const diagnostics = new LedgerDiagnostics(surroundings);
  editor.onDidChange((uri) => diagnostics.changed(uri));
  marks.provideQuickFixes((uri, range) => diagnostics.quickFixes(uri, range));

  channel.answer("echofix/checkLedgers", () => null);
  channel.answer("echofix/scanLedger", ({ cwd, file }, signal) => {
    const unsaved = new Map(editor.openUris.map((uri) => [pathOf(uri), editor.textOf(uri)]));
    const files = { ...diskFiles, read: (path: string) => unsaved.get(path) ?? diskFiles.read(path) };
    return runAction(scanAction, { file }, { cwd, files, unsaved, cache, signal });
  });
}
