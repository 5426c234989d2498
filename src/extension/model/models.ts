import * as vscode from "vscode";
import type { Asker } from "../../model/ask";
import type { LanguageModel } from "../../platform/language-model";
import { UserError } from "../../platform/user-error";
import { withoutIcons, withoutLinks } from "../plain-text";
import { pickItem } from "../questions";
import { editorModel } from "./editor-model";

const CHOSEN = "model.chosen";

const keyOf = ({ vendor, id }: vscode.LanguageModelChat): string => `${vendor}/${id}`;

async function available(): Promise<vscode.LanguageModelChat[]> {
  const chats = await vscode.lm.selectChatModels();
  if (chats.length > 0) return chats;
  throw new UserError("no-model", {
    message: "The editor has no language model.",
    nextStep: "Sign in to a provider of models, or install one. The rest of Echofix works without.",
  });
}

/** Which of the editor's models is asked. */
export class Models {
  constructor(private readonly memory: vscode.Memento) {}

  async choose(): Promise<LanguageModel> {
    const items = (await available()).map((chat) => ({
      label: withoutIcons(chat.name),
      description: withoutIcons(chat.vendor),
      chat,
    }));
    const { chat } = await pickItem(items, "Which language model should Echofix ask?");
    await this.memory.update(CHOSEN, keyOf(chat));
    return editorModel(chat);
  }

  /** When the chosen model is gone the user is asked again: code must not go to another provider unasked. */
  async current(): Promise<LanguageModel> {
    const chosen = this.memory.get<string>(CHOSEN);
    const chat = (await available()).find((each) => keyOf(each) === chosen);
    return chat ? editorModel(chat) : this.choose();
  }
}

/** Shows progress, with a way to cancel that does not wait for the model. */
export async function consult<Result>(model: LanguageModel, work: (asker: Asker) => Promise<Result>): Promise<Result> {
  const title = withoutLinks(`Asking ${model.name}`);
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, (_, token) => {
    const stop = new AbortController();
    return new Promise<Result>((resolve, reject) => {
      token.onCancellationRequested(() => {
        reject(new vscode.CancellationError());
        stop.abort();
      });
      work({ model, signal: stop.signal }).then(resolve, reject);
    });
  });
}
