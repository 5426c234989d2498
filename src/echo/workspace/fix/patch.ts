import { basename, resolve } from "node:path";
import { applyPatch, parsePatch, reversePatch, type StructuredPatch } from "diff";
import { withLineEnds } from "../../../platform/line-ends";
import { pathInside } from "../../../platform/paths";
import { readTextFile } from "../../../platform/text-file";
import { UserError } from "../../../platform/user-error";
import { messageOf } from "../../../platform/wording";
import { withinLimit, withLineEndsOf, workingSide } from "./changed-texts";
import { DESCRIBE_INSTEAD, type Fix, type WorkingTree } from "./fix";

const DOES_NOT_FIT = "the patch does not fit this file";

/** A patch holds only a few lines around each edit, so whole files are rebuilt from the working tree. */
export function readPatchFix(tree: WorkingTree, cwd: string, file: string): Fix {
  const text = readTextFile(resolve(cwd, file))?.text;
  if (text === undefined) {
    throw new UserError("path-not-found", { message: `There is no patch ${file}.`, nextStep: "Check the path." });
  }
  const { kept, ...texts } = withinLimit(patchesByFile(tree, cwd, parse(file, text)));
  let notApplied = false;
  for (const { path, current, patches } of kept) {
    const sides = typeof current === "string" ? bothSides(current, patches) : current;
    if ("reason" in sides) texts.setAside.push({ path, reason: sides.reason });
    else texts.files.push({ path, before: sides.before, after: sides.after });
    notApplied ||= "before" in sides && sides.before === current;
  }
  if (texts.files.length === 0) {
    const reasons = texts.setAside.slice(0, 3).map(({ path, reason }) => `${path}: ${reason}`);
    throw new UserError("patch-does-not-apply", {
      message: `${file} does not fit the working tree, forwards or backwards (${reasons.join("; ")}).`,
      nextStep: `Check out the code that the patch was made for, or ${DESCRIBE_INSTEAD}.`,
    });
  }
  if (notApplied)
    texts.notes.push("The patch is not applied to the working tree, so the code that it fixes is still there.");
  const message = /^Subject: (?:\[[^\]]*\] )?(.+)/m.exec(text)?.[1];
  return { source: { kind: "patch", label: `patch ${basename(file)}`, message }, ...texts };
}

function parse(file: string, text: string): StructuredPatch[] {
  const badPatch = (why: string): UserError =>
    new UserError("bad-patch", {
      message: `${file} is not a unified diff: ${why}.`,
      nextStep: "Make one with `git diff --no-color` or `git format-patch`.",
    });
  // A mail's signature would be read as a deleted line, and a file's byte-order mark is no part of its text.
  const cleaned = withLineEnds(text, "\n")
    .replace(/^-- \n\d+\.\d+.*$/gm, "")
    .replace(/^([-+ ])\uFEFF/gm, "$1");
  let patches: StructuredPatch[];
  try {
    patches = parsePatch(cleaned).filter((patch) => patch.hunks.length > 0 && patch.newFileName !== undefined);
  } catch (error) {
    throw badPatch(messageOf(error));
  }
  if (patches.length === 0) throw badPatch("it changes the text of no file");
  return patches;
}

interface PatchedFile {
  path: string;
  current: string | { reason: string };
  /** A series of commits may change one file several times. */
  patches: StructuredPatch[];
}

function patchesByFile(tree: WorkingTree, cwd: string, patches: StructuredPatch[]): PatchedFile[] {
  const files = new Map<string, PatchedFile>();
  for (const patch of patches) {
    const { path, current } = locate(tree, cwd, patch);
    files.set(path, { path, current, patches: [...(files.get(path)?.patches ?? []), patch] });
  }
  return [...files.values()];
}

/** Tries the new name and the old, without and with a first folder such as b/, from the root and from `cwd`. */
function locate(tree: WorkingTree, cwd: string, patch: StructuredPatch): Omit<PatchedFile, "patches"> {
  const names = [patch.newFileName, patch.oldFileName].flatMap((name) => (name && name !== "/dev/null" ? [name] : []));
  const spellings = names.flatMap((name) => {
    const stripped = name.replace(/^[^/]*\//, "");
    return /^[abciow]\//.test(name) ? [stripped, name] : [name, stripped];
  });
  const paths = spellings.flatMap((name) =>
    [tree.root, cwd].flatMap((from) => pathInside(tree.root, resolve(from, name)) ?? []),
  );
  for (const path of paths) {
    const current = workingSide(tree, path);
    if (current !== "") return { path, current };
  }
  return { path: spellings[0] ?? "", current: { reason: "not in the working tree" } };
}

function bothSides(
  current: string,
  patches: StructuredPatch[],
): { before: string; after: string } | { reason: string } {
  const text = withLineEnds(current, "\n");
  const reversed = reversePatch(patches);
  const [undone, done] = [applyAll(text, reversed), applyAll(text, patches)];
  // Both ways succeed where a sibling has the same lines around it. The one that fits at the stated lines is meant.
  const isApplied = done === undefined || fitsInPlace(text, reversed[0]) || !fitsInPlace(text, patches[0]);
  if (undone !== undefined && isApplied) return { before: withLineEndsOf(current, undone), after: current };
  return done === undefined ? { reason: DOES_NOT_FIT } : { before: current, after: withLineEndsOf(current, done) };
}

function applyAll(text: string, patches: StructuredPatch[]): string | undefined {
  let result = text;
  for (const patch of patches) {
    const next = applyPatch(result, patch);
    if (next === false) return undefined;
    result = next;
  }
  return result;
}

function fitsInPlace(text: string, patch: StructuredPatch | undefined): boolean {
  const lines = text.split("\n");
  return !!patch?.hunks.every((hunk) =>
    hunk.lines
      .filter((line) => /^[- ]/.test(line))
      .every((line, index) => lines[hunk.oldStart - 1 + index] === line.slice(1)),
  );
}
