// Notes how a command really ends and which JSON fields it really prints.
import assert from "node:assert/strict";
import { echofixOn } from "../support/github/cli";
import type { TestGitHub } from "../support/github/github";
import type { Repo } from "../support/repo";
import type { Surface } from "./surface";

const GROUPS = ["guard", "journal", "ledger", "triage"];

export class Recorder {
  /** `github` is for the tours that bring none of their own. */
  constructor(
    private readonly surface: Surface,
    private readonly github: TestGitHub,
  ) {}

  /** Gives the way to run a line in `repo`. A run that is not to end with 0 needs a `situation`. */
  in(repo: Repo, github = this.github) {
    return async (line: string, situation?: string) => {
      const args = [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
      const { status, stdout, stderr } = await echofixOn(github, repo.root, [...args, "--json"]);
      if (situation === undefined) assert.equal(status, 0, `echofix ${line}\n${stderr}`);
      const output = JSON.parse(stdout);
      const command = args.slice(0, GROUPS.includes(args[0]!) ? 2 : 1).join(" ");
      const subject = `echofix ${command} --json${situation ? ` (${situation})` : ""}`;
      this.surface.add(subject, `exit=${status}`, `schemaVersion=${output.schemaVersion}`);
      if (output.error) this.surface.add(subject, `error=${output.error.code}`);
      // The keys of these two are whatever this machine has.
      const local = command === "journal environment" ? { tools: {}, variables: {} } : {};
      this.surface.addValue(subject, { ...output, ...local });
      return output;
    };
  }
}
