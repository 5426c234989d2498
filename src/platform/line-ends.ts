/** The line end of the first line, which is the one that text added to this file should have. */
export function lineEndOf(text: string): string {
  const at = text.indexOf("\n");
  if (at === -1) return text.includes("\r") ? "\r" : "\n";
  return text[at - 1] === "\r" ? "\r\n" : "\n";
}

/** The end of the line at an offset. Text added there must have it, or in a mixed file that line would change. */
export const lineEndAt = (text: string, offset: number): string =>
  /\r\n?|\n/.exec(text.slice(offset))?.[0] ?? lineEndOf(text);

export const withLineEnds = (text: string, lineEnd: string): string => text.replace(/\r?\n/g, lineEnd);
