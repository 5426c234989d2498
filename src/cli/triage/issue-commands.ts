import { Argument, Option, type Command } from "commander";
import { runAction } from "../../actions/action";
import { auditAction } from "../../actions/triage/audit";
import { investigateAction } from "../../actions/triage/investigate";
import { attentionAction, moveAction } from "../../actions/triage/states";
import { connect } from "../../platform/github/connect";
import { UserError } from "../../platform/user-error";
import { CATEGORY_ROLES, STATES } from "../../triage/settings";
import { viewAsJson } from "../journal/output";
import { usageError } from "../failure";
import { print, styleFor, tell } from "../terminal";
import { readApproved } from "./approved";
import { offerDrafts, offerSheet, printObject, triageContext } from "./offer";
import {
  collect,
  example,
  issueNumber,
  withDraftOptions,
  withRepoOptions,
  type DraftOptions,
  type RepoOptions,
} from "./options";
import { perform, propose } from "./perform";

async function audit(options: DraftOptions & { apply?: boolean }): Promise<void> {
  const { repo, only, json } = options;
  const draft = Boolean(options.apply ?? options.edit ?? options.save ?? options.dryRun ?? only);
  const result = await perform(auditAction, { repo, draft, only });
  if (!json) print(auditAction.render(result, styleFor(process.stdout)) + (draft || process.stdout.isTTY ? "\n" : ""));
  if (draft) return offerDrafts(result, options, { issues: result.issues });
  for (const note of result.notes) tell(`warning: ${note}`);
  if (json) printObject({ repo: result.repo, issues: result.issues });
  else if (result.issues.length > 0) tell("Nothing was posted. Add --apply to preview these actions as drafts.");
}

async function attention({ repo, json }: RepoOptions): Promise<void> {
  const result = await perform(attentionAction, { repo });
  for (const note of result.notes) tell(`warning: ${note}`);
  if (json) printObject({ repo: result.repo, issues: result.issues });
  else print(attentionAction.render(result, styleFor(process.stdout)));
}

async function investigate(
  issue: number,
  { repo, json, branch, dryRun }: RepoOptions & { branch?: boolean },
): Promise<void> {
  if (dryRun)
    throw usageError("There is no preview of an investigation: it posts nothing.", "echofix triage investigate");
  const view = await runAction(investigateAction, { repo, issue, branch }, triageContext());
  if (json) printObject({ ...viewAsJson(view), isNew: view.isNew, branch: view.branch });
  else print(investigateAction.render(view, styleFor(process.stdout)));
}

async function send(file: string, options: DraftOptions): Promise<void> {
  const proposal = readApproved(file);
  // A file must not choose the repository that gets written to.
  const { fullName } = await connect(triageContext(), options.repo);
  if (fullName.toLowerCase() === proposal.repo.toLowerCase()) return offerSheet(file, proposal, options);
  throw new UserError("other-repository", {
    message: `These drafts are for ${proposal.repo}, and this is ${fullName}.`,
    nextStep: "Run it in that repository, or name it with --repo.",
  });
}

export function addIssueCommands(program: Command): void {
  withDraftOptions(program.command("audit"))
    .description("rate each open issue and recommend an action")
    .option("--apply", "draft the recommended actions, and send them after a yes")
    .addHelpText("after", example("audit --apply --only 12,15"))
    .action(audit);
  withRepoOptions(program.command("attention"))
    .description("list the issues that wait for a maintainer, oldest first")
    .addHelpText("after", example("attention"))
    .action(attention);
  withDraftOptions(program.command("move"))
    .description("draft the labels and the comment that move an issue to a state")
    .argument("<issue>", "its number", issueNumber)
    .addArgument(new Argument("<state>").choices(STATES))
    .addOption(
      new Option("--category <label>", "default: its label, or what its text suggests").choices(CATEGORY_ROLES),
    )
    .option("--reason <text>", "your words, to start the comment; wontfix needs them")
    .option("--ask <question>", "one more question for needs-info; repeatable", collect)
    .option("--override", "make an unusual move, or settle conflicting labels")
    .addHelpText("after", example('move 12 needs-info --ask "Does it happen without the proxy?"'))
    .action((issue: number, to: string, options: DraftOptions & { ask?: string[] }) =>
      propose(moveAction, { issue, to, questions: options.ask }, options),
    );
  withRepoOptions(program.command("investigate"))
    .description("start a journal from an issue, with its frames and strings found in the code")
    .argument("<issue>", "its number", issueNumber)
    .option("--branch", "also switch to the branch fix/issue-N-slug")
    .addHelpText("after", example("investigate 12 --branch"))
    .action(investigate);
  withDraftOptions(program.command("send"))
    .description("send the approved drafts of a file that --save wrote")
    .argument("<file>")
    .addHelpText("after", example("send drafts.md"))
    .action(send);
}
