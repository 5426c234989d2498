import { applySplices } from "../../platform/positions";
import { UserError } from "../../platform/user-error";
import type { Finder } from "../evidence/match";
import { importsOf } from "../languages/imports";
import type { FileChange } from "../model";
import type { Probe } from "../pattern/probe";
import { meaningOf } from "../semantics/meaning";
import type { Repository } from "../semantics/repository";
import type { Language } from "../syntax/languages";
import type { Node } from "../syntax/node";
import { parseSnippet } from "../syntax/parser";
import { isArgumentList, isReceiver, isVariable } from "../syntax/roles";
import { codeKey } from "../syntax/tokens";
import { editorOf, type ParsedExample } from "./example-edit";
import { parseFragment } from "./fragment";
import { ExampleNames, memberOf } from "./names";
import { patternFinder, type Refine } from "./structural";
import { WHOLE_FILE, badPattern } from "./written";

function parseExample(code: string, language: Language): Node[] {
  const fragment = code === "" ? { nodes: [] } : parseFragment(code, language);
  if (fragment) return fragment.nodes;
  throw badPattern(`\`${code}\` does not parse as ${language.name}.`, "Give a whole expression or statement.");
}

const variablesIn = (nodes: readonly Node[]): Node[] => nodes.flatMap((node) => node.descendants()).filter(isVariable);

/** What an example needs of the stage that learns from fixes. */
export interface Learner {
  repositoryOf: (family: string) => Repository;
  /** Undefined unless the fix is one edit. */
  probeOf: (fix: FileChange) => Probe | undefined;
}

function withoutImports(text: string, language: Language): { code: string; imports: string } {
  const tree = parseSnippet(text, language);
  const start = tree.text.lastIndexOf(text);
  const end = importsOf(tree).at(-1)?.node.end ?? start;
  const code = tree.text.slice(end).trim();
  return code === "" ? { code: text, imports: "" } : { code, imports: tree.text.slice(start, end).trim() };
}

function readExample(beforeText: string, afterText: string, language: Language): ParsedExample {
  const { code: before } = withoutImports(beforeText.trim(), language);
  const { code: after, imports } = withoutImports(afterText.trim(), language);
  if (codeKey(before, language) === codeKey(after, language)) {
    throw new UserError("no-code-change", {
      message: "The code before and after is the same, layout and imports aside.",
      nextStep: "Give the code as it was, and as it should be.",
    });
  }
  return {
    before,
    after,
    language,
    imports,
    old: parseExample(before, language),
    fixed: parseExample(after, language),
  };
}

/** A name that stands for itself means something else where a function has a variable of that name. */
function hiddenAt(node: Node, shared: readonly string[]): string | undefined {
  const name = shared.find((each) => meaningOf(each, node).sort === "local");
  return name && `\`${name}\` is a variable here, and not the \`${name}\` that the example means`;
}

/** Makes a pattern of the code before and after. A variable that both have stands for any value of its kind. */
export function exampleFinder(beforeText: string, afterText: string, language: Language, learner: Learner): Finder {
  const example = readExample(beforeText, afterText, language);
  const { before, after, old, fixed } = example;
  const repository = learner.repositoryOf(language.family);
  const known = new ExampleNames(repository);
  const receivers = new Map(
    variablesIn(old).flatMap((name) => {
      const member = memberOf(name);
      const receiver = member ? known.receiverOf(name.text, member) : "anything";
      // What is handed to a call may be any value.
      const isFree = typeof receiver === "object" && name.closest(isArgumentList) !== undefined;
      return receiver === "anything" || isFree ? [] : [[name.text, receiver] as const];
    }),
  );
  const shared = [...receivers.keys()].filter((name) => receivers.get(name) === "itself");
  const kept = new Set(variablesIn(fixed).map((name) => name.text));
  const open = variablesIn(old).filter(
    (name) => (kept.has(name.text) || after === "") && !old.includes(name) && !(after === "" && isReceiver(name)),
  );
  const names = [...new Set(open.map((name) => name.text))].filter((name) => !shared.includes(name));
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
  const hasMetavariables = /\$[A-Z]/.test(before);
  const edit = editorOf(example, known, shared, (fix) => {
    const probe = hasMetavariables ? undefined : learner.probeOf(fix);
    return probe && { ...probe, repository: () => repository };
  });
  const refine: Refine = (match, file, valueOf) => {
    const objections = names.flatMap((name, at) => {
      const [receiver, found] = [receivers.get(name), valueOf(`V${at + 1}`)];
      return typeof receiver === "object" && found ? known.objectionTo(found, receiver) : [];
    });
    return {
      ...match,
      cleared: objections.find(({ cleared }) => cleared)?.cleared,
      doubt: hiddenAt(match.node, shared) ?? objections.find(({ doubt }) => doubt)?.doubt,
      fix: () => edit(match, file),
    };
  };
  const finder = hasMetavariables
    ? patternFinder(before, after, language, refine)
    : patternFinder(opened(before, old), opened(after, fixed), language, refine);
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
  const conditions = names.flatMap((name, at) => {
    const receiver = hasMetavariables ? undefined : receivers.get(name);
    if (typeof receiver !== "object") return [];
    return `\`$V${at + 1}\` is ${receiver.type ? `of type \`${receiver.type}\`, as` : "what"} \`${name}\` is.`;
  });
  Object.assign(finder.pattern, {
    name: `${before} → ${after}`.replace(/\s+/g, " ").slice(0, 90),
    before,
    after,
    ...(conditions.length > 0 && { searchedFor: [`Every \`${finder.pattern.query}\`.`, ...conditions] }),
    validated: true,
    validation: "Matches the code before and not the code after.",
  });
  return finder;
}
