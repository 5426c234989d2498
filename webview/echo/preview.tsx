import type { VNode } from "preact";
import { countOf, visible } from "../../src/platform/wording";
import type { PanelState } from "../../src/protocol/echo-panel";
import { Button, Note } from "../common/controls";
import { Diff } from "../common/diff";
import { send } from "./host";
import { Caveat, SkippedFixes, usePages } from "./reasons";

type Plan = NonNullable<PanelState["preview"]>;

/** To press Apply beside these is to approve them, so each is shown whole. */
function Commands({ commands: { verify, formatter } }: Pick<Plan, "commands">): VNode {
  return (
    <Note kind="info">
      {verify && (
        <p>
          Apply runs <code class="command">{visible(verify)}</code> before and after, and takes back the edits that make
          it worse.
        </p>
      )}
      {formatter && (
        <p>
          Apply runs <code class="command">{visible(formatter)}</code> on the changed files.
        </p>
      )}
      <p class="muted">The files are saved first.</p>
    </Note>
  );
}

export function Preview({ plan: { files, skipped, commands } }: { plan: Plan }): VNode {
  const [shown, more] = usePages(files);
  const ids = files.flatMap(({ findingIds }) => findingIds);
  const unsafe = skipped.filter((each) => each.unsafe);
  const withOwnChanges = files.filter(({ hasOwnChanges }) => hasOwnChanges).length;
  const hasCommands = ids.length > 0 && Boolean(commands.verify ?? commands.formatter);
  const discard = (): void => send({ kind: "discardPreview" });
  const includeUnsafe = (): void =>
    send({ kind: "preview", ids: [...ids, ...unsafe.map(({ id }) => id)], unsafe: true });
  const nothing = unsafe.length > 0 ? "No edit is safe to make in bulk" : "Nothing can be fixed";
  return (
    <div class="page stack" onKeyDown={(event) => event.key === "Escape" && discard()}>
      <div class="sticky stack">
        <h1>
          {ids.length > 0
            ? `Fix ${countOf(ids.length, "echo", "echoes")} in ${countOf(files.length, "file")}?`
            : nothing}
        </h1>
        <div class="row">
          {ids.length > 0 && (
            <Button look="primary" takesFocus onClick={() => send({ kind: "applyPreview", withCommands: true })}>
              Apply
            </Button>
          )}
          {hasCommands && (
            <Button onClick={() => send({ kind: "applyPreview", withCommands: false })}>Apply without commands</Button>
          )}
          <Button takesFocus={ids.length === 0} onClick={discard}>
            Back
          </Button>
        </div>
      </div>
      {hasCommands && <Commands commands={commands} />}
      {withOwnChanges > 0 && (
        <Note kind="info">
          {countOf(withOwnChanges, "file has", "files have")} uncommitted changes, which the fixes will join.
        </Note>
      )}
      <SkippedFixes title={`${countOf(unsafe.length, "unsafe edit is", "unsafe edits are")} left out:`} items={unsafe}>
        <Button look="link" onClick={includeUnsafe}>
          Include {unsafe.length === 1 ? "it" : "them"} anyway
        </Button>
      </SkippedFixes>
      <SkippedFixes title="Skipped:" items={skipped.filter((each) => !each.unsafe)} />
      {shown.map(({ uri, path, hasOwnChanges, diff, fixes }) => (
        <section key={uri} class="stack" aria-label={path}>
          <div class="row">
            <h2>{path}</h2>
            {hasOwnChanges && <span class="own-changes">has changes of its own</span>}
          </div>
          <Diff lines={diff} />
          {fixes.map(({ id, range, caveat }) => caveat && <Caveat key={id} line={range.start.line} text={caveat} />)}
        </section>
      ))}
      {more}
    </div>
  );
}
