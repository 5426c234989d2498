import type { Update } from "../../actions/echo/session";
import { updateTextFile } from "../../platform/text-file";
import { editDocument } from "../edit-document";
import { uriOf } from "../editor";
import type { Surroundings } from "../surroundings";

/** Changes a file with unsaved changes in its editor, where they survive and are the user's to save; any other on disk. */
export function editorUpdate({ channel, editor }: Pick<Surroundings, "channel" | "editor">): Update {
  return async (path, change) => {
    const uri = uriOf(path);
    const document = editor.document(uri);
    if (!document || document.getText() === editor.savedTextOf(uri)) return updateTextFile(path, change);
    return editDocument(channel.connection, document, change(document.getText()));
  };
}
