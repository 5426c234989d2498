import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import type { EditorWindow } from "./window";

/** What Linux knows of a window's extension host. */
export function extensionHostOf(window: EditorWindow): { hasStartedAProcess: boolean; hasLoadedAParser: boolean } {
  const id = /with pid (\d+) started/.exec(window.log("remoteexthost.log"))?.[1] ?? assert.fail("not logged yet");
  const read = (file: string): string => readFileSync(`/proc/${id}/${file}`, "utf8");
  const hasChild = readdirSync(`/proc/${id}/task`).some((task) => read(`task/${task}/children`) !== "");
  // The page faults of the children that have ended. No process runs without one.
  const faults = read("stat").split(") ").at(-1)?.split(" ")[8];
  return { hasStartedAProcess: hasChild || faults !== "0", hasLoadedAParser: read("maps").includes("ast-grep") };
}
