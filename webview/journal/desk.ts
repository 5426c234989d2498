import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Step } from "../../src/journal/step";
import type { Failure } from "../../src/protocol/failure";
import type { Shown, SidebarRequest, Subject } from "../../src/protocol/journal-sidebar";
import type { FormName } from "./forms/catalogue";

/** The one form that is open, and where on the page. */
export interface OpenForm {
  name: FormName;
  place: string;
  /** The id of the hypothesis, why or sibling that it is about. */
  target?: string;
}

/** What every part of an investigation's page works with. */
export interface Desk extends Shown {
  /** Keeps this investigation's drafts apart from the others'. */
  id: string;
  subject: Subject;
  /** Whether steps can be written. */
  isEditable: boolean;
  isPaused: boolean;
  unsavedFixes: string[];
  form: OpenForm | null;
  openForm: (form: OpenForm) => void;
  /** Leaves alone a form that was opened since. */
  closeForm: (form: OpenForm) => void;
  /** For actions without a form. A failure appears at the foot of the page. */
  act: (request: SidebarRequest) => void;
  take: (step: Step) => void;
  /** For a form that was closed before its answer came. */
  report: (failure: Failure) => void;
}

export const DeskContext = createContext<Desk | undefined>(undefined);

export function useDesk(): Desk {
  const desk = useContext(DeskContext);
  if (!desk) throw new Error("This part belongs on the page of an investigation.");
  return desk;
}
