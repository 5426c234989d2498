import { keepsSyntax, languageOf, parseFile } from "../../echo";
import type { DraftedEdit } from "./findings";

/** Whether the file parses no worse with the edit. It loads the native parser. */
export const editParses = ({ path, text, splice }: DraftedEdit): boolean =>
  keepsSyntax(parseFile(text, languageOf(path, text)), [splice]);
