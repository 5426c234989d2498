import type { Guard } from "../../../guards/model";
import { countOf, oneLine } from "../../../platform/wording";
import { runAction } from "../../action";
import { addGuardAction } from "../../guards/add";
import { checkAction } from "../../guards/check";
import { knownInWords } from "../../guards/render";
import { brief, few, paged } from "../reply";
import { GUARD_ADD, GUARD_CHECK } from "../specs/echo";
import { implement } from "../tool";
import { pathIn } from "../workspace";
import { echoContextOf, type ParsingContext } from "./echoes";
import { codeOf, echoInputOf, isOpen, placeOf } from "./findings";

const MOST_GUARDS = 10;

export const guardAdd = implement(GUARD_ADD, async (input, context: ParsingContext) => {
  const { name, only, dryRun } = input;
  const wanted = { ...echoInputOf(input), name, only, dryRun };
  const { guards, refused, label } = await runAction(addGuardAction, wanted, echoContextOf(context));
  const added = guards.filter(({ isNew }) => isNew).length;
  const widened = guards.filter(({ change }) => change).length;
  const existing = guards.length - added - widened;
  const known = (widened > 0 ? ` Widened ${widened}.` : "") + (existing > 0 ? ` ${existing} existed already.` : "");
  return {
    summary: dryRun
      ? `Would save ${countOf(guards.length, "guard")} from ${label}.`
      : `Saved ${countOf(added, "guard")} from ${label}.${known}`,
    guards: guards.slice(0, MOST_GUARDS).map(({ patternId, guard, matches }) => ({
      pattern: patternId,
      name: brief(guard.name, 80),
      file: guard.path,
      matchesToday: brief(matches.map(({ path, line }) => `${path}:${line}`).join(", ")) || "nothing",
    })),
    notes: few([
      ...(guards.length > MOST_GUARDS ? [`Only the first ${MOST_GUARDS} are listed.`] : []),
      ...guards.flatMap(({ guard }) => guard.limits),
      ...refused.map(({ name, reason }) => `No guard for "${name}": ${reason}.`),
    ]),
    next: dryRun
      ? undefined
      : "Commit the guard with the fix. guard_check and CI fail on new matches, and count those of today.",
  };
});

/** The example may be a whole function, whose start says nothing of the fix. */
function fixOf(guard: Guard | undefined): string | undefined {
  const [old = [], fixed = []] = [guard?.before, guard?.after].map((code = "") => code.split("\n").map(oneLine));
  return brief(fixed.filter((line) => !old.includes(line)).join(" "), 100) || undefined;
}

export const guardCheck = implement(GUARD_CHECK, async ({ since, paths, offset }, context: ParsingContext) => {
  const scope = paths?.map((path) => pathIn(context.cwd, path));
  const { findings, guards, problems, notes, filesScanned } = await runAction(
    checkAction,
    { since, paths: scope },
    context,
  );
  const open = findings.filter(isOpen);
  const relapses = open.filter(({ baseline }) => !baseline);
  const counts = `${countOf(relapses.length, "relapse")} in ${countOf(filesScanned, "file")}, against ${countOf(guards.length, "guard")}.`;
  return paged([...relapses, ...open.filter(({ baseline }) => baseline)], offset, (page) => ({
    summary: [
      counts,
      ...knownInWords(findings),
      ...(problems.length > 0 ? ["The check is incomplete: see the notes."] : []),
    ].join(" "),
    relapses: page.map((finding) => ({
      at: placeOf(finding),
      code: codeOf(finding),
      reason: brief(
        `${finding.baseline ? "Known. " : ""}${finding.verdict === "REVIEW" ? "Unsure. " : ""}${finding.reason}`,
      ),
      fix: fixOf(guards.find(({ id }) => id === finding.patternId)),
    })),
    notes: few([...problems.map(({ message }) => message), ...notes]),
    next:
      guards.length + problems.length === 0 ? "There are no guards yet. After a fix, guard_add saves one." : undefined,
  }));
});
