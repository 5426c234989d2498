// Which calls give a result that must not be dropped: a promise or an error.
import { posix } from "node:path";
import type { Library, Result, ResultHabits } from "../languages/adapter";
import { adapterFor } from "../languages/adapters";
import type { Node } from "../syntax/node";
import { isFunction } from "../syntax/roles";
import { Inference } from "./inference";
import { operationOf, unwrapped, type Operation } from "./operation";
import { namesIn, type Repository, type Sources } from "./repository";
import { declaredBy, originOf } from "./resolve";
import { functionAt, ownerAround } from "./scopes";
import { nameOfType, optionsOf, type Value } from "./values";

export type { Result };

export const resultIn = (family: string): Result | undefined => adapterFor(family).results?.result;

export interface Answer {
  result: Result;
  /** The very function that is called is `declared` so, or one of that name is, or its other callers treat it so. */
  because: "declared" | "named" | "habit";
  /** How many calls of that name take the result. */
  takers: number;
}

/** What the texts say of names. It picks the calls that are worth a parse, and speaks where their function is unknown. */
interface Names {
  declared: ReturnType<typeof namesIn>;
  taken: Map<string, number>;
  /** All that may give a result: also the standard library's, and those that may hand on another's. */
  possible: Set<string>;
  /** The files that declare each, or hand one on under that name. */
  homes: Map<string, Set<string>>;
  standard: Set<string>;
}

const MOST_DECLARATIONS = 4;
/** How far above a `return` the head of its function is sought. */
const MOST_LINES = 150;
const PLAIN = /^(void|never|string|number|boolean|bool|int|float)$/;

/** The name in the nearest head that a line starts with or is indented under. */
function headAbove(text: string, offset: number, head: RegExp): string | undefined {
  let depth = Infinity;
  let end = offset;
  for (let count = 0; count < MOST_LINES && end > 0 && depth > 0; count++) {
    const start = text.lastIndexOf("\n", end - 1) + 1;
    const line = text.slice(start, Math.min(end, start + 200));
    const indent = line.search(/[^\s]/);
    end = start - 1;
    // The end of a list of parameters stands as deep as its head.
    if (indent === -1 || indent >= depth || line[indent] === ")") continue;
    depth = indent;
    const name = head.exec(line)?.[1];
    if (name) return name;
  }
  return undefined;
}

/** By text: whether a file is beside one of the others, or names it. */
function isNear(homes: Iterable<string> | undefined, key: string, text: string, family: string): boolean {
  const { isFolderScoped } = adapterFor(family).modules;
  return [...(homes ?? [])].some((home) => {
    const { dir, name } = posix.parse(home);
    return dir === posix.dirname(key) || text.includes(isFolderScoped || name === "index" ? posix.basename(dir) : name);
  });
}

function namesOf(family: string, habits: ResultHabits, sources: Sources): Names {
  const declared = namesIn(sources, habits.declared);
  const taken = new Map([...namesIn(sources, habits.taken)].map(([name, places]) => [name, places.length]));
  const standard = [...adapterFor(family).library.returns]
    .filter(([, type]) => habits.types.includes(/(\w+)(<.*)?$/.exec(type)?.[1] ?? ""))
    .map(([path]) => path.slice(path.lastIndexOf(".") + 1));
  const possible = new Set([...declared.keys(), ...taken.keys(), ...standard, ...habits.types]);
  const homes = new Map([...declared].map(([name, places]) => [name, new Set(places.map(({ key }) => key))]));
  const { handedOn } = habits;
  const returns = handedOn ? namesIn(sources, handedOn.call) : undefined;
  // A set is walked to its end as it grows, so this follows chains of any length.
  for (const name of possible)
    for (const { key, offset } of returns?.get(name) ?? []) {
      const text = sources.textOf(key);
      const outer = headAbove(text, offset, handedOn?.head as RegExp);
      if (outer === undefined) continue;
      possible.add(outer);
      if (standard.includes(name) || isNear(homes.get(name), key, text, family))
        homes.set(outer, (homes.get(outer) ?? new Set<string>()).add(key));
    }
  return { declared, taken, possible, homes, standard: new Set([...standard, ...habits.types]) };
}

export class Results {
  private readonly names: Names;
  private readonly library: Library;
  private readonly namesakes = new Map<string, boolean[]>();

  private constructor(
    private readonly habits: ResultHabits,
    private readonly repository: Repository,
  ) {
    const { family, sources } = repository;
    this.library = adapterFor(family).library;
    this.names = sources.remember("results", () => namesOf(family, habits, sources));
  }

  static of(repository: Repository): Results | undefined {
    const { results } = adapterFor(repository.family);
    return results && new Results(results, repository);
  }

  mayGiveOne(name: string): boolean {
    if (this.habits.handlers?.get(name) === 1 || this.library.plainMethods?.has(name)) return false;
    return this.names.possible.has(name) || this.habits.conventional?.test(name) === true;
  }

  /** A call that is not within reach of a function of its name seldom turns out to be of one. */
  isWithinReach(name: string, key: string, text: string, isMethod: boolean): boolean {
    const { homes, standard } = this.names;
    if (standard.has(name) || this.habits.conventional?.test(name)) return true;
    // A function may be imported through an index, which hides its file.
    return isMethod ? isNear(homes.get(name), key, text, this.repository.family) : homes.has(name);
  }

  /** `false` where the call is known to leave none to take care of, and undefined where that cannot be told. */
  answerFor(call: Operation): Answer | false | undefined {
    const { name, node, parts } = call;
    const takers = this.names.taken.get(name) ?? 0;
    const known = (because: Answer["because"]): Answer => ({ result: this.habits.result, because, takers });
    if (this.isHandled(call)) return false;
    const inference = new Inference(this.repository);
    const value = inference.valueOf(node);
    const gives = this.isResult(value, inference);
    // A function that gives one only sometimes is often one that takes a callback instead.
    const last = [...parts.values()].at(-1);
    if (gives && last && isFunction(last) && optionsOf(value).some((each) => !this.isResult(each, inference)))
      return undefined;
    if (gives !== undefined) return gives && known("declared");
    if (node.children[0]?.kind === "new") return undefined;
    const receiver = parts.get("receiver");
    const outside = receiver && this.outsideTypeOf(receiver);
    if (outside && this.isPlainType(outside)) return false;
    if (receiver && this.library.plainMethods?.has(name)) return undefined;
    const origin = originOf(call);
    const isNamed = !outside && origin !== "local" && this.namesakesOf(name).includes(origin === "method");
    if (isNamed || this.habits.conventional?.test(name)) return known("named");
    return takers > 0 ? known("habit") : undefined;
  }

  private isHandled({ name, parts }: Operation): boolean {
    const { handlers, passesThrough } = this.habits;
    const receiver = parts.get("receiver");
    if (!receiver) return false;
    const earlier = passesThrough?.has(name) ? operationOf(unwrapped(receiver)) : undefined;
    return earlier ? this.isHandled(earlier) : parts.has(String(handlers?.get(name)));
  }

  /** True if it may be one, and false only if it cannot. */
  private isResult(value: Value | undefined, inference: Inference): boolean | undefined {
    const { types, isTyped } = this.habits;
    const answers = optionsOf(value).map((option): boolean | undefined => {
      if (option?.sort !== "instance") return option && option.sort !== "path" ? false : undefined;
      const { name, args } = option;
      if (name === "tuple") return this.isResult(args.at(-1), inference);
      if (types.includes(name)) return true;
      if (isTyped ?? (PLAIN.test(name) || this.isPlainType(name))) return false;
      const aliased = inference.unaliased(option);
      if (aliased !== option) return this.isResult(aliased, inference);
      // A type may be one by what it extends.
      const declarations = inference.declarationsOf(option);
      const mayInherit = declarations.some(({ bases }) =>
        bases.some(({ text }) => types.some((type) => text.includes(type))),
      );
      return declarations.length > 0 ? mayInherit : undefined;
    });
    return answers.includes(true) ? true : answers.includes(undefined) ? undefined : false;
  }

  private isPlainType(name: string): boolean {
    return this.library.plainTypes?.has(name) === true;
  }

  /** The type of a value, if it is known and none of the repository's. */
  private outsideTypeOf(node: Node): string | undefined {
    const inference = new Inference(this.repository);
    const value = inference.valueOf(node);
    const [first] = optionsOf(value);
    const isOutside = first?.sort === "instance" && inference.declarationsOf(first).length === 0;
    // It may be one whose import was not followed.
    const isOwn =
      isOutside && first.at && this.repository.announcing(first.name).length > 0 && !first.qualifier?.length;
    return isOutside && !isOwn ? (first.name === "Array" ? first.name : nameOfType(value)) : undefined;
  }

  /** For each function of this name that is declared to give one, whether it is a method. */
  private namesakesOf(name: string): boolean[] {
    const namesakes =
      this.namesakes.get(name) ??
      (this.names.declared.get(name) ?? []).slice(0, MOST_DECLARATIONS).flatMap(({ key, offset }) => {
        const leaf = this.repository.sources.treeOf(key)?.nodeAt({ start: offset, end: offset + name.length });
        const declaration =
          leaf && (declaredBy(leaf) ?? (leaf.parent?.kind.endsWith("_signature") ? leaf.parent : undefined));
        if (!declaration) return [];
        const isMember = /method|signature/.test(declaration.kind) || /field|pair/.test(leaf.parent?.kind ?? "");
        const owner = functionAt(declaration)?.owner ?? ownerAround(declaration);
        return [isMember || (owner !== undefined && !declaration.parent?.closest(isFunction))];
      });
    this.namesakes.set(name, namesakes);
    return namesakes;
  }
}
