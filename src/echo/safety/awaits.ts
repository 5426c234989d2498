// An `await` needs an async function, and a function that becomes async gives its callers a promise.
import { contains } from "../../platform/positions";
import { allowsAwait, callbackOf, useOf } from "../flow/use";
import { makeAsync } from "../rewrite/make-async";
import { functionAt } from "../semantics/scopes";
import { givesValue } from "../semantics/signatures";
import type { Node } from "../syntax/node";
import { functionOf, isFunction, symbolOf } from "../syntax/roles";
import { countToken, hasToken } from "../syntax/tokens";
import type { Carried, Caveat, Offer } from "./draft";

export const NOT_ASYNC = "`await` is not allowed here until the function is async";

const nameOf = (routine: Node, inner: Node): string =>
  functionAt(routine)?.name?.text ?? symbolOf(inner).split(".").at(-1) ?? "";

const callersCaveat = (name: string): string => `it makes \`${name}\` async, so its callers must await it`;

function isCalled(name: string, { probe, path, node }: Carried): boolean {
  const sources = probe.repository?.().sources;
  if (!sources || countToken(node.tree.text, name) > 1) return true;
  return sources.keys.some((key) => key !== path && hasToken(sources.textOf(key), name));
}

/** The fix writes `async` itself. That changes nothing for callers only if they get a promise already. */
function madeAsync({ node }: Carried): Caveat {
  const routine = node.closest((each) => functionAt(each) !== undefined);
  const returns = routine && functionAt(routine)?.returns;
  return routine && returns && !/Promise|Task/.test(returns.text) ? callersCaveat(nameOf(routine, node)) : undefined;
}

/** The fix takes `async` away, which a function that awaits cannot do without. */
function stillAwaits({ sites }: Carried): boolean {
  const keyword = sites
    .flatMap((site) => ("replaces" in site ? site.replaces : []))
    .find(({ text }) => text === "async");
  const routine = keyword?.closest(isFunction);
  const inner = routine?.descendants((node) => !isFunction(node) && node.text.includes("await")) ?? [];
  const isRemoved = (node: Node): boolean =>
    sites.some((site) => "replaces" in site && site.replaces.some((each) => contains(each, node)));
  return inner.some((node) => node.isLeaf && node.text === "await" && !isRemoved(node));
}

/** The `async` that an added `await` needs. It is safe where the fix did the same and no caller can tell. */
export function asyncFor(carried: Carried): Offer | string {
  const { probe, node } = carried;
  const { template, change, focus } = probe;
  const adds = (word: string): boolean => template.fresh.some((leaf) => leaf.text === word);
  const isUsedOtherwise = template.kind === "await" && useOf(node) !== "dropped" && useOf(node) !== useOf(focus);
  const caveat = isUsedOtherwise ? "its promise is used in another way than in the fix" : undefined;
  if (!adds("async") && stillAwaits(carried)) return "this function needs its `async` for an `await`";
  if (adds("async")) return { splices: [], caveat: caveat ?? madeAsync(carried) };
  if (!adds("await") || allowsAwait(node)) return { splices: [], caveat };

  const [splices, routine, callback] = [makeAsync(node), functionOf(node), callbackOf(node)];
  const didToo = !allowsAwait(focus) && allowsAwait(change.added[0] ?? focus);
  const isLikeCallback = didToo && callback === callbackOf(focus);
  if (!splices || !routine || (callback !== undefined && !isLikeCallback)) return NOT_ASYNC;
  const name = nameOf(routine, node);
  // A JavaScript function starts as it did, whereas a Python one does not run until it is awaited.
  const runsAsBefore = node.tree.language.family === "script" && !givesValue(routine);
  const isHarmless = didToo && (callback !== undefined || runsAsBefore || !isCalled(name, carried));
  return { splices, caveat: caveat ?? (isHarmless ? undefined : callersCaveat(name)) };
}
