import assert from "node:assert/strict";
import fc from "fast-check";
import { withinTimeLimit } from "../../src/platform/time-limit";
import { UserError } from "../../src/platform/user-error";

const setting = (name: string, otherwise: number) => Number(process.env[`ECHOFIX_FUZZ_${name}`] ?? otherwise);
const SEED = setting("SEED", 1);
// By default this only tells a hang from a slow machine. Lower it to look for quadratic time.
const MOST_CPU_MS = setting("CPU_MS", 20_000);
const MOST_HEAP_BYTES = 512 * 2 ** 20;
const LONGEST_INPUT = 65_536;

const AWKWARD = [..."\n\r\t \0|`\\\"'#*_-:[](){}<>&%$@/.=0a", "\r\n", "\uFEFF", "\u2028", "\uD83D", "😀", "é", "İ"];
const WORDS = ["---\n", "```", "<!--", "-->", "<<<<<<< ", "__proto__", "constructor", "../", "-1", "9".repeat(20)];

const edit = fc.record({
  kind: fc.constantFrom("cut", "insert", "graft", "truncate", "pump", "pump-word"),
  at: fc.noBias(fc.nat()),
  from: fc.noBias(fc.nat()),
  length: fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 120 })),
  word: fc.oneof(fc.constantFrom(...AWKWARD, ...WORDS), fc.string({ unit: "binary", maxLength: 6 })),
});

function edited(text: string, { kind, at, from, length, word }) {
  const [head, tail] = [text.slice(0, at % (text.length + 1)), text.slice(at % (text.length + 1))];
  // A long run of one piece is what makes a parser backtrack or overflow its stack.
  const pumped = (piece: string) => piece.repeat(Math.max(0, LONGEST_INPUT - text.length) / (piece.length || 1));
  if (kind === "cut") return head + tail.slice(length);
  if (kind === "insert") return head + word + tail;
  if (kind === "graft") return head + text.slice(from % (text.length + 1)).slice(0, length) + tail;
  if (kind === "truncate") return head;
  return head + pumped(kind === "pump" ? tail.slice(0, length) : word) + tail;
}

function underCaps(work: () => unknown) {
  const [cpu, heap] = [process.cpuUsage(), process.memoryUsage().heapUsed];
  // Mocha lifts the limit, which makes a parser that collects an Error for each fault a hundred times slower.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 10;
  try {
    withinTimeLimit(60_000, work, () => new Error("It hangs"));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  const cpuMs = process.cpuUsage(cpu).user / 1000;
  assert.ok(cpuMs < MOST_CPU_MS, `It took ${cpuMs} ms of processor time`);
  assert.ok(process.memoryUsage().heapUsed - heap < MOST_HEAP_BYTES, "It took too much memory");
}

/** A test that damages the samples at random. `read` is synchronous, and may throw only a `UserError`. */
export function fuzz(title: string, samples: readonly string[], read: (text: string) => unknown, runs = 100) {
  it(`${title} survives damaged input`, function () {
    this.timeout(0);
    // A sample that is refused outright would leave most of the parser unvisited.
    for (const sample of samples) read(sample);
    const damage = fc.array(edit, { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(fc.nat(samples.length - 1), damage, (sample, edits) => {
        const text = edits.reduce(edited, samples[sample]!);
        try {
          underCaps(() => read(text));
        } catch (cause) {
          const brief = text.replace(/([^]{1,120}?)\1{9,}/g, "«$1, repeated»").slice(0, 3000);
          throw new Error(`${String(cause)}, on ${JSON.stringify(brief)}`, { cause });
        }
      }),
      { seed: SEED, numRuns: setting("RUNS", runs), endOnFailure: true },
    );
  });
}
