import { looksLikeFix, subjectOf } from "../../history/fix-message";
import { categoryOfLabels, type LabelNames } from "../category/labels";

export type ChangeType = "bug" | "feature" | "refactor" | "docs" | "infra" | "unclear";

export interface ChangeSigns {
  /** A commit's message, or a pull request's title and text. */
  message: string;
  paths: readonly string[];
  changedLines: number;
  branch?: string;
  labels?: readonly string[];
}

const PREFIXES: [RegExp, ChangeType][] = [
  [/^(?:fix|bug|bugfix|hotfix|security)$/i, "bug"],
  [/^feat(?:ure)?$/i, "feature"],
  [/^(?:refactor|style|perf)$/i, "refactor"],
  [/^docs?$/i, "docs"],
  [/^(?:ci|build|chore|deps|tests?|release|dependabot|renovate)$/i, "infra"],
];
const DOCUMENT = /\.(?:md|mdx|rst|adoc)$|^docs?\//i;
const INFRA =
  /^\.(?:github|circleci|ci)\/|(?:^|\/)(?:Dockerfile|Jenkinsfile|go\.(?:mod|sum)|package(?:-lock)?\.json|[^/]*\.lock)$/;
/** "Add a radix" is a fix and "Add an export" is not. The words cannot tell, but a feature is rarely this small. */
const MOST_LINES_OF_A_SMALL_CHANGE = 30;

const typeOfPrefix = (prefix = ""): ChangeType | undefined => PREFIXES.find(([pattern]) => pattern.test(prefix))?.[1];

/** Labels count first, then a prefix such as `fix:`, the files, the wording and the name of the branch. */
export function typeOfChange(signs: ChangeSigns, names?: LabelNames): ChangeType {
  const { message, paths, changedLines, branch = "", labels = [] } = signs;
  const subject = subjectOf(message);
  const labelled = categoryOfLabels(labels, names);
  if (labelled && labelled !== "question") return labelled;
  if (paths.length > 0 && paths.every((path) => DOCUMENT.test(path))) return "docs";
  const declared = typeOfPrefix(/^\[?(\w+)(?:\]|(?:\([^)]*\))?!?:)/.exec(subject)?.[1]);
  if (declared) return declared;
  if (paths.length > 0 && paths.every((path) => INFRA.test(path))) return "infra";
  if (looksLikeFix(message)) return "bug";
  if (/^(?:refactor|rename|move|simplify|clean ?up|reformat|revert)\b/i.test(subject)) return "refactor";
  const byBranch = typeOfPrefix(/^(\w+)[/-]/.exec(branch)?.[1]);
  if (byBranch === "bug") return byBranch;
  if (changedLines <= MOST_LINES_OF_A_SMALL_CHANGE) return "unclear";
  return /^(?:add|implement|introduce|support|allow)/i.test(subject) ? "feature" : (byBranch ?? "unclear");
}

/** Sorts the likeliest fix first. */
export const fixOrderOf = (type: ChangeType): number => (type === "bug" ? 0 : type === "unclear" ? 1 : 2);
