import * as z from "zod/mini";
import { formatLocation } from "../../journal/location";
import { isOpen } from "../../journal/machine/progress";
import { Bearing, filled, type Step } from "../../journal/step";
import { analyseError, type ErrorAnalysis } from "../../journal/tools/analyse-error";
import { bisect } from "../../journal/tools/bisect";
import { compareEnvironments } from "../../journal/tools/compare-environments";
import { describeEnvironment, snapshotEnvironment, type EnvironmentSnapshot } from "../../journal/tools/environment";
import { minimise } from "../../journal/tools/minimise";
import { whyNotStarted } from "../../journal/tools/not-started";
import { reproduce } from "../../journal/tools/reproduce";
import { maskSecrets } from "../../journal/tools/secrets";
import { openShelf, type JournalAction } from "./context";
import { asLines } from "./render";
import { commandFor, CommandInput, optionsFor, Subject, tailOf, toolAction } from "./tool";

const MOST_LINES = 10;
const MOST_RUNS = 10_000;

const listed = (title: string, lines: readonly string[]): string[] =>
  lines.length === 0
    ? []
    : [`${title}:`, ...lines.slice(0, MOST_LINES).map((line) => `  ${maskSecrets(line).slice(0, 300)}`)];

const commitLine = ({ hash, subject }: { hash: string; subject: string }): string => `${hash.slice(0, 7)} ${subject}`;

function detailsOf({ ownFrames, otherFailures, groups, suspects }: ErrorAnalysis): string {
  const frames = ownFrames.map((frame) => formatLocation(frame) + (frame.function ? ` in ${frame.function}` : ""));
  const others = otherFailures.map(({ type, test, message }) =>
    [test, type, message.split("\n", 1)[0]].filter(Boolean).join(": "),
  );
  const messages = groups.map(
    ({ count, firstLine, message }) => `${count} times, first on line ${firstLine}: ${message}`,
  );
  const commits = suspects.map(
    (each) => commitLine(each) + (each.touchedFailingLine ? " (changed the failing line)" : ""),
  );
  return [
    ...listed("Own frames", frames),
    ...listed("Other failures", others),
    ...listed("Messages", messages),
    ...listed("Suspect commits", commits),
  ].join("\n");
}

const TextInput = z.object({ ...Subject.shape, ...Bearing.shape, text: filled });
const RunInput = z.object({ ...CommandInput.shape, ...Bearing.shape });

export const analyseErrorAction = toolAction({
  name: "journal_analyse_error",
  description: "Read a stack trace or a log: its primary failure, the project's own frames and suspect commits.",
  input: TextInput,
  async measure({ text }, { shelf, investigation }) {
    const result = await analyseError(shelf.root, text);
    const [frame] = result.ownFrames;
    const isFirst = result.primary !== undefined && investigation.symptoms.errors === "" && isOpen(investigation.stage);
    return {
      result,
      passed: true,
      record: {
        kind: "evidence",
        checked: "A pasted error or log",
        found: detailsOf(result),
        strength: "real-run",
        location: frame && { path: frame.path, line: frame.line },
      },
      alsoRecord: isFirst ? [{ kind: "symptoms", errors: maskSecrets(result.summary) }] : [],
    };
  },
});

export const reproduceAction = toolAction({
  name: "journal_reproduce",
  description: "Run a command that fails while the bug is there, several times for a flaky bug.",
  input: z.object({
    ...RunInput.shape,
    times: z.optional(z.int().check(z.minimum(1), z.maximum(MOST_RUNS))),
    expectOutput: z.optional(filled),
  }),
  async measure(input, run) {
    const command = await commandFor(input, run);
    const { times, expectOutput } = input;
    const result = await reproduce(run.shelf.root, command, { ...optionsFor(input, run), times, expectOutput });
    const passed = result.verdict !== "never";
    const canKeep = passed && maskSecrets(command) === command && isOpen(run.investigation.stage);
    const alsoRecord: Step[] = canKeep ? [{ kind: "symptoms", command }] : [];
    const seen = { checked: command, found: tailOf(result.sample.output), strength: "reproduction" } as const;
    const record = { kind: "check", check: "reproduction", result: passed ? "PASS" : "FAIL", ...seen } as const;
    // It still counts, since a missing module or a broken build may be the bug.
    const obstacle = passed && !expectOutput ? whyNotStarted(result.sample) : undefined;
    const warnings = obstacle
      ? [`No test seems to have run. If this is not the bug, correct the command: ${obstacle}`]
      : [];
    return { result, passed, record, alsoRecord, warnings };
  },
});

export const bisectAction = toolAction({
  name: "journal_bisect",
  description: "Find the commit that brought the bug, in a scratch worktree.",
  input: z.object({
    ...RunInput.shape,
    good: filled,
    bad: z.optional(filled),
    setup: z.optional(filled),
    carry: z.optional(z.array(filled)),
  }),
  async measure(input, run) {
    const command = await commandFor(input, run);
    const { good, bad, setup, carry } = input;
    const result = await bisect(run.shelf.root, command, { ...optionsFor(input, run), good, bad, setup, carry });
    const checked = `Bisect of ${good}..${bad ?? "HEAD"} with: ${command}`;
    const found = result.culprit ? "" : listed("Candidates", result.candidates.map(commitLine)).join("\n");
    return {
      result,
      passed: result.culprit !== undefined,
      record: { kind: "evidence", checked, found, strength: "test" },
    };
  },
});

export const minimiseAction = toolAction({
  name: "journal_minimise",
  description: "Shrink an input for as long as a command still fails on it.",
  input: z.object({
    ...RunInput.shape,
    text: z.string().check(z.minLength(1)),
    fileName: z.optional(filled),
    expectOutput: z.optional(filled),
  }),
  async measure(input, run) {
    const command = await commandFor(input, run);
    const { text, fileName, expectOutput } = input;
    const result = await minimise(run.shelf.root, command, text, { ...optionsFor(input, run), fileName, expectOutput });
    const checked = `The smallest input that fails: ${command}`;
    return {
      result,
      passed: true,
      record: { kind: "evidence", checked, found: tailOf(result.text), strength: "reproduction" },
    };
  },
});

export const compareAction = toolAction({
  name: "journal_compare_environments",
  description: "Compare this environment with a CI log, or with a snapshot taken elsewhere.",
  input: TextInput,
  async measure({ text }, { shelf, context }) {
    const result = compareEnvironments(await snapshotEnvironment(shelf.root, { signal: context.signal }), text);
    const lines = result.differences.map(
      ({ name, here = "none", there = "none" }) => `${name}: ${here} here, ${there} there`,
    );
    const checked = `This environment against a ${result.source}`;
    return { result, passed: true, record: { kind: "evidence", checked, found: lines.join("\n") } };
  },
});

export const snapshotAction: JournalAction<object, EnvironmentSnapshot> = {
  name: "journal_snapshot_environment",
  description: "Take a snapshot of this environment, to compare with on another machine.",
  input: z.object({}),
  run: async (_, context) => snapshotEnvironment((await openShelf(context)).root, { signal: context.signal }),
  render: (snapshot) => asLines(describeEnvironment(snapshot)),
};
