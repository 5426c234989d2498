import type { TextDocument } from "vscode-languageserver-textdocument";
import { editParses } from "../../actions/model/syntax";
import { callTool } from "../../actions/tools/call";
import { Echoes } from "../../actions/tools/handlers/echoes";
import { PARSING_TOOLS } from "../../actions/tools/parsing-tools";
import { editorServers } from "../echo/editor-servers";
import { pathOf } from "../editor";
import type { Surroundings } from "../surroundings";
import { filesWith } from "../unsaved-files";

export function serveAgents({ channel, editor, cache }: Surroundings): void {
  const echoes = new Echoes(cache);
  const log = (details: string): void => channel.connection.console.error(details);
  // As of the latest call: an echo keeps `files` for the calls that follow it.
  let documents = new Map<string, TextDocument | undefined>();
  const files = filesWith((path) => documents.get(path), channel.connection);

  channel.answer("echofix/callTool", ({ name, input, root, unsaved: uris, ledgerFile }, signal) => {
    const tool = PARSING_TOOLS.find(({ spec }) => spec.name === name);
    if (!tool) throw new Error(`The server has no tool ${name}.`);
    documents = new Map(uris.map((uri) => [pathOf(uri), editor.document(uri)]));
    const unsaved = new Map(
      [...documents].flatMap(([path, document]) => (document ? [[path, document.getText()] as const] : [])),
    );
    const context = { files, echoes, unsaved, ledgerFile, editorServers: editorServers(channel.connection) };
    return callTool(tool, { input, folders: [root], signal, log }, () => context);
  });
  channel.answer("echofix/editParses", editParses);
}
