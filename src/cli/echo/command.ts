import { InvalidArgumentError, Option, type Command } from "commander";
import { inputFrom, type EchoFlags } from "./flags";
import { withSourceOptions } from "./source-options";

const EXAMPLES = `
Examples:
  echofix echo                         echo the fix that you have just made
  echofix echo --commit 1a2b3c4 src    echo a commit, searching only src
  echofix echo --apply bug             preview the safe fix for every BUG, then ask
  echofix echo --interactive           decide edit by edit
  echofix echo --apply bug --verify 'npx tsc --noEmit'
  echofix echo --defer 5f3a9c1e        put a finding in the ledger for later
  echofix echo --pattern 'parseInt($A)' --rewrite 'parseInt($A, 10)' --lang js

Exit code: 0 if it ran, 1 if --fail-on found something, 2 if it could not run.`;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const commaSeparated = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(",").map((item) => item.trim()),
];

function place(text: string): NonNullable<EchoFlags["explain"]> {
  // A column may follow, as echo prints one.
  const [, path, line] = /^(.+?):([1-9]\d*)(?::\d+:?)?$/.exec(text) ?? [];
  if (!path) throw new InvalidArgumentError("Give a file and a line, such as src/cart.ts:12.");
  return { path, line: Number(line) };
}

function seconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("Give a number of seconds, such as 120.");
  return Number(text);
}

export function addEchoCommand(program: Command): void {
  const echo = program
    .command("echo")
    .summary("find the siblings of a bug that was just fixed, and fix them too")
    .description(
      "Learn a bug from its fix, find the other places that have it, and offer the same fix there. " +
        "The fix is the first of these that changes code: staged changes, unstaged changes, the last commit.",
    )
    .argument("[paths...]", "search only these files and folders");

  withSourceOptions(echo)
    .optionsGroup("Search:")
    .option("--also <dir>", "search another repository too; may be repeated", repeated)
    .option("--platform <names>", "the platforms that you build for, such as linux,macos", commaSeparated)
    .option("--types", "ask your language servers too: TypeScript, Pyright or gopls")

    .optionsGroup("Groups of findings:")
    .option("--all", "also list the places of folded groups, as REVIEW")
    .option("--accept <groups>", "call every place of these groups a BUG", commaSeparated)
    .option("--reject <groups>", "leave these groups out", commaSeparated)

    .optionsGroup("Act on findings:")
    .option("--apply <bug|ids>", "fix every BUG whose edit is safe, or the findings with these ids", commaSeparated)
    .option("--unsafe", "with --apply bug, make the unsafe edits too")
    .addOption(
      new Option("--interactive", "show each edit, and ask whether to make it").conflicts(["yes", "dryRun", "explain"]),
    )
    .option("--verify <command>", "run this check before and after, and take back the edits that make it worse")
    .option("--no-verify", "do not run the check that .echofix/config.yaml names")
    .option("--formatter <command>", "run this on the changed files, whose names are added to it")
    .option("--no-formatter", "do not run the formatter that .echofix/config.yaml names")
    .option("--timeout <seconds>", "stop a run of the check or the formatter after this long (default: 600)", seconds)
    .addOption(new Option("--dry-run", "stop after the preview").conflicts(["report", "intentional", "defer"]))
    .option("--yes", "apply without asking")
    .option("--intentional <ids>", "mark findings as intentional; needs --reason", commaSeparated)
    .option("--defer <bug|ids>", "put every open BUG, or these findings, in the ledger for later", commaSeparated)
    .option("--reason <text>", "why that code is right, or why it is put off")
    .option("--ledger <file>", "the ledger; by default the repository's UNFORGET.md")

    .optionsGroup("Output:")
    .addOption(
      new Option("--explain <path:line>", "say what echo made of that line, and why")
        .argParser(place)
        .conflicts(["apply", "sarif"]),
    )
    .option("--json", "print one JSON object")
    .addOption(new Option("--sarif", "print SARIF 2.1.0").conflicts("json"))
    .option("--report", "save a Markdown report and its JSON in .agents/research/")
    .addOption(new Option("--fail-on <verdict>", "exit 1 for an open finding this bad").choices(["bug", "review"]))
    .helpOption("-h, --help", "show this help")
    .addHelpText("after", EXAMPLES)

    .action(async (paths: string[], flags: EchoFlags) => {
      const input = inputFrom(paths, flags);
      // Help and usage errors need no parser.
      const { runEcho } = await import("./run");
      await runEcho(input, flags, program.version() ?? "");
    });
}
