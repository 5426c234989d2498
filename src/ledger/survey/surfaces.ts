// The kinds of file that hold deferred work, and how each is read.
import { basename } from "node:path";
import { withinTimeLimit } from "../../platform/time-limit";
import type { Section } from "../model";
import { commentsIn } from "./comments";
import { itemsIn, wholeItem } from "./documents";
import type { Reading, Surface } from "./item";

const LONGEST_READING_MS = 10_000;

const SURFACES: [Surface, RegExp][] = [
  ["memory", /(?:^|\/)(?:project_)?deferred_[^/]*\.md$/i],
  ["plan", /(?:^|\/)plans\/[^/]*\.md$|(?:^|[/_-])plan(?:[_-][^/]*)?\.md$/i],
  ["audit", /(?:^|\/)(?:\.audit|audits?)\/[^/]*\.md$|(?:^|[/_-])audit(?:[_-][^/]*)?\.md$/i],
  ["backlog", /^(?:(?:documentation|docs|notes)\/(?:.*\/)?)?(?:[^/]*(?:deferred|roadmap)[^/]*|backlog|todo)\.md$/i],
];
const SECTIONS: Record<Surface, Section> = { backlog: 1, plan: 1, memory: 2, audit: 3, comment: 4, issue: 4 };

export const surfaceNamed = (path: string): Surface | undefined => SURFACES.find(([, name]) => name.test(path))?.[0];

export const sectionOf = (surface: Surface, path: string): Section =>
  /(?:^|\/)project_deferred_/i.test(path) ? 1 : SECTIONS[surface];

const isPaused = (plan: string): boolean =>
  /^#\W{0,20}(?:PAUSED|ABORTED|IN PROGRESS)\b|^#.*[([]paused[)\]]|^\W{0,20}status\W+(?:paused|aborted|in.progress|on hold|deferred|blocked)\b/im.test(
    plan,
  );

/** A list item that names the ledger is work like any other. */
const isRedirect = (text: string): boolean =>
  text.split("\n").length < 30 && /^(?![ \t]*(?:[-*+]|\d+\.) ).*(?:\bMOVED\b|UNFORGET\.md)/m.test(text);

export const skippedFile = (reason: string): Reading => ({ items: [], skipped: [{ text: "", reason }] });
export const unreadFile = (fault: string): Reading => ({ ...skippedFile(fault), fault });

function readDocument(surface: Surface, path: string, text: string): Reading {
  const whole = (): Reading => ({
    items: [wholeItem(text, basename(path, ".md").replace(/[_-]+/g, " "))],
    skipped: [],
  });
  if (surface === "plan") return isPaused(text) ? whole() : skippedFile("a plan that is not paused or in progress");
  if (surface === "memory")
    return /single source of truth|how to use|index of|pointer to/i.test(text)
      ? skippedFile("an index or a guide")
      : whole();
  return isRedirect(text) ? skippedFile("it says that its items have moved") : itemsIn(text);
}

/** `tags` is from `tagPattern`. */
export function readSurface(surface: Surface, path: string, original: string, tags: RegExp): Reading {
  const text = original.replace(/\r\n?/g, "\n");
  try {
    // The Markdown parser takes quadratic time on long tables and runs of markup, and recurses on nested blocks.
    const read = (): Reading =>
      surface === "comment" ? commentsIn(path, text, tags) : readDocument(surface, path, text);
    return withinTimeLimit(LONGEST_READING_MS, read, () => new RangeError("The time is up."));
  } catch (error) {
    if (error instanceof RangeError) return unreadFile("too long or too deeply nested to read");
    throw error;
  }
}
