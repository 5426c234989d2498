import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { readTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { readSheet, type Proposal } from "../../triage/drafts/sheet";

/** Ctrl+C and Ctrl+D give an empty answer. */
export async function ask(question: string, output: NodeJS.WriteStream): Promise<string> {
  const prompt = createInterface({ input: process.stdin, output });
  const answer = await new Promise<string>((settle) => {
    prompt.once("close", () => settle(""));
    prompt.question(`${question} `, settle);
  });
  prompt.close();
  return answer.trim();
}

export function readApproved(file: string): Proposal {
  const text = readTextFile(resolve(file))?.text;
  if (text === undefined)
    throw new UserError("path-not-found", { message: `There is no file ${file}.`, nextStep: "Check the path." });
  const { repo, entries } = readSheet(text, file);
  return { repo, drafts: entries.filter(({ isApproved }) => isApproved).map(({ draft }) => draft) };
}
