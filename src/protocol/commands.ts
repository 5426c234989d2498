import type { IdOf } from "./commands/area";
import { ECHO } from "./commands/echo";
import { GUARDS } from "./commands/guards";
import { HISTORY } from "./commands/history";
import { JOURNAL } from "./commands/journal";
import { LEDGER } from "./commands/ledger";
import { MODEL } from "./commands/model";
import { REVIEW } from "./commands/review";
import { START } from "./commands/start";
import { TRIAGE } from "./commands/triage";

const AREAS = [START, ECHO, JOURNAL, GUARDS, HISTORY, LEDGER, TRIAGE, REVIEW, MODEL] as const;

export const PUBLIC_COMMANDS = AREAS.flatMap<CommandId>((area) => area.commands);
export const INTERNAL_COMMANDS = AREAS.flatMap<CommandId>((area) => area.internal);
export const CONTEXT_KEYS = AREAS.flatMap<ContextKey>((area) => area.contextKeys);

export type CommandId = IdOf<(typeof AREAS)[number]>;
export type ContextKey = (typeof AREAS)[number]["contextKeys"][number];
