// Edits are made as for ordinary code. This gives them what their place in the file needs beyond that.
import type { Splice } from "../../platform/positions";
import type { Tree } from "./node";

/** Lines that come from a `#define` lose their backslashes, and those that go into one get them. */
function withContinuations(tree: Tree, splice: Splice): Splice {
  const before = tree.nodeAt({ start: Math.max(0, splice.start - 1), end: splice.start });
  const isInDefine = before.closest(({ kind }) => /^preproc_(function_)?def$/.test(kind)) !== undefined;
  const endOfLine = isInDefine ? " \\" : "";
  const text = splice.text.replace(/([ \t]*\\)?(\r?\n)/g, (own, mark: string | undefined, lineBreak: string) =>
    isInDefine && mark ? own : endOfLine + lineBreak,
  );
  return { ...splice, text };
}

/** The splices to write, or why they cannot be written. */
export function fitEdits(tree: Tree, splices: readonly Splice[]): Splice[] | string {
  const { notebook, language } = tree;
  if (!notebook) return splices.map((splice) => (language.family === "c" ? withContinuations(tree, splice) : splice));
  const encoded = splices.map((splice) => notebook.encode(splice));
  return encoded.find((each) => typeof each === "string") ?? encoded.filter((each) => typeof each !== "string");
}
