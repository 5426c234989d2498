// What a node is for, in terms that hold across the grammars.
import { opensLine } from "./layout";
import type { Node } from "./node";
import { isWord, partsOfName } from "./tokens";

const kinds = (names: string): Set<string> => new Set(names.split(/\s+/));

const BLOCKS = kinds(`lines program module source_file translation_unit compilation_unit statement_block block
  statement_list statements compound_statement body_statement block_body constructor_body then else begin ensure do
  class_body enum_class_body declaration_list field_declaration_list interface_body protocol_body enum_body_declarations
  switch_body switch_block switch_case switch_default case_statement default_statement switch_block_statement_group
  switch_section match_block colon_block preproc_if preproc_ifdef preproc_else preproc_elif`);
const FUNCTIONS = kinds(`function_declaration function_definition function_expression function_item method_definition
  method_declaration constructor_declaration secondary_constructor init_declaration method singleton_method
  generator_function generator_function_declaration arrow_function func_literal lambda lambda_expression lambda_literal
  closure_expression anonymous_function local_function_statement accessor_declaration computed_property async_block
  preproc_function_def`);
const TYPES =
  kinds(`class class_declaration abstract_class_declaration class_definition class_specifier struct_specifier
  struct_declaration interface_declaration object_declaration enum_declaration record_declaration trait_declaration
  impl_item trait_item mod_item module`);
const CALLS = kinds(`call call_expression method_invocation invocation_expression function_call_expression
  member_call_expression nullsafe_member_call_expression scoped_call_expression new_expression
  object_creation_expression macro_invocation`);
const IMPORTS = kinds(`import_statement import_from_statement future_import_statement import_declaration import_header
  import_list use_declaration extern_crate_declaration using_directive preproc_include namespace_use_declaration
  package_clause package_declaration package_header`);
const ARGUMENT_LISTS = kinds("arguments argument_list value_arguments token_tree");
const EXIT_WORDS = kinds("return throw raise goto break continue");
const MEMBER_OPERATOR = /(?:(?<!\.)\.|->|::)\s*$/;

export const isBlock = (node: Node): boolean => BLOCKS.has(node.kind) && node.named && !node.isLeaf;

export const isStatement = (node: Node): boolean =>
  node.parent !== undefined && BLOCKS.has(node.parent.kind) && node.named && node.kind !== "statement_list";

export const isFunction = (node: Node): boolean => FUNCTIONS.has(node.kind) && node.named;

export const isType = (node: Node): boolean => TYPES.has(node.kind) && node.parent !== undefined && node.named;

export const isCall = (node: Node): boolean => CALLS.has(node.kind);

export const isArgumentList = (node: Node): boolean => ARGUMENT_LISTS.has(node.kind);

/** An annotation or a decorator. In Python's grammar, `attribute` is a member access. */
export const isAttribute = (node: Node): boolean =>
  /^(decorator|annotation|marker_annotation|attribute_list)$/.test(node.kind);

/** A statement after which the next one does not run. */
export function isExit(node: Node): boolean {
  const [first] = node.children;
  return first ? isExit(first) : EXIT_WORDS.has(node.text.replace("@", ""));
}

export const isParenthesized = (node: Node): boolean =>
  node.kind.startsWith("parenthesized_") && node.children.length === 3;

export const isString = (node: Node): boolean =>
  /string(_literal)?$|^(regex|char_literal|heredoc)$/.test(node.kind) && node.named;

export const isLiteral = (node: Node): boolean =>
  isString(node) ||
  /^(number|integer|float|true|false|null|nil|none|undefined|simple_symbol)$|(int|integer|float|number|real|boolean|null|point)_literal$/.test(
    node.kind,
  );

export const isName = (node: Node): boolean =>
  /identifier$|^(name|variable_name|constant|instance_variable|word)$/.test(node.kind) && node.isLeaf;

/** Whether an expression binds more loosely than a call or a member access does. */
export const isOperation = (node: Node): boolean =>
  /^(binary|ternary|conditional|boolean|comparison|not|await|unary|as|cast|range|assignment|arrow_function|lambda|additive|multiplicative|equality|conjunction|disjunction|elvis|nil_coalescing|instanceof|infix)(_expression|_operator)?$/.test(
    node.kind,
  ) && !node.isLeaf;

export function isImport(node: Node): boolean {
  if (IMPORTS.has(node.kind)) return true;
  return isStatement(node) && /^(require(_relative|_once)?\b|(const|let|var)\s[^=]+=\s*require\()/.test(node.text);
}

export const statementOf = (node: Node): Node => node.closest(isStatement) ?? node;

const CONTROL = /^((if|for|for_in|for_range|foreach|enhanced_for|while|do|using|lock)_(statement|loop)|else_clause)$/;

/** The lone body of a branch or a loop, which is in no block. */
export function isBraceless(node: Node): boolean {
  const { parent, kind, named } = node;
  if (!parent || !named || isBlock(node) || node.text.startsWith("{")) return false;
  if (kind === "control_structure_body") return true;
  if (node.tree.language.family === "python")
    return parent.kind === "block" && parent.children.length === 1 && !opensLine(node.tree.text, node.start);
  const previous = node.sibling(-1);
  return CONTROL.test(parent.kind) && kind.endsWith("_statement") && /(\)|^else|^do)$/.test(previous?.text ?? "");
}

/** The braceless body that holds a node, within its statement. */
export function bracelessBodyOf(node: Node): Node | undefined {
  const found = node.closest((each) => isStatement(each) || isBraceless(each));
  return found && isBraceless(found) ? found : undefined;
}

export const functionOf = (node: Node): Node | undefined => node.parent?.closest(isFunction);

/** The outermost function around a node, whose variables it can see; else its top-level statement's block. */
export function scopeOf(node: Node): Node {
  return [node, ...node.ancestors()].findLast(isFunction) ?? statementOf(node).parent ?? node;
}

/** The first block of a loop, a branch or a function. */
export const blockOf = (owner: Node): Node | undefined => owner.descendants((node) => !isStatement(node)).find(isBlock);

/** A branch that ends by leaving. */
export function isEarlyExit(block: Node): boolean {
  const last = block.children.findLast((node) => node.named);
  return isBlock(block) && last !== undefined && isExit(last) && !isFunction(statementOf(block));
}

/** The statements of its function that have run whenever a node is reached. */
export function statementsBefore(node: Node): Node[] {
  const start = functionOf(node)?.start ?? 0;
  return [node, ...node.ancestors()]
    .filter((each) => isStatement(each) && each.start > start)
    .flatMap((statement) => statement.parent?.children.slice(0, statement.index).filter(isStatement) ?? []);
}

/** C's grammar reads `FOREACH(item, list) { … }` as a call and a block that has nothing to do with it. */
export function macroHeadOf(block: Node): Node | undefined {
  const head = block.kind === "compound_statement" && isStatement(block) ? block.sibling(-1) : undefined;
  return head?.kind === "expression_statement" && head.text.endsWith(")") ? head : undefined;
}

export function withoutParentheses(node: Node): Node {
  return isParenthesized(node) ? withoutParentheses(node.children[1] as Node) : node;
}

/** The nodes of a statement without the bodies nested in it: of an `if`, its condition. */
export const headNodes = (statement: Node): Node[] => statement.descendants((node) => !isBlock(node));

export function headText(statement: Node): string {
  const leaves = headNodes(statement).filter((node) => node.isLeaf);
  return leaves.map((leaf) => leaf.text).join(" ");
}

/** A name after a dot. */
export const isMemberName = (node: Node): boolean =>
  MEMBER_OPERATOR.test(node.tree.text.slice(Math.max(0, node.start - 3), node.start));

/** A variable or a chain of fields, such as `user.address`: something that can be tested and handed on. */
export const isValuePath = (node: Node): boolean =>
  node.named &&
  node.end - node.start < 80 &&
  /^[$@_]*[a-z][\w$]*((\.|->)[\w$#]+)*$/.test(node.text) &&
  !/^(\$?this|self|null|nil|nullptr|undefined|true|false)$/.test(node.text) &&
  !isMemberName(node) &&
  !isCalledName(node) &&
  !node.parent?.isLiteralText &&
  !node.isLiteralText;

export const isCalledName = (node: Node): boolean => /^[!?]? ?\(/.test(node.tree.text.slice(node.end, node.end + 3));

/** A name that stands for a value by itself: no member, function, type, constant or label. */
export function isVariable(node: Node): boolean {
  if (!isName(node) || node.kind === "word" || /^(type|property|field|package|namespace)_/.test(node.kind))
    return false;
  const isLabel =
    node.parent?.kind === "value_argument_label" || (node.parent?.kind === "keyword_argument" && node.index === 0);
  return (
    !isLabel &&
    !isMemberName(node) &&
    !isCalledName(node) &&
    /^[$_]*[a-z]|^\$\d/.test(node.text) &&
    !/^\$?(this|self)$/.test(node.text)
  );
}

/** The name of the outermost call in a statement or expression: `open` in `f = os.open(path())`. */
export function calledNameIn(node: Node): Node | undefined {
  const nodes = headNodes(node);
  const list = nodes
    .find(isCall)
    ?.descendants((child) => !child.parent || !isArgumentList(child.parent))
    .findLast(isArgumentList);
  return list && nodes.findLast((leaf) => leaf.end <= list.start && isName(leaf));
}

function nameOf(node: Node): string | undefined {
  const declarator = node.children.find((child) => child.kind.endsWith("declarator"));
  if (declarator) return nameOf(declarator);
  const names = node.children.filter(
    (child) => (isName(child) || /^(qualified|scoped)_/.test(child.kind)) && !isAnonymous(node),
  );
  const own = names.find(isCalledName) ?? names[0];
  if (own) return own.text;
  const holder = node.parent?.children.find((child) => child !== node && (isName(child) || child.kind === "pattern"));
  return holder && /declarat|pair|field/.test(node.parent?.kind ?? "") && isWord(holder.text) ? holder.text : undefined;
}

const isAnonymous = (node: Node): boolean => /arrow|lambda|closure|literal/.test(node.kind);

const symbols = new WeakMap<Node, string>();

/** The names of the types and functions around a node, as `Cart.total`. */
export function symbolOf(node: Node): string {
  const owner = node.parent?.closest((ancestor) => isFunction(ancestor) || isType(ancestor));
  if (!owner) return "";
  const symbol = symbols.get(owner) ?? [symbolOf(owner), nameOf(owner)].filter(Boolean).join(".");
  symbols.set(owner, symbol);
  return symbol;
}

const CLEANUP =
  /^(close|dispose|release|free|unlock|cancel|destroy|unsubscribe|disconnect|shutdown|stop|defer|finally)$/;

/** Whether a name or keyword says that something is let go of, as `closeQuietly` and `mutex_unlock` do. */
export const isCleanupWord = (word: string): boolean => partsOfName(word).some((part) => CLEANUP.test(part));

/** The smallest piece that reads well by itself: the call of an argument, the comparison of an operator. */
export function readablePart(node: Node): Node {
  const isFragment = node.isLeaf || isArgumentList(node) || /suffix$|argument$|^spread|_label$/.test(node.kind);
  const isCallee = node.index === 0 && node.parent !== undefined && isCall(node.parent);
  return (isFragment || isCallee) && node.parent && !isStatement(node) ? readablePart(node.parent) : node;
}

/** The object of a call, as `store` in `store.save()`, which can name an API as much as the method does. */
export const isReceiver = (name: Node): boolean => /^(\.|::)\w+\(/.test(name.tree.text.slice(name.end, name.end + 60));

export function isAssignedTo(node: Node): boolean {
  const target =
    node.index === 0 && node.parent && /^(member|field|selector|attribute|subscript)/.test(node.parent.kind)
      ? node.parent
      : node;
  return target === node ? node.index === 0 && node.sibling(1)?.kind === "=" : isAssignedTo(target);
}

export const isNull = (node: Node): boolean => /^(null|nil|None|NULL|nullptr|undefined)$/.test(node.text);
