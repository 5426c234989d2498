import path from "node:path";
import * as vscode from "vscode";
import type { Added, Draft } from "../../actions/guards/results";
import { NOT_FOR_AST_GREP } from "../../guards/model";
import { countOf, oneLine } from "../../platform/wording";
import { unsavedTexts } from "../documents";
import { chooseFolder } from "../echo/sources";
import type { LanguageServer } from "../language-server";
import { withoutIcons, withoutLinks } from "../plain-text";

const matchesToday = (count: number, verb = "matches"): string =>
  `${verb} ${count === 0 ? "nothing" : countOf(count, "place")} today`;

/** Whether ast-grep can run it too matters to few, who read that in the view. */
const limitsOf = ({ guard }: Draft): string =>
  guard.limits
    .filter((limit) => !limit.startsWith(NOT_FOR_AST_GREP))
    .join(" ")
    .replaceAll("`", "");

const placeItems = (matches: Draft["matches"]): (vscode.QuickPickItem & { match: Draft["matches"][number] })[] =>
  matches.map((match) => ({
    label: withoutIcons(`${match.path}:${match.line}`),
    description: withoutIcons(`${match.verdict}  ${oneLine(match.code)}`),
    match,
  }));

async function reveal(root: string, { path: file, line }: Draft["matches"][number]): Promise<void> {
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.window.showTextDocument(vscode.Uri.file(path.join(root, file)), { selection, preserveFocus: true });
}

/** Shows the places that a guard matches, until the user saves it or gives up. */
async function confirmPlaces(root: string, { guard, matches, left }: Draft): Promise<boolean> {
  const save = {
    label: "$(shield) Save the guard",
    detail: `Its baseline takes ${countOf(left.length, "place")} as known. Only new ones fail a check.`,
  };
  const items = [save, { label: "Matches today", kind: vscode.QuickPickItemKind.Separator }, ...placeItems(matches)];
  const options = {
    title: withoutIcons(oneLine(guard.name)),
    placeHolder: "Save it, or pick a place to see it",
    ignoreFocusOut: true,
  };
  for (;;) {
    const picked = await vscode.window.showQuickPick<vscode.QuickPickItem & { match?: Draft["matches"][number] }>(
      items,
      options,
    );
    if (!picked?.match) return picked === save;
    await reveal(root, picked.match);
  }
}

async function draft(server: LanguageServer, menuSubject: unknown): Promise<(Added & { isSeen: boolean }) | null> {
  const request = (cwd?: string): Thenable<Added | null> =>
    vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Echofix: making a guard" }, () =>
      server.request("echofix/draftGuards", { cwd, unsaved: unsavedTexts() }),
    );
  const ofOpenEcho = await request();
  const cwd = ofOpenEcho ? undefined : await chooseFolder(menuSubject);
  const drafted = cwd ? await request(cwd) : ofOpenEcho;
  // The panel of an open echo shows the places already.
  return drafted && { ...drafted, isSeen: ofOpenEcho !== null };
}

async function choose({ root, guards, label, isSeen }: Added & { isSeen: boolean }): Promise<Draft[]> {
  const [only] = guards.length === 1 ? guards : [];
  if (only) return isSeen || only.left.length === 0 || (await confirmPlaces(root, only)) ? guards : [];
  const items = guards.map((each) => ({
    label: withoutIcons(oneLine(each.guard.name)),
    description: matchesToday(each.matches.length),
    detail:
      withoutIcons(
        [...each.matches.slice(0, 3).map((match) => `${match.path}:${match.line}`), limitsOf(each)].join("  ").trim(),
      ) || undefined,
    picked: !limitsOf(each).startsWith("It watches only"),
    draft: each,
  }));
  const options = {
    title: `Guards from ${label}`,
    placeHolder: "Which bugs must not come back?",
    canPickMany: true,
  } as const;
  return ((await vscode.window.showQuickPick(items, options)) ?? []).map((item) => item.draft);
}

async function showPlace(root: string, matches: Draft["matches"]): Promise<void> {
  const picked = await vscode.window.showQuickPick(placeItems(matches), {
    placeHolder: "The guard matches these today",
  });
  if (picked) await reveal(root, picked.match);
}

async function report({ root, guards, refused }: Added): Promise<void> {
  const [first, ...others] = guards;
  if (!first) return;
  const matches = guards.flatMap((each) => each.matches);
  const name = `"${oneLine(first.guard.name)}"`;
  const outcome =
    others.length > 0
      ? `Saved ${countOf(guards.length, "guard")}. They ${matchesToday(matches.length, "match")}.`
      : `${first.isNew ? "Saved the guard" : first.change ? "Changed the guard" : "There is already the guard"} ${name}. It ${matchesToday(matches.length)}. ${limitsOf(first)}`;
  const unguarded =
    refused.length > 0 ? ` No guard can hold ${countOf(refused.length, "other edit")} of this fix.` : "";
  const buttons = [...(matches.length > 0 ? ["Show places"] : []), ...(others.length === 0 ? ["Open the guard"] : [])];
  const choice = await vscode.window.showInformationMessage(withoutLinks(outcome.trim() + unguarded), ...buttons);
  if (choice === "Show places") await showPlace(root, matches);
  else if (choice) await vscode.window.showTextDocument(vscode.Uri.file(path.join(root, first.guard.path)));
}

/** Guards the open echo, or else the current fix. Gives the way to tell the user, which waits for their answer. */
export async function saveGuards(
  server: LanguageServer,
  menuSubject: unknown,
): Promise<(() => Promise<void>) | undefined> {
  const drafted = await draft(server, menuSubject);
  const drafts = drafted ? await choose(drafted) : [];
  if (!drafted || drafts.length === 0) return undefined;
  const guards = await server.request("echofix/saveGuards", { root: drafted.root, drafts });
  return () => report({ ...drafted, guards });
}
