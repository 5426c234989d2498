import * as z from "zod/mini";
import { Indexes } from "../../echo";
import { draftFrom } from "../../guards/draft";
import { originOf } from "../../guards/origin";
import { saveGuard, updateGuard } from "../../guards/store";
import { loadConfig } from "../../platform/config";
import { UserError } from "../../platform/user-error";
import { oneLine } from "../../platform/wording";
import type { Action, ActionContext } from "../action";
import { EchoInput } from "../echo/input";
import { openEcho, type EchoContext } from "../echo/open";
import type { EchoSession } from "../echo/session";
import { renderAdded } from "./render";
import type { Draft, Added, Refusal } from "./results";
import { tryDrafts } from "./trial";

/** Works out a guard for each pattern of a scanned echo, and where it matches today. Writes nothing. */
export async function draftGuards(session: EchoSession): Promise<{ drafts: Draft[]; refused: Refusal[] }> {
  const { root, fixFiles, engine: scan, codebase } = session;
  const [{ platforms }, origin, indexes] = await Promise.all([
    loadConfig(root),
    originOf(root, session.result().source, fixFiles),
    new Indexes().read(codebase),
  ]);
  const { drafts, refused } = await draftFrom({ scan, codebase, indexes, platforms }, origin);
  const isDecided = (patternId: string): boolean =>
    scan.learnt.some(({ id, accepted, rejected }) => id === patternId && accepted.length + rejected.length > 0);
  const tried = drafts.map((draft) => ({ ...draft, isDecided: isDecided(draft.patternId) }));
  return { drafts: await tryDrafts(root, codebase, tried), refused };
}

/** A baseline lets known bugs pass, so it is kept only where someone has agreed to that. */
export async function saveDrafts(
  root: string,
  drafts: readonly Draft[],
  keepsBaseline = true,
): Promise<Added["guards"]> {
  const saved = [];
  for (const draft of drafts) {
    const { guard, left, change } = draft;
    const baseline = keepsBaseline ? [...guard.baseline, ...left] : guard.baseline;
    if (guard.path === "") saved.push({ ...draft, ...(await saveGuard(root, { ...guard, baseline })) });
    else if (change)
      saved.push({
        ...draft,
        guard: await updateGuard(root, guard.path, () => ({ ...guard, baseline })),
        isNew: false,
      });
    else saved.push({ ...draft, isNew: false });
  }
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
    "Save the pattern of a fix under .echofix/guards, so that the same bug is marked if it is written again.",
  input: AddInput,
  async run({ only, dryRun, ...input }, context) {
    const session = await openEcho(input, context);
    await session.scan(context);
    const { drafts, refused } = await draftGuards(session);
    if (drafts.length === 0) throw nothingToGuard(refused);
    const wanted = chosen(drafts, only);
    const { root } = session;
    const { label } = session.result().source;
    return { root, guards: dryRun ? wanted : await saveDrafts(root, wanted), refused: only ? [] : refused, label };
  },
  render: renderAdded,
};
