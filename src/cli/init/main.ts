import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { Option } from "commander";
import { runAction } from "../../actions/action";
import { initAction } from "../../actions/init/action";
import { CLIENT_NAMES } from "../../actions/init/clients";
import { SCHEMA_VERSION } from "../../echo";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { createProgram, runProgram } from "../program";
import { canAsk, confirm, printJson, styleFor, tell } from "../terminal";

interface InitFlags {
  client?: string[];
  json?: boolean;
  yes?: boolean;
  dryRun?: boolean;
}

const EXAMPLES = `
Examples:
  echofix init
  echofix init --client cursor gemini --yes`;

const PROGRAM = process.platform === "win32" ? "echofix.cmd" : "echofix";
const isOnPath = (): boolean =>
  (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, PROGRAM)));

function ask(size: string, screen: NodeJS.WriteStream): Promise<boolean> {
  if (canAsk(screen)) return confirm(`\nChange ${size}?`, screen);
  throw new UserError("confirmation-required", {
    message: `This would change ${size}, and there is no terminal to ask on.`,
    nextStep: "Add --yes to change them, or --dry-run to only preview.",
  });
}

async function init({ client: clients, json, yes, dryRun }: InitFlags): Promise<void> {
  const context = { cwd: process.cwd() };
  const preview = await runAction(initAction, { clients, dryRun: true }, context);
  const screen = json ? process.stderr : process.stdout;
  screen.write(initAction.render(preview, styleFor(screen)));

  const changed = preview.files.filter(({ before, after }) => before !== after).length;
  const size = countOf(changed, "file");
  const written = changed > 0 && !dryRun && (yes ?? (await ask(size, screen)));
  if (written) await runAction(initAction, { clients }, context);
  const unwritten = changed === 0 ? "There is nothing to add." : `Would change ${size}. Nothing was changed.`;
  screen.write(`\n${written ? `Changed ${size}. Restart your agent, so that it finds the tools.` : unwritten}\n`);
  if (!isOnPath()) tell("warning: agents start the server as `echofix`, which is not on your PATH.");
  const files = preview.files.map(({ path, before, after }) => ({
    path,
    change: before === undefined ? "create" : before === after ? "none" : "add",
  }));
  if (json) printJson({ schemaVersion: SCHEMA_VERSION, written, files });
}

export function run(args: string[]): Promise<void> {
  const program = createProgram("init")
    .description(`${initAction.description} It only adds, and shows a preview first.`)
    .addOption(
      new Option("--client <names...>", "set up these (default: claude, and those that have files here)").choices(
        CLIENT_NAMES,
      ),
    )
    .option("--json", "print one JSON object")
    .option("--yes", "answer yes where a terminal would ask")
    .option("--dry-run", "stop after the preview")
    .addHelpText("after", EXAMPLES)
    .action(init);
  return runProgram(program, args);
}
