import { dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import {
  CodeActionKind,
  DiagnosticSeverity,
  type CodeAction,
  type Diagnostic,
  type Range,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { today } from "../../actions/ledger/context";
import { Draft } from "../../ledger/format/draft";
import { readLedger, type Ledger } from "../../ledger/format/read";
import { isLedgerDocument } from "../../ledger/locate";
import { LedgerFile } from "../../ledger/store";
import type { Fault } from "../../ledger/verify/fault";
import { faultsOf } from "../../ledger/verify/verify";
import type { Span } from "../../platform/positions";
import { pathOf } from "../editor";
import type { Surroundings } from "../surroundings";
import { editorFiles } from "../unsaved-files";
import { Throttle } from "../throttle";

const SETTLE_MS = 200;

interface Checked {
  document: TextDocument;
  ledger: Ledger;
  archives: string[];
  faults: Fault[];
}

const rangeOf = (document: TextDocument, { start, end }: Span): Range => ({
  start: document.positionAt(start),
  end: document.positionAt(end),
});

const diagnosticFor = (document: TextDocument, { span, severity, check, message }: Fault): Diagnostic => ({
  range: rangeOf(document, span),
  severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
  source: "Echofix",
  code: check,
  message,
});

/** The problems of each open ledger, and their quick fixes. */
export class LedgerDiagnostics {
  private readonly checked = new Map<string, Checked>();
  private readonly pending = new Set<string>();
  private readonly throttle: Throttle;

  constructor(private readonly surroundings: Surroundings) {
    this.throttle = new Throttle(SETTLE_MS, () => surroundings.channel.inBackground(() => this.publish()));
  }

  changed(uri: string): void {
    if (!/\.md$/i.test(uri)) return;
    this.pending.add(uri);
    if (/-archive[^/]*$/i.test(uri)) for (const ledger of this.checked.keys()) this.pending.add(ledger);
    this.throttle.schedule();
  }

  quickFixes(uri: string, { start, end }: Range): CodeAction[] {
    const checked = /\.md$/i.test(uri) ? this.check(uri) : undefined;
    if (!checked) return [];
    const { document, ledger, faults } = checked;
    const here = faults.filter(({ line }) => line > start.line && line <= Math.min(end.line, start.line + 20) + 1);
    return here.flatMap((fault) =>
      fault.repairs.map((repair): CodeAction => {
        const draft = new Draft(ledger);
        repair.apply(draft);
        const edits = draft.splices().map((splice) => ({ range: rangeOf(document, splice), newText: splice.text }));
        return {
          title: repair.title,
          kind: CodeActionKind.QuickFix,
          isPreferred: repair.isCertain,
          diagnostics: [diagnosticFor(document, fault)],
          edit: { changes: { [uri]: edits } },
        };
      }),
    );
  }

  private publish(): void {
    for (const uri of this.pending) {
      this.pending.delete(uri);
      const checked = this.check(uri);
      const diagnostics = checked?.faults.map((fault) => diagnosticFor(checked.document, fault));
      this.surroundings.marks.setDiagnostics("ledger", uri, diagnostics ?? []);
    }
  }

  private check(uri: string): Checked | undefined {
    const document = this.surroundings.editor.document(uri);
    const [path, text] = [pathOf(uri), document?.getText() ?? ""];
    if (!document || !text.trim() || !isLedgerDocument(path, text.slice(0, 2000))) {
      this.checked.delete(uri);
      return undefined;
    }
    const archives = new LedgerFile(dirname(path), path, editorFiles(this.surroundings)).archives();
    const known = this.checked.get(uri);
    if (known?.document === document && known.ledger.text === text && isDeepStrictEqual(known.archives, archives))
      return known;
    const ledger = readLedger(text);
    const checked = { document, ledger, archives, faults: faultsOf(ledger, today(), archives) };
    this.checked.set(uri, checked);
    return checked;
  }
}
