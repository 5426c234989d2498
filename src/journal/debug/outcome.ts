import { countOf } from "../../platform/wording";
import type { Gap, PredictionEnd, PredictionOutcome, PredictionResult, PredictionState } from "./model";
import { shown } from "./values";

const MAX_HITS_NAMED = 10;

const ENDINGS: Record<PredictionEnd, string> = {
  "debugger-ended": "",
  stopped: "It was finished by hand, before the program ended.",
  cancelled: "It was cancelled.",
  "hit-limit": "It ended at the limit of hits; later ones were not seen.",
  failed: "",
};

const GAPS: Record<Gap, string> = {
  "no-run": "No program was debugged.",
  "armed-late": "The program had started before it was armed; earlier hits were not seen.",
  "breakpoints-off": "Breakpoints were off for a part of the run.",
  "cut-short": "The debugger stopped before the program ended.",
};

function outcomeOf({ hits, bound }: PredictionState, sawAll: boolean, problem?: string): PredictionOutcome {
  if (hits.some(({ truth }) => truth === true)) return "held";
  if (hits.some(({ truth }) => truth === false)) return "did-not-hold";
  if (hits.length > 0 || problem) return "could-not-evaluate";
  return sawAll && bound ? "never-reached" : "not-reached";
}

function summarise(outcome: PredictionOutcome, { hits, bound }: PredictionState, sawAll: boolean): string {
  const count = (truth: boolean): number => hits.filter((hit) => hit.truth === truth).length;
  const ofAll = `of ${countOf(hits.length, "hit")}`;
  switch (outcome) {
    case "held":
      return `Held: true on ${count(true)} ${ofAll}.`;
    case "did-not-hold":
      return `Did not hold${sawAll ? "" : " so far"}: false on ${count(false)} ${ofAll}.`;
    case "could-not-evaluate":
      return hits[0] ? `Could not be evaluated: ${hits[0].text}` : "Could not be evaluated.";
    case "never-reached":
      return "Never reached.";
    case "not-reached":
      return bound ? "Not reached." : "Not reached: no debugger confirmed a breakpoint on this line.";
  }
}

function details(outcome: PredictionOutcome, { hits, probe }: PredictionState): string[] {
  const trueHits = hits.flatMap(({ truth }, index) => (truth ? [index + 1] : []));
  const named = [...trueHits.slice(0, MAX_HITS_NAMED), ...(trueHits.length > MAX_HITS_NAMED ? ["…"] : [])];
  const [unread, ...moreUnread] = hits.filter(({ truth }) => truth === undefined);
  const moved = hits.find(({ line }) => line !== probe.line);
  return [
    outcome === "held" && trueHits.length < hits.length ? `True on hit ${named.join(", ")}.` : "",
    unread && outcome !== "could-not-evaluate"
      ? `Not evaluated on ${countOf(1 + moreUnread.length, "hit")}: ${unread.text}`
      : "",
    moved ? `The debugger stopped at line ${moved.line}, not ${probe.line}.` : "",
  ];
}

/** One true hit supports a hypothesis. To refute it takes every hit, since the one that was missed may be the bug. */
export function concludePrediction(
  state: PredictionState,
  { end, gaps, problem }: Pick<PredictionResult, "end" | "gaps" | "problem">,
): PredictionResult {
  const { probe, hits } = state;
  const sawAll = end === "debugger-ended" && gaps.length === 0 && !problem;
  const outcome = outcomeOf(state, sawAll, problem);
  const isRefuted = outcome === "did-not-hold" && sawAll && hits.every(({ truth }) => truth === false);
  const summary = summarise(outcome, state, sawAll);
  const caveats = [...details(outcome, state), ENDINGS[end], ...gaps.map((gap) => GAPS[gap]), problem];
  return {
    ...state,
    outcome,
    end,
    gaps,
    problem,
    bearing: outcome === "held" ? "supports" : isRefuted ? "refutes" : undefined,
    summary,
    observation: {
      checked: `${shown(probe.expression)} at ${probe.path}:${probe.line}, in the debugger`,
      found: [summary, ...caveats].filter(Boolean).join("\n"),
      strength: "runtime-state",
      location: { path: probe.path, line: probe.line },
    },
  };
}
