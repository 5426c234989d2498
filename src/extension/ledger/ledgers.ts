import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import * as vscode from "vscode";
import * as z from "zod/mini";
import { runAction, type Action } from "../../actions/action";
import type { LedgerContext } from "../../actions/ledger/context";
import { listAction, type Listing } from "../../actions/ledger/list";
import { DEFAULT_PATH, rootOf } from "../../ledger/locate";
import type { Failure } from "../../protocol/failure";
import { setContext } from "../commands";
import type { Messages } from "../messages";
import { PathWatcher } from "../path-watcher";
import { withoutIcons } from "../plain-text";
import { pickItem } from "../questions";
import { isInWorkspace, likelyRoots, noFolder, workspaceFolders } from "../workspace";
import { ledgerContext, ledgerInput } from "./access";

const FOUND = "ledger.found";
const Paths = z.catch(z.array(z.string()), []);
const USUAL_PATHS = [DEFAULT_PATH, "UNFORGET.md", "docs/UNFORGET.md"];

/** The input of `listAction` that narrows the view. */
export type Filter = Partial<Record<"target" | "urgency" | "status", string> & Record<"section" | "age", number>>;

export type Loaded = { root: string } & ({ listing: Listing } | { failure: Failure });

/** The ledgers of the workspace, kept in step with their files and with unsaved edits. */
export class Ledgers implements vscode.Disposable {
  loaded: Loaded[] = [];
  filter: Filter = {};
  /** Repositories below a workspace folder whose ledger was used. */
  private readonly otherRoots = new Set<string>();
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly listeners: vscode.Disposable;
  private readonly watcher = new PathWatcher(() => void this.refreshIfPresent());
  private reading: Promise<void> = Promise.resolve();

  constructor(
    private readonly memory: vscode.Memento,
    private readonly messages: Messages,
  ) {
    this.listeners = vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration("echofix.ledger") && this.watcher.soon(),
    );
  }

  get listings(): Listing[] {
    return this.loaded.flatMap((each) => ("listing" in each ? [each.listing] : []));
  }

  read<Input, Output>(
    action: Action<Input, Output, LedgerContext>,
    root: string,
    input: object = {},
    context: object = {},
  ): Promise<Output> {
    return runAction(action, { ...ledgerInput(root), ...input }, { ...ledgerContext(root), ...context });
  }

  /** Runs an action that writes, and shows its result without waiting for the watcher. */
  async write<Input, Output>(
    action: Action<Input, Output, LedgerContext>,
    root: string,
    input: object = {},
    context: object = {},
  ): Promise<Output> {
    const output = await this.read(action, root, input, context);
    await this.refresh(root);
    return output;
  }

  /** Where no ledger is in a usual place or was found before, nothing is searched and git is not started. */
  async refreshIfPresent(): Promise<void> {
    const paths = this.paths();
    this.watcher.watch(paths);
    if (this.loaded.length > 0 || paths.some((path) => existsSync(path))) await this.refresh();
  }

  /** Readings take turns, so that an older one never replaces a newer. */
  refresh(alsoRoot?: string): Promise<void> {
    if (alsoRoot) this.otherRoots.add(alsoRoot);
    return (this.reading = this.reading.then(async () => {
      const roots = await Promise.all(workspaceFolders().map((folder) => rootOf(folder).catch(() => folder)));
      const others = [...this.otherRoots].filter((root) => isInWorkspace(vscode.Uri.file(root)));
      this.loaded = (await Promise.all([...new Set([...roots, ...others])].map((root) => this.load(root)))).flat();
      void this.memory.update(
        FOUND,
        this.listings.map(({ root, file }) => resolve(root, file)),
      );
      this.watcher.watch(this.paths());
      setContext("echofix.hasLedger", this.loaded.length > 0);
      setContext(
        "echofix.hasReleases",
        this.listings.some(({ preset }) => preset !== "continuous"),
      );
      setContext("echofix.ledgerIsFiltered", Object.keys(this.filter).length > 0);
      this.changes.fire();
    }));
  }

  /** The repository that a command is meant for: that of the current file, or else the one with a ledger. */
  async chooseRoot({ mayBeNew = false, offersAll = false } = {}): Promise<string> {
    const file = vscode.window.activeTextEditor?.document.uri;
    const current = file && isInWorkspace(file) && (await rootOf(dirname(file.fsPath)));
    await this.refresh(current || undefined);
    const known = this.loaded.map(({ root }) => root);
    if (current && (mayBeNew || known.length === 0 || known.includes(current))) return current;
    const roots =
      known.length > 0 && !offersAll ? known : [...new Set(await Promise.all(workspaceFolders().map(rootOf)))];
    if (roots.length === 0) throw noFolder();
    const items = roots.map((root) => ({
      label: withoutIcons(basename(root)),
      description: withoutIcons(dirname(root)),
      root,
    }));
    const [first, second] = items;
    return (first && !second ? first : await pickItem(items, "Whose ledger?")).root;
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.watcher, this.changes).dispose();
  }

  private paths(): string[] {
    const expected = likelyRoots().flatMap(
      (root) => ledgerInput(root).file ?? USUAL_PATHS.map((path) => resolve(root, path)),
    );
    return [...new Set([...expected, ...Paths.parse(this.memory.get(FOUND))])];
  }

  private async load(root: string): Promise<Loaded[]> {
    try {
      return [{ root, listing: await this.read(listAction, root, this.filter) }];
    } catch (error) {
      const failure = this.messages.explain(error);
      return failure.code === "no-ledger" ? [] : [{ root, failure }];
    }
  }
}
