// What a test says, in a form that does not depend on how it is spelt, and what follows from it.
import type { Arm } from "../languages/adapter";
import { adapterOf } from "../languages/adapters";
import { table } from "../languages/reading";
import { namedChildren, operationOf } from "../semantics/operation";
import type { Node } from "../syntax/node";
import { isLiteral, isNull, isValuePath } from "../syntax/roles";

/** One statement about a value, or about how it compares with `other`. */
export interface Atom {
  relation: "truthy" | "null" | "equal" | "less" | "greater";
  subject: string;
  other?: string;
  holds: boolean;
  /** It is about how many items the subject has. */
  isSize?: boolean;
  /** To be true, it must have items. */
  isFilled?: boolean;
  /** The variables and fields that it speaks of. It is lost when one of them changes. */
  values: string[];
}

export type Claim = Atom | { all: Claim[] } | { any: Claim[] };

/** How the code of a node reads at the place in question. */
export type Spelling = (node: Node) => string;

export const NOTHING_KNOWN: Claim = { all: [] };

const GROUPING = /^(parenthesized_\w+|condition_clause|expression_statement|tuple_expression)$/;
const OPTIONAL_ACCESS = /^(\?\.|&\.|\?->|\?)$/;
const INTEGER = /^-?\d+$/;
/** Each operator as a relation, and whether it affirms it. */
const COMPARISONS = table<[Atom["relation"], boolean]>({
  "== === is": ["equal", true],
  "!= !== isnot <>": ["equal", false],
  "<": ["less", true],
  ">=": ["less", false],
  ">": ["greater", true],
  "<=": ["greater", false],
});
/** A longer condition is taken as a whole. */
const LONGEST_TEST = 1000;

export const isOptionalAccess = (token: Node): boolean => OPTIONAL_ACCESS.test(token.text);

/** `a?.b`, `a!.b` and `a.b` are one value. */
export const plainKey = (key: string): string => key.replace(/(\?|!+|&)(?=\.|->)/g, "");

const ownSpelling: Spelling = (node) => node.key;

/** The operator of a node with two operands. */
export function operatorOf(node: Node): string | undefined {
  return node.children.length === 3 ? node.children[1]?.text.replace(/\s+/g, "") : undefined;
}

/** True for `and`, false for `or`: the value of the left operand with which the right one runs. */
export function junctionOf(node: Node): boolean | undefined {
  const operator = operatorOf(node);
  return operator === "&&" || operator === "and" ? true : operator === "||" || operator === "or" ? false : undefined;
}

/** The value that a test is of: without parentheses, and for `(p = next())` the variable. */
function tested(node: Node): Node {
  const parts = namedChildren(node);
  if (GROUPING.test(node.kind) && (parts.length === 1 || node.kind === "condition_clause"))
    return tested(parts.at(-1) ?? node);
  const isAssignment = adapterOf(node).flow.assignments.has(node.kind) && /^:?=$/.test(operatorOf(node) ?? "");
  return isAssignment ? (parts[0] ?? node) : node;
}

function chainOf(node: Node): Node[] {
  const isLink = junctionOf(node) !== undefined || COMPARISONS.has(operatorOf(node) ?? "");
  return isLink ? node.children.flatMap(chainOf) : [node];
}

const join = (claims: Claim[], isAll: boolean): Claim => (isAll ? { all: claims } : { any: claims });

/** A call or a member, with the value that it is applied to. */
function applied(node: Node): { name: string; value: Node } | undefined {
  const operation = operationOf(node);
  if (operation?.sort !== "call" && operation?.sort !== "member") return undefined;
  const [receiver, first] = [operation.parts.get("receiver"), operation.parts.get("1")];
  // `Objects.isNull(a)` is about its argument, and `a.is_a?(Hash)` about its receiver.
  const value = receiver && operation.name.endsWith("?") ? receiver : (first ?? receiver);
  return value && { name: operation.name, value };
}

/** Reads tests into claims. */
export class Claims {
  constructor(private readonly spell: Spelling = ownSpelling) {}

  /** What is known once the test has come out true, or false. */
  of(test: Node, holds: boolean): Claim {
    const node = tested(test);
    const [first, , last] = node.children;
    if (node.end - node.start > LONGEST_TEST) return this.atom("truthy", node, holds);
    if (node.children.length === 2 && (first?.text === "!" || first?.text === "not"))
      return this.of(node.children[1] as Node, !holds);
    const { ignoresPrecedence } = adapterOf(node).flow;
    const chain = ignoresPrecedence ? chainOf(node) : [];
    if (chain.length > 3) return this.ofChain(chain, holds);
    const junction = junctionOf(node);
    if (first && last && junction !== undefined)
      return join([this.of(first, holds), this.of(last, holds)], junction === holds);
    const isTypeTest =
      operatorOf(node) === "instanceof" || (operatorOf(node) === "is" && /type|declaration/.test(last?.kind ?? ""));
    if (first && isTypeTest) return this.ofPresentValue(this.atom("truthy", node, holds), first, holds);
    const isTrue = holds !== (chain.length === 1 && node.text.startsWith("!"));
    return this.comparison(node.children, holds) ?? this.predicate(node, isTrue) ?? this.truth(node, isTrue);
  }

  /** That a value is not null, or that it is. */
  presence(value: Node, isPresent: boolean): Claim {
    return this.reached(value, this.atom("null", value, !isPresent), isPresent);
  }

  /** That an arm's tests have let it run, or have not. */
  ofArm({ tests, present = [], isNegated = false }: Arm, isTaken: boolean): Claim {
    const holds = isTaken !== isNegated;
    return join(
      [...tests.map((test) => this.of(test, holds)), ...present.map((value) => this.presence(value, holds))],
      holds,
    );
  }

  /** That this arm of a branch runs. One past the last is the way on which none does. */
  ofWay(arms: readonly Arm[], at: number): Claim {
    return { all: arms.slice(0, at + 1).map((arm, each) => this.ofArm(arm, each === at)) };
  }

  private truth(node: Node, holds: boolean): Claim {
    const size = this.sized(node);
    const isFilled = holds && adapterOf(node).flow.isEmptyFalse;
    return this.reached(
      node,
      size ? this.emptiness(size, !holds) : { ...this.atom("truthy", node, holds), isFilled },
      holds,
    );
  }

  /** Operands and operators in the order of the text, grouped as the language does. */
  private ofChain(chain: readonly Node[], holds: boolean): Claim {
    for (const operator of ["||", "&&"]) {
      const at = chain.findIndex(({ text }) => text === operator);
      const sides = at === -1 ? [] : [chain.slice(0, at), chain.slice(at + 1)];
      if (at !== -1)
        return join(
          sides.map((side) => this.ofChain(side, holds)),
          (operator === "&&") === holds,
        );
    }
    return chain.length === 1
      ? this.of(chain[0] as Node, holds)
      : (this.comparison(chain, holds) ?? {
          relation: "truthy",
          subject: chain.map((each) => this.key(each)).join(""),
          holds,
          values: chain.flatMap((each) => this.valuesIn(each)),
        });
  }

  private comparison(parts: readonly Node[], holds: boolean): Claim | undefined {
    const [first, operator, last] = parts;
    if (!first || !operator || !last || parts.length > 3) return undefined;
    if (last.kind === "negated_pattern") return this.comparison([first, operator, ...namedChildren(last)], !holds);
    const [relation, affirms] = COMPARISONS.get(operator.text.replace(/\s+/g, "")) ?? [];
    if (!relation) return undefined;
    const isTrue = affirms === holds;
    const isConstant = (side: Node): boolean => isNull(side) || isLiteral(side) || INTEGER.test(side.text);
    const [one, two] = [tested(first), tested(last)];
    const isSwapped = isConstant(one) === isConstant(two) ? this.key(one) > this.key(two) : isConstant(one);
    const [left, right] = isSwapped ? [two, one] : [one, two];
    if (relation === "equal") {
      const typed = left.children[0]?.text === "typeof" ? tested(left.children[1] ?? left) : undefined;
      if (isNull(right) || (typed && right.key === '"undefined"')) return this.presence(typed ?? left, !isTrue);
      if (/^(true|false)$/i.test(right.text) && !left.text.includes("?"))
        return this.of(left, isTrue === /^t/i.test(right.text));
      if (typed && right.key !== '"object"')
        return this.ofPresentValue(this.compared(relation, left, right, isTrue), typed, isTrue);
    }
    const turned = !isSwapped || relation === "equal" ? relation : relation === "less" ? "greater" : "less";
    return this.reached(left, this.compared(turned, left, right, isTrue), isTrue && isConstant(right));
  }

  private compared(relation: Atom["relation"], left: Node, right: Node, holds: boolean): Atom {
    const size = INTEGER.test(right.text) ? this.sized(left) : undefined;
    const atom = this.atom(relation, size ?? left, holds);
    return {
      ...atom,
      other: this.key(right),
      isSize: size !== undefined,
      values: [...atom.values, ...this.valuesIn(right)],
    };
  }

  private predicate(node: Node, holds: boolean): Claim | undefined {
    const { name = "", value } = applied(node) ?? {};
    const meaning = adapterOf(node).flow.predicates.get(name);
    if (!meaning || !value) return undefined;
    if (meaning === "typed") return this.ofPresentValue(this.atom("truthy", node, holds), value, holds);
    if (meaning === "null" || meaning === "present") return this.presence(value, holds === (meaning === "present"));
    if (meaning === "falsy") return { ...this.atom("truthy", value, !holds), isFilled: !holds };
    // `items.Any(test)` is not only about how many there are.
    return operationOf(node)?.parts.size === 1 ? this.emptiness(value, holds === (meaning === "empty")) : undefined;
  }

  private sized(node: Node): Node | undefined {
    const { name = "", value } = applied(node) ?? {};
    return adapterOf(node).flow.sizes.has(name) && operationOf(node)?.parts.size === 1 ? value : undefined;
  }

  private emptiness(value: Node, isEmpty: boolean): Atom {
    return { ...this.atom("equal", value, isEmpty), other: "0", isSize: true };
  }

  /** A test that only a value that is there can pass. */
  private ofPresentValue(test: Atom, value: Node, hasPassed: boolean): Claim {
    return hasPassed ? { all: [test, this.presence(value, true)] } : test;
  }

  /** If `a?.b` gave something, there is an `a`. */
  private reached(value: Node, claim: Claim, gaveSomething: boolean): Claim {
    const receivers: Claim[] = [];
    let receiver = gaveSomething ? operationOf(value)?.parts.get("receiver") : undefined;
    for (; receiver; receiver = operationOf(receiver)?.parts.get("receiver")) {
      const next = receiver.sibling(1);
      if (next && isOptionalAccess(next.children[0] ?? next)) receivers.push(this.atom("null", receiver, false));
    }
    return receivers.length > 0 ? { all: [claim, ...receivers] } : claim;
  }

  private atom(relation: Atom["relation"], subject: Node, holds: boolean): Atom {
    const node = tested(subject);
    return { relation, subject: this.key(node), holds, values: this.valuesIn(node) };
  }

  private valuesIn(node: Node): string[] {
    const paths = node
      .descendants()
      .filter((each) => isValuePath(each) && !(each !== node && each.parent && isValuePath(each.parent)));
    return [...new Set([...(node.isLeaf && !isLiteral(node) ? [node] : []), ...paths].map((path) => this.key(path)))];
  }

  private key(node: Node): string {
    const key = plainKey(this.spell(node));
    return adapterOf(node).flow.ignoresPrecedence ? key.replace(/^!/, "") : key;
  }
}
