import { Option, type Command } from "commander";
import { LANGUAGE_NAMES } from "../../echo";

const SOURCES = ["staged", "unstaged", "commit", "range", "patch"];
const DESCRIPTIONS = ["before", "pattern", "regex", "rule"];

const oneOf = (group: string[], flags: string, description: string): Option => {
  const option = new Option(flags, description);
  return option.conflicts(group.filter((name) => name !== option.name()));
};

/** The flags that name a fix or describe a bug. */
export function withSourceOptions(command: Command): Command {
  return command
    .optionsGroup("Name the fix:")
    .addOption(oneOf(SOURCES, "--staged", "the staged changes"))
    .addOption(oneOf(SOURCES, "--unstaged", "the unstaged changes"))
    .addOption(oneOf(SOURCES, "--commit <rev>", "one commit"))
    .addOption(oneOf(SOURCES, "--range <a..b>", "the commits in b that are not in a"))
    .addOption(oneOf(SOURCES, "--patch <file>", "a unified diff, applied or not"))

    .optionsGroup("Or describe the bug:")
    .addOption(oneOf(DESCRIPTIONS, "--before <code>", "an example of the bug; needs --after"))
    .option("--after <code>", "the same code, fixed")
    .addOption(oneOf(DESCRIPTIONS, "--pattern <pattern>", "an ast-grep pattern; needs --lang"))
    .addOption(oneOf(DESCRIPTIONS, "--regex <regex>", "a JavaScript regular expression"))
    .addOption(oneOf(DESCRIPTIONS, "--rule <file>", "an ast-grep rule in YAML"))
    .option("--rewrite <code>", "the replacement for --pattern or --regex")
    .option("--lang <language>", LANGUAGE_NAMES.join(", "))
    .option("--name <name>", "a name for the pattern and its report");
}
