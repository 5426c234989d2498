import type { Position } from "../platform/positions";
import type { Reply } from "../platform/type-servers/type-server";

/** Echofix's language server asks the extension, which asks the editor's other language servers. */
export const ASK_ABOUT_NAME = "echofix/askAboutName";

export interface NameQuestion {
  uri: string;
  position: Position;
  /** Its line as the asker has it. Where the editor has another, the position means nothing. */
  line: string;
}

export interface NameReply extends Reply {
  /** The server has not read the project yet, and answers from the one file. */
  isLoading?: boolean;
}
