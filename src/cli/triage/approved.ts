import { resolve } from "node:path";
import { readTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { readSheet, type Proposal } from "../../triage/drafts/sheet";

export function readApproved(file: string): Proposal {
  const text = readTextFile(resolve(file))?.text;
  if (text === undefined)
    throw new UserError("path-not-found", { message: `There is no file ${file}.`, nextStep: "Check the path." });
  const { repo, entries } = readSheet(text, file);
  return { repo, drafts: entries.filter(({ isApproved }) => isApproved).map(({ draft }) => draft) };
}
