// `--interactive`: asks about each edit. Nothing is written here.
import { createInterface } from "node:readline";
import { renderOffer } from "../../actions/echo/render";
import type { EchoSession } from "../../actions/echo/session";
import { caveatOf, type Finding } from "../../echo";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { canAsk, styleFor } from "../terminal";

export type Screen = typeof process.stdout | typeof process.stderr;

interface Choices {
  toFix: Finding[];
  intentional: { id: string; reason: string }[];
}

const HELP = `y  make this edit
n  leave this place as it is
g  make this edit, and the safe ones that are left in its group
i  mark this place as intentional, so that it is not reported again
q  stop asking, and make the edits chosen so far
Ctrl+C changes nothing.
`;

const ANSWERS = ["yes", "no", "group", "intentional", "quit"] as const;
type Answer = (typeof ANSWERS)[number];

/** One reader for all the questions, since answers that are piped in or typed ahead arrive together. */
class Prompt {
  private readonly reader;
  private readonly lines;
  private isInterrupted = false;
  private isClosed = false;
  private hasAnswered = false;

  constructor(private readonly screen: Screen) {
    this.reader = createInterface({ input: process.stdin, output: canAsk(screen) ? screen : undefined });
    this.lines = this.reader[Symbol.asyncIterator]();
    this.reader.once("close", () => (this.isClosed = true));
    this.reader.once("SIGINT", () => {
      this.isInterrupted = true;
      this.close();
    });
  }

  /** Nothing once the input has ended. */
  async ask(question: string): Promise<string | undefined> {
    const echoes = canAsk(this.screen) && !this.isClosed;
    if (echoes) {
      this.reader.setPrompt(`${question} `);
      this.reader.prompt();
    } else this.screen.write(`${question} `);
    const line = await this.lines.next();
    if (line.done || !echoes) this.screen.write("\n");
    if (this.isInterrupted) {
      throw new UserError("interrupted", {
        message: "Stopped. Nothing was changed.",
        nextStep: "To stop and keep your choices, answer q.",
      });
    }
    if (line.done && !this.hasAnswered && !process.stdin.isTTY) {
      throw new UserError("confirmation-required", {
        message: "There is no terminal to ask on, and no answers came on standard input.",
        nextStep: "Run this in a terminal, or use --apply bug --yes.",
      });
    }
    this.hasAnswered = true;
    return line.done ? undefined : line.value.trim();
  }

  async choose(question: string): Promise<Answer> {
    for (;;) {
      const typed = (await this.ask(question))?.toLowerCase() ?? "q";
      const answer = typed && ANSWERS.find((word) => word.startsWith(typed));
      if (answer) return answer;
      this.screen.write(HELP);
    }
  }

  close(): void {
    this.reader.close();
  }
}

/** With `unsafe`, a whole group includes its unsafe edits. Otherwise each of those is still asked about. */
export async function chooseEdits(
  session: EchoSession,
  offered: readonly Finding[],
  { screen, unsafe }: { screen: Screen; unsafe?: boolean },
): Promise<Choices> {
  const choices: Choices = { toFix: [], intentional: [] };
  const style = styleFor(screen);
  const groupOf = ({ group, patternId }: Finding): string => group ?? patternId;
  const prompt = new Prompt(screen);
  try {
    for (const [at, finding] of offered.entries()) {
      if (choices.toFix.includes(finding)) continue;
      const others = offered
        .slice(at + 1)
        .filter((each) => groupOf(each) === groupOf(finding) && !choices.toFix.includes(each))
        .filter((each) => unsafe || caveatOf(each) === undefined);
      const group = others.length > 0 ? ` [g]roup (${countOf(others.length, "more", "more")}),` : "";
      const question = `(${at + 1}/${offered.length}) Make this edit? [y]es, [n]o,${group} [i]ntentional, [q]uit:`;
      screen.write(`\n${renderOffer(session, finding, style)}`);
      const answer = await prompt.choose(style.colors.bold(question));
      if (answer === "quit") break;
      if (answer === "yes") choices.toFix.push(finding);
      if (answer === "group") choices.toFix.push(finding, ...others);
      if (answer !== "intentional") continue;
      const reason = await prompt.ask("Why is this code right as it is?");
      if (reason) choices.intentional.push({ id: finding.id, reason });
      else screen.write("Without a reason it is not marked, and stays open.\n");
    }
  } finally {
    prompt.close();
  }
  return choices;
}
