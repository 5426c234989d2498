import { Codebase, KnownIntentional, prepareScan, type SourceCache } from "../../echo";
import type { TypeServers } from "../../platform/type-servers/type-server";
import type { EchoInput } from "./input";
import { LedgerLink, type LedgerAccess } from "./ledger-link";
import { readQuery, withSourceNamed } from "./query";
import { resolveScope, withSubmodules } from "./scope";
import { EchoSession } from "./session";

export interface EchoContext {
  cwd: string;
  /** The text of editors with unsaved changes, by absolute path. */
  unsaved?: ReadonlyMap<string, string>;
  cache?: SourceCache;
  ledger?: LedgerAccess;
  /** For `types`. Without them, installed ones are started. */
  editorServers?: TypeServers;
  /** The user asked for `types`, and not an agent, so a language server in the repository may be started. */
  mayRunRepositoryCode?: boolean;
}

/** Reads the fix, infers its patterns and validates them. It does not search yet. */
export async function openEcho(input: EchoInput, context: EchoContext): Promise<EchoSession> {
  const { cwd, unsaved, cache } = context;
  const scope = await resolveScope(input, cwd);
  // It lists files while git reads the fix.
  let codebase = new Codebase({ ...scope, unsaved, cache });
  const [{ query, fix }, intentional] = await Promise.all([
    readQuery(input, { root: scope.root, unsaved, cache }, cwd),
    KnownIntentional.load(scope.root),
    codebase.files(),
  ]);
  if (fix.submodules) codebase = new Codebase({ ...withSubmodules(scope, fix.submodules), unsaved, cache });
  const files = await codebase.files();
  const ledger = new LedgerLink(scope.root, context.ledger);
  const [engine] = await Promise.all([
    prepareScan(query, codebase, { platforms: scope.platforms }).catch((error: unknown) => {
      throw withSourceNamed(error, fix);
    }),
    ledger.readIfPresent(files),
  ]);
  return new EchoSession({
    root: scope.root,
    codebase,
    files,
    fix,
    engine,
    intentional,
    ledger,
    name: query.name,
    choices: input,
  });
}
