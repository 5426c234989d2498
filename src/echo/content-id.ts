import { createHash } from "node:crypto";

/** The id of a pattern or a finding. Reports and ledgers store these, so the recipe cannot change. */
export const contentId = (...parts: string[]): string =>
  createHash("sha1").update(parts.join("\0")).digest("hex").slice(0, 8);
