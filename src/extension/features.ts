import * as vscode from "vscode";
import type { CommandId } from "../protocol/commands";
import type { StartCommandId } from "../protocol/commands/start";
import { AgentsFeature } from "./agents/feature";
import { registerCommands } from "./commands";
import { EchoFeature } from "./echo/feature";
import { GuardsFeature } from "./guards/feature";
import { HistoryFeature } from "./history/feature";
import { JournalFeature } from "./journal/feature";
import { LedgerFeature } from "./ledger/feature";
import { ModelFeature } from "./model/feature";
import { ReviewFeature } from "./review/feature";
import { TriageFeature } from "./triage/feature";
import { LanguageServer } from "./language-server";
import type { Messages } from "./messages";

/** Everything that reads the workspace or runs something in it. */
export function startFeatures(context: vscode.ExtensionContext, messages: Messages): vscode.Disposable {
  const server = new LanguageServer(context.asAbsolutePath("dist/server.js"), messages.log);
  const echo = new EchoFeature(context.extensionUri, server, messages);
  const journal = new JournalFeature(context, echo, messages);
  const services = { context, server, messages, echo, journal };
  const guards = new GuardsFeature(services);
  const history = new HistoryFeature(services);
  const ledger = new LedgerFeature(services);
  const triage = new TriageFeature(services);
  const review = new ReviewFeature(services);
  const model = new ModelFeature({ ...services, triage, review });
  // A command without a handler does not compile.
  const commands = registerCommands<Exclude<CommandId, StartCommandId>>(
    {
      ...echo.commands,
      ...journal.commands,
      ...guards.commands,
      ...history.commands,
      ...ledger.commands,
      ...triage.commands,
      ...review.commands,
      ...model.commands,
    },
    messages,
  );
  return vscode.Disposable.from(
    new AgentsFeature(services),
    model,
    review,
    triage,
    ledger,
    history,
    guards,
    journal,
    echo,
    commands,
    server,
  );
}
