import { openEcho } from "../../actions/echo/open";
import { diskFiles } from "../../platform/file-access";
import type { EchoRequest } from "../../protocol/requests/echo";
import { byPath, uriOf } from "../editor";
import type { Surroundings } from "../surroundings";
import type { Opened } from "./live-echo";
import { otherRepositories } from "./other-repositories";

/** An echo of the workspace as the editor has it: its other folders, its unsaved files and its ledger. */
export async function openSession(request: EchoRequest, { editor, cache }: Surroundings): Promise<Opened> {
  const { input, cwd, folders, unsaved, ledgerFile } = request;
  const read = (path: string): string | undefined => editor.document(uriOf(path))?.getText() ?? diskFiles.read(path);
  const ledger = { file: ledgerFile, files: { ...diskFiles, read } };
  const { also, notes } = await otherRepositories(cwd, folders);
  return { session: await openEcho({ ...input, also }, { cwd, unsaved: byPath(unsaved), cache, ledger }), notes };
}
