// All that is learnt from one kind of edit, as JSON. It holds no tree, so it can be saved and sent to another process.
import { countOf } from "../../platform/wording";
import type { FileChange } from "../model";
import { fateOf, labelOf, reachesOtherNames, type Rule } from "./rule";

export const PATTERN_VERSION = 1;

/** A file before and after the fix, and the offset of the edit in the fixed one. */
export interface Example extends Omit<FileChange, "onlyLines"> {
  at: number;
}

export interface LearntPattern {
  version: typeof PATTERN_VERSION;
  id: string;
  /** Copies are told by their likeness to these, and edits are carried over from them. */
  examples: Example[];
  /** How many edits of other kinds the fix had. */
  otherEdits: number;
  rules: Rule[];
  /** The groups that the user has decided, by id. */
  accepted: string[];
  rejected: string[];
}

function ruleInWords(rule: Rule): string {
  const { anchor, shape, dropped, lack, qualifier } = rule;
  if (dropped) return `Every call whose ${dropped} is ${fateOf(rule)}.`;
  if (shape) return `Every \`${shape.before}\`.`;
  const kin = reachesOtherNames(rule) && qualifier ? `, and the other functions of \`${qualifier}\`` : "";
  const label = anchor.sort === "construct" ? labelOf(anchor).replace(/^An? /, "") : labelOf(anchor);
  return `Every ${label} that ${lack}${kin}.`;
}

/** What a scan for this pattern looks for, a sentence for each part. */
export const searchInWords = ({ rules, examples }: LearntPattern): string[] => [
  ...rules.map(ruleInWords),
  `Copies of the fixed code${examples.length > 1 ? `, by ${countOf(examples.length, "example")}` : ""}.`,
];
