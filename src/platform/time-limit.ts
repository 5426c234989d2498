import { type Context, createContext, Script } from "node:vm";

/** On a busy machine the work gets the processor for a part of its time only, and is then given longer. */
const MOST_TRIES = 3;
const LONGEST_STRETCH = 10;

let sandbox: Context | undefined;
let script: Script | undefined;

export function processorMsSince(before: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/**
 * Runs synchronous work that may never end, such as a user's regular expression, and throws `tooSlow()` once it has had
 * that much processor time. Only code started by `vm` can be stopped from its own thread. It may be started again.
 */
export function withinTimeLimit<Result>(milliseconds: number, work: () => Result, tooSlow: () => Error): Result {
  sandbox ??= createContext();
  script ??= new Script("work()");
  for (let tries = 1, timeout = milliseconds; ; tries++) {
    const before = process.cpuUsage();
    try {
      return script.runInContext(Object.assign(sandbox, { work }), { timeout }) as Result;
    } catch (error) {
      if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    }
    const share = processorMsSince(before) / milliseconds;
    if (share >= 0.5 || tries === MOST_TRIES) throw tooSlow();
    timeout = Math.ceil(timeout * Math.min(LONGEST_STRETCH, 1 / share));
  }
}
