import { join } from "node:path";
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
  type TextEdit,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { languageOf, lineBreakAt } from "../../echo";
import { describeOrigin, withEdit, type GuardProblem, type Relapse } from "../../guards/model";
import type { CommandId } from "../../protocol/commands";
import { toEditorRange } from "../../protocol/findings";
import { uriOf } from "../editor";

const TALLEST_MARK = 3;

export interface Client {
  hasEchofixCommands: boolean;
  checksVersions: boolean;
}

const startOf = (line = 1): Range => ({
  start: { line: line - 1, character: 0 },
  end: { line: line - 1, character: 0 },
});

/** Of a tall match only the first line is marked. */
function markOf(relapse: Relapse): Range {
  const { start, end } = toEditorRange(relapse.range);
  const head = relapse.code.split(/\r?\n/, 1)[0] ?? "";
  return end.line - start.line < TALLEST_MARK
    ? { start, end }
    : { start, end: { ...start, character: start.character + head.length } };
}

export function diagnosticFor(relapse: Relapse, root: string): Diagnostic {
  const { path, origin } = relapse.guard;
  const guardFile = uriOf(join(root, path));
  const fixed = origin.path && { uri: uriOf(join(root, origin.path)), range: startOf(origin.line) };
  return {
    source: "Echofix",
    severity:
      relapse.verdict === "BUG" && !relapse.baseline ? DiagnosticSeverity.Warning : DiagnosticSeverity.Information,
    range: markOf(relapse),
    message: relapse.baseline ? `${relapse.reason} This place is in the guard's baseline.` : relapse.reason,
    code: (origin.url && origin.commit?.slice(0, 7)) ?? "guard",
    codeDescription: { href: origin.url ?? guardFile },
    relatedInformation: [
      ...(fixed ? [{ location: fixed, message: origin.commit ? describeOrigin(origin) : "The original fix" }] : []),
      { location: { uri: guardFile, range: startOf() }, message: "The guard" },
    ],
  };
}

export const diagnosticForSkip = (reason: string): Diagnostic => ({
  source: "Echofix",
  severity: DiagnosticSeverity.Information,
  range: startOf(),
  message: `The guards could not check this whole file: ${reason}.`,
});

export const diagnosticForProblem = ({ path, line, message }: GuardProblem): Diagnostic => ({
  source: "Echofix",
  severity: DiagnosticSeverity.Error,
  range: { ...startOf(line), end: { line, character: 0 } },
  message: `Echofix cannot use this: ${message.slice(`${path}:${line}: `.length)}`,
});

function ignoreComment({ path, range }: Relapse, document: TextDocument): TextEdit {
  const { start } = startOf(range.start.line);
  const indent = /^[ \t]*/.exec(document.getText({ start, end: { line: start.line + 1, character: 0 } }))?.[0] ?? "";
  const mark = languageOf(path).comments === "hash" ? "#" : "//";
  const lineBreak = lineBreakAt(document.getText(), document.offsetAt(start));
  return { range: { start, end: start }, newText: `${indent}${mark} echofix-ignore: intentional${lineBreak}` };
}

export function quickFixesFor(relapse: Relapse, root: string, document: TextDocument, client: Client): CodeAction[] {
  const { uri, version } = document;
  const editing = (title: string, edits: TextEdit[]): CodeAction => ({
    title,
    // With the version, the editor refuses the edit if the text has moved on.
    edit: client.checksVersions
      ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
      : { changes: { [uri]: edits } },
  });
  const running = (title: string, command: CommandId, ...args: unknown[]): CodeAction => ({
    title,
    command: { title, command, arguments: args },
  });
  const { guard, fix } = withEdit(relapse);
  const edits = fix?.edits.map(({ range, text }) => ({ range: toEditorRange(range), newText: text }));
  // Saving a file whose encoding the editor has misread would damage it.
  const isMisread = document.getText().includes("\uFFFD");
  const hasExample = guard.origin.commit !== undefined || guard.after !== "";
  const title = fix?.caveat ? `Fix this relapse (unsafe: ${fix.caveat.replace(/\.$/, "")})` : "Fix this relapse";
  const actions = [
    edits && !isMisread && { ...editing(title, edits), isPreferred: fix?.safety === "safe" },
    client.hasEchofixCommands &&
      hasExample &&
      running("Show the original fix", "echofix.showGuardedFix", { root, path: guard.path }),
    client.hasEchofixCommands &&
      guard.pattern &&
      running("Wrong match: narrow the guard…", "_echofix.narrowGuard", {
        uri,
        line: relapse.range.start.line,
        guard: guard.path,
      }),
    client.hasEchofixCommands
      ? running("Mark as intentional…", "_echofix.dismissRelapse", uri, relapse.id)
      : !isMisread && editing("Mark as intentional with a comment", [ignoreComment(relapse, document)]),
  ];
  const diagnostics = [diagnosticFor(relapse, root)];
  return actions.flatMap((action) => (action ? [{ ...action, kind: CodeActionKind.QuickFix, diagnostics }] : []));
}
