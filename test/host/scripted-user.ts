import { createRequire } from "node:module";
import { join } from "node:path";
import * as vscode from "vscode";
import manifest from "../../package.json";

/** Each extension has its own copy of the editor's API. */
export function apiOfEchofix(): typeof vscode {
  const { extensionPath } = vscode.extensions.getExtension(`${manifest.publisher}.${manifest.name}`)!;
  return createRequire(join(extensionPath, manifest.main))("vscode") as typeof vscode;
}

type Answer = (...args: never[]) => unknown;

/** A test cannot click, so this answers in the user's place. */
export class ScriptedUser {
  readonly errors: string[] = [];
  private readonly window = apiOfEchofix().window;
  private readonly originals: Record<string, unknown> = {};

  constructor() {
    this.reset();
  }

  answers(answers: Partial<Record<keyof typeof vscode.window, Answer>>): void {
    for (const [name, answer] of Object.entries(answers)) {
      this.originals[name] ??= Reflect.get(this.window, name);
      Reflect.set(this.window, name, async (...args: never[]) => await answer(...args));
    }
  }

  /** Takes the first of every choice, and leaves every input as it is. */
  reset(): void {
    this.answers({
      showErrorMessage: (text: string) => void this.errors.push(text),
      showQuickPick: (items: unknown[], { canPickMany }: vscode.QuickPickOptions) =>
        canPickMany ? items.slice(0, 1) : items[0],
      showInputBox: ({ value }: vscode.InputBoxOptions) => value,
    });
  }

  dispose(): void {
    Object.assign(this.window, this.originals);
  }
}
