import { SourceCache } from "../../../echo";
import { UserError } from "../../../platform/user-error";
import type { ActionContext } from "../../action";
import type { EchoContext } from "../../echo/open";
import type { EchoSession } from "../../echo/session";
import type { ToolContext } from "../tool";

/** Agents make calls side by side, so the echo that an id comes from need not be the very last. */
const KEPT = 3;

export interface OpenEcho {
  session: EchoSession;
  /** The investigation that it was recorded in, and the fix that it is the echo of. */
  journal?: { path: string; fixId: string };
}

/** What outlasts a call: the warm index, and the echoes whose ids the agent holds. */
export class Echoes {
  private recent: OpenEcho[] = [];
  private turn: Promise<unknown> = Promise.resolve();

  constructor(readonly cache = new SourceCache()) {}

  keep(echo: OpenEcho): void {
    // One that a gate waits on outlives those that only looked.
    const lastForJournal = this.recent.find(({ journal }) => journal);
    this.recent = [echo, ...this.recent].filter((each, age) => age < KEPT || each === lastForJournal);
  }

  /** The newest echo of this repository that has all of these findings. */
  having(root: string, ids: readonly string[]): OpenEcho {
    const has = ({ session }: OpenEcho, wanted: readonly string[]): boolean => {
      const known = new Set(session.result().findings.flatMap(({ id, formerIds = [] }) => [id, ...formerIds]));
      return wanted.every((id) => known.has(id));
    };
    const here = this.recent.filter(({ session }) => session.root === root);
    const found = here.find((echo) => has(echo, ids));
    if (found) return found;
    const unknown = ids.find((id) => !here[0] || !has(here[0], [id]));
    throw new UserError("unknown-finding", {
      message: here.length === 0 ? "No echo has been run yet." : `The last echo has no finding "${unknown ?? ""}".`,
      nextStep: 'Call echo_fix, or in an investigation journal_check "echo", and take the ids from its findings.',
    });
  }

  /** The last echo that was recorded in an investigation of this repository. */
  ofJournal(root: string): OpenEcho | undefined {
    return this.recent.find(({ session, journal }) => journal && session.root === root);
  }

  /** Two edits of one file, planned at once, would each find that the other had changed it. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return result;
  }
}

/** For the tools that load the native parser. */
export interface ParsingContext extends ToolContext, Pick<EchoContext, "editorServers"> {
  echoes: Echoes;
  /** The text of editors with unsaved changes, by absolute path. */
  unsaved?: ReadonlyMap<string, string>;
  /** Set by the user who started the server. By default the repository's own is detected. */
  testCommand?: string;
  /** Likewise, for fixes. */
  commands?: { verify?: string; formatter?: string };
}

export const echoContextOf = (context: ParsingContext): ActionContext & EchoContext => ({
  ...context,
  cache: context.echoes.cache,
  ledger: { file: context.ledgerFile, files: context.files },
});
