import { createHash } from "node:crypto";
import type { Language } from "./syntax/languages";
import { codeKey } from "./syntax/tokens";

/** The id of a pattern or a finding. Reports and ledgers store these, so the recipe cannot change. */
export const contentId = (...parts: string[]): string =>
  createHash("sha1").update(parts.join("\0")).digest("hex").slice(0, 8);

/** What tells places in one file apart. Those that share it are numbered by `occurrence`. */
export const placeIdentity = (symbol: string, code: string, language: Language): string =>
  `${symbol}\0${codeKey(code, language)}`;

export const findingId = (patternId: string, fileKey: string, identity: string, occurrence: number): string =>
  contentId(patternId, fileKey, identity, String(occurrence));
