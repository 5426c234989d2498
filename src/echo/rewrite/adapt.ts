// What the fix's own code becomes at another place, beyond taking that place's operands.
import { contains } from "../../platform/positions";
import type { Template } from "../edits/template";
import { isReturn } from "../semantics/signatures";
import type { Node } from "../syntax/node";
import { functionOf, isString, isVariable, symbolOf } from "../syntax/roles";
import { isWord } from "../syntax/tokens";
import { returnedIn } from "./returns";
import { quotedFor, semicolonFor } from "./style";

type Translate = (node: Node) => string;

const nameOfFunction = (node: Node): string => symbolOf(node).split(".").at(-1) ?? "";

export class Adaptation {
  readonly caveats: string[] = [];

  constructor(
    private readonly template: Template,
    private readonly place: Node,
  ) {}

  /** Undefined where the node is written as it stands. */
  textFor(node: Node, translate: Translate): string | undefined {
    if (isReturn(node)) return this.returnFor(node, translate);
    if (node.kind === ";" && node.parent && semicolonFor(node.parent, this.place.tree) === false) return "";
    if (!isString(node)) return undefined;
    const text = this.withOwnNames(quotedFor(node, this.place), node, translate);
    return text === node.text ? undefined : text;
  }

  suffixOf(node: Node): string {
    return semicolonFor(node, this.place.tree) ? ";" : "";
  }

  /** Whether a `return` or a jump leaves a function that the fix itself adds. */
  isInAddedFunction(node: Node): boolean {
    const owner = functionOf(node);
    return (
      owner !== undefined && this.template.changes.some(({ added }) => added.some((each) => contains(each, owner)))
    );
  }

  private returnFor(statement: Node, translate: Translate): string | undefined {
    const [source, target] = [functionOf(statement), functionOf(this.place)];
    // One that takes the place of a `return` answers for the same result.
    const isNew = !this.template.changes.some(({ removed }) =>
      removed.some((each) => each.descendants().some(isReturn)),
    );
    if (!source || !target || !isNew || this.isInAddedFunction(statement)) return undefined;
    const { values, caveat } = returnedIn(statement, source, target, translate);
    if (caveat) this.caveats.push(caveat);
    const end = statement.text.endsWith(";") && semicolonFor(statement, this.place.tree) !== false ? ";" : "";
    return values && `return ${values.join(", ")}`.trimEnd() + end;
  }

  /** A message that names the fix's function, or a variable that the new code tests, names this place's own. */
  private withOwnNames(text: string, string: Node, translate: Translate): string {
    if (string.children.some(({ kind }) => /interpolat|substitution/.test(kind))) return text;
    const variables = this.template.changes
      .flatMap(({ added }) => added.filter((each) => contains(each, string)))
      .flatMap((each) => each.descendants())
      .filter((node) => isVariable(node) && this.template.locals.has(node.text));
    const [from, to] = [nameOfFunction(string), nameOfFunction(this.place)];
    return text.replace(/(?<![%\\\w])\w+/g, (word: string, at: number) => {
      // A plain word in a sentence is English, unless it opens the message or is set off.
      const isCode =
        /[a-z][A-Z]|_/.test(word) || /^["'`]$/.test(text[at - 1] ?? "") || /^[:(]/.test(text.slice(at + word.length));
      const variable = variables.find((each) => each.text === word);
      const own = variable ? translate(variable) : word === from && /\s|:/.test(text) ? to : word;
      return isCode && isWord(own) ? own : word;
    });
  }
}
