import { withOverrides } from "../rating/override";
import type { Rating, Status } from "../rating/rating";
import { asOnDisk, fileKey, VERDICT_ORDER, type Echo, type FileRef, type Finding } from "./model";
import type { Rater } from "./rate/rater";

/** The engine gives this kind of reason to a place with an `echofix-ignore` comment. */
const isIgnoredByComment = (echo: Echo): boolean =>
  echo.verdict === "OK" && echo.reason.startsWith("Marked intentional");

/** Turns the engine's echoes into findings, and remembers what became of each. */
export class FindingTracker {
  /** Only places from the scan can count as fixed. Others come and go while the user types. */
  private scannedRanks = new Map<string, number>();
  private readonly fixed = new Map<string, { echo: Echo; text: string }>();
  private readonly overrides = new Map<string, Partial<Rating>>();
  private readonly touched = new Set<string>();
  private readonly formerIds = new Map<string, string[]>();
  /** The findings that were fixed or given a comment in their file's present text, and in its saved one. */
  private readonly settled = new Map<string, { now: Set<string>; saved: Set<string> }>();
  private readonly goneFiles = new Set<string>();

  constructor(
    private readonly intentionalReason: (echo: Echo) => string | undefined,
    private readonly ledgerRows: (echoes: readonly Echo[]) => ReadonlyMap<string, string> = () => new Map(),
  ) {}

  scanned(echoes: readonly Pick<Echo, "id">[]): void {
    this.scannedRanks = new Map(echoes.map((echo, rank) => [echo.id, rank]));
  }

  /** Takes the echoes of one file before and after it changed, and the text that it had before. */
  fileChanged(before: readonly Echo[], after: readonly Echo[], textBefore: string): void {
    const remaining = new Map(after.map((echo) => [echo.id, echo]));
    for (const echo of before) {
      const now = remaining.get(echo.id);
      if (now?.verdict === echo.verdict || !this.scannedRanks.has(echo.id)) continue;
      if (this.intentionalReason(echo) !== undefined) continue;
      this.touched.add(echo.id);
      // A place that has gained its guard still matches, as OK.
      const isGone = !now || (now.verdict === "OK" && !isIgnoredByComment(now));
      if (isGone && echo.verdict !== "OK") this.fixed.set(echo.id, { echo, text: textBefore });
      if (echo.verdict !== "OK" && (isGone || now.verdict === "OK")) this.settledIn(echo).now.add(echo.id);
    }
    for (const echo of after) if (echo.verdict !== "OK") this.settledIn(echo).now.delete(echo.id);
    const known = new Set(before.map(({ id }) => id));
    const newcomers = after.filter(({ id, verdict }) => verdict !== "OK" && !this.fixed.delete(id) && !known.has(id));
    for (const echo of newcomers) this.inherit(echo, known);
  }

  /** The text that this file was last matched in is the one on disk. */
  fileSaved(file: FileRef): void {
    const settled = this.settledIn(file);
    settled.saved = new Set(settled.now);
  }

  /** Takes the echoes of one saved text under both paths. An id is made from the path, so each gets a new one. */
  fileMoved(from: FileRef, to: FileRef, before: readonly Echo[], after: readonly Echo[]): void {
    const placeOf = ({ patternId, range }: Echo): string => JSON.stringify([patternId, range]);
    const heirs = new Map(after.map((echo) => [placeOf(echo), echo.id]));
    const newIds = new Map(before.map((echo) => [echo.id, heirs.get(placeOf(echo))]));
    const fixedHere = [...this.fixed.values()].filter(({ echo }) => fileKey(echo) === fileKey(from));
    for (const { echo, text } of fixedHere) {
      this.fixed.delete(echo.id);
      const id = newIds.get(echo.id) ?? echo.id;
      this.fixed.set(id, { echo: { ...echo, ...to, id }, text });
    }
    for (const [formerId, id] of newIds) if (id && this.scannedRanks.has(formerId)) this.passOn(formerId, id);
    const settled = [...this.settledIn(from).saved].map((id) => newIds.get(id) ?? id);
    this.settled.set(fileKey(to), { now: new Set(settled), saved: new Set(settled) });
    this.settled.delete(fileKey(from));
    this.fileIsThere(from);
  }

  fileIsGone(file: FileRef, echoes: readonly Echo[]): void {
    this.goneFiles.add(fileKey(file));
    for (const { id } of echoes) this.touched.add(id);
  }

  fileIsThere(file: FileRef): void {
    this.goneFiles.delete(fileKey(file));
  }

  get fixedEchoes(): Echo[] {
    return [...this.fixed.values()].map(({ echo }) => echo);
  }

  /** The user has changed this finding's status. */
  decided(id: string): void {
    this.touched.add(id);
  }

  override(id: string, change: Partial<Rating>): void {
    this.overrides.set(id, { ...this.overrides.get(id), ...change });
  }

  /** The text that a fixed finding's range refers to. */
  textBeforeFix(id: string): string | undefined {
    return this.fixed.get(id)?.text;
  }

  /** What the user has decided, by finding id. It leaves out all that was only computed. */
  decisions(findings: () => Finding[]): Map<string, { status?: Status; rating?: Partial<Rating> }> {
    if (this.touched.size + this.overrides.size === 0) return new Map();
    const decided = findings().filter(({ id }) => this.touched.has(id) || this.overrides.has(id));
    return new Map(
      decided.map(asOnDisk).flatMap(({ id, status, formerIds = [] }) => {
        const decision = { status: this.touched.has(id) ? status : undefined, rating: this.overrides.get(id) };
        return [id, ...formerIds].map((each) => [each, decision] as const);
      }),
    );
  }

  /** Best first. A fixed finding keeps its rank, so that a table does not jump. */
  findings(current: readonly Echo[], rater?: Rater): Finding[] {
    rater?.prepare(current);
    const unfixed = current.filter(({ id }) => !this.fixed.has(id));
    const fixed = this.fixedEchoes;
    const rows = this.ledgerRows([...unfixed, ...fixed]);
    const findings = unfixed.map((echo) => this.describe(echo, "Open", rows.get(echo.id), rater));
    const rankOf = (echo: Echo): number => this.scannedRanks.get(echo.id) ?? 0;
    for (const echo of fixed.sort((a, b) => rankOf(a) - rankOf(b))) {
      findings.splice(rankOf(echo), 0, this.describe(echo, "Fixed", rows.get(echo.id), rater));
    }
    return findings.sort((a, b) => VERDICT_ORDER[a.verdict] - VERDICT_ORDER[b.verdict]);
  }

  /** An id changes with its code. A new match in the place of one that vanished is that finding, edited and not fixed. */
  private inherit(heir: Echo, justNow: ReadonlySet<string>): void {
    const gone = this.fixedEchoes.filter(
      (echo) => echo.patternId === heir.patternId && fileKey(echo) === fileKey(heir),
    );
    const former =
      gone.find(({ id, symbol }) => justNow.has(id) && symbol === heir.symbol) ??
      gone.find(({ range }) => range.start.line === heir.range.start.line);
    if (!former) return;
    this.fixed.delete(former.id);
    this.passOn(former.id, heir.id);
    this.touched.add(heir.id);
  }

  private passOn(formerId: string, id: string): void {
    this.scannedRanks.set(id, this.scannedRanks.get(formerId) ?? 0);
    this.formerIds.set(id, [...new Set(this.formerIds.get(formerId)).add(formerId)]);
    if (this.touched.has(formerId)) this.touched.add(id);
    const override = this.overrides.get(formerId);
    if (override) this.overrides.set(id, override);
  }

  private settledIn(file: FileRef): { now: Set<string>; saved: Set<string> } {
    const settled = this.settled.get(fileKey(file)) ?? { now: new Set(), saved: new Set() };
    this.settled.set(fileKey(file), settled);
    return settled;
  }

  private describe(echo: Echo, status: Status, ledgerRow: string | undefined, rater?: Rater): Finding {
    const { id, patternId, verdict, reason, path, repository, range, symbol, code, fix } = echo;
    const finding: Finding = { id, patternId, verdict, reason, status, path, range, symbol, code };
    if (echo.group) Object.assign(finding, { group: echo.group, confidence: echo.confidence });
    if (repository) finding.repository = repository;
    if (this.formerIds.has(id)) finding.formerIds = this.formerIds.get(id);
    const settled = this.settled.get(fileKey(echo));
    if (settled?.now.has(id) && !settled.saved.has(id)) finding.isUnsaved = true;

    const intentional = status === "Open" ? this.intentionalReason(echo) : undefined;
    if (intentional !== undefined) {
      return { ...finding, verdict: "OK", reason: `Marked intentional: ${intentional}`, status: "Skipped" };
    }
    if (isIgnoredByComment(echo)) return { ...finding, status: "Skipped" };
    if (ledgerRow && verdict !== "OK") {
      finding.ledgerRow = ledgerRow;
      if (status === "Open") finding.status = "Deferred";
    }
    const isGone = status === "Open" && verdict !== "OK" && this.goneFiles.has(fileKey(echo));
    if (isGone) Object.assign(finding, { status: "Gone", reason: "Its file is gone, and no new file has its code." });
    const rated = verdict === "OK" ? undefined : rater?.rate(echo);
    return { ...finding, ...(fix && !isGone && { fix }), ...(rated && withOverrides(rated, this.overrides.get(id))) };
  }
}
