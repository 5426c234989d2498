import { type IssueText, linesOf, templateDetector } from "./body";
import { Postings } from "./postings";
import { areVariants, shareError } from "./variants";
import { cosineWith, type Counted, type Vector, Vocabulary } from "./vectors";

export type { IssueText };

export interface NumberedIssue extends IssueText {
  number: number;
  createdAt?: string;
}

export interface Likeness {
  /** At most five, best first. Scores run from 0 to 1. */
  similar: { number: number; score: number }[];
  duplicateOf: number | null;
}

const DUPLICATE_THRESHOLD = 0.75;
const MOST_SIMILAR = 5;
const CANDIDATES = 30;
/** How far the same stack trace closes the gap to a score of 1. */
const TRACE_SHARE = 0.4;
const FEWEST_FRAMES = 3;
/** Fewer terms than this, as in "Bug" or "Not working", cannot show that two reports are one. */
const FEWEST_TERMS = 3;

interface Profile {
  text: IssueText;
  whole: Vector;
  title: Vector;
  frames: Vector;
}

/** Duplicates come soon after their originals, so an issue ranks lower the more were filed in between. */
const recency = (distance: number): number => (distance + 10) ** -0.15;

/** Finds the issues that resemble one. Building it is linear in the backlog, and each question takes bounded work. */
export class IssueIndex {
  private readonly vocabulary = new Vocabulary();
  private readonly isTemplate: (line: string) => boolean;
  private readonly entries: (Profile & { number: number })[];
  private readonly places: Map<number, number>;
  private readonly postings: Postings;
  private readonly threshold: number;

  constructor(issues: readonly NumberedIssue[], options: { duplicateThreshold?: number } = {}) {
    this.threshold = options.duplicateThreshold ?? DUPLICATE_THRESHOLD;
    const read = issues
      .map((issue) => ({ ...issue, time: Date.parse(issue.createdAt ?? "") || 0, lines: linesOf(issue.body) }))
      .sort((a, b) => a.time - b.time || a.number - b.number);
    this.isTemplate = templateDetector(read.map(({ lines }) => lines));
    const counted = read.map((issue) => ({ issue, counts: this.count(issue.title, issue.lines) }));
    for (const { counts } of counted) this.vocabulary.learn(counts);
    this.entries = counted.map(({ issue, counts }) => ({ number: issue.number, ...this.profile(issue, counts) }));
    this.places = new Map(read.map(({ number }, place) => [number, place]));
    this.postings = new Postings(this.entries.map(({ whole }) => whole));
  }

  earlierThan(number: number): Likeness {
    const place = this.places.get(number) ?? -1;
    const entry = this.entries[place];
    return entry ? this.compare(entry, place) : { similar: [], duplicateOf: null };
  }

  like(text: IssueText): Likeness {
    return this.compare(this.profile(text, this.count(text.title, linesOf(text.body))), this.entries.length);
  }

  private count(title: string, lines: readonly string[]): Counted {
    return this.vocabulary.count(
      title,
      lines.filter((line) => !this.isTemplate(line)),
    );
  }

  private profile({ title, body }: IssueText, counted: Counted): Profile {
    const weigh = (part: keyof Counted): Vector => this.vocabulary.weigh(counted[part]);
    return { text: { title, body }, whole: weigh("whole"), title: weigh("title"), frames: weigh("frames") };
  }

  private compare(query: Profile, before: number): Likeness {
    const [whole, title, frames] = [cosineWith(query.whole), cosineWith(query.title), cosineWith(query.frames)];
    const ranked = this.postings
      .nearest(query.whole, before, CANDIDATES)
      .flatMap((place) => {
        const entry = this.entries[place];
        if (!entry) return [];
        const words = whole(entry.whole);
        const trace = query.frames.terms.length < FEWEST_FRAMES ? 0 : frames(entry.frames) ** 2;
        const score = words + (1 - words) * TRACE_SHARE * trace;
        return [{ entry, place, score, trace, rank: score * recency(before - place) }];
      })
      .sort((a, b) => b.rank - a.rank)
      .slice(0, MOST_SIMILAR);
    const original = ranked
      .toSorted((a, b) => a.place - b.place)
      .find(({ entry, score, trace }) => {
        // A body alone can be a pasted log or system report, so the title or the trace has to agree too.
        const isStrong = (agreement: number): boolean => (score + agreement) / 2 >= this.threshold;
        const agrees = isStrong(title(entry.title)) || (isStrong(trace) && shareError(query.text, entry.text));
        return agrees && query.whole.terms.length >= FEWEST_TERMS && !areVariants(query.text, entry.text);
      });
    return {
      similar: ranked.map(({ entry, score }) => ({ number: entry.number, score })),
      duplicateOf: original?.entry.number ?? null,
    };
  }
}
