import * as z from "zod/mini";
import { Codebase } from "../../echo";
import { GuardChecker } from "../../guards/checker";
import { draftFrom } from "../../guards/derive/draft";
import type { Guard } from "../../guards/model";
import { originOf } from "../../guards/origin";
import { saveGuard } from "../../guards/store";
import { loadConfig } from "../../platform/config";
import { UserError } from "../../platform/user-error";
import { oneLine } from "../../platform/wording";
import type { Action, ActionContext } from "../action";
import { EchoInput } from "../echo/input";
import { openEcho, type EchoContext } from "../echo/open";
import type { EchoSession } from "../echo/session";
import { renderAdded } from "./render";
import type { Draft, Added, Refusal } from "./results";
import { scanFiles } from "./scan";

/** Works out a guard for each pattern of a scanned echo, and where it matches today. Writes nothing. */
export async function draftGuards(
  session: EchoSession,
  unsaved?: EchoContext["unsaved"],
): Promise<{ drafts: Draft[]; refused: Refusal[] }> {
  const { root, fixFiles } = session;
  const result = session.result();
  const [config, origin] = await Promise.all([loadConfig(root), originOf(root, result.source, fixFiles)]);
  const codebase = new Codebase({ root, unsaved, exclude: config.excludes });
  const { drafts, refused } = await draftFrom({ result, fixFiles, codebase, origin });
  const checker = await GuardChecker.open(root, { guards: drafts.map(({ guard }) => guard), problems: [] });
  const paths = (await codebase.files()).map(({ path }) => path).filter((path) => checker.covers(path));
  const { relapses } = await scanFiles(checker, paths, (path) => codebase.read({ path }));
  const matchesOf = (guard: Guard): Draft["matches"] =>
    relapses
      .filter((relapse) => relapse.guard === guard && relapse.verdict !== "OK")
      .map(({ path, range, verdict }) => ({ path, line: range.start.line, verdict }));
  return { drafts: drafts.map((draft) => ({ ...draft, matches: matchesOf(draft.guard) })), refused };
}

export async function saveDrafts(root: string, drafts: readonly Draft[]): Promise<(Draft & { isNew: boolean })[]> {
  const saved = [];
  for (const draft of drafts) saved.push({ ...draft, ...(await saveGuard(root, draft.guard)) });
  return saved;
}

export function nothingToGuard(refused: Refusal[]): UserError {
  const reasons = refused.slice(0, 3).map(({ name, reason }) => `"${oneLine(name)}": ${reason}`);
  return new UserError("no-valid-guard", {
    message: `No guard can be made of ${reasons.join("; nor of ")}.`,
    nextStep: "Describe the bug with a pattern of your own, or with an ast-grep rule.",
  });
}

const AddInput = z.object({
  source: EchoInput.shape.source,
  described: EchoInput.shape.described,
  accept: EchoInput.shape.accept,
  reject: EchoInput.shape.reject,
  name: z.optional(z.string()).check(z.describe("What the guard says where it matches. Its file is named after it.")),
  only: z.optional(z.array(z.string())).check(z.describe("Guard only the patterns with these ids, from a dry run.")),
  dryRun: z.optional(z.boolean()).check(z.describe("Work the guards out, and save none.")),
});

function chosen(drafts: Draft[], only: readonly string[] | undefined): Draft[] {
  const unknown = only?.find((id) => !drafts.some(({ patternId }) => patternId === id));
  if (unknown === undefined) return drafts.filter(({ patternId }) => only?.includes(patternId) ?? true);
  throw new UserError("unknown-pattern", {
    message: `This fix has no pattern "${unknown}" that can be guarded.`,
    nextStep: "Take an id from a dry run.",
  });
}

export const addGuardAction: Action<z.infer<typeof AddInput>, Added, ActionContext & EchoContext> = {
  name: "guard_add",
  description:
    "Save a fix as an ast-grep rule under .echofix/guards, so that the same bug is marked if it is written again.",
  input: AddInput,
  async run({ only, dryRun, ...input }, context) {
    const session = await openEcho(input, context);
    await session.scan(context);
    const { drafts, refused } = await draftGuards(session, context.unsaved);
    if (drafts.length === 0) throw nothingToGuard(refused);
    const wanted = chosen(drafts, only);
    const { root } = session;
    const { label } = session.result().source;
    return { root, guards: dryRun ? wanted : await saveDrafts(root, wanted), refused: only ? [] : refused, label };
  },
  render: renderAdded,
};
