import { DECISION_FORMS } from "./decisions";
import {
  conclude,
  evidence,
  hypothesis,
  plan,
  predict,
  reflect,
  removeWhy,
  rootCause,
  symptoms,
  why,
} from "./reasoning";
import { TOOL_FORMS } from "./tools";

export const FORMS = {
  symptoms,
  hypothesis,
  predict,
  confirmed: conclude("confirmed", "Confirm"),
  rejected: conclude("rejected", "Reject"),
  inconclusive: conclude("inconclusive", "Set aside"),
  evidence,
  "add-why": why("add-why"),
  "edit-why": why("edit-why"),
  "remove-why": removeWhy,
  reflect,
  "root-cause": rootCause,
  plan,
  ...DECISION_FORMS,
  ...TOOL_FORMS,
};

export type FormName = keyof typeof FORMS;
