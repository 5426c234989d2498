// An edit must evaluate things as often as before, and in the same order.
import type { Splice } from "../../platform/positions";
import type { Template } from "../edits/template";
import { outermost } from "../edits/edits";
import { adapterFor } from "../languages/adapters";
import type { Language } from "../syntax/languages";
import type { Tree } from "../syntax/node";
import { withoutComments } from "../syntax/tokens";
import type { Caveat } from "./draft";

const EFFECT =
  /(?<![\w$]|\b(?:def|fn|fun|func|function) )([\w$]+)[!?]?(?:<[\w ,]*>)?\(|(\+\+|--|[-+*/|&^]=|(?<=\(\w+ ):?=(?= )|\bawait\b|\byield\b|<-|\bnew\b)/g;
/** There a member that is read cannot be told from a call. */
const EFFECT_IN_RUBY = /(?:\.|\b(?=\w+\())(\w+)(?![\w?])/g;
const NO_CALL =
  /^(if|for|while|switch|return|not|and|or|in|catch|func|function|sizeof|typeof|Some|Ok|Err|String|Number|str|int|float|bool|string|isinstance|abs|min|max|to_[sif]|toString|as_\w+)$/;

interface Effect {
  name: string;
  /** With its first arguments, which tell two calls of one function apart. */
  spelling: string;
}

function effectsIn(code: string, language: Language): Effect[] {
  const { sizes, predicates } = adapterFor(language.family).flow;
  const bare = withoutComments(code, language).replace(/(?<![f$])("(\\.|[^"\\\n$#])*"|'(\\.|[^'\\\n])*')/g, '""');
  const isHarmless = (name: string, at: number): boolean =>
    NO_CALL.test(name) ||
    predicates.has(name) ||
    (sizes.has(name) && (/len$/.test(name) || /[.>]/.test(bare[at - 1] ?? "")));
  return [...bare.matchAll(language.family === "ruby" ? EFFECT_IN_RUBY : EFFECT)].flatMap(
    ({ 0: text, 1: name = text, index }) =>
      isHarmless(name, index + text.indexOf(name))
        ? []
        : { name, spelling: /^[^)]{0,80}/.exec(bare.slice(index))?.[0] ?? "" },
  );
}

interface Effects {
  before: Effect[];
  after: Effect[];
}

function growthOf(value: string, { before, after }: Effects, by: keyof Effect = "name"): number {
  const count = (effects: readonly Effect[]): number => effects.filter((effect) => effect[by] === value).length;
  return count(after) - count(before);
}

function isReordered(effects: Effects): boolean {
  const kept = (side: readonly Effect[], by: keyof Effect): string =>
    side.flatMap((effect) => (growthOf(effect[by], effects, by) === 0 ? effect[by] : [])).join();
  return (["name", "spelling"] as const).some((by) => kept(effects.before, by) !== kept(effects.after, by));
}

export function effectsOfFix({ changes, before: { language } }: Template): Effects {
  const inOrder = outermost(changes).toSorted((a, b) => a.parent.start - b.parent.start);
  const side = (name: "removed" | "added"): Effect[] =>
    effectsIn(inOrder.map((change) => change[name].map(({ text }) => text).join("")).join(" "), language);
  return { before: side("removed"), after: side("added") };
}

export const effectsOfRewrite = (pattern: string, rewrite: string, language: Language): Effects => ({
  before: effectsIn(pattern, language),
  after: effectsIn(rewrite, language),
});

/** `meant` is what the fix itself adds, removes and reorders. */
export function evaluationCaveat({ text, language }: Tree, splices: readonly Splice[], meant: Effects): Caveat {
  if (!language.grammar) return undefined;
  const inOrder = splices.toSorted((a, b) => a.start - b.start);
  const own = {
    before: effectsIn(inOrder.map(({ start, end }) => text.slice(start, end)).join(" "), language),
    after: effectsIn(inOrder.map((splice) => splice.text).join(" "), language),
  };
  for (const name of new Set([...own.before, ...own.after].map((effect) => effect.name))) {
    const [here, there] = [growthOf(name, own), growthOf(name, meant)];
    const shown = `\`${name}${/^(await|yield|new|\W+)$/.test(name) ? "" : "()"}\``;
    if (here > Math.max(0, there)) return `${shown} would run once more, and may have a side effect`;
    if (here < Math.min(0, there)) return `${shown} would run less often, and may have a side effect`;
  }
  const write = own.before.find(({ name }) => /^\W/.test(name) && !meant.before.some((each) => each.name === name));
  if (write) return `\`${write.name}\` may change its variable at another moment`;
  return isReordered(own) && !isReordered(meant) ? "calls would run in another order" : undefined;
}
