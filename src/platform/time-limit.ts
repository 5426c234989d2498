import { type Context, createContext, Script } from "node:vm";

let sandbox: Context | undefined;

/**
 * Runs synchronous work that may never end, such as a user's regular expression, and throws `tooSlow()` once its time
 * is up. Only code started by `vm` can be stopped from its own thread.
 */
export function withinTimeLimit<Result>(milliseconds: number, work: () => Result, tooSlow: () => Error): Result {
  sandbox ??= createContext();
  try {
    return new Script("work()").runInContext(Object.assign(sandbox, { work }), { timeout: milliseconds }) as Result;
  } catch (error) {
    throw (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? tooSlow() : error;
  }
}
