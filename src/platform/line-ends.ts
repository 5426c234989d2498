/** The line end of the first line, which is the one that text added to this file should have. */
export function lineEndOf(text: string): string {
  const at = text.indexOf("\n");
  if (at === -1) return text.includes("\r") ? "\r" : "\n";
  return text[at - 1] === "\r" ? "\r\n" : "\n";
}

/** The end of the line at an offset. Text added there must have it, or in a mixed file that line would change. */
export const lineEndAt = (text: string, offset: number): string =>
  LINE_END.exec(text.slice(offset))?.[0] ?? lineEndOf(text);

export const withLineEnds = (text: string, lineEnd: string): string => text.replace(/\r?\n/g, lineEnd);

export const LINE_END = /\r\n?|\n/;

export const endsWithLineEnd = (text: string): boolean => text.endsWith("\n") || text.endsWith("\r");

/** For a reader that does not know that a CR alone ends a line. Every offset stays as it is. */
export const withoutLoneCrs = (text: string): string => text.replace(/\r(?!\n)/g, "\n");
