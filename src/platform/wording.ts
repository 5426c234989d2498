/** "1 file", "2,339 files". Groups digits itself because loading `Intl` slows every start. */
export const countOf = (count: number, noun: string, plural = `${noun}s`): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;

export const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Safe as part of a file name on every system: letters, digits and hyphens only. */
export function slugOf(text: string, fallback: string): string {
  const words = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const slug = words.replace(/[^a-z0-9]+/g, "-").slice(0, 60);
  return slug.replace(/^-|-$/g, "") || fallback;
}

/** YYYY-MM-DD in the user's time zone. */
export const localDate = (date: Date): string =>
  new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);

/** Shows control characters as escapes, so that a file's text cannot drive a terminal or reorder a line. */
export const visible = (text: string): string =>
  text.replace(
    /[^\P{Cc}\t]|[\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export const asSentence = (words: string): string =>
  `${words.charAt(0).toUpperCase()}${words.slice(1)}${words.endsWith(".") ? "" : "."}`;
