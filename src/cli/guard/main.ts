import { runAction } from "../../actions/action";
import type { Added } from "../../actions/guards/results";
import { countOf } from "../../platform/wording";
import { inputFrom, type EchoFlags } from "../echo/flags";
import { withSourceOptions } from "../echo/source-options";
import { usageError } from "../failure";
import { createProgram, runProgram } from "../program";
import { canAsk, confirm, EXIT, print, printJson, setExitCode, styleFor, tell, withProgress } from "../terminal";

const EXAMPLES = `
Examples:
  echofix guard add                     guard against the bug that you have just fixed
  echofix guard add --commit 1a2b3c4    guard against the bug of that commit
  echofix guard add --pattern 'parseInt($A)' --rewrite 'parseInt($A, 10)' --lang js
  echofix guard list
  echofix guard narrow src/colour.js:12   that match is wrong
  echofix guard baseline                let the places that are left pass
  echofix guard remove missing-radix

Exit code: 0 if it ran, 2 if it could not run or a guard does not parse.`;

/** A commit with more patterns than this is seldom one fix, so its guards are shown before they are saved. */
const SAVED_UNASKED = 5;

type Flags = EchoFlags & { only?: string[]; guard?: string };

/** Without a terminal or --yes a few guards are still saved, but nobody has agreed to let their matches pass. */
async function answerTo({ guards }: Added, preview: string, flags: Flags): Promise<"yes" | "no" | "unasked"> {
  if (flags.dryRun) return "no";
  if (flags.yes) return "yes";
  const written = guards.filter(({ guard, change }) => guard.path === "" || change);
  const left = written.flatMap((draft) => draft.left).length;
  const isFew = guards.length <= SAVED_UNASKED;
  if (isFew && (left === 0 || !canAsk(process.stderr))) return "unasked";
  process.stderr.write(preview);
  const count = countOf(guards.length, "guard");
  if (!canAsk(process.stderr))
    throw usageError(`This fix gives ${count}. Save all with --yes, or some with --only ID.`, "echofix guard add");
  const baseline = left > 0 ? `, with today's ${countOf(left, "place")} as known` : "";
  return (await confirm(`Save ${count}${baseline}?`, process.stderr)) ? "yes" : "no";
}

async function add(flags: Flags): Promise<void> {
  const { source, described, name, accept, reject } = inputFrom([], flags);
  // Help and usage errors need no parser.
  const { addGuardAction, saveDrafts } = await import("../../actions/guards/add");
  const input = { source, described, name, accept, reject, only: flags.only, dryRun: true };
  const added = await withProgress((onProgress) =>
    runAction(addGuardAction, input, { cwd: process.cwd(), onProgress }),
  );
  const answer = await answerTo(added, addGuardAction.render(added, styleFor(process.stderr)), flags);
  if (answer !== "no") added.guards = await saveDrafts(added.root, added.guards, answer === "yes");
  if (flags.json) printJson((await import("../../actions/guards/json")).addedAsJson(added));
  else print(addGuardAction.render(added, styleFor(process.stdout)));
}

async function list(flags: Flags): Promise<void> {
  const { listGuardsAction } = await import("../../actions/guards/manage");
  const listed = await runAction(listGuardsAction, {}, { cwd: process.cwd() });
  if (flags.json) printJson((await import("../../actions/guards/json")).listAsJson(listed));
  else print(listGuardsAction.render(listed, styleFor(process.stdout)));
  for (const { message } of listed.problems) tell(`error: ${message}`);
  if (listed.problems.length > 0) setExitCode(EXIT.couldNotRun);
}

async function remove(ids: string[], flags: Flags): Promise<void> {
  const { removeGuardAction } = await import("../../actions/guards/manage");
  const outcome = await runAction(removeGuardAction, { ids, dryRun: flags.dryRun }, { cwd: process.cwd() });
  if (flags.json) printJson((await import("../../actions/guards/json")).outcomeAsJson(outcome));
  else print(removeGuardAction.render(outcome, styleFor(process.stdout)));
}

async function narrow(place: string, { guard, dryRun, json }: Flags): Promise<void> {
  const [, path, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(place) ?? [];
  if (!path) throw usageError(`"${place}" is no place. Give it as PATH:LINE.`, "echofix guard narrow");
  const { narrowGuardAction } = await import("../../actions/guards/teach");
  const outcome = await runAction(
    narrowGuardAction,
    { path, line: Number(line), guard, dryRun },
    { cwd: process.cwd() },
  );
  if (json) printJson((await import("../../actions/guards/json")).outcomeAsJson(outcome));
  else print(narrowGuardAction.render(outcome, styleFor(process.stdout)));
}

async function baseline(ids: string[], { dryRun, json }: Flags): Promise<void> {
  const { baselineAction } = await import("../../actions/guards/teach");
  const outcome = await runAction(baselineAction, { ids, dryRun }, { cwd: process.cwd() });
  if (json) printJson((await import("../../actions/guards/json")).outcomeAsJson(outcome));
  else print(baselineAction.render(outcome, styleFor(process.stdout)));
  for (const { message } of outcome.problems) tell(`error: ${message}`);
  if (outcome.problems.length > 0) setExitCode(EXIT.couldNotRun);
}

export async function run(args: string[]): Promise<void> {
  const program = createProgram("guard")
    .description("Save the pattern of a fix in .echofix/guards, where it marks the bug if it is written again.")
    .addHelpText("afterAll", EXAMPLES);
  const adding = program
    .command("add")
    .summary("save a guard for each pattern of a fix")
    .description(
      "Save a guard for each pattern of a fix. The fix is the first of these that changes code: staged changes, unstaged changes, the last commit.",
    );
  withSourceOptions(adding)
    .optionsGroup("Options:")
    .option("--only <ids>", "guard only these patterns; --dry-run shows their ids", (ids) => ids.split(","))
    .option("--accept <groups>", "take every place of these groups of the echo for a BUG", (ids) => ids.split(","))
    .option("--reject <groups>", "leave these groups of the echo out", (ids) => ids.split(","))
    .option("--dry-run", "show the guards, and save none")
    .action(add);
  program.command("list").description("list the guards, and run their tests").action(list);
  program
    .command("narrow")
    .description("tell a guard that one of its matches is wrong")
    .argument("<path:line>", "as `check` gives it")
    .option("--guard <id>", "which guard, where several match there")
    .option("--dry-run", "show what it would leave out, and change nothing")
    .action(narrow);
  program
    .command("baseline")
    .description("take the places that guards match today as known, so that only new ones fail")
    .argument("[ids...]", "these guards; without any, all")
    .option("--dry-run", "count the places, and change nothing")
    .action(baseline);
  program
    .command("remove")
    .description("delete guards")
    .argument("<ids...>", "as `guard list` gives them")
    .option("--dry-run", "name the files, and remove none")
    .action(remove);
  for (const command of program.commands)
    command.option("--json", "print one JSON object").option("--yes", "do not ask");
  await runProgram(program, args, { guards: [] });
}
