import { join, posix } from "node:path";
import { tryGit } from "../platform/git";
import { readTextFile, updateTextFile } from "../platform/text-file";
import { UserError } from "../platform/user-error";
import { messageOf, slugOf } from "../platform/wording";
import { parseGuard } from "./format";
import { listGuardFiles } from "./location";
import { GUARD_FOLDER, problemAt, type Guard, type GuardProblem } from "./model";
import { printGuard, reprintGuard } from "./print";

const LONGEST_ID = 48;

export interface LoadedGuards {
  guards: Guard[];
  problems: GuardProblem[];
}

/** A file that does not parse is a problem, and the others still load. */
export function loadGuards(root: string): LoadedGuards {
  const loaded: LoadedGuards = { guards: [], problems: [] };
  const attempt = (path: string, read: () => void): void => {
    try {
      read();
    } catch (error) {
      loaded.problems.push(problemAt(path, 1, messageOf(error)));
    }
  };
  attempt(GUARD_FOLDER, () => {
    for (const path of listGuardFiles(root)) {
      attempt(path, () => {
        const read = parseGuard(path, readTextFile(join(root, path))?.text ?? "");
        if ("rules" in read) loaded.guards.push(read);
        else loaded.problems.push(read);
      });
    }
  });
  return loaded;
}

/** A sparse checkout has no .echofix unless it is asked for, and a check without the guards must not pass. */
export async function leftOutOfCheckout(root: string): Promise<GuardProblem[]> {
  const { stdout } = await tryGit(root, ["ls-files", "-t", "--", GUARD_FOLDER]);
  const what = "the guards are not in this sparse checkout; run `git sparse-checkout add .echofix`";
  return /^S /m.test(stdout) ? [problemAt(GUARD_FOLDER, 1, what)] : [];
}

/** Equal for guards of one fix, and for rules that match the same places. */
export function signatureOf({ pattern, rules: [rule], before, after }: Guard): string {
  return JSON.stringify(
    pattern ? [pattern.examples[0]?.path, before, after, pattern.rules[0]?.anchor] : [rule?.matcher, rule?.files],
  );
}

/** An edit of marks and digits, such as `< → <=`, leaves too few words, so the fixed file lends its name. */
function stemOf({ name, origin }: Guard): string {
  const isWordless = name.includes("→") && (name.match(/\p{L}{3,}/gu) ?? []).length < 2;
  const file = isWordless ? posix.parse(origin.path ?? "").name : "";
  const slug = slugOf(`${file} ${name.replace("→", "to")}`, "guard");
  return slug.length > LONGEST_ID ? slug.slice(0, LONGEST_ID + 1).replace(/-[^-]*$/, "") : slug;
}

/** Writes a guard under a free name. Where one with the same rule exists, that one stays and is returned. */
export async function saveGuard(root: string, draft: Guard): Promise<{ guard: Guard; isNew: boolean }> {
  const findTwin = (): Guard | undefined =>
    loadGuards(root).guards.find((guard) => signatureOf(guard) === signatureOf(draft));
  let twin = findTwin();
  const stem = stemOf(draft);
  for (let number = 1; !twin; number++) {
    const id = number === 1 ? stem : `${stem}-${number}`;
    const guard = { ...draft, id, path: `${GUARD_FOLDER}/${id}.yml` };
    const write = (text: string | undefined): string | undefined => {
      // Again under the folder's lock, since another process may have been saving the same guard.
      twin = findTwin();
      return text === undefined && !twin ? printGuard(guard) : undefined;
    };
    if (await updateTextFile(join(root, guard.path), write)) return { guard, isNew: true };
  }
  return { guard: twin, isNew: false };
}

/** Changes a guard as its file has it now. */
export async function updateGuard(root: string, path: string, change: (guard: Guard) => Guard): Promise<Guard> {
  let changed: Guard | undefined;
  await updateTextFile(join(root, path), (text = "") => {
    const old = parseGuard(path, text);
    if (!("rules" in old))
      throw new UserError("bad-file", { message: old.message, nextStep: "Correct that, and try again." });
    changed = change(old);
    const printed = reprintGuard(text, old, changed);
    return printed === text ? undefined : printed;
  });
  return changed as Guard;
}
