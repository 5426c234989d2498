// The engine words its next steps for the command line. These are the same steps in the editor.
import type { Failure } from "../protocol/failure";

const DESCRIBE = 'or run "Echofix: Describe a bug to find".';
const NAME_THE_LEDGER = "with the setting echofix.ledger.file";

const NEXT_STEPS: Partial<Record<string, string>> = {
  "no-commits": `Commit the code and then make the fix, ${DESCRIBE}`,
  "first-commit": `Fix a bug and echo it, ${DESCRIBE}`,
  "no-change": `Choose the fix with "Echofix: Echo a fix from", ${DESCRIBE}`,
  "patch-does-not-apply": `Check out the code that the patch was made for, ${DESCRIBE}`,
  "bad-range": "Write it as A..B, such as main..HEAD.",
  "commit-not-found": 'For a range, choose "A range of commits".',
  "unknown-guard": "See the Guards view for those that there are.",
  "no-ledger": `Run "Echofix: Create a ledger", or name yours ${NAME_THE_LEDGER}.`,
  "several-ledgers": `Name one ${NAME_THE_LEDGER}.`,
  "not-a-ledger": `Move this file away, or name the ledger ${NAME_THE_LEDGER}.`,
  "no-format-marker": 'Run "Echofix: Verify the ledger", which offers to add it.',
  "unreadable-row": 'Correct that line. "Echofix: Verify the ledger" says what is wrong with it.',
  "unknown-row": "See the Ledger view. Finished rows may be in the archive.",
  "no-releases": 'Change a row\'s window with "Echofix: Set target of ledger row".',
  "not-blocked": 'Run "Echofix: Hand off the investigation" first.',
  "no-remote": "Add its repository on GitHub as a remote.",
  "not-github": "For GitHub Enterprise, use the setting echofix.github.apiUrl.",
  "not-an-issue": "Give the number of an issue, or see the Pull Requests view.",
  "nothing-to-review":
    'Commit your work or check out its branch. For an uncommitted fix, run "Echofix: Echo this fix".',
  "bad-spec": 'Put its criteria in a file of their own, and run "Echofix: Review against a spec file".',
};

/** A flag of git's is as good in the editor as anywhere. */
export const namesTheCommandLine = (text: string): boolean =>
  /(?<![\w-])--[a-z]|\bechofix [a-z]/.test(text.replace(/[`"]git [^`"]*[`"]/g, ""));

/** One code can have several next steps, so only one that names the command line is replaced. */
export function forTheEditor(failure: Failure): Failure {
  const nextStep = namesTheCommandLine(failure.nextStep) ? NEXT_STEPS[failure.code] : undefined;
  return nextStep ? { ...failure, nextStep } : failure;
}

/** For a notification or a tree, which show no code spans. */
export const inPlainText = ({ message, nextStep }: Failure): string => `${message} ${nextStep.replaceAll("`", '"')}`;
