import type { Proposal } from "../triage/drafts/sheet";
import { UnsentDrafts } from "../triage/drafts/unsent";

/** Outside the repository, and with no box ticked. */
export async function saveDrafts(root: string, proposal: Proposal): Promise<string> {
  const unsent = await UnsentDrafts.of(root);
  const recalled = unsent.recall(proposal, false);
  const file = await unsent.keep(recalled);
  const edited = recalled.offered.some(({ isEdited }) => isEdited) ? " The file keeps the user's earlier edit." : "";
  return `Ask the user to read ${file}, tick what they approve, and send it from VS Code or with \`echofix triage send\`. Do not do that for them.${edited}`;
}
