// Narrows a rule to the function that was fixed.
import { functionOf, outermost, statementOf, symbolOf, type Node, type Template, type Tree } from "../../echo";
import { escapeRegExp } from "../../platform/regexp";
import { hitsIn } from "../matching";
import type { Matcher, Rule } from "../model";
import { spelledAs } from "./pattern";

/** The innermost function around a node that has a name. */
export function ownerOf(node: Node): { name: string; rule: Rule } | undefined {
  const name = symbolOf(node).split(/\.|::/).at(-1) ?? "";
  const isBraced = node.tree.language.comments !== "hash";
  const regex = String.raw`^${isBraced ? "[^{;]*" : String.raw`(async )?def (self\.)?`}\b${escapeRegExp(name)}(\W|$)`;
  for (let inner = functionOf(node); inner && name; inner = functionOf(inner)) {
    const owner = [inner, statementOf(inner)].find(({ text }) => new RegExp(regex).test(text));
    if (owner) return { name, rule: { kind: owner.kind, regex } };
  }
  return undefined;
}

export const within = ({ rule, ...rest }: Matcher, owner: Rule): Matcher => ({
  rule: { all: [...(rule.all ?? [rule]), { inside: { ...owner, stopBy: "end" } }] },
  ...rest,
});

/**
 * The same function, once it has lost what the fix added. A rule that holds in one function only names so little that
 * it would take code that is written there later for the bug.
 */
export function withoutFix(owner: Rule, template: Template, before: Tree): Rule {
  const signs = outermost(template.changes)
    .flatMap(({ added }) => added.filter((node) => node.named && !node.isLeaf))
    .map(({ kind, text }) => ({ kind, regex: spelledAs(text.split("\n", 1)[0] ?? "") }));
  const lacking = signs.map((sign): Rule => ({ ...owner, not: { has: { ...sign, stopBy: "end" } } }));
  return lacking.find((rule) => hitsIn(before, { rule }).length > 0) ?? owner;
}
