// What a command asks the user. Escape ends the whole command, quietly.
import * as vscode from "vscode";

export type Choice<Value> = vscode.QuickPickItem & { value: Value };

function answered<Answer>(answer: Answer | undefined): Answer {
  if (answer === undefined) throw new vscode.CancellationError();
  return answer;
}

export async function pickItem<Item extends vscode.QuickPickItem>(
  items: readonly Item[],
  placeHolder: string,
): Promise<Item> {
  const options = { placeHolder, ignoreFocusOut: true, matchOnDescription: true };
  return answered(await vscode.window.showQuickPick(items, options));
}

export async function pick<Value>(placeHolder: string, choices: readonly Choice<Value>[]): Promise<Value> {
  return (await pickItem(choices, placeHolder)).value;
}

export async function ask(options: vscode.InputBoxOptions & { isOptional?: boolean }): Promise<string> {
  const validateInput = (text: string): string | undefined =>
    options.isOptional || text.trim() ? undefined : "Type a few words.";
  return answered(await vscode.window.showInputBox({ ignoreFocusOut: true, validateInput, ...options })).trim();
}

export const askWhyIntentional = (question: string): Promise<string> =>
  ask({
    title: "Mark as intentional",
    prompt: `${question} The reason is saved in .echofix/known-intentional.yaml.`,
    validateInput: (text) => (text.trim() ? undefined : "Give a reason, for whoever reads this next."),
  });

/** A dialog with a preview. Only its button goes on. */
export async function approve(question: string, preview: readonly (string | false)[], button: string): Promise<void> {
  const detail = preview.filter(Boolean).join("\n\n");
  answered(await vscode.window.showInformationMessage(question, { modal: true, detail }, button));
}
