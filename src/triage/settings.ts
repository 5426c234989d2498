import { loadConfig } from "../platform/config";
import { labelsAndType, type Issue } from "../platform/github/issues";
import { UserError } from "../platform/user-error";
import { categoryOfLabels } from "./category/labels";

export const STATES = ["needs-triage", "needs-info", "ready-for-agent", "ready-for-human", "wontfix"] as const;
export const CATEGORY_ROLES = ["bug", "enhancement"] as const;
export type State = (typeof STATES)[number];
export type CategoryRole = (typeof CATEGORY_ROLES)[number];
/** What a label means to triage, whatever the team calls it. */
export type Role = State | CategoryRole;

export interface TriageSettings {
  staleDays: number;
  veryStaleDays: number;
  unclearDays: number;
  duplicateThreshold?: number;
  labels: Record<Role, string>;
}

/** Outside a working tree there is no file, so the defaults hold. */
export async function loadSettings(root: string | undefined): Promise<TriageSettings> {
  const given = root === undefined ? {} : (await loadConfig(root)).triage;
  const { staleDays = 30, veryStaleDays = Math.max(90, staleDays), unclearDays = 7, duplicateThreshold } = given;
  const names = [...STATES, ...CATEGORY_ROLES].map((role) => [role, given.labels?.[role] ?? role] as const);
  if (new Set(names.map(([, name]) => name.toLowerCase())).size < names.length) {
    throw badSetting("two of triage.labels have the same name");
  }
  if (veryStaleDays < staleDays) throw badSetting("triage.veryStaleDays is less than triage.staleDays");
  const labels = Object.fromEntries(names) as Record<Role, string>;
  return { staleDays, veryStaleDays, unclearDays, duplicateThreshold, labels };
}

const badSetting = (fault: string): UserError =>
  new UserError("bad-file", { message: `.echofix/config.yaml: ${fault}.`, nextStep: "Correct that and try again." });

/** The list's own spelling of a label. GitHub ignores their letter case. */
export const findLabel = (labels: readonly string[], name: string): string | undefined =>
  labels.find((label) => label.toLowerCase() === name.toLowerCase());

/** By labels alone, which are what a draft can remove. */
export const rolesIn = <Wanted extends Role>(
  labels: readonly string[],
  roles: readonly Wanted[],
  settings: TriageSettings,
): Wanted[] => roles.filter((role) => findLabel(labels, settings.labels[role]));

const ROLE_OF_CATEGORY: Partial<Record<string, CategoryRole>> = { bug: "bug", feature: "enhancement" };

/** By its labels and its type. GitHub's types Bug and Feature count whatever the team calls those labels. */
export function rolesOf<Wanted extends Role>(
  issue: Pick<Issue, "labels" | "type">,
  roles: readonly Wanted[],
  settings: TriageSettings,
): Wanted[] {
  const typed = ROLE_OF_CATEGORY[categoryOfLabels([issue.type ?? ""]) ?? ""];
  return roles.filter((role) => role === typed || findLabel(labelsAndType(issue), settings.labels[role]));
}
