// Chooses the rule for a fix: the widest one whose matches in today's code agree with the verdicts of the echo.
import { isTestPath, needsOf, parseFile, type Template, type Tree } from "../../echo";
import { countOf } from "../../platform/wording";
import { dialectOf, type Dialect } from "../dialects";
import type { GuardRule, Matcher } from "../model";
import { exampleFor } from "./example";
import { ladderOf, type ValidRung } from "./ladder";
import { ownerOf, within, withoutFix } from "./owner";
import { rulesFor, TEST_GLOBS, type Derived } from "./rules";
import type { Shape } from "./shape";
import { trial, type Sample, type Outcome } from "./trial";

type Reach = "repository" | "file" | "function";

interface Choice extends Outcome {
  rung: ValidRung;
  reach: Reach;
  rules: GuardRule[];
}

/** How much a pattern must name to be trusted that far. Each reach is tried only if no rule holds at the one before. */
const LEAST_STRENGTH: Record<Reach, (shape: Shape) => number> = {
  repository: ({ keepsNames }) => (keepsNames ? 1.5 : 1),
  file: () => 1,
  function: () => 0,
};

/** What is the same for every rung of one fix. */
interface Setting {
  template: Template;
  own: Dialect;
  before: Tree;
  sample: Sample;
}

function attempt(rung: ValidRung, reach: Reach, { template, own, before, sample }: Setting): Choice[] {
  const { path } = template;
  const { fix } = rung;
  const owner = reach === "function" ? ownerOf(rung.target)?.rule : undefined;
  if (reach === "function" && !owner) return [];
  const rulesOf = (matcher: Matcher): GuardRule[] =>
    reach === "repository"
      ? rulesFor(own, { matcher, fix, ignores: isTestPath(path) ? undefined : TEST_GLOBS })
      : rulesFor(own, { matcher, fix, files: [path.replace(/[*?[\]{}()!\\]/g, "\\$&")] }).slice(0, 1);
  const tried = rulesOf(owner ? within(rung.matcher, owner) : rung.matcher);
  const outcome = trial(tried, reach === "repository" ? sample : { ...sample, paths: [path] });
  const isProven = reach === "function" || outcome?.confirmed.some((each) => reach === "file" || each !== path);
  if (!outcome || (!isProven && (rung.isIncidental || rung.shape.isVague))) return [];
  const isAlone = owner && outcome.confirmed.length === 0;
  const rules = isAlone ? rulesOf(within(rung.matcher, withoutFix(owner, template, before))) : tried;
  return [{ rung, reach, rules, ...outcome }];
}

function limitsOf({ rung, reach, confirmed }: Choice, { path }: Template, found: number): string[] {
  const siblings = confirmed.length;
  const place = reach === "function" ? `\`${ownerOf(rung.target)?.name ?? ""}\` in ${path}` : path;
  const limits = [
    reach !== "repository" &&
      `It watches only ${place}: elsewhere a rule cannot tell this bug from code that is right.`,
    rung.shape.keepsNames && "It knows the bug by its variables' names too, so it misses it under other names.",
    found > siblings &&
      `It misses ${siblings > 0 ? `${found - siblings} of the ` : ""}${countOf(found, "BUG")} that the echo found: a rule cannot judge likeness as the echo does.`,
    rung.fix === undefined && "It has no quick fix: the edit needs more than a rule's `fix` can say.",
  ];
  return limits.filter((limit) => typeof limit === "string");
}

/** The guard for one edit, or why there is none. `found` is the number of the pattern's BUG findings. */
export function deriveFromFix(template: Template, sample: Sample, found: number): Derived | string {
  const { path } = template;
  const own = template.before.language.grammar ? dialectOf(path, template.after.text) : undefined;
  if (!own) return `a guard is an ast-grep rule, and ast-grep does not parse this part of ${path}`;
  const before = parseFile(template.before.text, own.language);
  const ladder = ladderOf(template, { before, after: parseFile(template.after.text, own.language) });
  if (ladder.length === 0) return "no ast-grep rule tells the code before this edit from the code after it";

  const merit = ({ confirmed, doubted, rung }: Choice): number =>
    confirmed.length - doubted.length / 100 + (rung.fix === undefined ? 0 : 0.5) + (rung.shape.keepsNames ? 0 : 0.75);
  for (const reach of ["repository", "file", "function"] as const) {
    const choices = ladder
      .filter(({ shape }) => shape.strength >= LEAST_STRENGTH[reach](shape) && (shape.strength > 0 || !shape.isOpened))
      .flatMap((rung) => attempt(rung, reach, { template, own, before, sample }));
    for (const choice of choices.sort((a, b) => merit(b) - merit(a))) {
      const example = exampleFor(choice.rung, template, choice.rules);
      if (!example) continue;
      const needs = choice.rung.fix === undefined ? { imports: [], definedInFile: [] } : needsOf(template);
      return {
        ...example,
        rules: choice.rules,
        limits: limitsOf(choice, template, found),
        imports: needs.imports.map(({ statement }) => statement),
        helpers: needs.definedInFile,
        review: choice.doubted,
      };
    }
  }
  return "every rule that matches this bug also matches code that the echo does not call a BUG";
}
