import { InvalidArgumentError, Option, type Command } from "commander";
import { investigateAction, parkAction } from "../../actions/ledger/investigations";
import { listAction, showAction } from "../../actions/ledger/list";
import { addAction, editAction } from "../../actions/ledger/rows";
import { parseLocation } from "../../journal/location";
import { TIERS } from "../../ledger/model";
import { runInTerminal, wholeEnvironment } from "../../platform/spawn";
import { RATING_SCALES, type Axis } from "../../rating/rating";
import { usageError } from "../failure";
import { confirm, print } from "../terminal";
import { canOffer, perform, report, subcommand, warnOfProblems, type Flags } from "./perform";

const TARGETS = "THIS (blocks the release), NEXT, LATER or SOMEDAY; or a Continuous ledger's window";
const SECTION_NAMES = ["paused", "spillover", "audit", "observed"];
const SECTIONS = "1 or paused, 2 or spillover, 3 or audit, 4 or observed";

function sectionNumber(text: string): number {
  const number = /^[1-4]$/.test(text) ? Number(text) : SECTION_NAMES.indexOf(text.toLowerCase()) + 1;
  if (number === 0) throw new InvalidArgumentError(`It must be ${SECTIONS}.`);
  return number;
}

function days(text: string): number {
  if (!/^\d{1,6}\+?$/.test(text)) throw new InvalidArgumentError("It must be a number of days.");
  return parseInt(text, 10);
}

function columnValue(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("It must be TITLE=VALUE.");
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

const RATING_FLAGS: Record<Axis, string> = {
  urgency: "--urgency",
  riskFix: "--risk-fix",
  riskNoFix: "--risk-no-fix",
  roi: "--roi",
  blastRadius: "--blast-radius",
  fixEffort: "--fix-effort",
};

function withRatings(command: Command): Command {
  for (const [axis, flag] of Object.entries(RATING_FLAGS))
    command.option(`${flag} <value>`, RATING_SCALES[axis as Axis].join(", "));
  return command;
}

async function offerEcho(flags: Flags): Promise<void> {
  if (!canOffer(flags)) {
    if (!flags.json) print("The same bug may live elsewhere: run `echofix echo` to echo its fix.\n");
  } else if (await confirm("The same bug may live elsewhere. Echo its fix?", process.stdout)) {
    runInTerminal(process.execPath, [process.argv[1] ?? "", "echo"], { env: wholeEnvironment(), stdio: "inherit" });
  }
}

export function addRowCommands(ledger: Command): void {
  withRatings(
    subcommand(
      ledger,
      "add <text>",
      "Add a row, with cautious ratings.",
      '"Retry hides the first error" --target NEXT',
    ),
  )
    .option("--section <section>", `${SECTIONS} (default: 2)`, sectionNumber)
    .option("--target <target>", `${TARGETS} (default: SOMEDAY)`)
    .option("--note <text>", "context for its detail")
    .option("--place <file:line>", "the code that it is about", parseLocation)
    .option("--spawned-from <id>", "the row that it follows from")
    .action(async (finding: string, flags: Flags) =>
      report(addAction, await perform(addAction, flags, { finding }), flags),
    );

  withRatings(
    subcommand(
      ledger,
      "edit <id>",
      "Change any column of a row.",
      'S3 --status done --verified user --note "Kept the cause"',
    ),
  )
    .option("--target <target>", TARGETS)
    .option(
      "--status <status>",
      "open, in-progress, blocked, done, done-unverified, done-verified, withdrawn, or a v1 word",
    )
    .addOption(new Option("--verified <tier>", "how a done row was checked; code needs a --note").choices(TIERS))
    .option("--finding <text>", "its new text")
    .option("--note <text>", "why, or how it was closed")
    .option("--extra <title=value>", "a value for an extra column; can be repeated", columnValue)
    .action(async (id: string, flags: Flags) => {
      if (Object.keys(flags).every((flag) => ["file", "json", "yes"].includes(flag)))
        throw usageError("Say what to change, such as --target or --status.", "echofix ledger edit");
      const edited = await perform(editAction, flags, { id });
      report(editAction, edited, flags);
      if (edited.wasFixed) await offerEcho(flags);
    });

  subcommand(ledger, "list", "List the rows, and count those that block the release.", "--target THIS")
    .option("--section <section>", SECTIONS, sectionNumber)
    .option("--target <target>", "only this target")
    .option("--urgency <urgency>", "only this urgency")
    .option("--status <status>", "only this status")
    .option("--age <days>", "only rows unchanged for this long", days)
    .addOption(
      new Option("--sort <order>", "by target (default), or by urgency and ROI").choices(["target", "urgency"]),
    )
    .action(async (flags: Flags) => {
      const listing = await perform(listAction, flags);
      warnOfProblems(listing);
      report(listAction, listing, flags);
    });

  subcommand(ledger, "show <id>", "Show a row with its detail.", "S3").action(async (id: string, flags: Flags) =>
    report(showAction, await perform(showAction, flags, { id }), flags),
  );

  subcommand(ledger, "investigate <id>", "Start an investigation from a row.", "U2").action(
    async (id: string, flags: Flags) =>
      report(investigateAction, await perform(investigateAction, flags, { id }), flags),
  );

  subcommand(ledger, "park <slug>", "Make a blocked investigation a row.", "cart-total-is-negative --target NEXT")
    .option("--target <target>", TARGETS)
    .action(async (slug: string, flags: Flags) =>
      report(parkAction, await perform(parkAction, flags, { slug }), flags),
    );
}
