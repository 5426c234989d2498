// What the two kinds of guard have in common when they run: one has a learnt pattern, the other an ast-grep rule.
import type { Language, Tree } from "../echo";
import type { Guard, GuardProblem, Matcher, Relapse } from "./model";

export interface Reports {
  /** The guard does not run. */
  broken(problem: GuardProblem): unknown;
  /** The guard fails its own examples, and still runs. */
  failing(guard: Guard, problem: GuardProblem): unknown;
}

/** How to read a text in which some guards may match, and then to match them. */
export interface Work {
  language: Language;
  matchers?: Matcher[];
  match(tree: Tree): Relapse[];
}

export interface Runner {
  /** The families of language that its guards cover. */
  readonly families: ReadonlySet<string>;
  /** Tells whether the guard runs. */
  arm(guard: Guard): boolean;
  workFor(path: string, text: string): Work | undefined;
}
