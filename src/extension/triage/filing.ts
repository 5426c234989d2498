import { runAction } from "../../actions/action";
import { listAction } from "../../actions/journal/investigations";
import { fileEchoesAction, fileJournalAction, reportAction, type Observation } from "../../actions/triage/file";
import { openPullAction } from "../../actions/triage/open-pull";
import type { InvestigationSummary } from "../../journal/model";
import { UserError } from "../../platform/user-error";
import { countOf } from "../../platform/wording";
import { withoutIcons } from "../plain-text";
import { ask, pickItem } from "../questions";
import type { Services } from "../services";
import { propose } from "./asking";
import { requireFolder } from "./run";

async function isDurable(): Promise<boolean> {
  const styles = [
    { label: "With paths and lines", description: "For work that starts soon", durable: false },
    { label: "Durable", description: "Without them, so that it holds after the code has moved", durable: true },
  ];
  return (await pickItem(styles, "How should the issue be written?")).durable;
}

/** The investigation that is open in the journal, if it fits, or else the user's choice of those that do. */
async function investigationFor(
  { journal }: Services,
  kind: string,
  fits: (each: InvestigationSummary) => boolean,
): Promise<{ root: string; path: string }> {
  const { root, investigations } = await runAction(
    listAction,
    { all: true },
    { cwd: journal.chosen?.root ?? requireFolder() },
  );
  const fitting = investigations.filter(fits);
  if (fitting.length === 0) {
    throw new UserError("no-investigation", {
      message: `There is no ${kind}.`,
      nextStep: "See the Debug Journal, in Run and Debug.",
    });
  }
  const items = fitting.map(({ title, stage, path }) => ({ label: withoutIcons(title), description: stage, path }));
  const { path } =
    items.find((item) => item.path === journal.chosen?.path) ?? (await pickItem(items, "Which investigation?"));
  return { root, path };
}

export async function fileFromJournal(services: Services): Promise<void> {
  const { root, path } = await investigationFor(services, "investigation", () => true);
  await propose(services.context, fileJournalAction, { slug: path, durable: await isDurable() }, root);
}

export async function fileFromEchoes({ context, echo: { shown } }: Services): Promise<void> {
  if (!shown)
    throw new UserError("no-echo", { message: "No echo is open.", nextStep: 'Run "Echofix: Echo this fix" first.' });
  await propose(context, fileEchoesAction, { result: shown.result, durable: await isDurable() }, shown.cwd);
}

export async function openPullRequest(services: Services): Promise<void> {
  const { root, path } = await investigationFor(
    services,
    "resolved investigation",
    ({ stage }) => stage === "resolved",
  );
  await propose(services.context, openPullAction, { slug: path }, root);
}

/** Escape drops only the question that is open, never the bugs that were given before. */
export async function quickReport({ context }: Services): Promise<void> {
  const cwd = requireFolder();
  const optional = (prompt: string): Promise<string> =>
    ask({ prompt, title: "Quick report", isOptional: true }).catch(() => "");
  const observe = async (title: string): Promise<Observation> => ({
    title,
    expected: await optional("What did you expect? (optional)"),
    steps: await optional("How do you bring it about? (optional)"),
  });
  const bugs = [await observe(await ask({ prompt: "What went wrong?", title: "Quick report" }))];
  for (;;) {
    const choices = [
      {
        label: `Draft ${countOf(
          bugs.reduce((count, { parts = [] }) => count + 1 + parts.length, 0),
          "issue",
        )}`,
        next: "draft",
      },
      { label: "Report another bug…", next: "bug" },
      { label: "Split off a part…", description: "An issue of its own that blocks the last bug", next: "part" },
    ];
    const { next } = await pickItem(choices, "Nothing is sent before you have seen the drafts").catch(() => ({
      next: "draft",
    }));
    if (next === "draft") return propose(context, reportAction, { bugs }, cwd);
    const title = await optional(next === "bug" ? "What else went wrong?" : "The title of the part");
    const last = bugs.at(-1);
    if (title && next === "bug") bugs.push(await observe(title));
    else if (title && last) last.parts = [...(last.parts ?? []), title];
  }
}
