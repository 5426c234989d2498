import { dirname, join } from "node:path";
import { Codebase, INTENTIONAL_PATH } from "../../echo";
import { GuardChecker } from "../../guards/checker";
import { guardedRootOf, listGuardFiles, stampOf } from "../../guards/location";
import type { Guard, Relapse } from "../../guards/model";
import { traceOrigins, withOrigin } from "../../guards/origin";
import { relativePath } from "../../platform/paths";
import { pathOf, uriOf } from "../editor";
import type { Surroundings } from "../surroundings";
import { Throttle } from "../throttle";
import { diagnosticFor, diagnosticForProblem, diagnosticForSkip } from "./annotations";

const UPDATE_INTERVAL_MS = 100;
/** Besides the guards themselves. A commit may be the one that a guard's fix was waiting for. */
const INPUTS = [INTENTIONAL_PATH, ".echofix/config.yaml", ".git/logs/HEAD"];

interface Loaded {
  stamp: string;
  checker: Promise<GuardChecker>;
  traced: Map<Guard, Guard>;
  /** The files that have changed since the checker read what the repository declares. */
  changed: Set<string>;
}

export interface Checked {
  root: string;
  checker: GuardChecker;
  /** The version of the document that the relapses refer to. */
  version: number;
  relapses: Relapse[];
  /** Why the check was cut short. */
  overLimit?: string;
}

/** Keeps the guards' marks in step with what is typed, and with the guards' own files. */
export class LiveGuards {
  private readonly loaded = new Map<string, Loaded>();
  private readonly brokenFiles = new Map<string, string[]>();
  private readonly checked = new Map<string, Checked>();
  private readonly pending = new Set<string>();
  private readonly updates = new Throttle(UPDATE_INTERVAL_MS, () => {
    for (const uri of this.pending) this.around.channel.inBackground(() => this.publish(uri));
    this.pending.clear();
  });

  constructor(private readonly around: Surroundings) {}

  fileChanged(uri: string): void {
    for (const { changed } of this.loaded.values()) changed.add(uri);
    if (/\/\.echofix(\/|$)/.test(uri)) this.reload();
    else if (this.around.editor.document(uri) ?? this.checked.has(uri)) this.schedule(uri);
  }

  reload(): void {
    for (const uri of this.around.editor.openUris) this.schedule(uri);
    for (const root of this.loaded.keys()) this.around.channel.inBackground(() => this.load(root).checker);
  }

  /** The open relapses in the editor's text. Undefined for a file that is closed, or has no guards. */
  async check(uri: string): Promise<Checked | undefined> {
    const root = uri.startsWith("file:") ? guardedRootOf(dirname(pathOf(uri))) : undefined;
    if (!root) return undefined;
    const { checker: opening, traced, changed } = this.load(root);
    const checker = await opening;
    if (checker.intentional.hasLostFile()) {
      if (this.loaded.get(root)?.checker === opening) this.loaded.delete(root);
      return this.check(uri);
    }
    // Typing in one file reads nothing again.
    if (changed.size > Number(changed.has(uri))) {
      changed.clear();
      await checker.readFiles(new Codebase({ root, cache: this.around.cache }));
    }
    const document = this.around.editor.document(uri);
    const known = this.checked.get(uri);
    if (!document || (known?.checker === checker && known.version === document.version)) return document && known;

    const { version } = document;
    const path = relativePath(root, pathOf(uri));
    const found = checker.check(path, document.getText()).filter(({ verdict }) => verdict !== "OK");
    const overLimit = checker.overLimit.get(path);
    for (const { guard } of found)
      if (!traced.has(guard)) traced.set(guard, (await traceOrigins(root, [guard]))[0] ?? guard);
    const relapses = found.map((relapse) => withOrigin(relapse, traced.get(relapse.guard)));
    return { root, checker, version, relapses, overLimit };
  }

  private schedule(uri: string): void {
    this.pending.add(uri);
    this.updates.schedule();
  }

  private async publish(uri: string): Promise<void> {
    const checked = await this.check(uri);
    // The text has moved on meanwhile, and its own check follows.
    if (checked && checked.version !== this.around.editor.document(uri)?.version) return;
    if (checked) this.checked.set(uri, checked);
    else this.checked.delete(uri);
    const diagnostics = checked?.relapses.map((relapse) => diagnosticFor(relapse, checked.root)) ?? [];
    if (checked?.overLimit) diagnostics.push(diagnosticForSkip(checked.overLimit));
    this.around.marks.setDiagnostics("guards", uri, diagnostics);
  }

  /** Not every client watches files, so each use looks whether they have changed. */
  private load(root: string): Loaded {
    const stamp = stampOf(root, [...listGuardFiles(root), ...INPUTS]);
    const known = this.loaded.get(root);
    if (known?.stamp === stamp) return known;
    const loaded = {
      stamp,
      checker: GuardChecker.open(root),
      traced: new Map<Guard, Guard>(),
      changed: new Set<string>(),
    };
    this.loaded.set(root, loaded);
    this.around.channel.inBackground(async () => this.markBrokenFiles(root, await loaded.checker));
    for (const uri of this.checked.keys()) this.schedule(uri);
    return loaded;
  }

  private markBrokenFiles(root: string, { problems }: GuardChecker): void {
    const paths = problems.map(({ path }) => path);
    for (const path of new Set([...(this.brokenFiles.get(root) ?? []), ...paths])) {
      const diagnostics = problems.filter((problem) => problem.path === path).map(diagnosticForProblem);
      this.around.marks.setDiagnostics("guard files", uriOf(join(root, path)), diagnostics);
    }
    this.brokenFiles.set(root, paths);
  }
}
