import * as z from "zod/mini";
import { maskSecrets } from "../../journal/tools/secrets";
import { ask, type Asker } from "../../model/ask";
import { Citation } from "../../model/reply";
import { inert } from "../../model/inert";
import { textMaterial } from "../../model/material";
import { mentionedFiles } from "../../model/mentioned-files";
import { placeOf, seenInPart } from "../../model/report";
import { getIssue, listComments } from "../../platform/github/issues";
import { digest } from "../../triage/drafts/draft";
import { draftIssueChange } from "../../triage/drafts/issue-change";
import type { Proposal } from "../../triage/drafts/sheet";
import { openTracker, type TriageContext } from "../triage/context";

const TASKS = {
  answer: "Draft a maintainer's answer to this issue. Say only what the data shows, and ask for what is missing.",
  assessment:
    "Draft a maintainer's assessment of this issue: what is reported or wanted, its likely cause or place in the " +
    "code, how much it matters, and the next step. Say what is uncertain.",
};
export type CommentKind = keyof typeof TASKS;

// A comment and nothing else: a reply that also sets a label or closes the issue has the wrong shape.
const Reply = z.strictObject({
  comment: z.string().check(z.regex(/\S/), z.maxLength(20_000)),
  cites: z.array(Citation),
});

/** An ordinary draft, which is sent only as every other is. */
export async function draftComment(
  { issue: number, kind }: { issue: number; kind: CommentKind },
  context: TriageContext & Asker,
): Promise<Proposal> {
  const { github, root } = await openTracker(context, undefined);
  const [issue, comments] = await Promise.all([getIssue(github, number), listComments(github, number)]);
  const thread = [
    `${issue.title}\n\n${issue.body}`,
    ...comments.map(({ author = "a deleted account", body }) => `Comment by ${author}:\n${body}`),
  ];
  const text = maskSecrets(thread.join("\n\n"));
  const { reply, shortened } = await ask(context, {
    task: `${TASKS[kind]} Write the comment in Markdown. Promise nothing, and announce no label and no closing.`,
    materials: [textMaterial(`issue #${number}`, text), ...(root ? await mentionedFiles(root, text) : [])],
    reply: Reply,
  });
  const see = reply.cites.length > 0 ? `\n\nSee ${reply.cites.map(placeOf).join(", ")}.` : "";
  const comment = inert(reply.comment.trim()) + see;
  const draft = draftIssueChange(issue, { does: `post an ${kind}`, key: `${kind}-${digest(comment)}`, comment });
  const label = `A language model (${context.model.name}) wrote this from text that anyone can edit. Read all of it before you send it.`;
  return { repo: github.fullName, drafts: [{ ...draft, byModel: true }], notes: [label, ...seenInPart(shortened)] };
}
