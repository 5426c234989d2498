import { InvalidArgumentError } from "commander";
import { runAction } from "../../actions/action";
import { DEFAULT_LIMIT, historyAction, type HistoryInput } from "../../actions/history/action";
import { historyAsJson } from "../../actions/history/json";
import { createProgram, runProgram } from "../program";
import { print, printJson, styleFor, tell, withProgress } from "../terminal";

const EXAMPLES = `
Examples:
  echofix history                      echo the last ${DEFAULT_LIMIT} fixes
  echofix history --limit 1000         look further back
  echofix history --since 2026-01-31   echo only the fixes from that day on

Exit code: 0 if it ran, 2 if it could not run.`;

function wholeNumber(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number, 1 or more.");
}

async function showHistory({ since, limit, all, json }: HistoryInput & { json?: boolean }): Promise<void> {
  const output = await withProgress(
    (onProgress) => runAction(historyAction, { since, limit, all }, { cwd: process.cwd(), onProgress }),
    (done, total) => `Echoing fix ${done} of ${total}`,
  );
  for (const note of output.result.notes) tell(`note: ${note}`);
  if (json) printJson(historyAsJson(output.result));
  else print(historyAction.render(output, styleFor(process.stdout)));
}

export function run(args: string[]): Promise<void> {
  const program = createProgram("history")
    .description("Echo past bug fixes against today's code, and rank the siblings that were never fixed.")
    .option("--since <date>", 'only fixes from this day on: YYYY-MM-DD, or as "6 months ago"')
    .option("--limit <n>", `how many fixes to echo, newest first (default: ${DEFAULT_LIMIT})`, wholeNumber)
    .option("--all", "list every BUG of each fix, and not only the surest (slower)")
    .option("--json", "print one JSON object")
    .option("--yes", "has no effect: history changes nothing")
    .helpOption("-h, --help", "show this help")
    .addHelpText("after", EXAMPLES)
    .action(showHistory);
  return runProgram(program, args, { findings: [] });
}
