import type { Facts } from "../pattern/facts";
import type { Kinship, Rule } from "../pattern/rule";
import type { Answer } from "../semantics/results";

/** One use of a rule's anchor. */
export interface Use {
  rule: Rule;
  name: string;
  kinship: Kinship;
  facts: Facts;
  isFixed: boolean;
  /** It has the name that the rule's shape is found by, but not the shape. */
  hasOtherShape?: boolean;
  /** Why its result is taken for a promise or an error. */
  answer?: Answer;
  /** A language server has found that it names the very declaration that the fixed use does. */
  isSameDeclaration?: boolean;
}

/** Uses with the same differences form a group. */
export interface Difference {
  /** The ranker's name for it. */
  feature: string;
  /** To follow the statement of the mistake. */
  phrase: string;
}
