// The kinds of file that hold deferred work, and how each is read.
import { basename } from "node:path";
import { withinTimeLimit } from "../../platform/time-limit";
import { UserError } from "../../platform/user-error";
import type { Section } from "../model";
import type { Surface } from "./candidate";
import { commentsIn } from "./comments";
import { itemsIn, wholeItem, type Item } from "./documents";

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

const isRedirect = (text: string): boolean => text.split("\n").length < 30 && /\bMOVED\b|UNFORGET\.md/.test(text);

function itemsOfDocument(surface: Surface, path: string, text: string): Item[] {
  const whole = (): Item[] => [wholeItem(text, basename(path, ".md").replace(/[_-]+/g, " "))];
  if (surface === "plan") return isPaused(text) ? whole() : [];
  if (surface === "memory") return /single source of truth|how to use|index of|pointer to/i.test(text) ? [] : whole();
  return isRedirect(text) ? [] : itemsIn(text);
}

export function itemsOf(surface: Surface, path: string, text: string): Item[] {
  if (surface === "comment") return commentsIn(path, text);
  const tooComplex = (): UserError =>
    new UserError("too-complex", {
      message: `${path} was left out: its Markdown is too long or too deeply nested to read.`,
      nextStep: "Split it into smaller files.",
    });
  try {
    // The Markdown parser takes quadratic time on long tables and runs of markup, and recurses on nested blocks.
    return withinTimeLimit(LONGEST_READING_MS, () => itemsOfDocument(surface, path, text), tooComplex);
  } catch (error) {
    throw error instanceof RangeError ? tooComplex() : error;
  }
}
