import * as vscode from "vscode";
import { codeInHover, type Definition } from "../../platform/type-servers/type-server";
import type { NameQuestion, NameReply } from "../../protocol/type-questions";

/** How the built-in TypeScript service marks a hover while it reads the project. */
const LOADING = "(loading...)";

function definitionOf(location: vscode.Location | vscode.LocationLink): Definition {
  const [uri, { start }] =
    "targetUri" in location
      ? [location.targetUri, location.targetSelectionRange ?? location.targetRange]
      : [location.uri, location.range];
  return { absolutePath: uri.fsPath, line: start.line + 1, column: start.character + 1 };
}

/** Asks whichever extensions serve the file. It is opened as a document, which shows no tab. */
export async function answerAboutName({ uri, position, line }: NameQuestion): Promise<NameReply> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  const at = document.validatePosition(new vscode.Position(position.line - 1, position.column - 1));
  if (document.lineAt(at).text.trimEnd() !== line) return { definitions: [] };
  // The hover goes first: definitions that follow a hover of the whole project are of the whole project too.
  const hovers = await vscode.commands.executeCommand<vscode.Hover[]>("vscode.executeHoverProvider", document.uri, at);
  const hover = hovers
    .flatMap(({ contents }) => contents)
    .map((content) => codeInHover(content instanceof vscode.MarkdownString ? content.value : "")?.trim())
    .find(Boolean);
  if (hover?.startsWith(LOADING)) return { definitions: [], isLoading: true };
  const locations = await vscode.commands.executeCommand<(vscode.Location | vscode.LocationLink)[]>(
    "vscode.executeDefinitionProvider",
    document.uri,
    at,
  );
  return { definitions: locations.map(definitionOf), hover };
}
