import { Fragment, type VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Step } from "../../../src/journal/step";
import type { Failure } from "../../../src/protocol/failure";
import { Button } from "../../common/controls";
import { useKeptState } from "../../common/host";
import { type OpenForm, useDesk } from "../desk";
import { ask } from "../host";
import { FailureNote } from "../notes";
import { FORMS } from "./catalogue";
import { ConflictNote } from "./conflicts";
import { asShown, type Conflict, conflictsIn, type Draft, settled, withEdit } from "./draft";
import { FieldInput } from "./field";
import { type Field, type FormSpec, valuesOf } from "./spec";

/** Shows the open form if it belongs at this place. */
export function FormSlot({ place }: { place: string }): VNode | null {
  const { form, id } = useDesk();
  // A form that was kept by another version of Echofix may be unknown.
  if (form?.place !== place || !(form.name in FORMS)) return null;
  const draftKey = `draft ${id} ${form.name} ${form.target ?? ""}`;
  return <Form key={draftKey} draftKey={draftKey} form={form} />;
}

/** Only edits are kept as the draft, so a field that was not touched follows the file. */
function Form({ form, draftKey }: { form: OpenForm; draftKey: string }): VNode {
  const desk = useDesk();
  const { title, hint, preview, submit, fields, request }: FormSpec = FORMS[form.name]({
    ...desk,
    target: form.target,
  });
  const [edits, setEdits] = useKeptState<Record<string, string> | undefined>(draftKey, undefined);
  const [bases, setBases] = useKeptState<Draft["bases"] | undefined>(`${draftKey} bases`, undefined);
  const [showsAll, setShowsAll] = useState(fields.some(({ name, isExtra }) => isExtra && edits?.[name]));
  const [failure, setFailure] = useState<Failure>();
  const [isBusy, setBusy] = useState(false);
  const element = useRef<HTMLFormElement>(null);
  const draft = { edits: edits ?? {}, bases: bases ?? {} };
  const values = valuesOf(fields, draft.edits);
  // The form's own step changes the file too, before its answer comes.
  const conflicts = isBusy ? [] : conflictsIn(draft, fields);
  const shown = fields.filter((field) => showsAll || !field.isExtra || conflicts.some((each) => each.field === field));
  const focus = (selector: string, options?: FocusOptions): void =>
    element.current?.querySelector<HTMLElement>(selector)?.focus(options);

  useEffect(() => {
    element.current?.scrollIntoView({ block: "nearest" });
    const enter = (): void => {
      // The page may be getting the focus from a click, which scrolling would send elsewhere.
      if (!element.current?.contains(document.activeElement))
        focus("textarea, select, input, button", { preventScroll: true });
    };
    if (document.hasFocus()) enter();
    else addEventListener("focus", enter, { once: true });
    return () => removeEventListener("focus", enter);
  }, []);

  function keep(next?: Draft): void {
    setEdits(next?.edits);
    setBases(next?.bases);
  }

  function settle({ name }: Conflict, value?: string): void {
    keep(settled(draft, fields, name, value));
    setFailure(undefined);
    focus(`[name="${name}"]`);
  }

  function discard(): void {
    keep();
    desk.closeForm(form);
  }

  async function send(): Promise<void> {
    if (conflicts.length > 0) {
      focus(".conflict");
      return;
    }
    const missing = fields.find(({ name, isRequired }) => isRequired && values.trimmed(name) === "");
    if (missing) focus(`[name="${missing.name}"]`);
    if (missing || isBusy) return;
    setBusy(true);
    setFailure(undefined);
    const asked = request(values);
    const refusal = await ask(
      asked.kind === "steps"
        ? { ...asked, steps: asked.steps.map((step) => asShown(desk.investigation, step as Step)) }
        : asked,
    );
    setBusy(false);
    if (!refusal) discard();
    else if (refusal.code !== "cancelled") (element.current?.isConnected ? setFailure : desk.report)(refusal);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const isEnter = event.key === "Enter" && !event.shiftKey && !event.isComposing;
    if (event.key === "Escape") desk.closeForm(form);
    else if (isEnter && !(event.target instanceof HTMLButtonElement)) void send();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const isComplete = fields.every(({ name, isRequired }) => !isRequired || values.trimmed(name) !== "");
  const notesFor = (field?: Field): VNode[] =>
    conflicts
      .filter((each) => each.field === field)
      .map((each) => <ConflictNote key={each.name} conflict={each} onSettle={(value) => settle(each, value)} />);
  return (
    <form
      ref={element}
      class="form stack"
      aria-label={title ?? fields[0]?.label}
      aria-busy={isBusy}
      onKeyDown={onKeyDown}
    >
      {title && <h3>{title}</h3>}
      {preview && <pre>{preview.trim()}</pre>}
      {shown.map((field) => (
        <Fragment key={field.name}>
          <FieldInput
            field={field}
            value={values.raw(field.name)}
            onInput={(value) => keep(withEdit(draft, fields, field.name, value))}
          />
          {notesFor(field)}
        </Fragment>
      ))}
      {notesFor()}
      {hint && <p class="small muted">{hint}</p>}
      {failure && conflicts.length === 0 && <FailureNote failure={failure} />}
      <div class="row">
        <Button look="primary" disabled={isBusy || !isComplete || conflicts.length > 0} onClick={() => void send()}>
          {submit}
        </Button>
        {!isBusy && <Button onClick={discard}>Cancel</Button>}
        {fields.some(({ isExtra }) => isExtra) && (
          <button
            type="button"
            class="link small at-end"
            aria-expanded={showsAll}
            onClick={() => setShowsAll(!showsAll)}
          >
            {showsAll ? "Less" : "More"}
          </button>
        )}
      </div>
    </form>
  );
}
