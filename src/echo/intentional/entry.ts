import { oneLine } from "../../platform/wording";
import { languageOf } from "../syntax/languages";
import { codeKey, withoutComments } from "../syntax/tokens";

export const INTENTIONAL_PATH = ".echofix/known-intentional.yaml";

export interface MarkedPlace {
  path: string;
  /** Empty at the top level. */
  symbol: string;
  code: string;
}

export interface Entry extends MarkedPlace {
  reason: string;
}

/** On one line, where a comment would swallow the code after it. */
export const storedCode = (code: string, path: string): string =>
  oneLine(withoutComments(code, languageOf(path))) || oneLine(code);

/** Code without what formatters change: spacing, quotes, semicolons, last commas, brackets around one parameter. */
export const unformatted = (code: string, path: string): string =>
  (codeKey(withoutComments(code, languageOf(path)), languageOf(path)) || code)
    .replace(/[\s;]+/g, "")
    .replace(/\(([\w$]+)\)=>/g, "$1=>");

// No line and no pattern in the key: a moved line, a formatter or another fix would bring a dismissed place back.
export const placeKey = ({ path, symbol, code }: MarkedPlace): string =>
  JSON.stringify([path, symbol, unformatted(code, path)]);
