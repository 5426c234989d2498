import { Draft } from "../format/draft";
import { readLedger, type Ledger } from "../format/read";
import { idSource } from "../ids";
import type { Problem, Section } from "../model";
import { problemOf, type Fault } from "./fault";
import { RowCheck } from "./rows";
import { archivedFaults, duplicateFaults, fileFaults, unreadableFault } from "./structure";

/** In the order of the file. `archives` are their texts. */
export function faultsOf(ledger: Ledger, today: string, archives: readonly string[] = []): Fault[] {
  const freeId = (section: Section): string => idSource([ledger.text, ...archives])(section);
  const faults = [
    ...fileFaults(ledger),
    ...ledger.unreadable.map(unreadableFault),
    // The two sides of a conflict repeat each other's ids.
    ...(ledger.conflict ? [] : duplicateFaults(ledger, freeId)),
    ...archivedFaults(ledger, archives),
    ...ledger.entries.flatMap((entry) => new RowCheck(ledger, entry, today).faults),
  ].sort((a, b) => a.line - b.line);
  const isReadOnly = faults.some(({ check }) => check === "merge-conflict" || check === "newer-format");
  return isReadOnly ? faults.map((fault) => ({ ...fault, repairs: [] })) : faults;
}

export const problemsOf = (ledger: Ledger, archives?: readonly string[]): Problem[] =>
  faultsOf(ledger, "", archives).map(problemOf);

export const errorsIn = (problems: readonly Problem[]): Problem[] =>
  problems.filter(({ severity }) => severity === "error");

export interface Repaired extends Problem {
  repair: string;
}

/** A mended row can show a fault that was hidden, and a row takes one repair at a time. */
const ROUNDS = 5;

/** Applies each repair that is the one right answer. */
export function repaired(original: Ledger, today: string): { ledger: Ledger; repairs: Repaired[] } {
  const repairs: Repaired[] = [];
  let ledger = original;
  for (let round = 0; round < ROUNDS; round++) {
    const draft = new Draft(ledger);
    const touched = new Set<string | number>();
    const faults = faultsOf(ledger, today);
    const doubled = new Set(faults.flatMap(({ check, id }) => (check === "duplicate-id" ? [id] : [])));
    for (const fault of faults) {
      const repair = fault.repairs.find(({ isCertain }) => isCertain);
      const subject = fault.id ?? fault.line;
      // Nobody can tell whose detail it is while two rows share an id.
      if (!repair || touched.has(subject) || (doubled.has(fault.id) && fault.check !== "duplicate-id")) continue;
      touched.add(subject);
      repair.apply(draft);
      repairs.push({ ...problemOf(fault), repair: repair.title });
    }
    if (touched.size === 0) break;
    ledger = readLedger(draft.text());
  }
  return { ledger, repairs };
}
