// Whether the code around a place already does the job of the fix.
import { contains } from "../../platform/positions";
import { Claims, isOptionalAccess, junctionOf, operatorOf, type Claim } from "../flow/claims";
import { armsOf, assignmentTo, guardOf, mentionsOf } from "../flow/dominators";
import { atomsOf, entails } from "../flow/entailment";
import { heldBy, isElse } from "../flow/exits";
import { branchTesting, getsPast, useOf, usesAfter } from "../flow/use";
import type { Alignment } from "../match/alignment";
import type { Probe } from "../pattern/probe";
import type { Rendering } from "../rewrite/render";
import type { Node } from "../syntax/node";
import { statementOf } from "../syntax/roles";
import { abridge, codeKey } from "../syntax/tokens";

/** What one added node makes sure of for the code that it protects. */
function ensuredBy(added: Node, kept: readonly Node[], claims: Claims): Claim | undefined {
  const node = heldBy(added);
  const holdsKept = (part: Node | undefined): boolean =>
    part !== undefined && kept.some((each) => contains(part, each));
  const arms = armsOf(node);
  if (arms.length > 0) {
    const at = arms.findIndex(({ body }) => holdsKept(body));
    return at !== -1 ? claims.ofWay(arms, at) : arms.some(isElse) ? undefined : claims.ofWay(arms, arms.length);
  }
  const [left, , right] = node.children;
  const junction = junctionOf(node);
  if (!left || !right) return undefined;
  // A value with a default, as in `list ?? []`.
  if (
    holdsKept(left) &&
    (/^(\?\?|\?:)$/.test(operatorOf(node) ?? "") || (junction === false && useOf(node) !== "tested"))
  )
    return claims.presence(left, true);
  if (junction === undefined) return undefined;
  if (!holdsKept(left) && !holdsKept(right)) return claims.of(left, !junction);
  return claims.of(holdsKept(right) ? left : right, junction);
}

/** What the fix makes sure of, with the names that `spell` gives its values. */
function ensuredByFix(
  { change }: Probe,
  claims: Claims,
  counterpart: (node: Node) => Node | undefined,
): Claim | undefined {
  const [added] = change.added;
  if (added && isOptionalAccess(added)) {
    const operator = change.parent.children[change.index];
    const holder = operator?.index === 0 ? change.parent.sibling(-1) : operator?.sibling(-1);
    const receiver = holder && counterpart(holder);
    return receiver && new Claims().presence(receiver, true);
  }
  const all = change.added.flatMap((node) => ensuredBy(node, [...change.moved.keys()], claims) ?? []);
  return all.flatMap(atomsOf).length > 0 ? { all } : undefined;
}

/** The uses of the value that the place gives, where the claim is about that value. */
function usesOfResult(place: Node, wanted: Claim): Node[] {
  const statement = statementOf(place);
  const values = [...new Set(atomsOf(wanted).flatMap((atom) => atom.values))];
  const value = values.find((each) => mentionsOf(each, statement, place).some((mention) => assignmentTo(mention)));
  return value ? usesAfter(value, statement) : [];
}

/** Where the place only gives the value: the test that comes next, if no use gets past it with the bad value. */
function guardAfter(place: Node, wanted: Claim): Node | undefined {
  const [first, ...uses] = usesOfResult(place, wanted);
  const branch = first && branchTesting(first, wanted);
  return branch && !uses.some((use) => getsPast(branch, use, wanted)) ? branch : undefined;
}

/** Whether the value that the place gives is only asserted, read by an optional access, or left to the caller. */
function isNeverTrusted(place: Node, wanted: Claim): boolean {
  const uses = usesOfResult(place, wanted);
  const tests = uses.map((use) => guardOf(use, wanted)?.test);
  const isHarmless = (use: Node, at: number): boolean => {
    const next = use.sibling(1);
    if (next && isOptionalAccess(next.children[0] ?? next)) return true;
    return useOf(use) === "returned" || tests[at] !== undefined || tests.some((test) => test && contains(test, use));
  };
  return uses.length > 0 && uses.every(isHarmless);
}

/** Why a place needs no guard: the value that the fix keeps out cannot reach it. */
export function guardAround(probe: Probe, place: Node, alignment: Alignment, rendering: Rendering): string | undefined {
  const translated = new Claims((node) => codeKey(rendering.translate(node), place.tree.language));
  const wanted = ensuredByFix(probe, translated, (node) => alignment.counterpart(node));
  // Ruby's `user.nil?` looks like a use.
  if (wanted && entails(new Claims().of((place.isLeaf ? place.parent : undefined) ?? place, false), wanted))
    return "it is itself the test";
  const test = wanted && (guardAfter(place, wanted) ?? guardOf(place, wanted)?.test);
  if (!wanted || (!test && !isNeverTrusted(place, wanted))) return undefined;
  // Where the fixed place stood behind such a test too, that test was not enough.
  const own = ensuredByFix(probe, new Claims(), (node) => node);
  if (!test) return own && isNeverTrusted(probe.focus, own) ? undefined : "nothing here relies on the value";
  if (own && guardOf(probe.focus, own)) return undefined;
  return `already guarded by \`${abridge(test.text.split(/\s*\{|\n/)[0] ?? "")}\` on line ${test.line}`;
}

/** Why a promise needs no `await` here: it is handed on, or left alone on purpose. */
export function promiseHandedOn(example: Node, call: Node): string | undefined {
  const use = call.parent;
  if (!use || use.kind === example.parent?.kind) return undefined;
  if (/^(return|arrow|lambda)/.test(use.kind)) return "its promise is returned to the caller";
  if (/^\s*\.(then|catch|finally|ContinueWith)\b/.test(call.tree.text.slice(call.end, call.end + 200)))
    return "its promise is handled by a callback";
  if (/^(void |_ = )/.test(statementOf(call).text)) return "its promise is discarded on purpose";
  return /^(argument|array|list)/.test(use.kind) ? "its promise is passed on" : undefined;
}
