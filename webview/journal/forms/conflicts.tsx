import type { VNode } from "preact";
import { Button, Note } from "../../common/controls";
import type { Conflict } from "./draft";
import type { Field } from "./spec";

function asRead({ type, options }: Field, value: string): string {
  if (type === "check") return value ? "Ticked" : "Not ticked";
  return (type === "picks" ? undefined : options?.find(([option]) => option === value)?.[1]) ?? (value || "Nothing");
}

interface Props {
  conflict: Conflict;
  /** With the field's value from now on, or nothing to follow the file. */
  onSettle: (value?: string) => void;
}

export function ConflictNote({ conflict: { field, mine, theirs }, onSettle }: Props): VNode {
  const isText = field && !field.options && field.type !== "check" && field.type !== "command";
  return (
    <div class="conflict stack" role="alert" tabIndex={-1}>
      <Note kind="warning">
        {field
          ? "This was changed in the file while you typed. It now has:"
          : "The file has changed, and this can no longer be entered here. You typed:"}
      </Note>
      <pre>{field ? asRead(field, theirs) : mine}</pre>
      <div class="links">
        {isText && theirs !== "" && (
          <Button look="link" onClick={() => onSettle(`${theirs}\n${mine}`)}>
            Keep both
          </Button>
        )}
        {field && (
          <Button look="link" onClick={() => onSettle(mine)}>
            Use mine
          </Button>
        )}
        <Button look="link" onClick={() => onSettle()}>
          {field ? "Use the file's" : "Discard it"}
        </Button>
      </div>
    </div>
  );
}
