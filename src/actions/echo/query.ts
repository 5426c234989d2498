import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import {
  readLinesFix,
  readPatchFix,
  changesCode,
  DESCRIBE_INSTEAD,
  noCommits,
  readCommitFix,
  readDefaultFix,
  readRangeFix,
  readStaged,
  readUnstaged,
  type Description,
  type Fix,
  type Query,
  type WorkingTree,
} from "../../echo";
import { readStatus } from "../../platform/git-changes";
import { pathInside, relativePath } from "../../platform/paths";
import { readTextFile } from "../../platform/text-file";
import { UserError } from "../../platform/user-error";
import type { DescribedInput, EchoInput, SourceInput } from "./input";

/** Reads what the input names, and turns it into what the engine learns from. */
export async function readQuery(input: EchoInput, tree: WorkingTree, cwd: string): Promise<{ query: Query; fix: Fix }> {
  const name = input.name?.trim() || undefined;
  const description = input.described && { ...describe(input.described, cwd), name };
  if (description && !input.source) {
    const source = { kind: "described", label: "a description" } as const;
    return { query: description, fix: { source, files: [], setAside: [], notes: [] } };
  }
  const fix = input.source ? await readSource(input.source, tree, cwd) : await readDefaultFix(tree, changesCode);
  const without = input.source && "without" in input.source ? input.source.without : undefined;
  if (without) fix.files = fix.files.filter(({ path }) => !without.includes(path));
  if (fix.files.length === 0) throw nothingToRead(fix);
  return { query: description ? { ...description, fix: fix.files } : { kind: "fix", files: fix.files, name }, fix };
}

async function readSource(source: SourceInput, tree: WorkingTree, cwd: string): Promise<Fix> {
  switch (source.kind) {
    case "staged":
    case "unstaged": {
      const status = await readStatus(tree.root, { submodules: true });
      if (source.kind === "staged" && !status.hasCommits) throw noCommits();
      return (source.kind === "staged" ? readStaged : readUnstaged)(tree, status);
    }
    case "commit":
      return readCommitFix(tree, source.rev);
    case "range":
      return readRangeFix(tree, source.range);
    case "patch":
      return readPatchFix(tree, cwd, source.file);
    case "kept":
      return { source: source.source, files: source.files, setAside: [], notes: [] };
    case "lines": {
      const file = resolve(cwd, source.path);
      // A folder on the way may be a symbolic link into the repository.
      const path = pathInside(tree.root, file) ?? relativePath(tree.root, realpathSync(file));
      return readLinesFix(tree, path, source);
    }
  }
}

function describe(described: DescribedInput, cwd: string): Description {
  if (described.kind !== "rule") return described;
  const { file = "" } = described;
  const yaml = described.yaml ?? readTextFile(resolve(cwd, file))?.text;
  if (yaml !== undefined) return { kind: "rule", yaml };
  throw new UserError("path-not-found", { message: `There is no rule file ${file}.`, nextStep: "Check the path." });
}

function nothingToRead({ source, setAside }: Fix): UserError {
  const named = setAside.slice(0, 5).map(({ path, reason }) => `${path} (${reason})`);
  const more = setAside.length > named.length ? ` and ${setAside.length - named.length} more` : "";
  return new UserError("no-change", {
    message:
      named.length > 0
        ? `Echo of ${source.label}: No file can be read as a fix: ${named.join(", ")}${more}.`
        : `Echo of ${source.label}: No file's text has changed.`,
    nextStep: `Name the fix with --staged, --unstaged or --commit REV, or ${DESCRIBE_INSTEAD}.`,
  });
}

/** The engine cannot know which source it was given, nor what was left out of it. */
export function withSourceNamed(error: unknown, { source, setAside, notes }: Fix): unknown {
  if (!(error instanceof UserError) || source.kind === "described") return error;
  const unread = setAside.slice(0, 3).map(({ path, reason }) => `${path} was left out (${reason}).`);
  const message = [`Echo of ${source.label}: ${error.message}`, ...unread, ...notes].join(" ");
  return new UserError(error.code, { message, nextStep: error.nextStep, cause: error });
}
