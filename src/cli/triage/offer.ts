import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { runAction } from "../../actions/action";
import type { TriageContext } from "../../actions/triage/context";
import { renderOutcomes, renderProposal, shown } from "../../actions/triage/render";
import { sendDraftsAction } from "../../actions/triage/send";
import { SCHEMA_VERSION } from "../../echo";
import { accessFromEnvironment } from "../../platform/github/connect";
import { createTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import type { Draft } from "../../triage/drafts/draft";
import { isThrough, isUnfinished, type Outcome } from "../../triage/drafts/send";
import { writeSheet, type Proposal } from "../../triage/drafts/sheet";
import { UnsentDrafts, type Recalled } from "../../triage/drafts/unsent";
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

const chosen = (proposal: Proposal, { only }: DraftOptions): Proposal => ({
  ...proposal,
  drafts: proposal.drafts.filter(({ number }) => only?.includes(number ?? 0) ?? true),
});

/** Previews, asks, sends and reports. With --json it prints the command's one object, which starts with `fields`. */
export async function offerDrafts(proposal: Proposal, options: DraftOptions, fields: object = {}): Promise<void> {
  const unsent = await UnsentDrafts.of(process.cwd());
  await present(
    new Offer({ recalled: unsent.recall(chosen(proposal, options), true) }, unsent, options),
    proposal,
    fields,
  );
}

/** The same for the approved drafts of a file, which is also where they are edited. */
export async function offerSheet(file: string, approved: Proposal, options: DraftOptions): Promise<void> {
  await present(new Offer({ file, approved }, await UnsentDrafts.of(process.cwd()), options), approved, {});
}

async function present(offer: Offer, proposal: Proposal, fields: object): Promise<void> {
  const { options } = offer;
  for (const number of options.only ?? []) {
    if (!proposal.drafts.some((draft) => draft.number === number)) tell(`warning: there is no draft for #${number}.`);
  }
  let outcomes: Outcome[];
  try {
    outcomes = await offer.carryOut();
  } finally {
    offer.tellOfEdits();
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
      notes: offer.proposal.notes ?? [],
      drafts: offer.proposal.drafts,
      outcomes,
      error,
    });
}

class Offer {
  /** Under --json, standard output holds nothing else. */
  private readonly screen: typeof process.stdout | typeof process.stderr;
  private editedFile?: string;
  proposal: Proposal;

  constructor(
    private readonly origin: { recalled: Recalled } | { file: string; approved: Proposal },
    private readonly unsent: UnsentDrafts,
    readonly options: DraftOptions,
  ) {
    this.proposal = "file" in origin ? chosen(origin.approved, options) : origin.recalled;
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
    const sent = drafts.filter((_, at) => outcomes[at] && isThrough(outcomes[at]));
    await this.unsent.forget(this.proposal.repo, sent);
    return outcomes;
  }

  /** Edits outlive a run that did not send them all. */
  tellOfEdits(): void {
    const file = this.editedFile ?? this.earlierSheet();
    if ("recalled" in this.origin && file !== undefined && existsSync(file))
      tell(`Your edits are kept. To send what is ticked there: echofix triage send ${file}`);
  }

  private earlierSheet(): string | undefined {
    return "recalled" in this.origin ? this.origin.recalled.offered.find(({ isEdited }) => isEdited)?.from : undefined;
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
      const earlier = this.editedFile === undefined && this.earlierSheet();
      if (yes && !earlier) return drafts;
      // --yes was typed before this text was shown, and the last answer to it was no.
      if (earlier && !canAsk(this.screen)) {
        throw new UserError("confirmation-required", {
          message: "A draft has an earlier edit that was not sent, and --yes does not approve that.",
          nextStep: `Tick it in ${earlier} and run \`echofix triage send\` on that file, or delete the file to drop the edit.`,
        });
      }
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
    const { origin } = this;
    const file = (this.editedFile ??=
      "file" in origin ? resolve(origin.file) : await this.unsent.keep(origin.recalled));
    editFile(file);
    this.proposal = chosen({ ...this.proposal, drafts: readApproved(file).drafts }, this.options);
  }

  private async save(file: string): Promise<Draft[]> {
    if (existsSync(file)) {
      throw new UserError("file-exists", {
        message: `${file} exists already.`,
        nextStep: "Remove it, or name another file.",
      });
    }
    const offered =
      "recalled" in this.origin && this.editedFile === undefined
        ? this.origin.recalled.offered
        : this.proposal.drafts.map((draft) => ({ draft, isApproved: true }));
    await createTextFile(resolve(file), writeSheet(this.proposal, offered));
    return this.stop(`Nothing was sent. Edit ${shown(file)}, then run \`echofix triage send\` on it.`);
  }

  private stop(message: string): Draft[] {
    this.screen.write(`\n${message}\n`);
    return [];
  }
}
