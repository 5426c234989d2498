import { applySplices } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import type { Finder } from "../evidence/match";
import type { Language } from "../syntax/languages";
import type { Node } from "../syntax/node";
import { parseSnippet } from "../syntax/parser";
import { isReceiver, isVariable } from "../syntax/roles";
import { codeKey } from "../syntax/tokens";
import { parseFragment } from "./fragment";
import { patternFinder } from "./structural";
import { WHOLE_FILE, badPattern } from "./written";

function parseExample(code: string, language: Language): Node[] {
  const fragment = code === "" ? { nodes: [] } : parseFragment(code, language);
  if (fragment) return fragment.nodes;
  throw badPattern(`\`${code}\` does not parse as ${language.name}.`, "Give a whole expression or statement.");
}

const variablesIn = (nodes: readonly Node[]): Node[] => nodes.flatMap((node) => node.descendants()).filter(isVariable);

/** Makes a pattern of the code before and after: the variables that both have stand for any value. */
export function exampleFinder(beforeText: string, afterText: string, language: Language): Finder {
  const [before, after] = [beforeText.trim(), afterText.trim()];
  if (codeKey(before, language) === codeKey(after, language)) {
    throw new UserError("no-code-change", {
      message: "The code before and after is the same, layout aside.",
      nextStep: "Give the code as it was, and as it should be.",
    });
  }
  const [old, fixed] = [parseExample(before, language), parseExample(after, language)];
  const kept = new Set(variablesIn(fixed).map((name) => name.text));
  const open = variablesIn(old).filter(
    (name) => (kept.has(name.text) || after === "") && !old.includes(name) && !(after === "" && isReceiver(name)),
  );
  const names = [...new Set(open.map((name) => name.text))];
  const opened = (code: string, nodes: Node[]): string => {
    const offset = nodes[0]?.start ?? 0;
    const uses = variablesIn(nodes).filter((name) => names.includes(name.text));
    return applySplices(
      code,
      uses.map((name) => ({
        start: name.start - offset,
        end: name.end - offset,
        text: `$V${names.indexOf(name.text) + 1}`,
      })),
    );
  };
  const finder = /\$[A-Z]/.test(before)
    ? patternFinder(before, after, language)
    : patternFinder(opened(before, old), opened(after, fixed), language);
  const matchesIn = (nodes: Node[]): boolean => {
    const tree = nodes[0]?.tree ?? parseSnippet("", language);
    return finder.matches({ path: "" }, tree, WHOLE_FILE).some((match) => !match.isFixed);
  };
  if (!matchesIn(old) || matchesIn(fixed)) {
    throw new UserError("no-valid-pattern", {
      message: `The pattern \`${finder.pattern.query}\` cannot tell the code before from the code after.`,
      nextStep: "Write the pattern yourself, with $NAME only for the parts that may differ.",
    });
  }
  Object.assign(finder.pattern, {
    name: `${before} → ${after}`.replace(/\s+/g, " ").slice(0, 90),
    before,
    after,
    validated: true,
    validation: "Matches the code before and not the code after.",
  });
  return finder;
}
