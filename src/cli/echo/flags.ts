import type { DescribedInput, EchoInput, SourceInput } from "../../actions/echo/input";
import { usageError } from "../failure";

export interface EchoFlags {
  staged?: true;
  unstaged?: true;
  commit?: string;
  range?: string;
  patch?: string;
  before?: string;
  after?: string;
  pattern?: string;
  regex?: string;
  rule?: string;
  rewrite?: string;
  lang?: string;
  name?: string;
  also?: string[];
  platform?: string[];
  types?: true;
  all?: true;
  accept?: string[];
  reject?: string[];
  apply?: string[];
  unsafe?: true;
  interactive?: true;
  /** False for --no-verify, and likewise the formatter. */
  verify?: string | false;
  formatter?: string | false;
  timeout?: number;
  dryRun?: true;
  yes?: true;
  intentional?: string[];
  defer?: string[];
  ledger?: string;
  reason?: string;
  explain?: { path: string; line: number };
  json?: true;
  sarif?: true;
  report?: true;
  failOn?: "bug" | "review";
}

type Flag = keyof EchoFlags;

/** A flag that means nothing without one of some others. */
const NEEDS: [Flag, Flag[]][] = [
  ["before", ["after"]],
  ["after", ["before"]],
  ["pattern", ["lang"]],
  ["rewrite", ["pattern", "regex"]],
  ["lang", ["before", "pattern", "regex"]],
  ["unsafe", ["apply", "interactive"]],
  ["verify", ["apply", "interactive"]],
  ["formatter", ["apply", "interactive"]],
  ["timeout", ["apply", "interactive"]],
  ["intentional", ["reason"]],
  ["reason", ["intentional", "defer"]],
];

/** An empty replacement deletes the code. Any other empty value is likely an unset shell variable. */
const MAY_BE_EMPTY = ["after", "rewrite"];

export function inputFrom(paths: string[], flags: EchoFlags): EchoInput {
  for (const [flag, others] of NEEDS) {
    if (flags[flag] !== undefined && others.every((other) => flags[other] === undefined)) {
      throw usageError(`--${flag} needs ${others.map((other) => `--${other}`).join(" or ")}.`);
    }
  }
  for (const [flag, value] of Object.entries(flags)) {
    if ([value].flat().includes("") && !MAY_BE_EMPTY.includes(flag)) throw usageError(`--${flag} has an empty value.`);
  }
  const { name, also, platform, types, all, accept, reject } = flags;
  return {
    source: sourceFrom(flags),
    described: describedFrom(flags),
    name,
    paths,
    also,
    platforms: platform,
    types,
    all,
    accept,
    reject,
  };
}

function sourceFrom({ staged, unstaged, commit, range, patch }: EchoFlags): SourceInput | undefined {
  if (staged) return { kind: "staged" };
  if (unstaged) return { kind: "unstaged" };
  if (commit) return { kind: "commit", rev: commit };
  if (range) return { kind: "range", range };
  return patch ? { kind: "patch", file: patch } : undefined;
}

function describedFrom({
  before,
  after = "",
  pattern,
  regex,
  rule,
  rewrite,
  lang,
}: EchoFlags): DescribedInput | undefined {
  if (before) return { kind: "example", before, after, language: lang };
  if (pattern && lang) return { kind: "pattern", pattern, rewrite, language: lang };
  if (regex) return { kind: "regex", regex, rewrite, language: lang };
  return rule ? { kind: "rule", file: rule } : undefined;
}
