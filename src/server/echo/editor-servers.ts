import { extname } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { Connection } from "vscode-languageserver/node";
import { LineIndex } from "../../platform/positions";
import type { Question, Reply, TypeServer, TypeServers } from "../../platform/type-servers/type-server";
import { ASK_ABOUT_NAME, type NameQuestion, type NameReply } from "../../protocol/type-questions";
import { uriOf } from "../editor";

/** The first question may be what starts a language's extension, and until that runs the editor knows nothing. */
const TIME_TO_START_MS = 15_000;
const ASK_AGAIN_MS = 300;

/** Whatever serves the files of one ending. */
class EditorServer implements TypeServer {
  readonly name: string;
  readonly ifSilent = "Install or enable an extension for that language.";
  private startsUntil?: number;

  constructor(
    private readonly connection: Connection,
    ending: string,
  ) {
    this.name = `the editor's server for ${ending} files`;
  }

  async ask({ absolutePath, text, position }: Question, signal: AbortSignal): Promise<Reply> {
    const line = new LineIndex(text).lines(position.line).trimEnd();
    const question: NameQuestion = { uri: uriOf(absolutePath), position, line };
    this.startsUntil ??= Date.now() + TIME_TO_START_MS;
    for (;;) {
      const reply = await this.connection
        .sendRequest<NameReply>(ASK_ABOUT_NAME, question)
        .catch((): NameReply => ({ definitions: [] }));
      if (reply.hover !== undefined) this.startsUntil = 0;
      if (!reply.isLoading && (reply.hover !== undefined || Date.now() > this.startsUntil)) return reply;
      await pause(ASK_AGAIN_MS, undefined, { signal });
    }
  }
}

/** The language servers of the editor's other extensions, for one echo. */
export function editorServers(connection: Connection): TypeServers {
  const byEnding = new Map<string, TypeServer>();
  return {
    serverFor({ absolutePath }) {
      const ending = extname(absolutePath);
      const server = byEnding.get(ending) ?? new EditorServer(connection, ending);
      byEnding.set(ending, server);
      return server;
    },
    // They are the editor's, and run on.
    close: () => Promise.resolve(),
  };
}
