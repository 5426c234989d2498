import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { pathInside } from "../../platform/paths";
import { UserError } from "../../platform/user-error";
import type { Evidence, Location } from "../model";
import type { Shelf } from "./shelf";

const hash = (lines: readonly string[]): string =>
  createHash("sha256").update(lines.join("\n")).digest("hex").slice(0, 10);

/** A line with its neighbours, since a line such as `}` is found everywhere. */
const hashAround = (lines: readonly string[], line: number): string =>
  hash(lines.slice(Math.max(0, line - 2), line + 1));

function codeAt({ root, files }: Shelf, path: string): string[] | undefined {
  const absolute = resolve(root, path);
  if (pathInside(root, absolute) === undefined) return undefined;
  try {
    return files
      .read(absolute)
      ?.split("\n")
      .map((line) => line.trim());
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

export function fingerprintOf(shelf: Shelf, { path, line }: Location): string | undefined {
  const lines = codeAt(shelf, path);
  if (!lines || (line ?? 0) > lines.length) return undefined;
  return line === undefined ? hash(lines) : hashAround(lines, line);
}

/** Code that has only moved, or been indented, has not changed. */
export function markStale(shelf: Shelf, evidence: readonly Evidence[]): Evidence[] {
  const hashesByPath = new Map<string, Set<string>>();
  const hashesOf = (path: string): Set<string> => {
    const lines = codeAt(shelf, path);
    return new Set(lines ? [hash(lines), ...lines.map((_, index) => hashAround(lines, index + 1))] : []);
  };
  return evidence.map((each) => {
    const { location, fingerprint } = each;
    if (!location || !fingerprint) return each;
    const hashes = hashesByPath.get(location.path) ?? hashesOf(location.path);
    hashesByPath.set(location.path, hashes);
    return { ...each, stale: !hashes.has(fingerprint) };
  });
}
