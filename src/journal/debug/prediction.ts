import { UserError } from "../../platform/user-error";
import { messageOf } from "../../platform/wording";
import { ignoreRefusal } from "./errors";
import type { Gap, Hit, PredictionEnd, PredictionResult, PredictionState, Probe } from "./model";
import { concludePrediction } from "./outcome";
import type { StackFrame } from "./protocol";
import { type SentBreakpoint, boundLine, isAt } from "./sent-breakpoints";
import type { Session, Stop } from "./session";
import { fileOf, isSameFile } from "./sources";
import { evaluateHit, wouldStop } from "./visit";

const MAX_HITS = 500;

/** The breakpoint that a prediction listens to. It is read at each stop, since edits move it. */
export interface WatchedPoint {
  readonly file: string;
  readonly line: number;
  readonly column: number | undefined;
  /** False where the user already stops at this line, so that none was added. */
  readonly own: boolean;
}

/** What a prediction remembers of one session, also after its breakpoint has gone from there. */
interface Trail {
  point?: SentBreakpoint;
  wasOnLine: boolean;
}

/** Evaluates an expression at each hit of one breakpoint, and lets the program go on unless the user wants it paused. */
export class Prediction {
  readonly result: Promise<PredictionResult>;
  private deliver: (result: PredictionResult) => void = () => undefined;
  private readonly hits: Hit[] = [];
  private readonly trails = new Map<Session, Trail>();
  private readonly gaps = new Set<Gap>();
  private evaluating = 0;
  private bound = false;
  private finished = false;

  constructor(
    private readonly probe: Probe,
    private readonly point: WatchedPoint,
    private readonly maxHits = MAX_HITS,
  ) {
    this.result = new Promise((resolve) => (this.deliver = resolve));
  }

  get state(): PredictionState | undefined {
    return this.finished ? undefined : { probe: this.probe, bound: this.bound, hits: [...this.hits] };
  }

  /** Takes note of what a session's adapter has made of the breakpoint. */
  follow(session: Session): void {
    if (this.finished) return;
    const trail = this.trails.get(session) ?? { wasOnLine: false };
    this.trails.set(session, trail);
    const sent = session.breakpoints.in(this.point.file);
    if (trail.point && sent.length === 0) this.gaps.add("breakpoints-off");
    trail.point = sent.find((each) => isAt(each, this.point)) ?? trail.point;
    this.bound ||= trail.point?.status.verified === true;
    // Stop goes to the session that launched the program, and the program's own then reports an ordinary end.
    if (session.endedBy === "user" && !this.ranToItsEnd()) this.gaps.add("cut-short");
  }

  /** A program that is already paused on the line counts as a hit, and stays paused. */
  async join(session: Session): Promise<void> {
    if (session.hasStarted) this.gaps.add("armed-late");
    this.follow(session);
    await Promise.all(session.stops.map(({ threadId }) => this.guard(() => this.visitPaused(session, threadId))));
  }

  /** Also call this once it has finished: a hit that was already on its way must not leave the program paused. */
  async onStop(session: Session, stop: Stop): Promise<void> {
    this.follow(session);
    const trail = this.trails.get(session);
    if (trail) await this.guard(() => this.visit(session, stop, trail));
  }

  finish(end: PredictionEnd, problem?: string): void {
    const { state } = this;
    if (!state) return;
    this.finished = true;
    const cutShort = this.evaluating > 0 ? "The last hit was not evaluated before the end." : undefined;
    if (this.trails.size === 0) this.gaps.add("no-run");
    else if (end === "debugger-ended" && !this.ranToItsEnd()) this.gaps.add("cut-short");
    this.deliver(concludePrediction(state, { end, gaps: [...this.gaps], problem: problem ?? cutShort }));
  }

  /** Sessions that never had the line, such as the one that only launches the program, say nothing of it. */
  private ranToItsEnd(): boolean {
    const all = [...this.trails];
    const watched = all.filter(([, { point, wasOnLine }]) => wasOnLine || point?.status.verified);
    return (watched.length > 0 ? watched : all).every(([{ endedBy }]) => endedBy === "program");
  }

  private async guard(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.finish("failed", error instanceof UserError ? `${error.message} ${error.nextStep}` : messageOf(error));
    }
  }

  private isOnLine({ source, line }: StackFrame, trail?: Trail): boolean {
    const isLine = line === (trail?.point ? boundLine(trail.point) : this.point.line);
    return isLine && isSameFile(fileOf(source?.path), this.point.file);
  }

  private async visitPaused(session: Session, threadId: number): Promise<void> {
    const [frame] = (await session.stack(threadId, 1).catch(ignoreRefusal)) ?? [];
    const trail = this.trails.get(session);
    if (!frame || !trail || !this.isOnLine(frame)) return;
    trail.wasOnLine = true;
    await this.count(session, frame);
  }

  private async visit(session: Session, stop: Stop, trail: Trail): Promise<void> {
    const atBreakpoint = stop.reason === "breakpoint";
    const ids = stop.hitBreakpointIds ?? [];
    const id = ids.length > 0 ? (trail.point?.status.id ?? undefined) : undefined;
    // An adapter that names no breakpoints may report a step onto the line as only a step.
    const mayBeHit = atBreakpoint || ids.length > 0 || (stop.reason === "step" && !session.namesHitBreakpoints);
    if (!mayBeHit || (id !== undefined && !ids.includes(id))) return;

    const [frame] = await session.stack(stop.threadId, 1).catch((error: unknown) => {
      // The user went on before the answer came.
      if (!session.isStoppedAt(stop)) ignoreRefusal(error);
      else throw error;
      return [];
    });
    const { wasOnLine } = trail;
    trail.wasOnLine = frame !== undefined && (id !== undefined || this.isOnLine(frame, trail));
    if (!frame || !trail.wasOnLine || (!atBreakpoint && wasOnLine)) return;
    await this.count(session, frame);

    if (!atBreakpoint || stop.awaited || !this.point.own) return;
    const usersPoints = session.breakpoints.in(this.point.file).filter(({ status }) => status !== trail.point?.status);
    const isWanted = id === undefined ? await wouldStop(session, frame, usersPoints) : ids.some((hit) => hit !== id);
    if (!isWanted) await this.resume(session, stop);
  }

  private async count(session: Session, frame: StackFrame): Promise<void> {
    if (this.finished) return;
    this.bound = true;
    this.evaluating += 1;
    try {
      this.hits.push(await evaluateHit(session, frame, this.probe.expression));
    } finally {
      this.evaluating -= 1;
    }
    if (this.hits.length >= this.maxHits) this.finish("hit-limit");
  }

  private async resume(session: Session, stop: Stop): Promise<void> {
    try {
      await session.resume(stop);
    } catch (error) {
      // A program may run to its end before the adapter answers.
      if (!(error instanceof UserError && error.code === "debugger-ended")) throw error;
    }
  }
}
