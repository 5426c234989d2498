import {
  type CodeAction,
  CodeActionKind,
  type CodeLens,
  type Command,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { caveatOf, fileKey, type Finding } from "../../echo";
import type { CommandId } from "../../protocol/commands";
import { fixableBugs, hasSafeFix, isDeferred, isOpen, quickFixTitle, toEditorRange } from "../../protocol/findings";
import type { Snapshot } from "../../protocol/requests/echo";

const MAX_LINKED_ORIGINS = 3;

const command = (title: string, id: CommandId, ...args: unknown[]): Command => ({
  title,
  command: id,
  arguments: args,
});

export function openFindingsByUri({ result, uris }: Snapshot): Map<string, Finding[]> {
  const byUri = new Map<string, Finding[]>();
  for (const finding of result.findings.filter(isOpen)) {
    const uri = uris[fileKey(finding)];
    if (uri) byUri.set(uri, [...(byUri.get(uri) ?? []), finding]);
  }
  return byUri;
}

export function diagnosticFor(finding: Finding, { result, uris }: Snapshot): Diagnostic {
  const pattern = result.patterns.find(({ id }) => id === finding.patternId);
  return {
    source: "Echofix",
    severity: finding.verdict === "BUG" ? DiagnosticSeverity.Warning : DiagnosticSeverity.Information,
    range: toEditorRange(finding.range),
    message: pattern ? `Echo of "${pattern.name}". ${finding.reason}` : finding.reason,
    relatedInformation: pattern?.origins.slice(0, MAX_LINKED_ORIGINS).flatMap(({ path, range }) => {
      const uri = uris[path];
      return uri ? [{ location: { uri, range: toEditorRange(range) }, message: "The original fix" }] : [];
    }),
  };
}

function hasFixToCompare(finding: Finding, { result }: Snapshot): boolean {
  return result.patterns.some(({ id, after, origins }) => id === finding.patternId && (after || origins.length > 0));
}

export function lensesFor(finding: Finding, snapshot: Snapshot): CodeLens[] {
  const { id, ledgerRow } = finding;
  const caveat = caveatOf(finding);
  const fix = caveat
    ? { ...command("Fix (unsafe)", "_echofix.fix", id), tooltip: caveat }
    : finding.fix && command("Fix", "_echofix.fix", id);
  const commands = ledgerRow
    ? [command(`Deferred as ${ledgerRow}`, "_echofix.showRow", { root: snapshot.root, id: ledgerRow }), fix]
    : [
        fix,
        hasFixToCompare(finding, snapshot) && command("Compare with the fix", "_echofix.compare", id),
        command("Intentional", "_echofix.markIntentional", id),
        command("Defer", "_echofix.defer", id),
      ];
  return commands.flatMap((lens) => (lens ? [{ range: toEditorRange(finding.range), command: lens }] : []));
}

/** A deferred finding is no longer a problem, and keeps only a lens. */
const withLenses = ({ result }: Snapshot): Finding[] =>
  result.findings.filter((finding) => isOpen(finding) || isDeferred(finding));

export const allLenses = (snapshot: Snapshot): CodeLens[] =>
  withLenses(snapshot)
    .toSorted((a, b) => a.id.localeCompare(b.id))
    .flatMap((finding) => lensesFor(finding, snapshot));

export function lensesIn(uri: string, snapshot: Snapshot): CodeLens[] {
  return withLenses(snapshot)
    .filter((finding) => snapshot.uris[fileKey(finding)] === uri)
    .flatMap((finding) => lensesFor(finding, snapshot));
}

function fixAction(finding: Finding, document: TextDocument): CodeAction | undefined {
  const title = quickFixTitle("Fix this echo", finding);
  if (!finding.fix) return undefined;
  // The editor may have misread this file's encoding. The command checks; a plain edit could not.
  if (document.getText().includes("\uFFFD")) return { title, command: command(title, "_echofix.fix", finding.id) };
  const edits = finding.fix.edits.map(({ range, text }) => ({ range: toEditorRange(range), newText: text }));
  return {
    title,
    isPreferred: finding.verdict === "BUG" && hasSafeFix(finding),
    // With the version, the editor refuses the edit if the text has moved on.
    edit: { documentChanges: [{ textDocument: { uri: document.uri, version: document.version }, edits }] },
    command: command(title, "_echofix.fixed", finding.id),
  };
}

export function quickFixesAt(range: Range, document: TextDocument, snapshot: Snapshot): CodeAction[] {
  const here = (openFindingsByUri(snapshot).get(document.uri) ?? []).filter((finding) => {
    const { start, end } = toEditorRange(finding.range);
    return start.line <= range.end.line && range.start.line <= end.line;
  });
  const run = (title: string, id: CommandId, ...args: string[]): CodeAction => ({
    title,
    command: command(title, id, ...args),
  });
  const bugs = fixableBugs(snapshot.result.findings);
  const safe = bugs.filter(hasSafeFix).length;
  const fixAll = safe === bugs.length ? `Fix all ${safe} echoes…` : `Fix all echoes (${safe} of ${bugs.length} safe)…`;
  return here.flatMap((finding, index) => {
    const actions = [
      fixAction(finding, document),
      index === 0 && bugs.length > 1 && run(fixAll, "echofix.fixAllEchoes"),
      hasFixToCompare(finding, snapshot) && run("Compare with the fix", "_echofix.compare", finding.id),
      run("Mark as intentional…", "_echofix.markIntentional", finding.id),
      run("Defer to the ledger", "_echofix.defer", finding.id),
    ];
    const diagnostics = [diagnosticFor(finding, snapshot)];
    return actions.flatMap((action) => (action ? [{ ...action, kind: CodeActionKind.QuickFix, diagnostics }] : []));
  });
}
