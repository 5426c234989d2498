import { dirname } from "node:path";
import type { EchoSession } from "../../actions/echo/session";
import { addGuardAction, draftGuards, nothingToGuard, saveDrafts } from "../../actions/guards/add";
import { guardedFix, listGuardsAction } from "../../actions/guards/manage";
import type { Added } from "../../actions/guards/results";
import { narrowGuardAction } from "../../actions/guards/teach";
import { UserError } from "../../platform/user-error";
import { byPath, pathOf } from "../editor";
import type { Surroundings } from "../surroundings";
import { editorFiles } from "../unsaved-files";
import { quickFixesFor, type Client } from "./annotations";
import { LiveGuards } from "./live-guards";

async function draftFromEcho(session: EchoSession): Promise<Added> {
  const { source, filesScanned } = session.result();
  // A guard is held against the echo's verdicts, so it needs all of them.
  if (filesScanned === 0) {
    throw new UserError("echo-unfinished", {
      message: "The open echo has not finished its search.",
      nextStep: "Let it finish, or clear it, and try again.",
    });
  }
  const { drafts, refused } = await draftGuards(session);
  if (drafts.length === 0) throw nothingToGuard(refused);
  return { root: session.root, guards: drafts, refused, label: source.label };
}

export function serveGuards(around: Surroundings, openEcho: () => EchoSession | undefined, client: Client): void {
  const { channel, editor, marks, cache } = around;
  const live = new LiveGuards(around);
  editor.onDidChange((uri) => live.fileChanged(uri));

  marks.provideQuickFixes(async (uri, { start, end }) => {
    const [checked, document] = [await live.check(uri).catch(() => undefined), editor.document(uri)];
    if (!document || checked?.version !== document.version) return [];
    return checked.relapses
      .filter(({ range }) => range.start.line - 1 <= end.line && start.line <= range.end.line - 1)
      .flatMap((relapse) => quickFixesFor(relapse, checked.root, document, client));
  });

  channel.answer("echofix/draftGuards", ({ cwd, unsaved }, signal) => {
    if (cwd) return addGuardAction.run({ dryRun: true }, { cwd, unsaved: byPath(unsaved), cache, signal });
    const session = openEcho();
    return session ? draftFromEcho(session) : null;
  });
  channel.answer("echofix/saveGuards", ({ root, drafts }) => saveDrafts(root, drafts).finally(() => live.reload()));
  channel.answer("echofix/listGuards", ({ root }) => {
    live.reload();
    return listGuardsAction.run({}, { cwd: root });
  });
  channel.answer("echofix/guardedFix", ({ root, path }) => guardedFix(root, path));
  channel.answer("echofix/narrowGuard", ({ uri, ...input }) => {
    const path = pathOf(uri);
    const unsaved = new Map([[path, editor.textOf(uri)]]);
    return narrowGuardAction.run({ ...input, path }, { cwd: dirname(path), unsaved }).finally(() => live.reload());
  });
  channel.answer("echofix/dismissRelapse", async ({ uri, id, reason }) => {
    const checked = await live.check(uri);
    const relapse = checked?.relapses.find((each) => each.id === id);
    if (!checked || !relapse)
      throw new UserError("finding-gone", { message: "That code has changed.", nextStep: "Use its quick fix again." });
    await checked.checker.intentional.add(relapse, reason, editorFiles(around));
    live.reload();
    return null;
  });
}
