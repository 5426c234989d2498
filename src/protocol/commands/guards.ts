import type { Area, IdOf } from "./area";

export const GUARDS = {
  commands: ["echofix.guard", "echofix.showGuardedFix", "echofix.removeGuard"],
  internal: ["_echofix.dismissRelapse", "_echofix.narrowGuard"],
  contextKeys: ["echofix.hasGuards"],
} as const satisfies Area;

export type GuardsCommandId = IdOf<typeof GUARDS>;
