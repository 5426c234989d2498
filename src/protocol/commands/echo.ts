import type { Area, IdOf } from "./area";

export const ECHO = {
  commands: [
    "echofix.echo",
    "echofix.echoSelection",
    "echofix.echoFrom",
    "echofix.describeBug",
    "echofix.showEchoes",
    "echofix.fixAllEchoes",
    "echofix.saveEchoReport",
    "echofix.cancelEcho",
    "echofix.clearEchoes",
  ],
  internal: ["_echofix.fix", "_echofix.fixed", "_echofix.compare", "_echofix.markIntentional", "_echofix.defer"],
  contextKeys: ["echofix.echoRunning", "echofix.hasEchoResult", "echofix.hasEchoFixes", "echofix.hasFixedEcho"],
} as const satisfies Area;

export type EchoCommandId = IdOf<typeof ECHO>;
