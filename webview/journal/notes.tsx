import type { VNode } from "preact";
import type { Failure } from "../../src/protocol/failure";
import type { SidebarState } from "../../src/protocol/journal-sidebar";
import { Button, Icon, IconButton, Note, Prose } from "../common/controls";
import { ask } from "./host";

export function FailureNote({ failure }: { failure: Failure }): VNode {
  return (
    <Note kind="error">
      <Prose text={`${failure.message} ${failure.nextStep}`} />
    </Note>
  );
}

interface ActivityProps {
  state: SidebarState;
  failure?: Failure;
  /** Without a failure, the last one is dismissed. */
  onFailure: (failure?: Failure) => void;
}

/** What is running, and what the last action had to say. It stays in sight while the page scrolls. */
export function Activity({ state: { running, notices }, failure, onFailure }: ActivityProps): VNode {
  function dismiss(): void {
    onFailure();
    void ask({ kind: "dismiss" });
  }
  return (
    <div class="activity" role="status">
      {(failure ?? notices[0]) && (
        <div class="banner">
          <div class="stack">
            {failure && <FailureNote failure={failure} />}
            {notices.map(({ kind, text, canUndo }) => (
              <Note key={text} kind={kind}>
                <Prose text={text} />{" "}
                {canUndo && (
                  <Button look="link" onClick={() => void ask({ kind: "undo" }).then(onFailure)}>
                    Undo
                  </Button>
                )}
              </Note>
            ))}
          </div>
          <IconButton icon="close" label="Dismiss" onClick={dismiss} />
        </div>
      )}
      {running.map(({ id, title, detail, stop }) => (
        <div key={id} class="banner">
          <div class="note">
            <Icon name="loading codicon-modifier-spin" />
            <div>
              {title}
              <p class="small muted">{detail}</p>
            </div>
          </div>
          <Button onClick={() => void ask({ kind: "stop", id })}>{stop}</Button>
        </div>
      ))}
    </div>
  );
}
