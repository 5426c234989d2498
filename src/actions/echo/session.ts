import { existsSync } from "node:fs";
import { resolve } from "node:path";
import {
  explain,
  findManifests,
  recordDecisions,
  saveReport,
  asOnDisk,
  fileKey,
  FindingTracker,
  Rater,
  type Codebase,
  type Echo,
  type EchoResult,
  type Explanation,
  type FileChange,
  type FileRef,
  type Finding,
  type Fix,
  type GroupChoices,
  type KnownIntentional,
  type Scan,
} from "../../echo";
import type { FileAccess } from "../../platform/file-access";
import { relativePath } from "../../platform/paths";
import type { TypeServers } from "../../platform/type-servers/type-server";
import { UserError } from "../../platform/user-error";
import { localDate } from "../../platform/wording";
import { parseOverride } from "../../rating/override";
import type { Axis } from "../../rating/rating";
import type { Deferral } from "../ledger/defer";
import { checkDeferrable } from "./deferrable";
import type { FixPlan, PlanOptions } from "./fix-plan";
import { FollowedFiles } from "./followed-files";
import type { DeferOptions, LedgerLink } from "./ledger-link";
import { planFixes } from "./planning";
import { NOTHING_RECALLED, recollect } from "./recollection";

export interface ScanListeners {
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
  /** Findings get their ratings when the scan ends, since those take a pass over the code. */
  onPartial?: (result: EchoResult) => void;
  /** The scan then waits for what these say of its places. */
  servers?: TypeServers;
}

const NOTHING_TO_ASK = "No language server was asked, since types would settle none of the places.";

interface SessionParts {
  root: string;
  codebase: Codebase;
  files: FileRef[];
  fix: Fix;
  engine: Scan;
  intentional: KnownIntentional;
  ledger: LedgerLink;
  name?: string;
  choices: GroupChoices;
}

/** One echo, from its scan through all that the user does with the findings. */
export class EchoSession {
  readonly root: string;
  readonly fixFiles: FileChange[];
  private readonly tracker: FindingTracker;
  private readonly followed: FollowedFiles;
  private readonly rater: Rater;
  private searched: Pick<EchoResult, "filesScanned" | "skipped" | "notes"> = {
    filesScanned: 0,
    skipped: [],
    notes: [],
  };
  private typeNotes: string[] = [];
  private recalled = NOTHING_RECALLED;
  private report: Promise<string | undefined> = Promise.resolve(undefined);

  constructor(private readonly parts: SessionParts) {
    this.root = parts.root;
    this.fixFiles = parts.fix.files;
    this.rater = new Rater(parts.codebase, parts.files, parts.engine.patterns, parts.fix.source.message);
    this.tracker = new FindingTracker(
      (echo) => parts.intentional.reasonFor(echo),
      (echoes) => parts.ledger.rowsOf(echoes),
    );
    this.followed = new FollowedFiles({ ...parts, tracker: this.tracker });
  }

  /** What a guard is saved from. */
  get engine(): Scan {
    return this.parts.engine;
  }

  get codebase(): Codebase {
    return this.parts.codebase;
  }

  /** The current state: a dismissed finding is OK and Skipped, and one that has vanished stays as Fixed. */
  result(): EchoResult {
    return this.resultFor(this.parts.engine.echoes(), this.rater);
  }

  async scan({ signal, onProgress, onPartial, servers }: ScanListeners = {}): Promise<EchoResult> {
    const { engine } = this.parts;
    const onEchoes = onPartial && ((echoes: Echo[]) => onPartial(this.resultFor(echoes)));
    this.searched = await engine.run({ signal, onProgress, onEchoes });
    // Before the choices, which name the groups as they are after it.
    if (servers) await this.refine(servers, { signal });
    if (servers && this.typeNotes.length === 0) this.typeNotes = [NOTHING_TO_ASK];
    engine.findings.choose(this.parts.choices);
    this.tracker.scanned(engine.echoes());
    await this.recall();
    return this.result();
  }

  /** Judges the scanned places again by what language servers say, and then closes those. */
  async refine(
    servers: TypeServers,
    { signal, onChange }: { signal?: AbortSignal; onChange?: () => void },
  ): Promise<void> {
    const { engine: scan, codebase } = this.parts;
    const { refine } = await import("./rare/types");
    const show = (notes: string[]): void => {
      this.typeNotes = notes;
      if (!onChange) return;
      // A place that has come out of a folded group can be fixed like any other.
      this.tracker.scanned(this.result().findings);
      onChange();
    };
    try {
      show(await refine({ scan, codebase, fixFiles: this.fixFiles }, servers, { signal, onChange: show }));
    } finally {
      await servers.close();
    }
  }

  /** Looks for the patterns in saved reports and guards. Call it again when a guard comes or goes. */
  async recall(): Promise<void> {
    const { root, fix, engine } = this.parts;
    this.recalled = await recollect(engine.patterns, { root, source: fix.source, fixFiles: fix.files });
  }

  absolutePath(file: FileRef): string {
    return resolve(this.root, fileKey(file));
  }

  /** The text that the ranges of open findings refer to. */
  textOf(file: FileRef): string | undefined {
    return this.followed.textOf(file);
  }

  /** Matches a changed file again, in an editor's text or else the disk's. Tells whether it concerns this session. */
  refresh(absolutePath: string, editorText?: string): boolean {
    return this.followed.refresh(absolutePath, editorText);
  }

  /** Findings follow a file that was moved, and are Gone with one that was deleted. */
  async followMoves(editorText?: (absolutePath: string) => string | undefined): Promise<void> {
    for (const path of (await this.followed.followMoves()).map((file) => this.absolutePath(file)))
      this.refresh(path, editorText?.(path));
  }

  /** Matches again against `currentText`, or else the disk, merges equal edits and leaves out conflicts. Writes nothing. */
  planFixes(ids: readonly string[], options: PlanOptions = {}): Promise<FixPlan> {
    return planFixes(this, ids, options);
  }

  /** These fixes were applied, which makes places like them more likely to be bugs. */
  accept(ids: string[]): void {
    for (const id of ids) this.parts.engine.learn(id, "accepted");
  }

  /** An editor passes its own way to change the file. */
  async markIntentional(id: string, reason: string, files?: FileAccess): Promise<void> {
    await this.parts.intentional.add(this.finding(id), reason, files);
    this.tracker.decided(id);
    this.parts.engine.learn(id, "dismissed");
  }

  /** Gives each finding a row in the ledger, which makes it Deferred. Every id is checked before any is written. */
  async defer(ids: readonly string[], options: DeferOptions = {}): Promise<Deferral> {
    const result = this.result();
    checkDeferrable(result.findings.filter(({ id }) => ids.includes(id)));
    const deferral = await this.parts.ledger.add(result, ids, options);
    await this.readLedger();
    for (const id of ids) this.tracker.decided(id);
    return deferral;
  }

  isLedger(absolutePath: string): boolean {
    return this.parts.ledger.isAt(absolutePath);
  }

  /** A finding is Deferred for as long as its row is open, so call this when the ledger changes. */
  async readLedger(): Promise<void> {
    const before = new Map(this.result().findings.map(({ id, ledgerRow }) => [id, ledgerRow]));
    await this.parts.ledger.read();
    for (const { id, ledgerRow } of this.result().findings) if (ledgerRow !== before.get(id)) this.tracker.decided(id);
  }

  explain(absolutePath: string, line: number): Explanation {
    const { engine: scan, codebase, files } = this.parts;
    const key = relativePath(this.root, absolutePath);
    const { skipped, findings } = this.result();
    return explain(
      { scan, codebase, skipped, findings },
      key,
      files.find((file) => fileKey(file) === key),
      line,
    );
  }

  overrideRating(id: string, axis: Axis, value: string): void {
    this.tracker.override(this.finding(id).id, parseOverride(axis, value));
  }

  /** Throws a `UserError` for an id that this session does not have. */
  finding(id: string): Finding {
    const finding = this.result().findings.find((each) => each.id === id);
    if (finding) return finding;
    throw new UserError("unknown-finding", {
      message: `This echo has no finding "${id}".`,
      nextStep: "Run the echo again and take an id from its findings: an id changes when its code does.",
    });
  }

  /** Gives the absolute path of the Markdown. Saving again brings the same report up to date. */
  saveReport(): Promise<string> {
    const saving = this.report.then(async (saved) => {
      if (saved === undefined || !existsSync(saved)) return this.writeReport();
      await this.syncReport();
      return saved;
    });
    this.report = saving.catch(() => undefined);
    return saving;
  }

  /** Statuses and overridden ratings follow in each saved report that lists those findings. */
  async syncReport(): Promise<void> {
    const decisions = this.tracker.decisions(() => this.result().findings);
    if (decisions.size > 0) await recordDecisions(this.root, decisions);
  }

  private writeReport(): Promise<string> {
    const result = this.result();
    return saveReport(this.root, {
      name: this.parts.name ?? result.patterns[0]?.name ?? result.source.label,
      date: localDate(new Date()),
      result: { ...result, findings: result.findings.map(asOnDisk) },
      textOf: (finding) => this.tracker.textBeforeFix(finding.id) ?? this.textOf(finding),
      manifests: findManifests(this.parts.files.map(fileKey)),
    });
  }

  private resultFor(echoes: readonly Echo[], rater?: Rater): EchoResult {
    const { fix, engine, intentional } = this.parts;
    const { overLimit } = this.followed;
    // An edit is for the text that was matched, and would damage another.
    const current = echoes.map((echo) => (overLimit.has(fileKey(echo)) ? { ...echo, fix: undefined } : echo));
    return {
      ...this.searched,
      skipped: [...this.searched.skipped, ...[...overLimit].map(([path, reason]) => ({ path, reason }))],
      ...this.recalled,
      source: fix.source,
      patterns: engine.patterns,
      setAside: [...fix.setAside, ...engine.setAside],
      notes: [...fix.notes, ...intentional.problems, ...this.typeNotes, ...this.searched.notes],
      findings: this.tracker.findings(current, rater),
      groups: engine.findings.groups(),
    };
  }
}
