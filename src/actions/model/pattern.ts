import { mkdtemp, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as z from "zod/mini";
import { LANGUAGE_NAMES, languageNamed, languageOf } from "../../echo";
import { ask, type Asker } from "../../model/ask";
import { textMaterial } from "../../model/material";
import { badReply } from "../../model/reply";
import { git } from "../../platform/git";
import { listFiles } from "../../platform/git-listing";
import { UserError } from "../../platform/user-error";
import type { EchoInput } from "../echo/input";

const code = z.string().check(z.regex(/\S/), z.maxLength(4000));
const Reply = z.strictObject({ language: z.enum(LANGUAGE_NAMES), pattern: code, before: code, after: code });
export type DraftedPattern = z.infer<typeof Reply>;

/** Runs an echo, and rejects if its pattern is not valid. It parses, so the editor has its language server do it. */
export type TryEcho = (cwd: string, input: EchoInput) => Promise<unknown>;

async function languagesIn(root: string): Promise<string> {
  const counts = new Map<string, number>();
  for (const { name, grammar } of (await listFiles(root)).map((path) => languageOf(path))) {
    if (grammar) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return [...counts].map(([name, count]) => `${name}: ${count}`).join("\n");
}

/** The example becomes a fix in a scratch repository, so the pattern meets the test that every edited one meets. */
async function tryOnExample({ language, pattern, before, after }: DraftedPattern, tryEcho: TryEcho): Promise<void> {
  const scratch = await realpath(await mkdtemp(join(tmpdir(), "echofix-pattern-")));
  const file = `code.${languageNamed(language)?.extensions[0] ?? ""}`;
  try {
    await git(scratch, ["init", "--quiet"], { scratch: true });
    await writeFile(join(scratch, file), `${before}\n`);
    await git(scratch, ["add", "--force", file], { scratch: true });
    await writeFile(join(scratch, file), `${after}\n`);
    await tryEcho(scratch, { source: { kind: "unstaged" }, described: { kind: "pattern", pattern, language } });
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

export async function draftPattern(
  { root, sentence, tryEcho }: { root: string; sentence: string; tryEcho: TryEcho },
  asker: Asker,
): Promise<DraftedPattern> {
  const { reply } = await ask(asker, {
    task:
      `Write an ast-grep pattern that finds this bug: ${JSON.stringify(sentence)}. ` +
      "A pattern is a whole expression or statement, with $NAME for any node and $$$NAME for any number of them. " +
      'Give a short, complete source file with the bug as "before", and the same file with the bug fixed as "after". ' +
      'The pattern must match "before" where it is changed, and must not match "after".',
    materials: [textMaterial("files by language", await languagesIn(root))],
    reply: Reply,
  });
  try {
    await tryOnExample(reply, tryEcho);
  } catch (error) {
    if (!(error instanceof UserError && ["bad-pattern", "no-valid-pattern", "no-change"].includes(error.code)))
      throw error;
    const why = error.message.replace(/^Echo of [^:]*: |\.$/g, "");
    throw badReply(asker.model, `its pattern fails on its own example (${why})`);
  }
  return reply;
}
