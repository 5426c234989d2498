import { Option } from "commander";
import { runAction } from "../../actions/action";
import { reviewActionWith } from "../../actions/review/branch";
import { inspectHere } from "../../actions/review/inspect";
import { SCHEMA_VERSION } from "../../echo";
import { createProgram, runProgram } from "../program";
import { EXIT, print, printJson, setExitCode, styleFor } from "../terminal";

interface ReviewFlags {
  spec?: string;
  repo?: string;
  json?: boolean;
  failOn?: "bug" | "review";
}

const EXAMPLES = `
Examples:
  echofix review main
  echofix review origin/main --spec docs/csv-export.md --fail-on bug

Exit code: 0 if it ran, 1 if --fail-on found something, 2 if it could not run.`;

async function review(rev: string, { spec, repo, json, failOn }: ReviewFlags): Promise<void> {
  const action = reviewActionWith(inspectHere);
  const result = await runAction(action, { rev, spec, repo }, { cwd: process.cwd() });
  if (json) printJson({ schemaVersion: SCHEMA_VERSION, ...result, root: undefined });
  else print(action.render(result, styleFor(process.stdout)));
  const places = [...result.standards.relapses, ...result.standards.missedSiblings];
  if (failOn && places.some(({ verdict }) => failOn === "review" || verdict === "BUG")) setExitCode(EXIT.gateSaidNo);
}

export function run(args: string[]): Promise<void> {
  const program = createProgram("review")
    .description(
      "Review the commits of REV...HEAD for missed siblings and guarded bugs, and list the criteria of their spec.",
    )
    .argument("<rev>", "the branch, tag or commit that the work started from")
    .option("--spec <file>", "the spec (default: issues that the commits name, and files named like the branch)")
    .option("--repo <owner/name>", "the repository of those issues (default: from the git remote)")
    .addOption(new Option("--fail-on <verdict>", "exit 1 for a finding this bad").choices(["bug", "review"]))
    .option("--json", "print one JSON object")
    .addOption(new Option("--yes").hideHelp())
    .addOption(new Option("--dry-run").hideHelp())
    .addHelpText("after", EXAMPLES)
    .action(review);
  return runProgram(program, args);
}
