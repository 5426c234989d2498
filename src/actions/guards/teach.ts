// What changes a saved guard: a match that is wrong, and a new baseline.
import { resolve } from "node:path";
import * as z from "zod/mini";
import { Codebase, narrowed, placeKey } from "../../echo";
import { entryFor } from "../../guards/baseline";
import { GuardChecker } from "../../guards/checker";
import { withoutAstGrep } from "../../guards/draft";
import { findGuardFile } from "../../guards/location";
import type { Guard, Relapse } from "../../guards/model";
import { loadGuards, updateGuard } from "../../guards/store";
import { UserError } from "../../platform/user-error";
import { countOf, oneLine, visible } from "../../platform/wording";
import type { Action, ActionContext } from "../action";
import type { EchoContext } from "../echo/open";
import { resolveScope } from "../echo/scope";
import type { Baselines, Narrowing } from "./results";
import { matchesToday } from "./trial";

const PLACES_SHOWN = 10;
const MARK_INSTEAD = "Say why it is right in a comment above it: `echofix-ignore: reason`.";

const NarrowInput = z.object({
  path: z.string().check(z.minLength(1), z.describe("The file with the match that is wrong.")),
  line: z.int().check(z.minimum(1)),
  guard: z.optional(z.string()).check(z.describe("Its id, where several match on that line.")),
  dryRun: z.optional(z.boolean()).check(z.describe("Say what would change, and change nothing.")),
});

function onlyMatch(matches: readonly Relapse[], place: string): Relapse {
  const ids = [...new Set(matches.map(({ guard }) => guard.id))];
  if (matches[0] && ids.length === 1) return matches[0];
  throw new UserError("no-such-match", {
    message:
      ids.length === 0 ? `No guard matches at ${place}.` : `Several guards match at ${place}: ${ids.join(", ")}.`,
    nextStep: ids.length === 0 ? "Take a place from `echofix check`." : "Name one with --guard.",
  });
}

export const narrowGuardAction: Action<z.infer<typeof NarrowInput>, Narrowing, ActionContext & EchoContext> = {
  name: "guard_narrow",
  description: "Tell a guard that one of its matches is wrong, so that it leaves such code alone.",
  input: NarrowInput,
  async run({ path: typed, line, guard: id, dryRun = false }, { cwd, unsaved }) {
    const { root, scope: [path = ""] = [], exclude } = await resolveScope({ paths: [typed] }, cwd);
    const codebase = new Codebase({ root, exclude, unsaved });
    const checker = await GuardChecker.open(root, loadGuards(root), codebase);
    const file = id === undefined ? undefined : findGuardFile(root, id);
    const text = unsaved?.get(resolve(root, path)) ?? codebase.sourceOf({ path });
    const matches = checker
      .check(path, text)
      .filter(
        ({ range, verdict, guard }) =>
          verdict !== "OK" && range.start.line === line && guard.path === (file ?? guard.path),
      );
    const { guard, id: placeId } = onlyMatch(matches, `${path}:${line}`);
    const { marks, tree } = checker.marksOf(guard, path, text);
    const wrong = marks.find(({ place }) => place.echo.id === placeId);
    const narrower = guard.pattern && wrong && narrowed(guard.pattern, wrong, tree);
    if (!narrower) {
      throw new UserError("cannot-narrow", {
        message: guard.pattern
          ? `Nothing that ${guard.id} knows tells ${path}:${line} from the bug that was fixed.`
          : `${guard.id} is an ast-grep rule, which is narrowed by editing ${guard.path}.`,
        nextStep: MARK_INSTEAD,
      });
    }
    const changed = withoutAstGrep({ ...guard, pattern: narrower.pattern }, "was narrowed by a counterexample");
    const matchesOf = await matchesToday(root, codebase, [guard, changed]);
    const kept = matchesOf(changed) ?? [];
    const dropped = (matchesOf(guard) ?? []).filter((old) => !kept.some((each) => each.id === old.id));
    // An entry that is left over would excuse a new place in its function.
    const gone = new Set(dropped.map(entryFor).map(placeKey));
    const baseline = guard.baseline.filter((entry) => !gone.has(placeKey(entry)));
    if (!dryRun) await updateGuard(root, guard.path, () => ({ ...changed, baseline }));
    const places = dropped.map((each) => ({ path: each.path, line: each.range.start.line, verdict: each.verdict }));
    return { id: guard.id, path: guard.path, leaves: narrower.left, dropped: places, dryRun };
  },
  render: ({ path, leaves, dropped, dryRun }) =>
    [
      `${dryRun ? "Would narrow" : "Narrowed"} ${path}, to leave out ${oneLine(leaves)}. That is ${countOf(dropped.length, "place")} today:`,
      ...dropped.slice(0, PLACES_SHOWN).map((each) => `  ${each.path}:${each.line}`),
      ...(dropped.length > PLACES_SHOWN ? [`  and ${dropped.length - PLACES_SHOWN} more`] : []),
    ]
      .map((text) => `${visible(text)}\n`)
      .join(""),
};

const BaselineInput = z.object({
  ids: z.optional(z.array(z.string())).check(z.describe("The guards. Without any, all.")),
  dryRun: z.optional(z.boolean()).check(z.describe("Count the places, and change nothing.")),
});

export const baselineAction: Action<z.infer<typeof BaselineInput>, Baselines> = {
  name: "guard_baseline",
  description: "Take the places that guards match today as known, so that a check fails only on new ones.",
  input: BaselineInput,
  async run({ ids = [], dryRun = false }, { cwd }) {
    const { root, exclude } = await resolveScope({}, cwd);
    const files = ids.map((id) => findGuardFile(root, id));
    const isWanted = ({ path }: { path: string }): boolean => files.length === 0 || files.includes(path);
    const { guards, problems } = await GuardChecker.open(root);
    const usable = guards.filter((guard) => isWanted(guard) && !problems.some(({ path }) => path === guard.path));
    const codebase = new Codebase({ root, exclude });
    const matchesOf = await matchesToday(root, codebase, usable);
    const listed = new Set((await codebase.files()).map(({ path }) => path));
    const isSparse = codebase.notes.some((note) => note.includes("sparse checkout"));
    const changes: Baselines["guards"] = [];
    for (const guard of usable) {
      const unseen = isSparse ? guard.baseline.filter(({ path }) => !listed.has(path)) : [];
      const baseline = [...unseen, ...(matchesOf(guard) ?? []).map(entryFor)];
      if (!dryRun) await updateGuard(root, guard.path, (current): Guard => ({ ...current, baseline }));
      changes.push({ id: guard.id, path: guard.path, was: guard.baseline.length, places: baseline.length });
    }
    return { guards: changes, problems: problems.filter(isWanted), dryRun };
  },
  render: ({ guards, dryRun }) =>
    guards
      .map(
        ({ id, was, places }) =>
          `${visible(id)} ${dryRun ? "would know" : "knows"} ${countOf(places, "place")}, and knew ${was}.\n`,
      )
      .join("") || "There is no guard to take a baseline for.\n",
};
