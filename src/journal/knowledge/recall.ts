import { oneLine } from "../../platform/wording";
import { outlineOf } from "../format/outline";
import { readHeadline } from "../format/read";
import { FieldReader } from "../format/read-fields";
import type { Journal } from "../model";
import { textOrEmpty, type Shelf } from "../store/shelf";
import { journalPaths, RESOLVED_FOLDER, slugAt } from "../store/paths";
import { INSTITUTIONAL_KNOWLEDGE, KNOWLEDGE_BASE, readKnowledge } from "./base";
import { similarities } from "./similarity";

const MOST = 3;
/** Below this, the texts share no more than an everyday word. */
const LEAST_SCORE = 0.08;
/** A pasted log would drown the words that describe the bug. */
const FIELD_LENGTH = 1000;

export interface Recalled {
  title: string;
  path: string;
  line: number;
  rootCause: string;
  fix: string;
  /** From 0 to 1. */
  score: number;
}

type Memory = Omit<Recalled, "score"> & { slug?: string; text: string };

const gist = (...texts: string[]): string => texts.map((text) => text.slice(0, FIELD_LENGTH)).join("\n");

export const queryFor = ({ trigger, symptoms }: Journal): string => gist(trigger, symptoms.actual, symptoms.errors);

function memoryOfJournal(path: string, text: string): Memory {
  const outline = outlineOf(text);
  const reader = new FieldReader(outline);
  const [symptom, resolved] = [reader.section("Symptoms"), reader.section("Resolution")];
  const slug = slugAt(path);
  const title = readHeadline(outline, reader).title || slug;
  const [rootCause, fix] = [resolved("root_cause"), resolved("fix")];
  const described = gist(symptom("actual"), symptom("errors"), rootCause).trim() || gist(text);
  return { title, path, line: 1, rootCause, fix, slug, text: gist(slug, title) + "\n" + described };
}

/** The past investigations most like a text. An entry and the journal that it came from count once. */
export function recall(shelf: Shelf, query: string, exceptSlug?: string): Recalled[] {
  const textAt = (path: string): string => textOrEmpty(shelf, path) ?? "";
  const memories: Memory[] = [
    ...journalPaths(shelf.root, true, RESOLVED_FOLDER).map((path) => memoryOfJournal(path, textAt(path))),
    ...[KNOWLEDGE_BASE, INSTITUTIONAL_KNOWLEDGE].flatMap((path) =>
      readKnowledge(textAt(path)).map((entry) => ({
        ...entry,
        path,
        text: entry.text.slice(0, 3 * FIELD_LENGTH),
      })),
    ),
  ];
  const scores = similarities(
    query,
    memories.map(({ text }) => text),
  );
  const ranked = memories
    .map((memory, index) => ({ memory, score: scores[index] ?? 0 }))
    .filter(({ score }) => score >= LEAST_SCORE)
    .sort((a, b) => b.score - a.score);

  const seen = new Set([exceptSlug]);
  const recalled: Recalled[] = [];
  for (const { memory, score } of ranked) {
    const { title, path, line, rootCause, fix, slug = `${path}:${line}` } = memory;
    if (seen.has(slug)) continue;
    seen.add(slug);
    recalled.push({ title: oneLine(title), path, line, rootCause, fix, score: Number(score.toFixed(2)) });
    if (recalled.length === MOST) break;
  }
  return recalled;
}
