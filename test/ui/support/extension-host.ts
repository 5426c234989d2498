import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { EditorWindow } from "./window";

const TRACE = "git-trace.log";

/** The profile is the home of the editor and its extensions. Git then notes each run there, with its working tree. */
export function traceGit(profile: string): void {
  writeFileSync(join(profile, TRACE), "");
  writeFileSync(join(profile, ".gitconfig"), `[trace2]\n\tnormalTarget = ${join(profile, TRACE)}\n`);
}

/** What has run for a window's repository, by git's own trace and by what Linux knows of the extension host. */
export function activityIn(window: EditorWindow, root: string): Record<"git" | "server" | "parserInHost", boolean> {
  const host = /with pid (\d+) started/.exec(window.log("remoteexthost.log"))?.[1] ?? assert.fail("not logged yet");
  const read = (file: string): string => readFileSync(`/proc/${file}`, "utf8");
  // The editor starts children of its own, which may end at any moment.
  const isServer = (id: string): boolean => {
    try {
      return read(`${id}/cmdline`).includes("echofix.echofix");
    } catch {
      return false;
    }
  };
  const children = readdirSync(`/proc/${host}/task`).flatMap((task) =>
    read(`${host}/task/${task}/children`).split(" "),
  );
  return {
    git: readFileSync(join(window.profile, TRACE), "utf8").includes(root),
    server: children.filter(Boolean).some(isServer),
    parserInHost: read(`${host}/maps`).includes("ast-grep"),
  };
}
