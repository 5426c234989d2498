import type { Connection } from "./connection";
import { type Capabilities, FromAdapter, FromEditor, type StackFrame, type Stopped } from "./protocol";
import { SentBreakpoints } from "./sent-breakpoints";
import { fileOf } from "./sources";

const KEPT_ERROR_OUTPUT = 64 * 1024;

export interface Stop extends Stopped {
  threadId: number;
  /** The user stepped or paused, and so expects the program to stop, whatever reason the adapter gives. */
  awaited: boolean;
}

export type SessionEvent =
  | { kind: "stopped"; stop: Stop }
  /** The program resumed or is being stopped, or a breakpoint's status changed. */
  | { kind: "changed" }
  /** The program printed this as it died. */
  | { kind: "crashed"; output: string };

/** What is known of one debug session, from the messages that pass between the editor and its adapter. */
export class Session {
  readonly breakpoints = new SentBreakpoints();
  capabilities: Capabilities = {};
  exceptionFilters: string[] = [];
  /** Whether the adapter says which breakpoints caused a stop, which the protocol leaves optional. */
  namesHitBreakpoints = false;
  hasStarted = false;
  /** Whoever spoke of an end first: an adapter also announces the end of a program that the user stopped. */
  endedBy?: "program" | "user";

  private readonly stopsByThread = new Map<number, Stop>();
  private readonly awaitedThreads = new Set<number>();
  private readonly stackOffsets = new Map<number, number>();
  private readonly frameDepths = new Map<number, number>();
  private errorOutput = "";

  constructor(readonly connection: Connection) {}

  get stops(): Stop[] {
    return [...this.stopsByThread.values()];
  }

  isStoppedAt(stop: Stop): boolean {
    return this.stopsByThread.get(stop.threadId) === stop;
  }

  /** Some adapters number frames anew for each request, so an id from the editor is matched by its depth. */
  depthOf(frameId: number): number | undefined {
    return this.frameDepths.get(frameId);
  }

  /** An adapter without delayed stack loading ignores `levels` and gives every frame. */
  async stack(threadId: number, levels: number): Promise<StackFrame[]> {
    const { stackFrames } = await this.connection.request("stackTrace", { threadId, startFrame: 0, levels });
    return stackFrames.slice(0, levels);
  }

  async resume(stop: Stop): Promise<void> {
    if (!this.isStoppedAt(stop)) return;
    const alone = this.capabilities.supportsSingleThreadExecutionRequests && !stop.allThreadsStopped;
    await this.connection.send("continue", { threadId: stop.threadId, ...(alone ? { singleThread: true } : {}) });
  }

  end(): void {
    this.stopsByThread.clear();
    this.connection.end();
  }

  fromEditor(raw: unknown): SessionEvent | undefined {
    const request = FromEditor.safeParse(raw).data;
    if (!request) return undefined;
    switch (request.command) {
      case "stackTrace":
        this.stackOffsets.set(request.seq, request.arguments.startFrame ?? 0);
        return undefined;
      case "setBreakpoints": {
        const file = fileOf(request.arguments.source.path);
        if (file) this.breakpoints.ask(request.seq, file, request.arguments.breakpoints ?? []);
        return undefined;
      }
      case "setExceptionBreakpoints": {
        const { filters, filterOptions } = request.arguments;
        this.exceptionFilters = [...filters, ...(filterOptions ?? []).map(({ filterId }) => filterId)];
        return undefined;
      }
      case "configurationDone":
        this.hasStarted = true;
        return undefined;
      case "terminate":
      case "disconnect":
      case "restart":
        this.endedBy ??= "user";
        return { kind: "changed" };
      case "pause":
        this.awaitedThreads.add(request.arguments.threadId);
        return undefined;
      case "continue":
      case "reverseContinue":
        this.awaitedThreads.delete(request.arguments.threadId);
        return this.resumed(request.arguments.threadId, false);
      default:
        this.awaitedThreads.add(request.arguments.threadId);
        return this.resumed(request.arguments.threadId, false);
    }
  }

  fromAdapter(raw: unknown): SessionEvent | undefined {
    const message = FromAdapter.safeParse(raw).data;
    if (!message) return undefined;
    return "event" in message ? this.readEvent(message) : this.readResponse(message);
  }

  private readResponse(response: Extract<FromAdapter, { command: string }>): SessionEvent | undefined {
    switch (response.command) {
      case "initialize":
        this.capabilities = { ...this.capabilities, ...response.body };
        return undefined;
      case "setBreakpoints":
        this.breakpoints.answer(response.request_seq, response.body.breakpoints);
        return { kind: "changed" };
      case "stackTrace": {
        const offset = this.stackOffsets.get(response.request_seq) ?? 0;
        this.stackOffsets.delete(response.request_seq);
        response.body.stackFrames.forEach(({ id }, index) => this.frameDepths.set(id, offset + index));
        return undefined;
      }
    }
  }

  private readEvent({ event, body }: Extract<FromAdapter, { event: string }>): SessionEvent | undefined {
    switch (event) {
      case "stopped":
        return this.stopped(body);
      case "continued":
        return this.resumed(body.threadId, body.allThreadsContinued === true);
      case "breakpoint":
        this.breakpoints.change(body.breakpoint);
        return { kind: "changed" };
      case "capabilities":
        this.capabilities = { ...this.capabilities, ...body.capabilities };
        return undefined;
      case "output":
        if (body.category !== "stderr") return undefined;
        // js-debug reports no exit code, but announces the exception itself.
        if (body.output.startsWith("Uncaught ")) return { kind: "crashed", output: body.output };
        this.errorOutput = (this.errorOutput + body.output).slice(-KEPT_ERROR_OUTPUT);
        return undefined;
      case "terminated":
        this.endedBy ??= "program";
        return undefined;
      case "exited":
        this.endedBy ??= "program";
        return body.exitCode === 0 ? undefined : { kind: "crashed", output: this.errorOutput };
    }
  }

  private stopped(body: Stopped): SessionEvent | undefined {
    // Without a thread there is no stack to ask for.
    if (typeof body.threadId !== "number") return undefined;
    const stop = { ...body, threadId: body.threadId, awaited: this.awaitedThreads.has(body.threadId) };
    this.awaitedThreads.delete(stop.threadId);
    // Another thread's step is still awaited when this stop halts every thread.
    if (body.allThreadsStopped) {
      stop.awaited ||= this.awaitedThreads.size > 0;
      this.awaitedThreads.clear();
    }
    this.namesHitBreakpoints ||= Boolean(body.hitBreakpointIds?.length);
    this.stopsByThread.set(stop.threadId, stop);
    return { kind: "stopped", stop };
  }

  private resumed(threadId: number | null | undefined, allThreads: boolean): SessionEvent {
    for (const stop of this.stops) {
      if (allThreads || stop.allThreadsStopped || stop.threadId === threadId) this.stopsByThread.delete(stop.threadId);
    }
    if (this.stopsByThread.size === 0) this.frameDepths.clear();
    return { kind: "changed" };
  }
}
