// The ast-grep pattern that comes nearest to a saved one.
import { applySplicesIn } from "../../platform/positions";
import { escapeRegExp } from "../../platform/regexp";
import { codeAt, fixedCodeAt, withMetavariables } from "../pattern/describe";
import type { Rule } from "../pattern/rule";
import { rulesOf } from "../scan/learn";
import { operationOf } from "../semantics/operation";
import type { SavedMatcher } from "./matcher";

export interface PlainPattern {
  code: string;
  /** A regular expression. A match whose text has it is fixed. */
  without?: string;
  rewrite?: string;
  /** What the saved pattern asks that no ast-grep rule can, to follow "It". */
  beyond?: string;
}

const BEYOND: Partial<Record<Rule["remedy"], string>> = {
  result: "asks what a call gives, and what is done with that",
  "follow-up": "follows a value through its function",
  companion: "asks what else the function does",
  try: "asks what catches an exception",
};

export function plainPatternOf({ searches, pattern }: SavedMatcher): PlainPattern {
  const [saved] = pattern.rules;
  const copies = searches[saved?.from ?? 0]?.copies;
  const [template] = copies?.examples ?? [];
  const rule = copies && rulesOf(copies).find(({ anchor }) => anchor.name === saved?.anchor.name);
  if (!rule || !template) return { code: copies?.pattern.query ?? "", beyond: "tells copies by their likeness" };
  const isGuarded = template.kind === "guard" ? "asks which tests protect a place" : undefined;
  const beyond = BEYOND[rule.remedy] ?? isGuarded;
  const isSelfContained = copies.probes.every(({ needs }) => needs.imports.length + needs.definedInFile.length === 0);
  if (rule.shape) return { code: rule.shape.before, rewrite: isSelfContained ? rule.shape.after : undefined, beyond };

  const { before } = template;
  const { root } = rule.source;
  const parts = [
    ...(operationOf(before.nodeAt(root).closest(({ kind }) => kind === root.kind) ?? before.root)?.parts ?? []),
  ];
  const isKept = (slot: string): boolean =>
    slot === "receiver" ? rule.qualifier !== undefined : `${slot} head` in rule.mistake;
  const open = parts.filter(([slot]) => !isKept(slot));
  const names = new Map(open.map(([, part], at) => [codeAt(before, part), `$${String.fromCharCode(65 + at)}`]));
  const splices = open.map(([, part]) => ({
    start: part.start,
    end: part.end,
    text: names.get(codeAt(before, part)) ?? "",
  }));
  const code = applySplicesIn(
    before.text,
    root,
    splices.sort((a, b) => a.start - b.start),
  );
  const rewrite = isSelfContained ? withMetavariables(fixedCodeAt(template, root), names) : undefined;
  const keyword = rule.remedy === "keyword" && Object.keys(rule.fixedForm)[0]?.replace("= form", "");
  if (!keyword) return { code, rewrite, beyond };
  // A keyword is missing whatever the other arguments are.
  return {
    code: code.replace(/\([^]*\)$/, () => "($$$ARGS)"),
    without: String.raw`\b${escapeRegExp(keyword)}\s*[=:]`,
    beyond,
  };
}
