// What git does to a file between its store and the working tree, as .gitattributes says.
import { existsSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { namesIn } from "./folders";
import { followGitFile, NEUTRAL_FOLDER } from "./git-environment";
import { relativePath } from "./paths";
import { outputNow, withoutRepository } from "./spawn";

export interface Conversion {
  /** The name given in `working-tree-encoding`. */
  encoding?: string;
  filter?: string;
  ident?: boolean;
}

/** Line ends need no help from git, and a file in Git LFS is known by its content. */
const CONVERTING = /working-tree-encoding|\sident\b|\sfilter=(?!lfs\b)/;
const TRUSTED_MS = 1000;

interface Folder {
  /** Of its working tree, if it is in one. */
  top?: string;
  /** Git is asked only if so, which spares most repositories a process. */
  mayConvert: boolean;
  conversions: Map<string, Conversion>;
}

let known = { since: 0, folders: new Map<string, Folder>() };

function textOf(path: string): string {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "latin1") : "";
  } catch {
    return "";
  }
}

/** Files are read without waiting, so this cannot go through `tryGit`. */
function askGit(top: string, args: readonly string[], input?: string): string {
  const settings = Object.entries(process.env).filter(([name]) => /^GIT_CONFIG_(COUNT|PARAMETERS)$/.test(name));
  const launch = { cwd: NEUTRAL_FOLDER, env: withoutRepository(Object.fromEntries(settings)), input };
  return outputNow("git", ["-C", top, "-c", "core.fsmonitor=false", ...args], launch) ?? "";
}

/** Those that are not in the working tree: the clone's, the user's and the machine's. */
function outerAttributeFiles(top: string): string[] {
  const { XDG_CONFIG_HOME, GIT_CONFIG_GLOBAL = "", GIT_CONFIG_COUNT, GIT_CONFIG_PARAMETERS } = process.env;
  const gitDir = followGitFile(join(top, ".git"));
  const common = resolve(gitDir, textOf(join(gitDir, "commondir")).trim());
  const personal = join(XDG_CONFIG_HOME || join(homedir(), ".config"), "git");
  const configs = [
    join(common, "config"),
    join(personal, "config"),
    join(homedir(), ".gitconfig"),
    GIT_CONFIG_GLOBAL,
    "/etc/gitconfig",
  ];
  const mayNameAnother =
    Boolean(GIT_CONFIG_COUNT ?? GIT_CONFIG_PARAMETERS) ||
    configs.some((path) => /attributesfile|\[include/i.test(textOf(path)));
  const named = mayNameAnother ? askGit(top, ["config", "--path", "core.attributesFile"]).trim() : "";
  return [
    join(common, "info", "attributes"),
    named ? resolve(top, named) : join(personal, "attributes"),
    "/etc/gitattributes",
  ];
}

function folderAt(path: string): Folder {
  let folder = known.folders.get(path);
  if (folder) return folder;
  const converts = (file: string): boolean => CONVERTING.test(textOf(file));
  const outer: Omit<Folder, "conversions"> = existsSync(join(path, ".git"))
    ? { top: path, mayConvert: outerAttributeFiles(path).some(converts) }
    : dirname(path) === path
      ? { mayConvert: false }
      : folderAt(dirname(path));
  const mayConvert = outer.mayConvert || (outer.top !== undefined && converts(join(path, ".gitattributes")));
  folder = { top: outer.top, mayConvert, conversions: new Map() };
  known.folders.set(path, folder);
  return folder;
}

/** Empty for nearly every file. The path is absolute, and need not exist. */
export function conversionOf(path: string): Conversion {
  if (Math.abs(Date.now() - known.since) > TRUSTED_MS) known = { since: Date.now(), folders: new Map() };
  const { top, mayConvert, conversions } = folderAt(dirname(path));
  if (top === undefined || !mayConvert) return {};
  if (!conversions.has(basename(path))) {
    // A scan will ask about its neighbours next.
    const names = [...new Set([basename(path), ...namesIn(dirname(path))])];
    const input = names.map((name) => `${relativePath(top, join(dirname(path), name))}\0`).join("");
    const fields = askGit(
      top,
      ["check-attr", "-z", "--stdin", "working-tree-encoding", "filter", "ident"],
      input,
    ).split("\0");
    for (const [at, name] of names.entries()) {
      // Each answer is a path, an attribute and its value.
      const [encoding, filter, ident] = [2, 5, 8].map((field) => fields[at * 9 + field]);
      conversions.set(name, { encoding: valueOf(encoding), filter: valueOf(filter), ident: ident === "set" });
    }
  }
  return conversions.get(basename(path)) ?? {};
}

const valueOf = (field = ""): string | undefined => (/^(|set|unset|unspecified)$/.test(field) ? undefined : field);
