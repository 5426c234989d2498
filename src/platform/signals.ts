import { setImmediate as nextTurn } from "node:timers/promises";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Each bundle has its own copy of this module. */
const ONLY_HOLDS = Symbol.for("echofix.onlyHoldsSignals");

async function listening<Result>(
  listener: (signal: NodeJS.Signals) => void,
  work: () => Promise<Result>,
): Promise<Result> {
  // Many writers may wait for a lock at once, which is no leak.
  process.setMaxListeners(process.getMaxListeners() + 1);
  // First, so as to see a listener that leaves when it is called.
  for (const signal of STOP_SIGNALS) process.prependListener(signal, listener);
  try {
    return await work();
  } finally {
    // A signal is delivered when the event loop next polls, and is lost if its listener has gone by then.
    await nextTurn();
    await nextTurn();
    for (const signal of STOP_SIGNALS) process.off(signal, listener);
    process.setMaxListeners(process.getMaxListeners() - 1);
  }
}

/** While `work` runs, Ctrl+C, SIGTERM and SIGHUP abort `stop`, with their name as the reason, and do not end the process. */
export function catchingSignals<Result>(work: (stop: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  return listening(
    (signal) => controller.abort(signal),
    () => work(controller.signal),
  );
}

/** A signal that would end the process does so only once `work` is over, after `lastWords` on standard error. */
export async function holdingSignals<Result>(
  work: (stop: AbortSignal) => Promise<Result>,
  lastWords: () => string,
): Promise<Result> {
  const controller = new AbortController();
  const held: { fatal?: NodeJS.Signals } = {};
  const hold = (signal: NodeJS.Signals): void => {
    if (process.listeners(signal).every((listener) => ONLY_HOLDS in listener)) held.fatal = signal;
    controller.abort(signal);
  };
  try {
    return await listening(Object.assign(hold, { [ONLY_HOLDS]: true }), () => work(controller.signal));
  } finally {
    if (held.fatal) {
      process.stderr.write(`${lastWords()}\n`);
      endBy(held.fatal);
    }
  }
}

/** A shell stops its script only if the program died of the signal. Windows cannot send SIGHUP. */
export function endBy(signal: NodeJS.Signals): void {
  process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : signal);
}
