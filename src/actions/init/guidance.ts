import { endsWithLineEnd, lineEndOf, withLineEnds } from "../../platform/line-ends";
import { UserError } from "../../platform/user-error";

export const GUIDANCE_FILE = "AGENTS.md";

const GUIDANCE = `## Echofix

- After you fix a bug, call \`echo_fix\` to find the other places that have it. Fix them with \`echo_apply\`, or leave
  them with \`echo_defer\`. Then call \`guard_add\`. Without those tools, run \`echofix echo\`.
- For a bug whose cause you do not know, begin with \`journal_start\`, and follow the next step of each reply.
- Call \`guard_check\` before you commit.
- Leave it to a person to override a gate, confirm a fix or send a draft to GitHub.
`;

/** A file that speaks of the tool has these lines, or its team's own. */
export function withGuidance(text: string): string {
  if (/\becho_fix\b|^#+ Echofix\s*$/im.test(text)) return text;
  if (/^<{7} [^]*^>{7} /m.test(text)) {
    throw new UserError("merge-conflict", {
      message: `${GUIDANCE_FILE} has a merge conflict.`,
      nextStep: "Resolve it, and run this again. Nothing was changed.",
    });
  }
  const gap = text === "" || /(\n\r?\n|\r\r)$/.test(text) ? "" : endsWithLineEnd(text) ? "\n" : "\n\n";
  return text + withLineEnds(gap + GUIDANCE, lineEndOf(text));
}
