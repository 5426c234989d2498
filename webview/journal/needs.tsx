import type { VNode } from "preact";
import { parseLocation } from "../../src/journal/location";
import { currentFix } from "../../src/journal/machine/gates";
import type { Need } from "../../src/journal/need";
import { Button, Icon } from "../common/controls";
import { useDesk } from "./desk";
import { FormSlot } from "./forms/form";
import { HypothesisVerdicts } from "./hypotheses";
import { FormLink, Linked, LocationLink } from "./parts";
import { whyPlace } from "./whys";

const placeOf = ({ id }: Need): string => `need ${id}`;

function OpenSiblings({ place }: { place: string }): VNode {
  const { investigation, unsavedFixes } = useDesk();
  const fix = currentFix(investigation);
  const open = investigation.siblings.filter(
    ({ attempt, status, reason }) => attempt === fix?.id && (status === "open" || (status === "skipped" && !reason)),
  );
  return (
    <ul class="siblings">
      {open.map(({ id, location }) => (
        <li key={id}>
          <LocationLink location={parseLocation(location)} />
          {unsavedFixes.includes(id) && <span class="muted">Not saved</span>}
          <FormLink name="skip-sibling" place={place} target={id}>
            Skip…
          </FormLink>
        </li>
      ))}
    </ul>
  );
}

/** The ways to supply a need, the usual one first. */
function Supply({ need }: { need: Need }): VNode | VNode[] | null {
  const { subject, act, take } = useDesk();
  const { action, target } = need;
  const place = placeOf(need);
  const form = (text: string, name: Parameters<typeof FormLink>[0]["name"], at = place, about = target): VNode => (
    <FormLink key={name} name={name} place={at} target={about}>
      {text}
    </FormLink>
  );
  const button = (text: string, onClick: () => void): VNode => (
    <Button key={text} look="link" onClick={onClick}>
      {text}
    </Button>
  );
  const echo = (): void => act({ kind: "echo", subject });
  switch (action) {
    case "symptoms":
      return [form("Describe…", "symptoms"), form("Paste an error…", "analyse-error")];
    case "reproduce":
      return [form("Run a command…", "reproduce"), form("I saw it…", "seen"), form("Skip…", "skip-reproduction")];
    case "add-hypothesis":
      return form("Add a hypothesis…", "hypothesis");
    case "test-hypothesis":
    case "conclude":
      return <HypothesisVerdicts id={target ?? ""} place={place} />;
    case "evidence":
      return form("Add evidence…", "evidence");
    case "add-why":
      return form("Ask why…", "add-why", whyPlace("below", target));
    case "edit-why":
      return form(`Edit ${target ?? ""}…`, "edit-why", whyPlace("at", target));
    case "root-cause":
      return form("State the root cause…", "root-cause");
    case "plan":
      return form("Plan the fix…", "plan");
    case "record-fix":
      return form("Record the fix…", "record-fix");
    case "approve-scope":
      return button("Approve", () => take({ kind: "approve-scope" }));
    case "red-green":
      return form("Run red, then green…", "red-green");
    case "suite":
      return [form("Run the suite…", "suite"), form("Skip…", "skip-suite")];
    case "logging":
      return button("Check for logging", () => act({ kind: "tool", subject, tool: "logging", input: {} }));
    case "run-echo":
      return [button("Echo", echo), form("Skip…", "skip-echo")];
    case "skip-sibling":
      return [<OpenSiblings key="open" place={place} />, button("Echo again", echo)];
    case "question-design":
      return [form("Question the design…", "question-design"), form("Hand off…", "hand-off")];
    default:
      return null;
  }
}

export function NeedRow({ need, isRefused }: { need: Need; isRefused: boolean }): VNode {
  const { form, investigation } = useDesk();
  const place = placeOf(need);
  const isAlarming = need.id === "stop" || isRefused;
  const text = need.id === "siblings" && !need.met ? "Fix, defer or skip each BUG that the echo found." : need.text;
  const isSupplied = !need.met && !investigation.readOnly && form?.place !== place;
  // These links say what their sentences would.
  const isPlain = need.id === "plan" || (need.id === "root-cause" && investigation.resolution.rootCause === "");
  return (
    <li class={need.met ? "note need muted" : "note need"}>
      {need.met ? (
        <Icon name="pass" label="Done" />
      ) : (
        <Icon name={isAlarming ? "warning" : "circle-large-outline"} label="Missing" />
      )}
      <div>
        {!(isSupplied && isPlain && !isRefused) && <Linked text={text} />}
        {isSupplied && (
          <div class="links">
            <Supply need={need} />
          </div>
        )}
        <FormSlot place={place} />
      </div>
    </li>
  );
}
