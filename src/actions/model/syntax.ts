import { keepsSyntax } from "../../echo/rewrite/syntax-check";
import { languageOf } from "../../echo/syntax/languages";
import { parseFile } from "../../echo/syntax/parser";
import type { DraftedEdit } from "./findings";

/** Whether the file parses no worse with the edit. It loads the native parser. */
export const editParses = ({ path, text, splice }: DraftedEdit): boolean =>
  keepsSyntax(parseFile(text, languageOf(path, text)), [splice]);
