import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { findRoot, tryGit } from "../platform/git";
import { requireCheckedOut } from "../platform/sparse-checkout";
import { UserError } from "../platform/user-error";
import { namesIn } from "../platform/folders";

export const DEFAULT_PATH = "Documentation/Development/Deferred/UNFORGET.md";

const LEDGER_NAME = /(?:^|\/)unforget\.md$/i;
const NOT_OURS = /(?:^|\/)(?:node_modules|vendor|pods|archive|(?:__)?fixtures?(?:__)?|testdata|tests?)\//i;
const USUAL_FOLDERS = [
  "",
  "docs/",
  "Documentation/",
  "Documentation/Development/",
  "Documentation/Development/Deferred/",
];

/** A ledger needs no repository: without one, the folder stands for it. */
export async function rootOf(cwd: string): Promise<string> {
  try {
    return await findRoot(cwd);
  } catch (error) {
    if (error instanceof UserError && (error.code === "no-repository" || error.code === "git-not-found")) return cwd;
    throw error;
  }
}

async function listed(root: string, ...options: string[]): Promise<string[]> {
  const outcome = await tryGit(root, ["ls-files", "-z", "--others", "--exclude-standard", ...options]).catch(
    () => null,
  );
  return outcome?.stdout.split("\0") ?? [];
}

/** Some teams keep their ledger out of git, so ignored folders get a look too, though only at their top. */
async function candidatesIn(root: string): Promise<string[]> {
  const [known, ignored] = await Promise.all([listed(root, "--cached"), listed(root, "--ignored", "--directory")]);
  const folders = [...USUAL_FOLDERS, ...ignored.filter((path) => path.endsWith("/") && !NOT_OURS.test(path))];
  const inFolders = folders.flatMap((folder) => namesIn(join(root, folder)).map((name) => folder + name));
  const named = new Set([...known, ...ignored, ...inFolders].filter((path) => LEDGER_NAME.test(path)));
  const ours = [...named].filter((path) => !NOT_OURS.test(path));
  const present = ours.filter((path) => existsSync(join(root, path)));
  if (present.length === 0) await requireCheckedOut(root, ours);
  return present;
}

/** The absolute path of the ledger that is nearest to the root, or of the place for a new one. */
export async function locateLedger(root: string): Promise<string> {
  if (existsSync(join(root, DEFAULT_PATH))) return join(root, DEFAULT_PATH);
  const depthOf = (path: string): number => path.split("/").length;
  const [first = DEFAULT_PATH, second] = (await candidatesIn(root)).sort((a, b) => depthOf(a) - depthOf(b));
  if (second === undefined || depthOf(second) > depthOf(first)) return join(root, first);
  throw new UserError("several-ledgers", {
    message: `Both ${first} and ${second} could be the ledger.`,
    nextStep: "Name one with --file or, in the editor, with the setting echofix.ledger.file.",
  });
}

/** Whether a document is a ledger: by its marker or else its name. An archive is only a record. */
export function isLedgerDocument(path: string, start: string): boolean {
  const name = basename(path);
  if (!/\.md$/i.test(name) || /-archive/i.test(name)) return false;
  return /^(?:---\r?\n[^]*?\n---)?\s*(?:#[^\n]*\n\s*)?<!--\s*unforget-format:/i.test(start) || LEDGER_NAME.test(name);
}
