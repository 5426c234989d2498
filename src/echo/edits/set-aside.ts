// Which edits teach nothing, and why.
import { applySplices } from "../../platform/positions";
import type { FileChange } from "../model";
import { declaredBy as declarationOf } from "../semantics/resolve";
import { functionAt } from "../semantics/scopes";
import { isBinding } from "../semantics/variables";
import { languageOf } from "../syntax/languages";
import type { Node, Tree } from "../syntax/node";
import {
  functionOf,
  headNodes,
  isArgumentList,
  isFunction,
  isImport,
  isName,
  isString,
  isType,
  isVariable,
  scopeOf,
  statementOf,
} from "../syntax/roles";
import { codeKey, countToken, hasToken } from "../syntax/tokens";
import { isTestPath } from "../workspace/file-kinds";
import { declaredBy, freshNodes, insertsLines, type Edit } from "./edits";
import type { Change } from "./tree-diff";

/** An edit that adds and removes more than this is new logic, which no other place shares. */
const MOST_TOKENS = 120;
const MOST_CHARACTERS = 4000;
const MOST_CHANGES = 8;
/** Shorter code turns up in two places by chance. */
const SHORTEST_MOVE = 16;

function renameIn(change: Change): [Node, Node] | undefined {
  const [from, to] = [change.removed[0], change.added[0]];
  const isSwap = from && to && change.removed.length === 1 && change.added.length === 1 && isName(from) && isName(to);
  return isSwap ? [from, to] : undefined;
}

/** `old>new` for each name that changed where it is declared and is gone from its scope. */
export function renamesAmong(changes: readonly Change[]): Set<string> {
  const renames = new Set<string>();
  for (const [from, to] of changes.flatMap((change) => (renameIn(change) ? [renameIn(change) as [Node, Node]] : []))) {
    // In `Failure error` and `Failure as error`, only the last is declared. And `_` declares nothing.
    const next = from.sibling(1);
    const isTypeName = from.kind === "type_identifier" || (next !== undefined && (isName(next) || next.text === "as"));
    const isBound = isBinding(from) && !isTypeName && from.text !== "_";
    const declares = isBound || (from.parent !== undefined && (isFunction(from.parent) || isType(from.parent)));
    const isNewName = !hasToken(scopeOf(from).text, to.text);
    if (declares && isNewName) renames.add(`${from.text}>${to.text}`);
  }
  return renames;
}

/** The pre-fix text with its variables named as the fix names them, where the fix does more than rename them. */
export function withRenames(before: Tree, changes: readonly Change[]): string | undefined {
  const renames = renamesAmong(changes);
  const isRename = (change: Change): boolean => reasonToIgnore(change, renames) === "rename";
  const splices = changes.filter(isRename).flatMap((change) => {
    const [from, to] = renameIn(change) as [Node, Node];
    const scope = isBinding(from) ? from.closest(isFunction) : undefined;
    const uses = scope?.descendants().filter((node) => isVariable(node) && node.text === from.text) ?? [];
    return uses.map(({ start, end }) => ({ start, end, text: to.text }));
  });
  const distinct = [...new Map(splices.map((splice) => [splice.start, splice])).values()];
  return distinct.length === 0 || changes.every(isRename) ? undefined : applySplices(before.text, distinct);
}

const isDocString = (node: Node): boolean =>
  node.tree.language.name === "python" && /^[rR]?("""|''')/.test(statementOf(node).text);

const isDefinition = (node: Node): boolean =>
  isFunction(node) ||
  isType(node) ||
  (/^(export_|decorated_|lexical_|variable_decl)/.test(node.kind) && node.children.some(isDefinition));

/** A call with a title and a function, as in `it("adds", () => {…})`. */
function isTestCase(statement: Node): boolean {
  const [title, ...rest] =
    statement.children[0]?.children.find(isArgumentList)?.children.filter((node) => node.named) ?? [];
  return title !== undefined && isString(title) && rest.some(isFunction);
}

const namedIn = (change: Change): Node[] => [...change.removed, ...change.added].filter((node) => node.named);

/** Why a change does not alter what the code does. */
export function reasonToIgnore(change: Change, renames: ReadonlySet<string>): string | undefined {
  const nodes = namedIn(change);
  const all = (test: (node: Node) => boolean): boolean => nodes.length > 0 && nodes.every(test);
  if (
    change.parent.closest(isImport) ??
    all((node) => isImport(node) || (node.kind === "attribute_item" && isImport(node.sibling(1) ?? node)))
  )
    return "imports";
  const isInDocString = change.parent.closest(isString) !== undefined && isDocString(change.parent);
  const swapsDocString = nodes.some(isDocString) && all((node) => isDocString(node) || node.kind === "pass_statement");
  if (isInDocString || swapsDocString) return "comments or formatting";
  return renames.has(
    renameIn(change)
      ?.map((name) => name.text)
      .join(">") ?? "",
  )
    ? "rename"
    : undefined;
}

/** An `async` that is there for an `await` is no mistake of its own. */
export function supportedEdit({ parent, removed, added }: Change, others: readonly Change[]): string | undefined {
  const owner = parent.closest(isFunction);
  const isResultType = owner && parent === functionAt(owner)?.returns && added[0]?.text.startsWith("Promise<");
  if (added.length !== 1 || !(isResultType === true || (removed.length === 0 && added[0]?.text === "async")))
    return undefined;
  const addsAwait = (other: Change): boolean =>
    other.parent.closest(isFunction) === owner && freshNodes(other).some(({ kind }) => kind === "await");
  return others.some(addsAwait) ? "makes a function async for an `await`" : undefined;
}

/** Whether changes only add a helper, a constant or a type that one of the edits uses. */
export function supports(changes: readonly Change[], edits: readonly Edit[]): boolean {
  if (!changes.every(({ removed, parent }) => removed.length === 0 && !parent.closest(isFunction))) return false;
  const used = new Set(
    edits
      .flatMap((edit) => edit.changes.flatMap(freshNodes))
      .filter(isName)
      .map(({ text }) => text),
  );
  const names = changes.flatMap(({ added }) => added.flatMap(headNodes)).filter(isName);
  return names.some(
    (name) => used.has(name.text) && (declarationOf(name) !== undefined || (isBinding(name) && !functionOf(name))),
  );
}

function tokenCount(change: Change): number {
  const kept = [...change.moved.values()].reduce((sum, node) => sum + node.tokens.length, 0);
  const removed = change.removed.reduce((sum, node) => sum + node.tokens.length, 0) - kept;
  return removed + freshNodes(change).filter((node) => node.isLeaf && !node.parent?.isLiteralText).length;
}

/** Tells code that the fix took away in one place and put in another: the changed files have as much of it as before. */
export function movedCodeTest(files: readonly FileChange[]): (node: Node) => boolean {
  let sides: { before: string; after: string } | undefined;
  const joined = (side: "before" | "after"): string =>
    files.map((file) => codeKey(file[side], languageOf(file.path))).join("\n");
  return ({ key }) => {
    if (key.length < SHORTEST_MOVE) return false;
    sides ??= { before: joined("before"), after: joined("after") };
    const [before, after] = [sides.before, sides.after].map((text) => text.split(key).length);
    return before === after;
  };
}

/** Why an edit cannot be a pattern. */
export function reasonToSetAside(
  path: string,
  changes: readonly Change[],
  isMoved: (node: Node) => boolean,
): string | undefined {
  const nodes = changes.flatMap(namedIn);
  const isOneSided =
    changes.every((change) => change.removed.length === 0) || changes.every((change) => change.added.length === 0);
  const isOutsideFunctions = changes.every((change) => !change.parent.closest(isFunction));
  if (isOneSided && isOutsideFunctions && nodes.some(isDefinition)) return "adds or removes a whole definition";
  if (isOneSided && isTestPath(path) && nodes.some(isTestCase)) return "adds or removes a test";
  const isLarge =
    changes.length > MOST_CHANGES ||
    nodes.reduce((sum, node) => sum + node.end - node.start, 0) > MOST_CHARACTERS ||
    changes.reduce((sum, change) => sum + tokenCount(change), 0) > MOST_TOKENS;
  if (isLarge) return "too large to be a pattern";
  if (isOneSided && nodes.length > 0 && nodes.every((node) => statementOf(node) === node) && nodes.some(isMoved))
    return "moved code";
  const onlyDeclares = (change: Change): boolean =>
    insertsLines(change) &&
    change.added.every(
      (node) =>
        !node.named ||
        /^(lexical|variable|local_variable|field|property|var|const|let|public_field)_(declaration|definition)$|^(declaration|const_item)$/.test(
          node.kind,
        ),
    ) &&
    (isOutsideFunctions || declaredBy(change).some((name) => countToken(change.newParent.tree.text, name) > 1));
  return changes.every(onlyDeclares) ? "declares something for another edit" : undefined;
}
