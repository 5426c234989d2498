// Whether conditional compilation keeps a place out of the platforms that the user builds for.
import type { Node } from "../syntax/node";
import { abridge } from "../syntax/tokens";

const NAMES: Record<string, string[]> = {
  windows: ["windows", "win32", "win64", "msc_ver"],
  linux: ["linux"],
  android: ["android"],
  macos: ["macos", "darwin", "osx"],
  ios: ["ios", "iphone"],
  tvos: ["tvos"],
  watchos: ["watchos"],
  visionos: ["visionos"],
  freebsd: ["freebsd"],
  openbsd: ["openbsd"],
  netbsd: ["netbsd"],
  wasm: ["wasm", "wasi", "wasm32", "emscripten"],
};
const APPLE = ["macos", "ios", "tvos", "watchos", "visionos"];

function platformsNamed(word: string): string[] | undefined {
  const name = word.toLowerCase().replace(/^_+|_+$|^target_os_/g, "");
  if (name === "apple") return APPLE;
  if (name === "unix") return Object.keys(NAMES).filter((platform) => platform !== "windows" && platform !== "wasm");
  const platform = Object.keys(NAMES).find((each) => NAMES[each]?.includes(name));
  return platform === undefined ? undefined : [platform];
}

/** Undefined where the answer depends on something that is not a platform. */
type Truth = boolean | undefined;

const all = (values: Truth[]): Truth =>
  values.includes(false) ? false : values.includes(undefined) ? undefined : true;
const not = (value: Truth): Truth => (value === undefined ? undefined : !value);
const any = (values: Truth[]): Truth => not(all(values.map(not)));

/** Evaluates `a && !b`, `defined(a)`, `os(a)` and Rust's `all(a, not(b))` for one platform. */
function holds(condition: string, platform: string): Truth {
  const tokens = condition.replace(/\w+\s*=\s*"([^"]*)"/g, "$1").match(/\w+|&&|\|\||[!(),]/g) ?? [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const list = (separator: string, item: () => Truth): Truth[] => {
    const values = [item()];
    while (take(separator) && tokens[0] !== ")") values.push(item());
    return values;
  };
  const either = (): Truth => any(list("||", () => all(list("&&", single))));
  const single = (): Truth => {
    if (take("!")) return not(single());
    const word = tokens[0] === "(" ? "" : (tokens.shift() ?? "");
    if (!take("(")) return word === "defined" ? single() : platformsNamed(word)?.includes(platform);
    const values = list(",", either);
    take(")");
    return word === "any" ? any(values) : word === "not" ? not(all(values)) : all(values);
  };
  return either();
}

/** The conditions of the `#if` branches around a line, read from the text since grammars disagree on their shape. */
function preprocessorConditions(textAbove: string): string[] {
  const open: { taken: string[]; current: string }[] = [];
  for (const [, directive = "", rest = ""] of textAbove.matchAll(
    /^[ \t]*#[ \t]*(ifdef|ifndef|if|elif|elseif|else|endif)\b(.*)/gm,
  )) {
    const condition = rest.replace(/\/[/*].*/, "").trim();
    const top = open.at(-1);
    if (directive === "endif") open.pop();
    else if (directive.startsWith("if"))
      open.push({ taken: [], current: directive === "ifndef" ? `!${condition}` : condition });
    else if (top) open[open.length - 1] = { taken: [...top.taken, top.current], current: condition };
  }
  return open.flatMap(({ taken, current }) => [
    ...taken.map((condition) => `!(${condition})`),
    ...(current ? [current] : []),
  ]);
}

function conditionsOn(node: Node, path: string): string[] {
  const { text, language } = node.tree;
  if (language.name === "go") {
    const suffix = /_([a-z]+)(?:_(?:amd64|arm64|386|arm))?\.go$/.exec(path)?.[1];
    return [/^\/\/go:build (.*)/m.exec(text)?.[1], suffix].filter((condition) => condition !== undefined);
  }
  if (language.name !== "rust")
    return /^(c|cpp|csharp|swift)$/.test(language.name) ? preprocessorConditions(text.slice(0, node.start)) : [];
  return rustAttributes(node).flatMap((attribute) => /^#!?\[cfg\(([^]*)\)\]$/.exec(attribute)?.[1] ?? []);
}

/** The attributes on a node and on every item around it. */
export function rustAttributes(node: Node): string[] {
  const above = (item: Node | undefined): string[] =>
    item?.kind === "attribute_item" ? [item.text, ...above(item.sibling(-1))] : [];
  const inner = node.tree.root.children
    .filter((child) => child.kind === "inner_attribute_item")
    .map((child) => child.text);
  return [...inner, ...[node, ...node.ancestors()].flatMap((item) => above(item.sibling(-1)))];
}

export function excludedByPlatform(node: Node, path: string, platforms: readonly string[]): string | undefined {
  if (platforms.length === 0) return undefined;
  const wanted = platforms.flatMap((name) => platformsNamed(name) ?? [name.toLowerCase()]);
  const conditions = conditionsOn(node, path);
  const failing = wanted.map((platform) => conditions.find((condition) => holds(condition, platform) === false));
  const [condition] = failing;
  if (condition === undefined || failing.includes(undefined)) return undefined;
  return `only built under \`${abridge(condition)}\`, which excludes ${platforms.join(", ")}`;
}
