import * as z from "zod/mini";
import { fileKey, findingId, languageOf, placeIdentity } from "../../echo";
import { parseLocation } from "../../journal/location";
import type { Sibling } from "../../journal/model";
import type { StepOf } from "../../journal/step";

const Found = z.object({
  id: z.string().check(z.regex(/^[\w.-]+$/)),
  formerIds: z.optional(z.array(z.string())),
  patternId: z._default(z.string(), ""),
  verdict: z.string(),
  status: z.string(),
  isUnsaved: z.optional(z.boolean()),
  reason: z.string(),
  ledgerRow: z.optional(z.string()),
  path: z.string(),
  repository: z.optional(z.string()),
  range: z.object({ start: z.object({ line: z.number() }) }),
  symbol: z._default(z.string(), ""),
  code: z._default(z.string(), ""),
});
type Found = z.infer<typeof Found>;

/** The part of an `EchoResult` that the journal needs. The echo itself runs where the parsers may be loaded. */
export const Echoed = z.object({
  source: z.object({ label: z.string() }),
  filesScanned: z.number(),
  skipped: z.optional(z.array(z.object({ path: z.string() }))),
  patterns: z.array(z.object({ origins: z.array(z.object({ path: z.string() })) })),
  findings: z.array(Found),
});
export type Echoed = z.infer<typeof Echoed>;

interface Files {
  exists: (path: string) => boolean;
  /** No search looks at it, so `skipped` does not name it. */
  excludes: (path: string) => boolean;
}

type Bug = StepOf<"echo">["bugs"][number];

/** How many places with the same code in one function are told apart after a move. */
const MOST_TWINS = 20;

const locationOf = (finding: Found): string => `${fileKey(finding)}:${finding.range.start.line}`;

function bugOf(finding: Found): Bug {
  const { id, status, isUnsaved, reason, ledgerRow } = finding;
  const bug = { id, location: locationOf(finding) };
  if (status === "Gone") return { ...bug, status: "gone" };
  if (!isUnsaved && status === "Fixed") return { ...bug, status: "fixed" };
  if (!isUnsaved && status === "Skipped") return { ...bug, status: "skipped", reason };
  if (status === "Deferred") return { ...bug, status: "deferred", reason: `In the ledger as ${ledgerRow ?? "a row"}.` };
  return { ...bug, status: "open" };
}

/** Whether this finding would have had the sibling's id in the sibling's file. */
function hasMoved({ id, location }: Sibling, { patternId, path, symbol, code }: Found): boolean {
  const [from, identity] = [parseLocation(location).path, placeIdentity(symbol, code, languageOf(path))];
  return Array.from({ length: MOST_TWINS }).some((_, twin) => findingId(patternId, from, identity, twin) === id);
}

/** An id changes with the code and the path, so these are the ways to know a sibling again, the surest first. */
const LIKENESSES: ((sibling: Sibling, finding: Found) => boolean)[] = [
  (sibling, { id }) => sibling.id === id,
  (sibling, { formerIds = [] }) => formerIds.includes(sibling.id),
  hasMoved,
  (sibling, finding) => sibling.status !== "fixed" && sibling.location === locationOf(finding),
];

/**
 * What an echo says of the siblings that a journal has, and its new BUGs. A sibling that is left out counts as fixed,
 * which it is only where its file was searched.
 */
export function siblingsIn(result: Echoed, known: readonly Sibling[], { exists, excludes }: Files): Bug[] {
  // A BUG that was marked intentional has become OK, and keeps its reason.
  const unclaimed = new Set(result.findings.filter(({ verdict, status }) => verdict !== "OK" || status === "Skipped"));
  const unseen = new Set(known);
  const bugs: Bug[] = [];
  for (const isLike of LIKENESSES) {
    for (const sibling of unseen) {
      const finding = [...unclaimed].find((each) => isLike(sibling, each));
      if (!finding) continue;
      bugs.push({ ...bugOf(finding), formerId: sibling.id });
      unclaimed.delete(finding);
      unseen.delete(sibling);
    }
  }
  for (const { id, location, status } of unseen) {
    const { path } = parseLocation(location);
    if (!exists(path)) bugs.push({ id, location, status: status === "fixed" ? status : "gone" });
    else if (excludes(path) || result.skipped?.some((each) => each.path === path)) bugs.push({ id, location, status });
  }
  return [...bugs, ...[...unclaimed].filter(({ verdict }) => verdict !== "REVIEW").map(bugOf)];
}
