import { messageOf } from "../../platform/wording";
import { Refused, debuggerEnded, noAnswer, unreadableAnswer } from "./errors";
import { type Command, Replies, type Reply } from "./protocol";

const REQUEST_TIMEOUT_MS = 30_000;

export type Send = (command: string, args: object) => PromiseLike<unknown>;

/** Requests to one adapter. Each settles, even if the adapter dies or never answers. */
export class Connection {
  private readonly waiting = new Set<(error: Error) => void>();
  private hasEnded = false;

  constructor(
    private readonly transport: Send,
    private readonly timeoutMs = REQUEST_TIMEOUT_MS,
  ) {}

  async request<Name extends Command>(command: Name, args: object): Promise<Reply<Name>> {
    const reply = Replies[command].safeParse(await this.send(command, args));
    if (!reply.success) throw unreadableAnswer(command);
    return reply.data as Reply<Name>;
  }

  async send(command: string, args: object): Promise<unknown> {
    if (this.hasEnded) throw debuggerEnded();
    let giveUp: (error: Error) => void = () => undefined;
    const abandoned = new Promise<never>((_resolve, reject) => (giveUp = reject));
    const timer = setTimeout(() => giveUp(noAnswer(command)), this.timeoutMs);
    this.waiting.add(giveUp);
    try {
      const answer = this.transport(command, args).then(undefined, (error: unknown) => {
        throw new Refused(command, messageOf(error));
      });
      return await Promise.race([abandoned, answer]);
    } finally {
      clearTimeout(timer);
      this.waiting.delete(giveUp);
    }
  }

  end(): void {
    this.hasEnded = true;
    for (const giveUp of this.waiting) giveUp(debuggerEnded());
  }
}
