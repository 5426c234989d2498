import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { SkippedFix } from "../../src/actions/echo/fix-model";
import type { Skipped } from "../../src/echo/model";
import { type Failure, isLogged } from "../../src/protocol/failure";
import { Button, Note, Prose } from "../common/controls";
import { send } from "./host";

const PAGE_SIZE = 100;

/** Long lists are drawn a page at a time. The second part is the button for the next page. */
export function usePages<Item>(items: readonly Item[]): [Item[], VNode | null] {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const more = (
    <Button look="link" onClick={() => setLimit(limit + PAGE_SIZE)}>
      Show more ({items.length - limit} left)
    </Button>
  );
  return [items.slice(0, limit), items.length > limit ? more : null];
}

export function Reasons({ items }: { items: readonly (Skipped & { open?: () => void })[] }): VNode {
  const [shown, more] = usePages(items);
  return (
    <ul class="reasons">
      {shown.map(({ path, reason, open }, index) => (
        <li key={index}>
          {open ? (
            <Button look="link" onClick={open}>
              {path}
            </Button>
          ) : (
            path
          )}
          <span class="muted">
            <Prose text={reason} />
          </span>
        </li>
      ))}
      {more && <li>{more}</li>}
    </ul>
  );
}

export function SkippedFixes({
  title,
  items,
  children,
}: {
  title: string;
  items: readonly SkippedFix[];
  children?: ComponentChildren;
}): VNode | null {
  if (items.length === 0) return null;
  const places = items.map(({ id, path, line, reason }) =>
    line ? { path: `${path}:${line}`, reason, open: () => send({ kind: "reveal", id }) } : { path, reason },
  );
  return (
    <Note kind="warning">
      {title}
      <Reasons items={places} />
      {children}
    </Note>
  );
}

export function Caveat({ text, line }: { text: string; line?: number }): VNode {
  return (
    <Note kind="warning">
      <strong>Unsafe edit{line && ` on line ${line}`}.</strong> <Prose text={text} />
    </Note>
  );
}

export function FailureNote({ failure }: { failure: Failure }): VNode {
  return (
    <Note kind="error">
      <p>
        <Prose text={failure.message} />
      </p>
      <p class="muted">
        <Prose text={failure.nextStep} />
      </p>
      {isLogged(failure) && (
        <Button look="link" onClick={() => send({ kind: "showLog" })}>
          Show log
        </Button>
      )}
    </Note>
  );
}
