import type { VNode } from "preact";
import { flattenWhys, isSupported, MAX_WHY_DEPTH } from "../../src/journal/machine/whys";
import type { Why } from "../../src/journal/model";
import { Icon, IconButton, Prose } from "../common/controls";
import { useDesk } from "./desk";
import { FormSlot } from "./forms/form";
import { FormIcon, FormLink, Part } from "./parts";
import { dotted } from "./words";

const TITLE = "Whys";

/** Where a why is edited, or one is added below it. Without an id it is the symptom. */
export const whyPlace = (where: "at" | "below", id = ""): string => `${TITLE} ${where} ${id}`;

function lackOf(why: Why, isBacked: boolean): string {
  if (why.necessary === false) return "set aside";
  if (isBacked) return "";
  return why.necessary || why.evidence.length === 0 ? "needs evidence" : "would the bug be gone without it?";
}

function Node({ why, depth }: { why: Why; depth: number }): VNode {
  const { investigation, isEditable, form, openForm, take } = useDesk();
  const { id, answer, children, notes } = why;
  const place = whyPlace("at", id);
  if (form?.place === place) return <FormSlot place={place} />;

  const isBacked = isSupported(why, investigation);
  const canBranch = depth < MAX_WHY_DEPTH;
  const branch = { name: "add-why", place: whyPlace("below", id), target: id } as const;
  const edit = (): void => openForm({ name: "edit-why", place, target: id });
  const remove = (): void =>
    notes || children.length > 0
      ? openForm({ name: "remove-why", place, target: id })
      : take({ kind: "remove-why", id });
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "F2") edit();
    else if (event.key === "+" && canBranch) openForm(branch);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
  const content = (
    <>
      <Icon name={isBacked ? "pass" : why.necessary === false ? "circle-slash" : "circle-large-outline"} />
      <span>
        <span class="claim">
          <Prose text={answer} />
        </span>
        <span class="small muted">{dotted(id, why.evidence.join(", "), lackOf(why, isBacked))}</span>
      </span>
    </>
  );
  if (!isEditable) return <div class="item">{content}</div>;
  return (
    <div class="node">
      <button type="button" class="item" data-row={place} title="Edit" onClick={edit} onKeyDown={onKeyDown}>
        {content}
      </button>
      <div class="node-actions">
        <IconButton icon="trash" label={`Remove ${id}`} onClick={remove} />
        {canBranch && <FormIcon icon="add" label={`Ask why below ${id}`} {...branch} />}
      </div>
    </div>
  );
}

function Branches({ whys, parent, depth }: { whys: Why[]; parent?: Why; depth: number }): VNode | null {
  const { form, isEditable } = useDesk();
  const place = whyPlace("below", parent?.id);
  const isAdding = form?.place === place;
  const invites = isEditable && whys.length === 0 && depth <= MAX_WHY_DEPTH && parent?.necessary !== false;
  if (whys.length === 0 && !isAdding && !invites) return null;
  return (
    <ul class="branches">
      {whys.map((why) => (
        <li key={why.id} class={why.necessary === false ? "rejected" : undefined}>
          <Node why={why} depth={depth} />
          <Branches whys={why.children} parent={why} depth={depth + 1} />
        </li>
      ))}
      {(isAdding || invites) && (
        <li class="next-why">
          {isAdding ? (
            <FormSlot place={place} />
          ) : (
            <FormLink name="add-why" place={place} target={parent?.id}>
              Why?
            </FormLink>
          )}
        </li>
      )}
    </ul>
  );
}

export function WhysPart(): VNode {
  const { whys, symptoms, title, stage, track } = useDesk().investigation;
  const actions = <FormIcon icon="add" label="Ask why it happens" name="add-why" place={whyPlace("below")} />;
  return (
    <Part
      title={TITLE}
      count={flattenWhys(whys).length}
      isCurrent={stage === "investigating" && track === "deep"}
      actions={actions}
    >
      <div class="whys">
        <div class="item">
          <Icon name="bug" />
          <span class="clamped">{symptoms.actual || title}</span>
        </div>
        <Branches whys={whys} depth={1} />
      </div>
    </Part>
  );
}
