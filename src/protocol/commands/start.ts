import type { Area, IdOf } from "./area";

/** These touch no repository of the user's, so they work without trust. */
export const START = {
  commands: ["echofix.getStarted", "echofix.openDemo", "echofix.showLog"],
  internal: [],
  contextKeys: ["echofix.isDemo", "echofix.awaitsTrust"],
} as const satisfies Area;

export type StartCommandId = IdOf<typeof START>;
