import type { NapiConfig } from "@ast-grep/napi";
import { parse } from "yaml";
import * as z from "zod/mini";
import { withoutLoneCrs } from "../../platform/line-ends";
import { messageOf } from "../../platform/wording";
import type { Finder } from "../evidence/match";
import type { Language } from "../syntax/languages";
import { structuralFinder } from "./structural";
import { badPattern, writtenPattern } from "./written";

const Section = z.record(z.string(), z.unknown());
const RuleFile = z.object({
  id: z.optional(z.string()),
  message: z.optional(z.string()),
  language: z.string(),
  rule: Section,
  constraints: z.optional(Section),
  utils: z.optional(Section),
  transform: z.optional(Section),
  fix: z.optional(z.union([z.string(), z.object({ template: z.string() })])),
});

const NEXT_STEP = "Give one ast-grep rule in YAML, with at least `language` and `rule`.";

function readYaml(yaml: string): unknown {
  try {
    // An alias can make a rule hold itself, which JSON refuses and ast-grep would follow for ever.
    return JSON.parse(JSON.stringify(parse(withoutLoneCrs(yaml), { logLevel: "error" })));
  } catch (cause) {
    throw badPattern(`The rule is not valid YAML: ${messageOf(cause).split("\n")[0] ?? ""}`, NEXT_STEP);
  }
}

export function ruleFinder(yaml: string, languageNamed: (name: string) => Language): Finder {
  const parsed = RuleFile.safeParse(readYaml(yaml));
  if (!parsed.success)
    throw badPattern(`The rule lacks a valid \`${parsed.error.issues[0]?.path.join(".") || "rule"}\`.`, NEXT_STEP);
  const { id, message, language: name, fix, ...config } = parsed.data;
  const language = languageNamed(name);
  const pattern = writtenPattern(
    "ast-grep",
    language.name,
    yaml.trim(),
    typeof fix === "object" ? fix.template : fix?.replace(/\n$/, ""),
  );
  return structuralFinder({ ...pattern, name: message ?? id ?? "ast-grep rule" }, language, [config as NapiConfig], []);
}
