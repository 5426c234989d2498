import type { ComponentChildren, RefObject, VNode } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { useKeptState } from "./host";

/** A codicon. Without a label it is decoration. */
export function Icon({ name, label }: { name: string; label?: string }): VNode {
  const icon = `codicon codicon-${name}`;
  return label ? <span class={icon} role="img" aria-label={label} title={label} /> : <span class={icon} aria-hidden />;
}

interface ButtonProps {
  look?: "primary" | "secondary" | "link";
  disabled?: boolean;
  title?: string;
  takesFocus?: boolean;
  onClick: () => void;
  children: ComponentChildren;
}

export function Button({ look = "secondary", takesFocus, ...rest }: ButtonProps): VNode {
  return <button type="button" class={look} ref={useFocus<HTMLButtonElement>(takesFocus)} {...rest} />;
}

export function IconButton({ icon, label, onClick }: { icon: string; label: string; onClick: () => void }): VNode {
  return (
    <button type="button" class="icon" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

/** Focuses an element when it appears, or when the page next gets the focus: it never takes it from an editor. */
function useFocus<Element extends HTMLElement>(wanted = false): RefObject<Element | null> {
  const element = useRef<Element>(null);
  useEffect(() => {
    const focus = (): void => element.current?.focus();
    if (wanted && document.hasFocus()) focus();
    else if (wanted) addEventListener("focus", focus, { once: true });
    return () => removeEventListener("focus", focus);
  }, [wanted]);
  return element;
}

interface FieldProps {
  label: string;
  value: string;
  placeholder?: string;
  takesFocus?: boolean;
  onInput: (value: string) => void;
}

export function CodeField({ label, takesFocus, onInput, ...rest }: FieldProps): VNode {
  const [id, ref] = [useId(), useFocus<HTMLTextAreaElement>(takesFocus)];
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <textarea
        id={id}
        ref={ref}
        rows={1}
        spellcheck={false}
        onInput={(e) => onInput(e.currentTarget.value)}
        {...rest}
      />
    </div>
  );
}

interface SelectProps<Value> {
  label: string;
  value: Value;
  options: readonly (readonly [Value, string])[];
  onChange: (value: Value) => void;
}

export function Select<Value extends string>({ label, value, options, onChange }: SelectProps<Value>): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <span class="select">
        <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value as Value)}>
          {options.map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
        <Icon name="chevron-down" />
      </span>
    </div>
  );
}

interface SectionProps {
  title: string;
  count?: number;
  startsOpen?: boolean;
  /** What its folding is remembered by, if not the title. */
  keptAs?: string;
  /** Something in it needs to be seen, so it unfolds. */
  isWanted?: boolean;
  /** Icon buttons at the end of the heading. */
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** Folds like a view in the side bar, and remembers it. */
export function Section(props: SectionProps): VNode {
  const { title, count, startsOpen = false, keptAs = title, isWanted, actions, children } = props;
  const [isOpen, setOpen] = useKeptState(`section ${keptAs}`, startsOpen);
  useEffect(() => {
    if (isWanted) setOpen(true);
  }, [isWanted]);
  return (
    <section class="section" aria-label={title}>
      <h2>
        <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <Icon name={isOpen ? "chevron-down" : "chevron-right"} />
          {title}
          {count !== undefined && <span class="badge">{count}</span>}
        </button>
      </h2>
      {actions && <div class="section-actions">{actions}</div>}
      {isOpen && <div class="section-body">{children}</div>}
    </section>
  );
}

/** A sentence in which backticks mark code. All of it stays text. */
export function Prose({ text }: { text: string }): VNode {
  return (
    <>
      {text.split(/`([^`]+)`/).map((part, index) =>
        index % 2 === 1 ? (
          <code key={index} class="inline">
            {part}
          </code>
        ) : (
          part
        ),
      )}
    </>
  );
}

const NOTE_ICONS = { error: "error", warning: "warning", info: "info", success: "pass" };

export function Note({ kind, children }: { kind: keyof typeof NOTE_ICONS; children: ComponentChildren }): VNode {
  return (
    <div class="note" role={kind === "error" ? "alert" : undefined}>
      <Icon name={NOTE_ICONS[kind]} />
      <div>{children}</div>
    </div>
  );
}
