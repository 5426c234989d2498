import * as vscode from "vscode";
import { UserError } from "../platform/user-error";
import { SAVE_DOCUMENT } from "../protocol/document-edits";
import type { Method, ParamsOf, Reply, ResultOf, ServerNotifications } from "../protocol/server-messages";
import { ASK_ABOUT_NAME } from "../protocol/type-questions";
import { answerAboutName } from "./echo/type-answers";
import { saveDocument } from "./editor-files";
import type { ServerProcess } from "./server-process";

/** A server that takes longer to acknowledge a cancellation is stuck, for example in a regular expression. */
const CANCEL_GRACE_MS = 2000;

/** Guards check each open file at once, so a file that ends the server would end every new one too. */
const MOST_RESTARTS = { count: 3, withinMs: 30_000 };

export interface ServerLoss {
  error: UserError;
  /** Echofix ended it, because it did not react to a cancellation. */
  wasStuck: boolean;
}

interface Life {
  launch: () => ServerProcess;
  process: ServerProcess;
  ready: Promise<void>;
  /** Rejects when the process is gone. */
  lost: Promise<never>;
  hasStarted: boolean;
  wasStuck: boolean;
}

function serverStopped({ hasStarted, wasStuck }: Life, how: string, restarts: boolean): UserError {
  if (!hasStarted) {
    return new UserError("server-stopped", {
      message: `Echofix's language server could not start (${how}).`,
      nextStep: "Check that the installed Echofix is the one for this platform. The log has the details.",
    });
  }
  if (!restarts) {
    return new UserError("server-stopped", {
      message: `Echofix's language server keeps stopping (${how}), so guards are off until it is next needed.`,
      nextStep: "Close the file that you last opened, and run an Echofix command. The log has the details.",
    });
  }
  return new UserError("server-stopped", {
    message: `Echofix's language server ${wasStuck ? "was stuck in a search" : `stopped (${how})`} and was restarted.`,
    nextStep: "Run the echo again to get its findings back.",
  });
}

/** The language server as features see it: started on first need, replaced when it dies, quick to cancel. */
export class LanguageServer implements vscode.Disposable {
  private life?: Life;
  private isDisposed = false;
  private crashes: number[] = [];
  private readonly subscribers: ((process: ServerProcess) => void)[] = [
    ({ client }) => client.onRequest(SAVE_DOCUMENT, ({ uri }: { uri: string }) => saveDocument(uri)),
    ({ client }) => client.onRequest(ASK_ABOUT_NAME, answerAboutName),
  ];
  private readonly loss = new vscode.EventEmitter<ServerLoss>();
  /** Everything that the server held is gone. Fires before the pending requests reject. */
  readonly onDidLose = this.loss.event;

  constructor(
    private readonly module: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Subscribe before the first request. It holds for every later process too. */
  onNotification<M extends keyof ServerNotifications>(
    method: M,
    listener: (params: ServerNotifications[M]) => void,
  ): void {
    this.subscribers.push(({ client }) => client.onNotification(method, listener));
  }

  /** Throws the server's UserError or, as soon as the token is cancelled, a CancellationError. */
  async request<M extends Method>(
    method: M,
    params: ParamsOf<M>,
    token?: vscode.CancellationToken,
  ): Promise<ResultOf<M>> {
    // The client library is a third of the extension's code, and most windows never need it.
    const { ServerProcess } = await import("./server-process");
    if (token?.isCancellationRequested || this.isDisposed) throw new vscode.CancellationError();
    const life = (this.life ??= this.start(() => new ServerProcess(this.module, this.log)));
    try {
      return await this.send(life, method, params, token);
    } catch (error) {
      // This one only waited behind the request that was stuck.
      if (life.wasStuck && this.life !== life) return this.request(method, params, token);
      throw error;
    }
  }

  dispose(): void {
    const life = this.life;
    this.life = undefined;
    this.isDisposed = true;
    life?.process.kill();
    this.loss.dispose();
  }

  private async send<M extends Method>(
    life: Life,
    method: M,
    params: ParamsOf<M>,
    token?: vscode.CancellationToken,
  ): Promise<ResultOf<M>> {
    const { client } = life.process;
    // An undefined token would be sent along as a second parameter.
    const sent = life.ready
      .then(() =>
        token ? client.sendRequest<Reply<M>>(method, params, token) : client.sendRequest<Reply<M>>(method, params),
      )
      .catch((error: unknown) => this.explainBrokenRequest(error, life, token));
    const answered = Promise.race([sent, life.lost]);

    let listener: vscode.Disposable | undefined;
    const cancelled = new Promise<never>((_, reject) => {
      listener = token?.onCancellationRequested(() => {
        reject(new vscode.CancellationError());
        if (life.hasStarted) this.killUnlessAnswered(answered, life);
      });
    });
    const reply = await Promise.race([answered, cancelled]).finally(() => void listener?.dispose());
    if ("failure" in reply) throw new UserError(reply.failure.code, reply.failure);
    return reply.value;
  }

  private start(launch: () => ServerProcess): Life {
    const process = launch();
    for (const subscribe of this.subscribers) subscribe(process);
    const life: Life = {
      launch,
      process,
      ready: process.client.start().then(() => void (life.hasStarted = true)),
      lost: process.ended.then((how) => Promise.reject(this.replace(life, how))),
      hasStarted: false,
      wasStuck: false,
    };
    // Requests report these; with none pending, they must not count as unhandled.
    void Promise.allSettled([life.ready, life.lost]);
    return life;
  }

  private replace(life: Life, how: string): UserError {
    this.crashes = [...this.crashes, ...(life.wasStuck ? [] : [Date.now()])].filter(
      (at) => at > Date.now() - MOST_RESTARTS.withinMs,
    );
    const restarts = life.hasStarted && this.crashes.length <= MOST_RESTARTS.count;
    const error = serverStopped(life, how, restarts);
    if (this.life !== life) return error;
    this.log.warn(error.message);
    // One that never started would only fail again, so that waits for the next request.
    this.life = restarts ? this.start(life.launch) : undefined;
    this.loss.fire({ error, wasStuck: life.wasStuck });
    return error;
  }

  /** The server answers failures as values, so a rejection means that the connection itself is broken. */
  private explainBrokenRequest(error: unknown, life: Life, token?: vscode.CancellationToken): Promise<never> {
    if (token?.isCancellationRequested) throw new vscode.CancellationError();
    this.log.error(String(error));
    life.process.kill();
    return life.lost;
  }

  private killUnlessAnswered(answered: Promise<unknown>, life: Life): void {
    const timer = setTimeout(() => {
      life.wasStuck = true;
      life.process.kill();
    }, CANCEL_GRACE_MS);
    void Promise.allSettled([answered]).then(() => clearTimeout(timer));
  }
}
