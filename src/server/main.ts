import { isDeepStrictEqual } from "node:util";
import { ProposedFeatures, TextDocumentSyncKind, createConnection } from "vscode-languageserver/node";
import { SourceCache } from "../echo";
import { EXTENSION_CLIENT } from "../protocol/requests/guards";
import { serveAgents } from "./agents/serve";
import { Channel } from "./channel";
import { serveEcho } from "./echo/serve";
import { Editor } from "./editor";
import { serveGuards } from "./guards/serve";
import { serveHistory } from "./history/serve";
import { serveLedger } from "./ledger/serve";
import { Marks } from "./marks";
import { serveReview } from "./review/serve";

const connection = createConnection(ProposedFeatures.all);
const channel = new Channel(connection);
const surroundings = { channel, editor: new Editor(connection), marks: new Marks(channel), cache: new SourceCache() };
const client = { hasEchofixCommands: false, checksVersions: false };
serveGuards(surroundings, serveEcho(surroundings), client);
for (const serve of [serveHistory, serveLedger, serveReview, serveAgents]) serve(surroundings);

connection.onInitialize(({ initializationOptions, capabilities }) => {
  client.hasEchofixCommands = isDeepStrictEqual(initializationOptions, EXTENSION_CLIENT);
  client.checksVersions = capabilities.workspace?.workspaceEdit?.documentChanges ?? false;
  return {
    serverInfo: { name: "Echofix" },
    capabilities: {
      textDocumentSync: TextDocumentSyncKind.Incremental,
      codeLensProvider: {},
      codeActionProvider: { codeActionKinds: ["quickfix"] },
    },
  };
});
connection.listen();
