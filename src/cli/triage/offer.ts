import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { runAction } from "../../actions/action";
import type { TriageContext } from "../../actions/triage/context";
import { renderOutcomes, renderProposal, shown } from "../../actions/triage/render";
import { sendDraftsAction } from "../../actions/triage/send";
import { SCHEMA_VERSION } from "../../echo/report/json";
import { accessFromEnvironment } from "../../platform/github/connect";
import { createTextFile, updateTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import type { Draft } from "../../triage/drafts/draft";
import { isThrough, isUnfinished, type Outcome } from "../../triage/drafts/send";
import { writeSheet, type Proposal } from "../../triage/drafts/sheet";
import { ask, canAsk, confirm, EXIT, printJson, setExitCode, styleFor, tell, withProgress } from "../terminal";
import { editFile } from "../user-editor";
import { readApproved } from "./approved";
import type { DraftOptions } from "./options";

export const triageContext = (onProgress?: TriageContext["onProgress"]): TriageContext => ({
  cwd: process.cwd(),
  onProgress,
  github: { ...accessFromEnvironment(), onWait: (seconds) => tell(`GitHub's rate limit: waiting ${seconds} s.`) },
});

export const printObject = (fields: object): void => printJson({ schemaVersion: SCHEMA_VERSION, ...fields });

/** Previews, asks, sends and reports. With --json it prints the command's one object, which starts with `fields`. */
export async function offerDrafts(proposal: Proposal, options: DraftOptions, fields: object = {}): Promise<void> {
  const { only } = options;
  const offer = new Offer(
    { ...proposal, drafts: proposal.drafts.filter(({ number }) => only?.includes(number ?? 0) ?? true) },
    options,
  );
  for (const number of only ?? []) {
    if (!proposal.drafts.some((draft) => draft.number === number)) tell(`warning: there is no draft for #${number}.`);
  }
  let outcomes: Outcome[] | undefined;
  try {
    outcomes = await offer.carryOut();
  } finally {
    offer.tidy(outcomes?.length ? outcomes.every(isThrough) : false);
  }
  if (outcomes.some(isUnfinished)) {
    tell("Not everything was sent. Run it again: nothing is posted twice.");
    setExitCode(EXIT.couldNotRun);
  }
  const error = outcomes.find((outcome) => outcome.error)?.error;
  if (options.json)
    printObject({
      repo: proposal.repo,
      ...fields,
      notes: proposal.notes ?? [],
      drafts: offer.proposal.drafts,
      outcomes,
      error,
    });
}

class Offer {
  /** Under --json, standard output holds nothing else. */
  private readonly screen: typeof process.stdout | typeof process.stderr;
  private editedFile?: string;

  constructor(
    public proposal: Proposal,
    private readonly options: DraftOptions,
  ) {
    this.screen = options.json ? process.stderr : process.stdout;
  }

  async carryOut(): Promise<Outcome[]> {
    const drafts = await this.decide();
    if (drafts.length === 0) return [];
    const { outcomes } = await withProgress(
      (onProgress) => runAction(sendDraftsAction, { repo: this.proposal.repo, drafts }, triageContext(onProgress)),
      (done, total) => `Sending ${done + 1} of ${total}`,
    );
    this.screen.write(`\n${renderOutcomes(outcomes, styleFor(this.screen))}`);
    return outcomes;
  }

  /** Edits outlive a run that did not send them all. */
  tidy(isAllSent: boolean): void {
    if (this.editedFile === undefined) return;
    if (isAllSent) rmSync(dirname(this.editedFile), { recursive: true, force: true });
    else tell(`Your edits are kept. To send them: echofix triage send ${this.editedFile}`);
  }

  private async decide(): Promise<Draft[]> {
    const { edit, save, dryRun, yes } = this.options;
    if (edit && this.proposal.drafts.length > 0) await this.edit();
    for (;;) {
      const { repo, drafts } = this.proposal;
      const size = countOf(drafts.length, "draft");
      this.screen.write(renderProposal(this.proposal, styleFor(this.screen)));
      if (drafts.length === 0) return this.stop("There is nothing to send.");
      if (save !== undefined) return this.save(save);
      if (dryRun) return this.stop(`Would send ${size} to ${repo}. Nothing was sent.`);
      if (yes) return drafts;
      if (!canAsk(this.screen)) {
        throw new UserError("confirmation-required", {
          message: `This would send ${size} to ${repo}, and there is no terminal to ask on.`,
          nextStep: "Add --yes to send, --dry-run to only preview, or --save FILE to edit them first.",
        });
      }
      const choices = drafts.length > 1 ? "y/N/p to pick/e to edit" : "y/N/e to edit";
      const answer = (await ask(`\nSend ${size} to ${repo}? [${choices}]`, this.screen)).toLowerCase();
      if (/^y(es)?$/.test(answer)) return drafts;
      if (/^p(ick)?$/.test(answer)) return this.pick();
      if (!/^e(dit)?$/.test(answer)) return this.stop("Nothing was sent.");
      await this.edit();
    }
  }

  private async pick(): Promise<Draft[]> {
    const picked: Draft[] = [];
    for (const draft of this.proposal.drafts)
      if (await confirm(`${shown(draft.summary)}?`, this.screen)) picked.push(draft);
    // Ctrl+C answers one question with no, and must not be what sends the earlier ones.
    const isSure = picked.length > 0 && (await confirm(`Send ${countOf(picked.length, "draft")}?`, this.screen));
    return isSure ? picked : this.stop("Nothing was sent.");
  }

  private async edit(): Promise<void> {
    const file = (this.editedFile ??= join(mkdtempSync(join(tmpdir(), "echofix-")), "drafts.md"));
    await updateTextFile(file, (text) => text ?? writeSheet(this.proposal, true));
    editFile(file);
    this.proposal = { ...this.proposal, drafts: readApproved(file).drafts };
  }

  private async save(file: string): Promise<Draft[]> {
    if (existsSync(file)) {
      throw new UserError("file-exists", {
        message: `${file} exists already.`,
        nextStep: "Remove it, or name another file.",
      });
    }
    await createTextFile(resolve(file), writeSheet(this.proposal, true));
    return this.stop(`Nothing was sent. Edit ${shown(file)}, then run \`echofix triage send\` on it.`);
  }

  private stop(message: string): Draft[] {
    this.screen.write(`\n${message}\n`);
    return [];
  }
}
