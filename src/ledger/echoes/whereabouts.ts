import { extensionOf, hasToken, languageOf, symbolOf, type Codebase, type Tree } from "../../echo";
import { tryGit } from "../../platform/git";
import { uncommittedPaths } from "../../platform/git-changes";
import { readStoredSides } from "../../platform/git-conversions";
import type { Span } from "../../platform/positions";
import { occurrencesOf } from "./occurrences";
import type { EchoRecord } from "./record";

/** A file and function that hold, or held, the code of a deferred echo. */
export interface Site {
  path: string;
  tree: Tree;
  symbol: string;
  /** Where the very code still stands. */
  spans: Span[];
  /** Only the function's name leads here. */
  isGuess?: boolean;
}

interface Changes {
  renamed: Map<string, string>;
  /** Files that are new or changed: the only ones that code can have moved to. */
  touched: string[];
}

/** Follows code through moved lines, a renamed function, a renamed file and a move to another file. */
export class Whereabouts {
  private readonly changes = new Map<string, Promise<Changes>>();

  constructor(
    private readonly root: string,
    private readonly codebase: Codebase,
  ) {}

  /** Nothing where the file is gone and its function is nowhere else. */
  async find(echo: EchoRecord): Promise<Site | undefined> {
    const own = this.siteIn(echo.path, echo);
    if (own && (own.spans.length > 0 || this.namesSymbol(own.tree, echo))) return own;
    const { renamed, touched } = await this.changesSince(echo.commit);
    const successor = own ? undefined : renamed.get(echo.path);
    const home = own ?? (successor === undefined ? undefined : this.siteIn(successor, echo));
    if (home && (home.spans.length > 0 || this.namesSymbol(home.tree, echo))) return home;

    const family = languageOf(echo.path).family;
    const name = echo.symbol.split(".").at(-1) ?? "";
    const others = touched
      .filter((path) => languageOf(path).family === family || extensionOf(path) === extensionOf(echo.path))
      .filter((path) => path !== echo.path && this.codebase.sourceOf({ path }).includes(name))
      .flatMap((path) => this.siteIn(path, echo) ?? []);
    const heir = (site: Site): boolean => echo.symbol !== "" && this.namesSymbol(site.tree, echo);
    const known = others.find((site) => site.spans.length > 0 && site.symbol === echo.symbol) ?? home;
    const namesake = known ? undefined : others.find(heir);
    return known ?? (namesake && { ...namesake, isGuess: true });
  }

  /** Whether the function is still defined here. The top level always is. */
  private namesSymbol(tree: Tree, { symbol }: EchoRecord): boolean {
    const name = symbol.split(".").at(-1) ?? "";
    if (name === "") return true;
    const uses = hasToken(tree.text, name) ? occurrencesOf(name, tree.text, tree.language) : [];
    return uses.some((span) => {
      const node = tree.nodeAt(span);
      // The name of `const f = () => {}` stands before its function.
      return (
        symbolOf(node) === symbol ||
        node.parent?.children.some((each) => each.children[0] && symbolOf(each.children[0]) === symbol)
      );
    });
  }

  /** The code as it was committed when it was deferred. */
  async original(echo: EchoRecord): Promise<Site | undefined> {
    const [side] = echo.commit
      ? await readStoredSides(this.root, [[echo.path, `${echo.commit}:${echo.path}`]]).catch(() => [])
      : [];
    return typeof side === "string" ? this.siteIn(echo.path, echo, side) : undefined;
  }

  private siteIn(path: string, echo: EchoRecord, text = this.codebase.textOf(path)): Site | undefined {
    if (text === undefined) return undefined;
    const language = languageOf(path, text);
    const tree = this.codebase.cache.tree(this.codebase.absolutePath(path), text, language);
    const found = occurrencesOf(echo.code, tree.text, language).map((span) => ({
      span,
      symbol: symbolOf(tree.nodeAt(span)),
    }));
    const isRenamed = !found.some((each) => each.symbol === echo.symbol) && !this.namesSymbol(tree, echo);
    const symbol = (isRenamed ? found[0]?.symbol : undefined) ?? echo.symbol;
    return { path, tree, symbol, spans: found.filter((each) => each.symbol === symbol).map(({ span }) => span) };
  }

  private changesSince(commit = ""): Promise<Changes> {
    const changes = this.changes.get(commit) ?? this.readChanges(commit);
    this.changes.set(commit, changes);
    return changes;
  }

  private async readChanges(commit: string): Promise<Changes> {
    // Unlike `git diff`, this never writes to the index.
    const args = ["diff-index", "--cached", "-z", "-M", "--name-status", commit, "--"];
    const diff = commit ? await tryGit(this.root, args) : undefined;
    // The commit may have been squashed away, or lie beyond a shallow clone.
    if (!diff?.ok) return { renamed: new Map(), touched: (await this.codebase.files()).map(({ path }) => path) };
    const changes: Changes = { renamed: new Map(), touched: [...(await uncommittedPaths(this.root))] };
    for (const [, from, to, other] of diff.stdout.matchAll(/R\d*\0([^\0]+)\0([^\0]+)\0|[A-Z]\0([^\0]+)\0/g)) {
      if (from && to) changes.renamed.set(from, to);
      changes.touched.push(to ?? other ?? "");
    }
    return changes;
  }
}
