import * as vscode from "vscode";
import { callTool, checkInput, failureOf, type ToolReply } from "../../actions/tools/call";
import { HOST_TOOLS } from "../../actions/tools/host-tools";
import type { HostContext, ToolSpec } from "../../actions/tools/tool";
import { repositoryFor } from "../../actions/tools/workspace";
import { unsavedTexts } from "../documents";
import { editorFiles } from "../editor-files";
import { ledgerInput } from "../ledger/access";
import type { Services } from "../services";
import { editorAccess } from "../triage/access";
import { openDrafts } from "../triage/drafts";
import { workspaceFolders } from "../workspace";

/** Runs a tool here or, if it parses, in the language server. */
export class ToolCalls {
  private readonly log = (details: string): void => this.services.messages.log.error(details);

  constructor(private readonly services: Services) {}

  async call(spec: ToolSpec, input: unknown, token: vscode.CancellationToken): Promise<ToolReply> {
    const tool = HOST_TOOLS.find((each) => each.spec === spec);
    const controller = new AbortController();
    const listener = token.onCancellationRequested(() => controller.abort());
    try {
      if (!tool) return await this.callInServer(spec, input, token);
      const call = { input, folders: workspaceFolders(), signal: controller.signal, log: this.log };
      return await callTool(tool, call, (root) => this.contextFor(root, token));
    } catch (error) {
      if (error instanceof vscode.CancellationError) throw error;
      return failureOf(error, this.log);
    } finally {
      listener.dispose();
    }
  }

  private async callInServer(spec: ToolSpec, given: unknown, token: vscode.CancellationToken): Promise<ToolReply> {
    const { folder, ...input } = checkInput(spec, given);
    const root = await repositoryFor(workspaceFolders(), folder);
    const params = {
      name: spec.name,
      input,
      root,
      unsaved: Object.keys(unsavedTexts()),
      ledgerFile: ledgerInput(root).file,
    };
    return this.services.server.request("echofix/callTool", params, token);
  }

  private contextFor(root: string, token: vscode.CancellationToken): Omit<HostContext, "cwd"> {
    const { server, context } = this.services;
    return {
      files: editorFiles,
      ledgerFile: ledgerInput(root).file,
      github: editorAccess("silent"),
      inspect: (clone, changes) => server.request("echofix/inspectChanges", { root: clone, changes }, token),
      async offerDrafts(proposal) {
        await openDrafts(context, proposal);
        return "The drafts are open in the editor. Ask the user to read and send them.";
      },
    };
  }
}
