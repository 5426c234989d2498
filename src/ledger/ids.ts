import { ID_PREFIXES, type Section } from "./model";

/** An id that leads a table row or a bullet, however broken the rest of its line is. */
const LEADING_ID =
  /^(?:(?:[ \t]*\|)?[ \t*`]*([PSAU])(\d{1,15})[a-z]?[ \t*`]*\||[ \t]*[-*+][ \t]*\*\*([PSAU])(\d{1,15})[a-z]?\*\*)/gim;

const CITED_ID = /\b[PSAU]\d{1,15}(?=[a-z]?\b)/g;

/**
 * Hands out ids above all that `texts` hold: the ledger, its archives and its past. One that they only cite is passed
 * over, and raises nothing: its row may have been deleted, or it may be the P99 of a latency.
 */
export function idSource(texts: readonly string[], known: readonly string[] = []): (section: Section) => string {
  const highest = new Map<string, number>();
  for (const text of [...texts, known.map((id) => `|${id}|`).join("\n")]) {
    for (const match of text.matchAll(LEADING_ID)) {
      const prefix = (match[1] ?? match[3] ?? "").toUpperCase();
      highest.set(prefix, Math.max(highest.get(prefix) ?? 0, Number(match[2] ?? match[4])));
    }
  }
  const cited = new Set(texts.flatMap((text) => text.match(CITED_ID) ?? []));
  return (section) => {
    const prefix = ID_PREFIXES[section];
    let number = (highest.get(prefix) ?? 0) + 1;
    while (cited.has(`${prefix}${number}`)) number += 1;
    highest.set(prefix, number);
    return `${prefix}${number}`;
  };
}
