import type { Matcher } from "./model";

const OPPOSITES = [
  ["has", "inside"],
  ["precedes", "follows"],
];

/** Each utility that a rule names, with the keys on the way to it. */
function callsIn(rule: unknown, way: readonly string[] = []): { name: string; way: readonly string[] }[] {
  if (typeof rule !== "object" || rule === null) return [];
  return Object.entries(rule).flatMap(([key, value]) =>
    key === "matches" && typeof value === "string" ? [{ name: value, way }] : callsIn(value, [...way, key]),
  );
}

/** A utility that can come back to the same node. ast-grep accepts one, and then overflows its stack, which ends the process. */
export function endlessUtility({ utils = {} }: Matcher): string | undefined {
  const calls = new Map(Object.entries(utils).map(([name, rule]) => [name, callsIn(rule)]));
  const reachedFrom = (start: string): Set<string> => {
    const reached = new Set([start]);
    for (const name of reached) for (const call of calls.get(name) ?? []) reached.add(call.name);
    return reached;
  };
  const reach = new Map([...calls.keys()].map((name) => [name, reachedFrom(name)]));
  return [...reach].find(([start, reached]) => {
    const looping = [...reached]
      .flatMap((name) => calls.get(name) ?? [])
      .filter(({ name }) => reach.get(name)?.has(start));
    const keys = new Set(looping.flatMap(({ way }) => way));
    return keys.has("ofRule") || OPPOSITES.some((pair) => pair.every((key) => keys.has(key)));
  })?.[0];
}
