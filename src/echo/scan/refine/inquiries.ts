// Which places a language server could settle, and what it is to be asked about each.
import { resolve } from "node:path";
import { groupBy } from "../../../platform/group-by";
import { reasonOverLimit } from "../../../platform/limits";
import type { Place } from "../../evidence/place";
import { fileKey, type FileChange } from "../../model";
import type { Rule } from "../../pattern/rule";
import type { Operation } from "../../semantics/operation";
import type { Result } from "../../semantics/results";
import { languageOf } from "../../syntax/languages";
import type { Tree } from "../../syntax/node";
import type { Codebase } from "../../workspace/codebase";
import type { Scan } from "../scan";
import { callAbove, callAt, calleeOf, positionIn, type Call } from "./calls";

export interface Subject {
  scan: Scan;
  codebase: Codebase;
  fixFiles: readonly FileChange[];
}

export interface Inquiry {
  place: Place;
  about: Result | "declaration";
  call: Call;
  /** The call that was fixed, where the two declarations are to be compared. */
  fixed?: Call;
  /** The root of the place's repository. */
  root: string;
  /** More calls of its name drop the result than take it. */
  isMostlyDropped: boolean;
}

/** These give a promise too, but one whose failure may be handled. */
const CHAINED = /^(then|catch|finally)$/;

export class Inquiries {
  /** Of the fix's repository. */
  readonly root: string;
  private readonly fixedCalls = new Map<Rule, Call | undefined>();
  private readonly byName: Map<string | undefined, Place[]>;

  constructor(private readonly subject: Subject) {
    this.root = resolve(subject.codebase.absolutePath(""));
    this.byName = groupBy(subject.scan.findings.places, ({ use }) => use?.name);
  }

  /** Those that are listed come first, and then the folded ones, the likeliest first. */
  places(): Place[] {
    const { findings } = this.subject.scan;
    const listed = new Set(findings.echoes().map(({ id }) => id));
    const open = findings.judged.all.map(({ place }) => place).filter((place) => !place.cleared && this.topicOf(place));
    return [true, false].flatMap((isListed) => open.filter(({ echo }) => listed.has(echo.id) === isListed));
  }

  /** By the place's id, since typing may have moved it. Undefined where it is gone, or its call cannot be told. */
  about(id: string): Inquiry | undefined {
    const { scan, codebase } = this.subject;
    const place = scan.findings.places.find(({ echo }) => echo.id === id);
    const about = place && this.topicOf(place);
    if (!place || !about) return undefined;
    const { echo, use } = place;
    const key = fileKey(echo);
    const tree = this.treeOf(key, codebase.textOf(key) ?? "");
    const operation = tree && callAt(tree, tree.lines.spanOf(echo.range), use?.name);
    const call = operation && this.callOf(key, operation);
    if (!call || (about === "promise" && CHAINED.test(call.name))) return undefined;
    return {
      place,
      about,
      call,
      fixed: about === "declaration" ? this.fixedCallFor(place) : undefined,
      root: this.rootOf(place),
      isMostlyDropped: use?.answer !== undefined && (this.byName.get(use.name)?.length ?? 0) > use.answer.takers,
    };
  }

  rootOf({ echo }: Place): string {
    return resolve(this.root, echo.repository ?? "");
  }

  private topicOf(place: Place): Inquiry["about"] | undefined {
    const { use, evidence, echo } = place;
    // A server would be given the notebook's JSON.
    if (echo.path.endsWith(".ipynb")) return undefined;
    if (!use) return evidence?.isDroppedPromise ? "promise" : undefined;
    // Kin of another name have another declaration whether they need the fix or not.
    return use.rule.dropped ?? (use.kinship === "same" && this.fixedCallFor(place) ? "declaration" : undefined);
  }

  private fixedCallFor({ use, echo }: Place): Call | undefined {
    if (!use) return undefined;
    if (!this.fixedCalls.has(use.rule)) this.fixedCalls.set(use.rule, this.findFixedCall(use.rule, echo.patternId));
    return this.fixedCalls.get(use.rule);
  }

  private findFixedCall({ anchor, remedy, slot }: Rule, patternId: string): Call | undefined {
    const { scan, fixFiles } = this.subject;
    const origin = scan.patterns.find(({ id }) => id === patternId)?.origins[0];
    const change = fixFiles.find(({ path }) => path === origin?.path);
    // After a fix that changed what is called, the code no longer shows which function was the wrong one.
    if (!origin || !change || anchor.sort !== "call" || remedy === "replacement" || slot === "receiver")
      return undefined;
    const tree = this.treeOf(change.path, change.after);
    const find = remedy === "follow-up" ? callAbove : callAt;
    const operation = tree && find(tree, tree.lines.spanOf(origin.range), anchor.name);
    if (!operation) return undefined;
    const { start, end } = calleeOf(operation);
    return change.before.includes(change.after.slice(start, end)) ? this.callOf(change.path, operation) : undefined;
  }

  private callOf(key: string, operation: Operation): Call | undefined {
    const { codebase } = this.subject;
    const text = codebase.textOf(key) ?? "";
    const position = positionIn(text, operation);
    const { name: language, family } = operation.node.tree.language;
    return (
      position && { absolutePath: codebase.absolutePath(key), language, family, text, position, name: operation.name }
    );
  }

  private treeOf(key: string, text: string): Tree | undefined {
    const { codebase } = this.subject;
    try {
      return codebase.cache.tree(codebase.absolutePath(key), text, languageOf(key, text));
    } catch (error) {
      reasonOverLimit(error);
      return undefined;
    }
  }
}
