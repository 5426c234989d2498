import { InvalidArgumentError, type Command } from "commander";

export interface RepoOptions {
  repo?: string;
  json?: boolean;
  yes?: boolean;
  dryRun?: boolean;
}

export interface DraftOptions extends RepoOptions {
  only?: number[];
  edit?: boolean;
  save?: string;
}

export function issueNumber(text: string): number {
  if (!/^#?[1-9]\d{0,9}$/.test(text.trim())) throw new InvalidArgumentError("It must be a number such as 12.");
  return Number(text.trim().replace("#", ""));
}

export const withRepoOptions = (command: Command): Command =>
  command
    .option("--repo <owner/name>", "the repository on GitHub (default: from the git remote)")
    .option("--json", "print one JSON object")
    .option("--yes", "answer yes where a terminal would ask")
    .option("--dry-run", "stop after the preview");

export const withDraftOptions = (command: Command): Command =>
  withRepoOptions(command)
    .option("--only <numbers>", "keep only the drafts for these, as in 12,15", (text) =>
      text.split(",").map(issueNumber),
    )
    .option("--edit", "edit the drafts in your editor first")
    .option("--save <file>", "write the drafts to a Markdown file for `echofix triage send`, and stop");

export const example = (args: string): string => `\nExample:\n  echofix triage ${args}`;

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
