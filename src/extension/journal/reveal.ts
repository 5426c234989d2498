import { existsSync } from "node:fs";
import { resolve } from "node:path";
import * as vscode from "vscode";
import type { Location } from "../../journal/model";
import { listFiles } from "../../platform/git-listing";
import { pathInside } from "../../platform/paths";
import { UserError } from "../../platform/user-error";
import { withoutIcons } from "../plain-text";

/** People write `cart.ts:41` for a file in any folder. No path leads out of the repository. */
async function filesCalled(root: string, path: string): Promise<string[]> {
  const inside = pathInside(root, resolve(root, path));
  if (inside !== undefined && existsSync(resolve(root, inside))) return [inside];
  return (await listFiles(root)).filter((file) => file.endsWith(`/${path}`));
}

export async function reveal(root: string, { path, line }: Location): Promise<void> {
  const files = await filesCalled(root, path);
  if (files.length === 0) {
    throw new UserError("path-not-found", {
      message: `This repository has no file ${path}.`,
      nextStep: "It may have been moved, or be on another branch.",
    });
  }
  const items = files.map((file) => ({ label: withoutIcons(file), file }));
  const chosen = items.length === 1 ? items[0] : await vscode.window.showQuickPick(items);
  if (!chosen) return;
  const selection = line === undefined || line < 1 ? undefined : new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.commands.executeCommand("vscode.open", vscode.Uri.file(resolve(root, chosen.file)), { selection });
}
