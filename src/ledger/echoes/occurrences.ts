import { TOKEN, withoutComments, type Language } from "../../echo";
import type { Span } from "../../platform/positions";

interface Token extends Span {
  text: string;
}

/** Without what a formatter changes: comments, the style of quotes, semicolons and trailing commas. */
function tokensIn(text: string, language: Language): Token[] {
  const all = [...withoutComments(text, language).matchAll(TOKEN)];
  return all.flatMap(({ 0: token, index: start }, at) =>
    token === ";" || (token === "," && /^[)\]}]$/.test(all[at + 1]?.[0] ?? ""))
      ? []
      : [{ text: token === "'" ? '"' : token, start, end: start + token.length }],
  );
}

/** Where `code` stands in `text`, however it is laid out. */
export function occurrencesOf(code: string, text: string, language: Language): Span[] {
  const wanted = tokensIn(code, language);
  if (wanted.length === 0 || !wanted.every((token) => !/^\w/.test(token.text) || text.includes(token.text))) return [];
  const tokens = tokensIn(text, language);
  return tokens.flatMap(({ start }, at) =>
    wanted.every((token, offset) => tokens[at + offset]?.text === token.text)
      ? [{ start, end: tokens[at + wanted.length - 1]?.end ?? start }]
      : [],
  );
}
