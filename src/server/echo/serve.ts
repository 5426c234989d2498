import { recentCommits } from "../../actions/echo/commits";
import type { EchoSession } from "../../actions/echo/session";
import { fileKey, mergeFixes } from "../../echo";
import { UserError } from "../../platform/user-error";
import { isDeferred, isOpen } from "../../protocol/findings";
import type { Channel } from "../channel";
import { type Editor, byPath, uriOf } from "../editor";
import type { Surroundings } from "../surroundings";
import { editorFiles } from "../unsaved-files";
import { lensesIn, quickFixesAt } from "./annotations";
import { DiagnosticPublisher } from "./diagnostics";
import { editorServers } from "./editor-servers";
import { LiveEcho } from "./live-echo";
import { openSession } from "./open-session";
import { excerptOf, originalFixOf, planFixes } from "./previews";

/** Returns the way to the echo that is open. */
export function serveEcho(surroundings: Surroundings): () => EchoSession | undefined {
  const { channel, editor, marks } = surroundings;
  const around = { channel, editor, diagnostics: new DiagnosticPublisher(channel, marks) };
  let current: LiveEcho | undefined;
  let lastId = 0;

  function echo(): LiveEcho {
    if (current) return current;
    throw new UserError("no-echo", { message: "There is no echo yet.", nextStep: 'Run "Echofix: Echo this fix".' });
  }

  channel.answer("echofix/open", async (request, signal) => {
    const opened = await openSession(request, surroundings);
    signal.throwIfAborted();
    current?.close();
    current = new LiveEcho(++lastId, opened, around);
    // The session has not seen what was typed while it read the fix.
    for (const uri of editor.openUris) {
      const text = editor.document(uri)?.getText();
      if (text !== (request.unsaved[uri] ?? editor.savedTextOf(uri))) current.fileChanged(uri);
    }
    return current.snapshot;
  });
  channel.answer("echofix/scan", async ({ types }, signal) => {
    const scanned = echo();
    await scanned.scan(signal);
    if (types) channel.inBackground(() => scanned.refine(editorServers(channel.connection)));
    return null;
  });
  channel.answer("echofix/close", () => {
    current?.close();
    current = undefined;
    return null;
  });
  channel.answer("echofix/count", async (request, signal) => {
    const { session } = await openSession(request, surroundings);
    const { findings, filesScanned } = await session.scan({ signal });
    const matches = findings.filter((finding) => isOpen(finding) || isDeferred(finding));
    return { matches: matches.length, files: new Set(matches.map(fileKey)).size, filesScanned };
  });
  channel.answer("echofix/commits", ({ cwd, limit }) => recentCommits(cwd, limit));

  serveFindings(channel, editor, echo);
  serveAnnotations(surroundings, around.diagnostics, () => current);
  return () => current?.session;
}

function serveFindings(channel: Channel, editor: Editor, echo: () => LiveEcho): void {
  async function change(apply: (session: EchoSession) => void | Promise<void>): Promise<null> {
    const changed = echo();
    await apply(changed.session);
    changed.catchUp();
    changed.publish();
    return null;
  }

  channel.answer("echofix/keptFix", () => {
    const { session, snapshot } = echo();
    return { kind: "kept", source: snapshot.result.source, files: session.fixFiles };
  });
  channel.answer("echofix/excerpt", ({ id }) => excerptOf(echo().finding(id), echo().session));
  channel.answer("echofix/originalFix", ({ id }) => originalFixOf(echo().finding(id), echo().session));
  channel.answer("echofix/planFixes", ({ texts, ...wanted }) => planFixes(wanted, byPath(texts), echo().session));
  channel.answer("echofix/mergeFixes", ({ fixes, ...file }) => ({ edits: mergeFixes(file, fixes).edits }));
  channel.answer("echofix/accept", ({ ids }) => change((session) => session.accept(ids)));
  channel.answer("echofix/markIntentional", ({ id, reason }) =>
    change((s) => s.markIntentional(id, reason, editorFiles({ channel, editor }))),
  );
  channel.answer("echofix/overrideRating", ({ id, axis, value }) => change((s) => s.overrideRating(id, axis, value)));
  channel.answer("echofix/reread", ({ what }) =>
    echo()
      .reread(what)
      .then(() => null),
  );
  channel.answer("echofix/saveReport", async () => ({ uri: uriOf(await echo().session.saveReport()) }));
}

function serveAnnotations(
  { marks, editor }: Surroundings,
  diagnostics: DiagnosticPublisher,
  current: () => LiveEcho | undefined,
): void {
  editor.onDidChange((uri) => current()?.fileChanged(uri));
  marks.provideLenses((uri) => {
    const echo = current();
    if (echo?.catchUp(uri)) return lensesIn(uri, echo.snapshot);
    if (echo) diagnostics.oweLenses();
    return [];
  });
  marks.provideQuickFixes((uri, range) => {
    const [echo, document] = [current(), editor.document(uri)];
    return document && echo?.catchUp(uri) ? quickFixesAt(range, document, echo.snapshot) : [];
  });
}
