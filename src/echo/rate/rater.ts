import { posix } from "node:path";
import { groupBy } from "../../platform/group-by";
import { escapeRegExp } from "../../platform/regexp";
import type { Rated } from "../../rating/override";
import { fileKey, type Echo, type FileRef, type Pattern } from "../model";
import { languageOf, languageWithin } from "../syntax/languages";
import { hasToken } from "../syntax/tokens";
import type { Codebase } from "../workspace/codebase";
import { isTestPath } from "../workspace/file-kinds";
import { rateEcho } from "./rate-echo";

/** cart.ts, cart.spec.ts, test_cart.py and CartTest.java have the same subject. */
const subjectOf = (path: string): string =>
  (posix.basename(path).split(".")[0] ?? "").replace(/^test[_-]|[_-](tests?|spec)$|(Tests?|Spec)$/g, "").toLowerCase();

/** A method's own name, such as `update`, would count unrelated files, so the type around it stands in. */
const exportedName = (echo: Echo): string | undefined => (echo.exported && echo.symbol.split(".")[0]) || undefined;

/** Gathers the facts that ratings need, each once. */
export class Rater {
  /** By language family, then by name. */
  private readonly mentions = new Map<string, Map<string, number>>();
  private testsBySubject: Map<string, string[]> | undefined;

  constructor(
    private readonly codebase: Codebase,
    private readonly files: readonly FileRef[],
    private readonly patterns: readonly Pattern[],
    private readonly commitMessage?: string,
  ) {}

  /** Give it the echoes that are about to be rated: one pass over the code then counts all their names. */
  prepare(echoes: readonly Echo[]): void {
    const uncounted = new Map<string, Set<string>>();
    for (const echo of echoes) {
      const name = echo.verdict === "OK" ? undefined : exportedName(echo);
      const { family } = languageOf(echo.path);
      if (!name || this.mentions.get(family)?.has(name)) continue;
      uncounted.set(family, (uncounted.get(family) ?? new Set<string>()).add(name));
    }
    for (const [family, names] of uncounted) {
      this.mentions.set(family, new Map([...(this.mentions.get(family) ?? []), ...this.countMentions(family, names)]));
    }
  }

  rate(echo: Echo): Rated | undefined {
    const pattern = this.patterns.find(({ id }) => id === echo.patternId);
    if (!pattern) return undefined;
    this.prepare([echo]);
    const name = exportedName(echo);
    const mentions = this.mentions.get(languageOf(echo.path).family);
    return rateEcho({
      echo,
      pattern,
      commitMessage: this.commitMessage,
      isTestCode: isTestPath(echo.path),
      nearbyTest: this.testNamedAfter(fileKey(echo)),
      usage: name ? { name, files: Math.max(1, mentions?.get(name) ?? 0) } : undefined,
    });
  }

  private countMentions(family: string, names: ReadonlySet<string>): Map<string, number> {
    const counts = new Map([...names].map((name) => [name, 0]));
    const escaped = [...names].map(escapeRegExp);
    // A look-behind would keep the regular expression from skipping ahead, which makes it several times slower.
    const anyName = new RegExp(`(?:${escaped.join("|")})(?![\\w$])`, "g");
    for (const file of this.files) {
      if (!languageWithin(family, file.path) || isTestPath(file.path) || !this.codebase.isInScope(file)) continue;
      const content = this.codebase.read(file);
      if (!content || "skipped" in content) continue;
      const { text, words } = content;
      const found = words ? [...names].filter((name) => words.mayHave(name)) : new Set(text.match(anyName));
      for (const name of found) if (hasToken(text, name)) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    return counts;
  }

  private testNamedAfter(path: string): string | undefined {
    this.testsBySubject ??= groupBy(this.files.map(fileKey).filter(isTestPath), subjectOf);
    const folders = new Set(posix.dirname(path).split("/"));
    const nearness = (test: string): number => test.split("/").filter((folder) => folders.has(folder)).length;
    return this.testsBySubject.get(subjectOf(path))?.toSorted((a, b) => nearness(b) - nearness(a))[0];
  }
}
