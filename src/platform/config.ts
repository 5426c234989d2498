import { join } from "node:path";
import * as z from "zod/mini";
import { readTextFile } from "./text-file";
import { withinTimeLimit } from "./time-limit";
import { validate } from "./validation";

const CONFIG_PATH = ".echofix/config.yaml";
const VERSION = 1;
const GROUP = /[?*+@!]\(|\|/;
const FIVE_WILDCARDS = /^[^*]*(\*+[^*]+){4}\*/;
const GLOB_TIME_LIMIT_MS = 2000;

const words = (description: string): z.ZodMiniType<string[] | null | undefined> =>
  z.nullish(z.array(z.string().check(z.minLength(1)))).check(z.describe(description));

const days = (description: string): z.ZodMiniOptional<z.ZodMiniInt> =>
  z.optional(z.int().check(z.minimum(1))).check(z.describe(description));

const label = z.optional(z.string().check(z.minLength(1)));

const Triage = z.strictObject({
  staleDays: days("An issue is stale after this many days without activity. The default is 30."),
  veryStaleDays: days("And very stale after this many. The default is 90."),
  unclearDays: days("An issue that is still unclear after this many days is a yellow risk. The default is 7."),
  duplicateThreshold: z
    .optional(z.number().check(z.positive(), z.maximum(1)))
    .check(z.describe("How alike two issues must be, from 0 to 1, for one to be flagged as a duplicate.")),
  labels: z
    .nullish(
      z.strictObject({
        bug: label,
        enhancement: label,
        "needs-triage": label,
        "needs-info": label,
        "ready-for-agent": label,
        "ready-for-human": label,
        wontfix: label,
      }),
    )
    .check(z.describe("Your own names for the labels that triage uses.")),
});

const Ledger = z.strictObject({
  tags: z
    .optional(z.array(z.string().check(z.regex(/[^\s@:]/, "a tag must not be empty"))).check(z.minLength(1)))
    .check(
      z.describe("The tags of comments to import, in place of TODO, FIXME, HACK, XXX, MIGRATION-NOTE and DEFERRED."),
    ),
});

const command = (description: string): z.ZodMiniOptional<z.ZodMiniString> =>
  z.optional(z.string().check(z.regex(/\S/, "a command must not be empty"))).check(z.describe(description));

const Apply = z.strictObject({
  verify: command("The project's check. Edits that make it worse are taken back. It runs only once approved."),
  formatter: command("Runs with the names of the changed files added to it, and only once approved."),
  timeoutSeconds: z
    .optional(z.number().check(z.positive()))
    .check(z.describe("How long one run of either may take. The default is 600.")),
});

/** schemas/config.schema.json is this schema as JSON; a test keeps the two equal. */
export const ConfigFile = z.strictObject({
  version: z.optional(z.literal(VERSION)).check(z.describe("The version of this file's format.")),
  exclude: words("Globs of files and folders that are never searched. One without a slash matches at any depth."),
  platforms: words("The platforms that you build for. A match in a branch for another platform is OK."),
  apply: z.nullish(Apply).check(z.describe("The commands that run when echoes are fixed.")),
  triage: z.nullish(Triage).check(z.describe("Thresholds and label names for GitHub issues.")),
  ledger: z.nullish(Ledger).check(z.describe("What the ledger imports.")),
});

export interface Config {
  /** Takes a path from the root, with forward slashes. */
  excludes: (path: string) => boolean;
  platforms: string[];
  apply: z.infer<typeof Apply>;
  triage: z.infer<typeof Triage>;
  ledger: z.infer<typeof Ledger>;
}

/** The settings that a team shares. The libraries for YAML and globs load only where the file exists. */
export async function loadConfig(root: string): Promise<Config> {
  const text = readTextFile(join(root, CONFIG_PATH))?.text;
  if (text === undefined) return { excludes: () => false, platforms: [], apply: {}, triage: {}, ledger: {} };
  const { YamlFile } = await import("./yaml-file");
  const file = new YamlFile(CONFIG_PATH, text, VERSION);
  const checked = validate(ConfigFile, file.data);
  if (!("value" in checked)) throw file.fault(checked.path, checked.message);

  const globs = checked.value.exclude ?? [];
  const negated = globs.findIndex((glob) => glob.startsWith("!"));
  if (negated !== -1) throw file.fault(["exclude", negated], 'a glob cannot start with "!"');
  const { default: picomatch } = await import("picomatch");
  const matchers = globs.map((glob, at) => {
    const matches = picomatch(likeGitignore(glob), { dot: true });
    // Only these can backtrack for long, and a time limit on every glob would slow a scan.
    if (!GROUP.test(glob) && !FIVE_WILDCARDS.test(glob)) return (path: string) => matches(path);
    const tooSlow = (): Error =>
      file.fault(["exclude", at], "this glob takes too long to match; give it fewer wildcards");
    return (path: string) => withinTimeLimit(GLOB_TIME_LIMIT_MS, () => matches(path), tooSlow);
  });
  const { platforms, apply, triage, ledger } = checked.value;
  return {
    excludes: (path) => matchers.some((matches) => matches(path)),
    platforms: platforms ?? [],
    apply: apply ?? {},
    triage: triage ?? {},
    ledger: ledger ?? {},
  };
}

/** People write globs as in .gitignore: a bare name matches at any depth, and a folder covers all that it holds. */
function likeGitignore(glob: string): string[] {
  // Picomatch would read the parentheses of a folder such as `app/(auth)` as a group, like `(a|b)`.
  const literal = GROUP.test(glob) ? glob : glob.replace(/(?<!\\)[()]/g, "\\$&");
  const name = literal.replace(/\/+$/, "");
  const anchored = name.includes("/") ? name.replace(/^\.?\//, "") : `**/${name}`;
  return [anchored, `${anchored}/**`].filter((each) => each !== "");
}
