import { escapeRegExp } from "../../platform/regexp";
import type { Template } from "../edits/template";
import { importsOf, type Import } from "../languages/imports";
import { isMemberName, isName } from "../syntax/roles";
import { hasToken } from "../syntax/tokens";

/** The imports that the fixed code stands on, and the names that it takes from the fixed file itself. */
export interface Needs {
  imports: Import[];
  definedInFile: string[];
}

export function needsOf(template: Template): Needs {
  const words = template.fresh.filter(
    (leaf) => isName(leaf) && !template.locals.has(leaf.text) && !template.declared.has(leaf.text),
  );
  const names = new Set(words.filter((leaf) => !isMemberName(leaf)).map((leaf) => leaf.text));
  if (words.length === 0) return { imports: [], definedInFile: [] };
  const earlier = new Set(importsOf(template.before).map((each) => each.statement));
  const all = importsOf(template.after);
  // A new header, namespace or trait is used without being named.
  const isSilent = (each: Import): boolean =>
    !each.name || !hasToken(template.after.text.slice(all.at(-1)?.node.end), each.name);
  const imports = all.filter((each) => names.has(each.name ?? "") || (!earlier.has(each.statement) && isSilent(each)));
  const isDefined = (name: string): boolean =>
    new RegExp(
      String.raw`\b(function|def|fn|const|let|var|class|private|static)\b[^\n=(.]*\s${escapeRegExp(name)}\b`,
    ).test(template.after.text);
  return {
    imports,
    definedInFile: [...names].filter((name) => !imports.some((each) => each.name === name) && isDefined(name)),
  };
}
