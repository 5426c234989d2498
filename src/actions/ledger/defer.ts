import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileKey } from "../../echo";
import { recognise, type Sighting } from "../../ledger/echoes/recognise";
import { deferredEchoes, rowForEcho, type DeferredEcho, type Echoed } from "../../ledger/echoes/record";
import type { Ledger } from "../../ledger/format/read";
import { requireEntry } from "../../ledger/lookup";
import type { Row } from "../../ledger/model";
import { tryGit } from "../../platform/git";
import { UserError } from "../../platform/user-error";
import { located, openLedger, type LedgerContext, type Located } from "./context";

export interface DeferRequest {
  /** The whole echo: the neighbours of a finding help to tell later whether it was fixed. */
  result: Echoed;
  /** The findings to defer. */
  ids: readonly string[];
  target?: string;
  /** Why it is put off. */
  note?: string;
  file?: string;
}

export interface Deferral extends Located {
  /** One for each id. `added` is false where the finding had a row already. */
  deferred: { findingId: string; row: Row; added: boolean }[];
}

const rowsOf = (deferred: readonly DeferredEcho[], root: string, findings: readonly Sighting[]): Map<string, string> =>
  recognise(deferred, findings, (path) => existsSync(resolve(root, path)));

/** Adds an audit row for each finding that has no open one, in a new ledger if there is none. */
export async function deferFindings(request: DeferRequest, context: LedgerContext): Promise<Deferral> {
  const { result, target, note } = request;
  const findings = [...new Set(request.ids)].map((id) => {
    const finding = result.findings.find((each) => each.id === id);
    if (finding) return finding;
    throw new UserError("unknown-finding", {
      message: `This echo has no finding "${id}".`,
      nextStep: "Run the echo again and take an id from its findings.",
    });
  });
  const file = await openLedger(request, context);
  if (findings.length === 0) return { ...located(file), deferred: [] };
  const head = await tryGit(file.root, ["rev-parse", "--verify", "--quiet", "--short=12", "HEAD"]);
  const addRows = await file.adder();
  let known = new Map<string, string>();
  let added = new Map<string, string | undefined>();
  const change = (ledger: Ledger): string => {
    known = rowsOf(deferredEchoes(ledger), file.root, result.findings);
    const fresh = findings.filter(({ id }) => !known.has(id));
    const rows = fresh.map((finding) => {
      const source = file.files.read(resolve(file.root, fileKey(finding))) ?? "";
      const row = rowForEcho(finding, result, source, head.stdout.trim() || undefined);
      return { ...row, target, note: [note, row.note].filter(Boolean).join("\n") };
    });
    const { text, ids } = addRows(ledger, rows);
    added = new Map(fresh.map(({ id }, at) => [id, ids[at]]));
    return text;
  };
  const after = await file.change(change, { creates: true });
  const deferred = findings.map(({ id }) => ({
    findingId: id,
    row: requireEntry(after, known.get(id) ?? added.get(id) ?? "").row,
    added: added.has(id),
  }));
  return { ...located(file), deferred };
}

export interface Deferrals {
  /** Absolute. The file need not exist. */
  path?: string;
  /** The open row of each finding that has one, by finding id. */
  rowsOf(findings: readonly Sighting[]): Map<string, string>;
}

/** Reads the ledger once. A ledger that is missing or cannot be read defers nothing, and must not stop an echo. */
export async function loadDeferrals(context: LedgerContext, where: { file?: string } = {}): Promise<Deferrals> {
  try {
    const file = await openLedger(where, context);
    const ledger = file.find();
    const deferred = ledger ? deferredEchoes(ledger) : [];
    return { path: file.path, rowsOf: (findings) => rowsOf(deferred, file.root, findings) };
  } catch (error) {
    if (error instanceof UserError) return { rowsOf: () => new Map() };
    throw error;
  }
}
