import { UserError } from "../../platform/user-error";
import type { Journal } from "../model";
import type { Seen, Step } from "../step";
import { flattenWhys } from "./whys";

/**
 * What the journal holds now in the places that a step replaces. A form takes this when it opens and sends it as the
 * step's `seen`; the step is then refused with `edit-conflict` if one of those that it sets has changed since.
 */
export function seenFor(journal: Journal, { kind, id = "" }: { kind: Step["kind"]; id?: string }): Seen {
  const { severity, priority, track, depth, diagnoseOnly, resolution, plan } = journal;
  const isMeant = (each: { id: string }): boolean => each.id.toLowerCase() === id.toLowerCase();
  switch (kind) {
    case "settings":
      return { severity, priority, track, depth, diagnoseOnly };
    case "symptoms":
      return journal.symptoms;
    case "next-action":
      return { text: journal.focus.nextAction };
    case "reflect":
      return { ...journal.reflection, prevention: resolution.prevention };
    case "root-cause":
      return { text: resolution.rootCause, explainsSymptoms: resolution.explainsSymptoms };
    case "plan":
      return { files: plan.files, confidence: plan.confidence ?? "" };
    case "edit-hypothesis": {
      const hypothesis = journal.hypotheses.find(isMeant);
      if (!hypothesis) return {};
      const { claim, prediction, test, likelihood = "", category = "" } = hypothesis;
      return { claim, prediction, test, likelihood, category };
    }
    case "edit-why":
    case "remove-why": {
      const why = flattenWhys(journal.whys).find((each) => isMeant(each.why))?.why;
      if (!why) return {};
      return { answer: why.answer, evidence: why.evidence, necessary: why.necessary ?? "", notes: why.notes ?? [] };
    }
    default:
      return {};
  }
}

function shown(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return Array.isArray(value) ? value.join(", ") : String(value);
}

const said = (value: unknown): string => (shown(value) === "" ? "nothing" : `"${shown(value)}"`);

export function refuseIfChanged(journal: Journal, step: Step): void {
  if (!("seen" in step) || !step.seen) return;
  const { seen } = step;
  const wanted: Record<string, unknown> = step;
  const isRemoval = step.kind === "remove-why";
  const conflicts = Object.entries(seenFor(journal, step)).flatMap(([key, now]) => {
    if (seen[key] === undefined || shown(seen[key]) === shown(now)) return [];
    const change = `It had ${said(seen[key])}, and the file now has ${said(now)}.`;
    if (isRemoval) return [change];
    return wanted[key] === undefined || shown(wanted[key]) === shown(now)
      ? []
      : [`${change} Yours is ${said(wanted[key])}.`];
  });
  if (conflicts.length === 0) return;
  throw new UserError("edit-conflict", {
    message: `This was changed in the file meanwhile, so nothing was written. ${conflicts.join(" ")}`,
    nextStep: "Look at what the file has now, then take the step again if you still want it.",
  });
}
