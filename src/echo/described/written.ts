// What the finders of user-written patterns have in common.
import type { Span, Splice } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import { contentId } from "../content-id";
import type { Match, Hit } from "../evidence/match";
import { allowsAwait } from "../flow/use";
import type { Pattern } from "../model";
import { NOT_ASYNC } from "../safety/awaits";
import { effectsOfRewrite, evaluationCaveat } from "../safety/effects";
import { finished } from "../safety/offer";
import { indentAt, lineBreakAt } from "../syntax/layout";
import type { Tree } from "../syntax/node";
import { isBlock } from "../syntax/roles";
import { abridge, codeKey, countToken } from "../syntax/tokens";

export const WHOLE_FILE: Hit[] = [{ offset: 0, priority: 1, tier: "twin", probe: 0 }];

export const badPattern = (message: string, nextStep: string): UserError =>
  new UserError("bad-pattern", { message, nextStep });

export function writtenPattern(
  tool: Pattern["tool"],
  language: string,
  query: string,
  rewrite: string | undefined,
): Pattern {
  return {
    id: contentId(tool, language, query),
    name: abridge(query, 60),
    language,
    tool,
    before: query,
    after: rewrite ?? "",
    query,
    rewrite,
    validated: false,
    validation: "It parses. There is no fix to validate it against.",
    editKind: rewrite === "" ? "delete" : "replace",
    origins: [],
  };
}

/** Whether the user wrote this pattern, or the engine inferred it. */
export const isWritten = ({ id, tool, language, query }: Pattern): boolean => id === contentId(tool, language, query);

/** Whether the replacement, which holds the matched code, is what already stands around it. */
function standsThere(tree: Tree, span: Span, replacement: string): boolean {
  const key = (code: string): string => codeKey(code, tree.language).replaceAll(";", "");
  const [wanted, matched] = [key(replacement), key(tree.text.slice(span.start, span.end))];
  const at = wanted.indexOf(matched);
  if (at === -1) return false;
  const reach = 2 * replacement.length + 200;
  const start = tree.lines.lineStart(tree.lines.lineAt(Math.max(0, span.start - reach)));
  const [above, below] = [key(tree.text.slice(start, span.start)), key(tree.text.slice(span.end, span.end + reach))];
  return above.endsWith(wanted.slice(0, at)) && below.startsWith(wanted.slice(at + matched.length));
}

export interface Replacement {
  /** It has plain line feeds and starts at column one, except for the code that it took from the match. */
  code: string;
  /** As the user wrote them. What these call, they are meant to call. */
  pattern: string;
  rewrite: string;
  /** Edits away from the match, such as imports. */
  more?: Splice[];
  caveat?: string;
}

export function writtenMatch(tree: Tree, span: Span, replacement?: Replacement): Match {
  const found = tree.nodeAt(span);
  const node = isBlock(found) ? (found.childAt(span.start) ?? found) : found;
  const fix = (): ReturnType<Match["fix"]> => {
    if (replacement === undefined) return undefined;
    const { text, language } = tree;
    const { code, pattern, rewrite, more, caveat } = replacement;
    const addsAwait = countToken(code, "await") > countToken(text.slice(span.start, span.end), "await");
    if (language.grammar && addsAwait && !allowsAwait(node)) return NOT_ASYNC;
    const splices = [{ ...span, text: code.replace(/\r?\n/g, lineBreakAt(text, span.start)) }];
    return finished(
      node,
      splices,
      caveat ?? evaluationCaveat(tree, splices, effectsOfRewrite(pattern, rewrite, language)),
      more,
    );
  };
  return {
    node,
    span,
    claim: `${span.start}`,
    isFixed: replacement !== undefined && standsThere(tree, span, replacement.code),
    fix,
  };
}

/** Indents a rewrite's own lines for the place where it goes. */
export const indented = (rewrite: string, tree: Tree, offset: number): string =>
  rewrite.replace(/\r?\n(?=[^\r\n])/g, `\n${indentAt(tree.text, offset)}`);
