import * as vscode from "vscode";
import { importAction, skippedLines, type Imported } from "../../actions/ledger/import";
import { countOf } from "../../platform/wording";
import type { Messages } from "../messages";
import { withoutIcons } from "../plain-text";
import { pick } from "../questions";
import { editorAccess } from "../triage/access";
import type { Ledgers } from "./ledgers";

async function askWhere(): Promise<{ comments?: boolean; sources?: string[] }> {
  const where = await pick("Where is the deferred work?", [
    { label: "Backlogs, audits, plans and GitHub issues", value: "usual" },
    { label: "Those, and TODO and FIXME comments", value: "comments" },
    { label: "A folder…", description: "such as an assistant's memory", value: "folder" },
  ]);
  if (where !== "folder") return { comments: where === "comments" };
  const folders = await vscode.window.showOpenDialog({
    canSelectFiles: false,
    canSelectFolders: true,
    openLabel: "Survey",
  });
  if (!folders) throw new vscode.CancellationError();
  return { sources: folders.map(({ fsPath }) => fsPath) };
}

async function showSkipped(skipped: Imported["skipped"]): Promise<void> {
  const content = ["Skipped by the import:", "", ...skippedLines(skipped), ""].join("\n");
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content, language: "plaintext" }));
}

export async function importDeferred(ledgers: Ledgers, messages: Messages, root: string): Promise<void> {
  const where = await askWhere();
  const run = (input: object): Thenable<Imported> =>
    vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Looking for deferred work" }, () =>
      ledgers.write(importAction, root, { ...where, ...input }, { github: editorAccess("silent") }),
    );

  const { candidates, known, skipped, notes } = await run({});
  const tell = (...sentences: string[]): void => {
    if (skipped.length === 0) messages.inform(sentences.join(" "));
    else
      messages.offer([...sentences, `Skipped ${skipped.length}.`].join(" "), "Show skipped", () =>
        showSkipped(skipped),
      );
  };
  const already = known > 0 ? [`The ledger has ${known} already.`] : [];
  if (candidates.length === 0) {
    tell("Nothing new was found.", ...already, ...notes);
    return;
  }
  const items = candidates.map(({ key, finding, source, line }) => ({
    label: withoutIcons(finding),
    description: withoutIcons(line === undefined ? source : `${source}:${line}`),
    picked: true,
    key,
  }));
  const options = {
    title: "Add to the ledger",
    placeHolder: "Untick what is not deferred work",
    matchOnDescription: true,
    ignoreFocusOut: true,
  };
  const chosen = await vscode.window.showQuickPick(items, { ...options, canPickMany: true });
  if (!chosen?.length) {
    if (skipped.length > 0) tell("Nothing was added.");
    return;
  }
  const added = await run({ only: chosen.map(({ key }) => key), apply: true });
  tell(`Added ${countOf(added.candidates.length, "row")}.`, ...added.notes);
}
