// A guard whose subject was renamed or deleted matches nothing, which must not pass for good news.
import { hasToken, languageOf, languageWithin, type Codebase } from "../echo";
import type { GuardChecker } from "./checker";
import type { Guard } from "./model";

/** The names that the fixed code still uses. One that the fix replaced is meant to go. */
function anchorsOf({ pattern }: Guard): string[] {
  return (pattern?.rules ?? []).flatMap(({ anchor: { sort, name }, dropped, remedy, from }) => {
    const isName = sort === "call" || sort === "member" || sort === "name";
    const isKept =
      remedy !== "replacement" && remedy !== "removal" && hasToken(pattern?.examples[from]?.after ?? "", name);
    return isName && isKept && !dropped ? name : [];
  });
}

/** For each guard that has lost what it watches, a sentence that says so. */
export async function staleAmong(checker: GuardChecker, codebase: Codebase): Promise<Map<Guard, string>> {
  const files = await codebase.files();
  const lostBy = (guard: Guard): string | undefined => {
    const { pattern, origin, rules } = guard;
    const home = pattern?.examples[0]?.path ?? origin.path ?? "";
    const own = codebase.sourceOf({ path: home });
    const { family } = languageOf(home);
    const isUsed = (name: string): boolean =>
      hasToken(own, name) ||
      files.some((file) => languageWithin(family, file.path) && hasToken(codebase.sourceOf(file), name));
    const anchor = anchorsOf(guard).find((name) => !isUsed(name));
    if (anchor !== undefined) return `no file has \`${anchor}\` any more`;
    const watchesOnePlace = pattern ? pattern.rules.length === 0 : rules[0]?.files?.join() === home;
    if (!watchesOnePlace) return undefined;
    if (!codebase.read({ path: home })) return `${home} is gone`;
    const owner = checker.matcherOf(guard)?.fixedSymbol.split(".").at(-1);
    return owner && /^[\w$]+$/.test(owner) && !hasToken(own, owner)
      ? `${home} has no \`${owner}\` any more`
      : undefined;
  };
  const advice = "If it was renamed, rename it throughout the guard's file; else remove the guard.";
  // What a sparse checkout leaves out is not gone.
  const guards = codebase.notes.some((note) => note.includes("sparse checkout")) ? [] : checker.guards;
  return new Map(
    guards.flatMap((guard) => {
      const lost = lostBy(guard);
      return lost ? [[guard, `It may watch nothing: ${lost}. ${advice}`] as const] : [];
    }),
  );
}
