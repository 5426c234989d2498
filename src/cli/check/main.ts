import { Option } from "commander";
import { version } from "../../../package.json";
import { runAction } from "../../actions/action";
import { checkAsJson } from "../../actions/guards/json";
import { createProgram, runProgram } from "../program";
import { EXIT, print, printJson, setExitCode, styleFor, tell, withProgress } from "../terminal";

const EXAMPLES = `
Examples:
  echofix check                        every file
  echofix check --staged               in a pre-commit hook
  echofix check --since origin/main    what a branch brings in

Exit code: 0 if no bug is back, 1 on a BUG that no baseline has, 2 if it could not run, a guard or dismissal file
does not parse, or a guard fails its own examples.`;

const NEXT_STEP = "Correct that. Until then the check cannot pass.";

interface Flags {
  staged?: true;
  since?: string;
  allowDeferred?: true;
  baseline: boolean;
  json?: true;
  sarif?: true;
}

async function check(paths: string[], { staged, since, allowDeferred, baseline, json, sarif }: Flags): Promise<void> {
  // Help and usage errors need no parser.
  const { checkAction, checkAsSarif } = await import("../../actions/guards/check");
  const result = await withProgress((onProgress) =>
    runAction(checkAction, { staged, since, paths, allowDeferred, baseline }, { cwd: process.cwd(), onProgress }),
  );
  const { problems, findings } = result;
  const error = problems[0] && { code: "bad-file", message: problems[0].message, nextStep: NEXT_STEP };
  if (json) printJson({ ...checkAsJson(result), error });
  else if (sarif) printJson(checkAsSarif(result, version));
  else print(checkAction.render(result, styleFor(process.stdout)));

  for (const note of result.notes) tell(`note: ${note}`);
  for (const { message } of problems) tell(`error: ${message}`);
  const hasBug = findings.some((each) => each.verdict === "BUG" && each.status === "Open" && !each.baseline);
  if (hasBug && !json && !sarif)
    tell(
      "Where a match is wrong, run `echofix guard narrow PATH:LINE`, or say why above it: `echofix-ignore: reason`.",
    );
  if (error) tell(NEXT_STEP);
  setExitCode(error ? EXIT.couldNotRun : hasBug ? EXIT.gateSaidNo : EXIT.ran);
}

export async function run(args: string[]): Promise<void> {
  const program = createProgram("check")
    .description("Run the guards in .echofix/guards, and report each place where a fixed bug is back.")
    .argument("[paths...]", "check only these files and folders")
    .addOption(new Option("--staged", "only what the staged changes bring in, read from the index").conflicts("since"))
    .option("--since <rev>", "only what is new since HEAD branched off this commit")
    .option("--allow-deferred", "pass a match that an open row of the ledger defers")
    .option("--no-baseline", "also fail on the places that were known when a guard was saved")
    .option("--json", "print one JSON object")
    .addOption(new Option("--sarif", "print SARIF 2.1.0").conflicts("json"))
    .addOption(new Option("--yes").hideHelp())
    .addHelpText("after", EXAMPLES)
    .action(check);
  await runProgram(program, args, { findings: [] });
}
