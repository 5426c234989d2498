// What Echofix asks of another language server, whether the editor runs it or Echofix starts it.
import type { Position } from "../positions";

/** A name in a file. */
export interface Question {
  absolutePath: string;
  language: string;
  /** The text that `position` refers to. */
  text: string;
  position: Position;
}

export interface Definition extends Position {
  absolutePath: string;
}

/** Whatever is empty or left out is unknown. */
export interface Reply {
  definitions: Definition[];
  /** The declaration with its types, as a hover shows it. */
  hover?: string;
}

export interface TypeServer {
  name: string;
  /** What to do if it knows nothing at all. */
  ifSilent: string;
  /** Rejects once the server can answer no more, with words that follow its name. It may never settle. */
  ask(question: Question, signal: AbortSignal): Promise<Reply>;
}

export interface TypeServers {
  /** For all of them together, in place of the usual one. */
  timeLimitMs?: number;
  /** The same server for files that share one, or else a sentence that says why there is none. */
  serverFor(file: { root: string; absolutePath: string; language: string }): TypeServer | string;
  /** Ends all that was started. */
  close(): Promise<void>;
}

/** The first block of code in a hover's Markdown. The rest is documentation. */
export const codeInHover = (markdown: string): string | undefined =>
  /^```[\w+#-]*\r?\n([^]*?)\r?\n```/m.exec(markdown)?.[1];
