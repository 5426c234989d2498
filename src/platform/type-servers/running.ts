// The process of one language server.
import { endProcessTree, guardProcessGroup, IS_WINDOWS } from "../process-tree";
import { startProcess, withoutRepository, type Child } from "../spawn";
import { oneLine, visible } from "../wording";
import type { Installed } from "./find";

const LONGEST_COMPLAINT = 160;

export interface Running {
  child: Child;
  /** Rejects when the process is gone, and says how it went. */
  lost: Promise<never>;
  end(): Promise<void>;
}

export function start({ server, file, isScript }: Installed, root: string): Running {
  const [program, args] = isScript ? [process.execPath, [file, ...server.args]] : [file, server.args];
  const child = startProcess(program, args, { cwd: root, env: withoutRepository(server.env), detached: !IS_WINDOWS });
  const { pid } = child;
  const dismissGuard = pid === undefined ? undefined : guardProcessGroup(pid);
  let complaint = "";
  child.stderr.on("data", (chunk: Buffer) => (complaint ||= oneLine(String(chunk)).slice(0, LONGEST_COMPLAINT)));
  child.stdin.on("error", () => undefined);

  const lost = new Promise<never>((_, reject) => {
    child.on("error", ({ message }) => reject(new Error(`could not start (${message})`)));
    child.on("exit", (code, signal) => {
      const how = signal ?? `exit code ${code ?? 0}`;
      // Its last words may still be in the pipe.
      setImmediate(() => reject(new Error(`stopped (${how}${complaint && `: ${visible(complaint)}`})`)));
    });
  });
  lost.catch(() => undefined);

  const end = async (): Promise<void> => {
    if (pid !== undefined) await endProcessTree(pid, child.exitCode !== null || child.signalCode !== null);
    dismissGuard?.();
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  };
  return { child, lost, end };
}
