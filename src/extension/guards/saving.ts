import path from "node:path";
import * as vscode from "vscode";
import type { Added, Draft } from "../../actions/guards/results";
import { countOf, oneLine } from "../../platform/wording";
import { unsavedTexts } from "../documents";
import { chooseFolder } from "../echo/sources";
import type { LanguageServer } from "../language-server";
import { withoutIcons, withoutLinks } from "../plain-text";

const matchesToday = (count: number, verb = "matches"): string =>
  `${verb} ${count === 0 ? "nothing" : countOf(count, "place")} today`;

const limitsOf = ({ guard }: Draft): string => guard.limits.join(" ").replaceAll("`", "");

async function draft(server: LanguageServer, menuSubject: unknown): Promise<Added | null> {
  const request = (cwd?: string): Thenable<Added | null> =>
    vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Echofix: making a guard" }, () =>
      server.request("echofix/draftGuards", { cwd, unsaved: unsavedTexts() }),
    );
  const ofOpenEcho = await request();
  const cwd = ofOpenEcho ? undefined : await chooseFolder(menuSubject);
  return cwd ? request(cwd) : ofOpenEcho;
}

async function choose({ guards, label }: Added): Promise<Draft[]> {
  if (guards.length === 1) return guards;
  const items = guards.map((each) => ({
    label: withoutIcons(oneLine(each.guard.name)),
    description: matchesToday(each.matches.length),
    detail: withoutIcons(limitsOf(each)) || undefined,
    picked: each.guard.rules[0]?.files === undefined,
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
  const items = matches.map((match) => ({ label: withoutIcons(`${match.path}:${match.line}`), match }));
  const { match } =
    (await vscode.window.showQuickPick(items, { placeHolder: "These places have the bug today" })) ?? {};
  if (!match) return;
  const selection = new vscode.Range(match.line - 1, 0, match.line - 1, 0);
  await vscode.window.showTextDocument(vscode.Uri.file(path.join(root, match.path)), { selection });
}

async function report({ root, guards, refused }: Added): Promise<void> {
  const [first, ...others] = guards;
  if (!first) return;
  const matches = guards.flatMap((each) => each.matches);
  const name = `"${oneLine(first.guard.name)}"`;
  const outcome =
    others.length > 0
      ? `Saved ${countOf(guards.length, "guard")}. They ${matchesToday(matches.length, "match")}.`
      : `${first.isNew ? "Saved the guard" : "There is already the guard"} ${name}. It ${matchesToday(matches.length)}. ${limitsOf(first)}`;
  const unguarded = refused.length > 0 ? ` No rule can hold ${countOf(refused.length, "other edit")} of this fix.` : "";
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
