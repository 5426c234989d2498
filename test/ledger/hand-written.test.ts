import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import fc from "fast-check";
import * as z from "zod/mini";
import { runAction } from "../../src/actions/action";
import type { LedgerAction } from "../../src/actions/ledger/context";
import { deferFindings, type DeferRequest } from "../../src/actions/ledger/defer";
import { importAction } from "../../src/actions/ledger/import";
import { investigateAction, parkAction } from "../../src/actions/ledger/investigations";
import { archiveAction, promoteAction } from "../../src/actions/ledger/release";
import { addAction, editAction } from "../../src/actions/ledger/rows";
import { scanAction } from "../../src/actions/ledger/scan";
import { verifyAction } from "../../src/actions/ledger/verify";
import { Draft } from "../../src/ledger/format/draft";
import { readLedger } from "../../src/ledger/format/read";
import { RELEASE_TARGETS, SECTION_TITLES, SECTIONS, ID_PREFIXES, STATES } from "../../src/ledger/model";
import { faultsOf } from "../../src/ledger/verify/verify";
import { UserError } from "../../src/platform/user-error";
import { scanned } from "../actions/echo/scanned";
import { makeFolder, makeRepo, Repo } from "../support/repo";
import { makeShop } from "../support/shop";
import { anyRoot, changedLines, HeldLedger, V2 } from "./support";

const NOTE = /[Nn]ote \d+ by hand/g;

/** A ledger with a numbered note in every place where a person can write. `dice` decide the rest. */
function ledgerOf(version: number, isCompact: boolean, dice: number[]): string {
  let [notes, thrown] = [0, 0];
  const note = () => `Note ${++notes} by hand`;
  const oneOf = (...choices: string[]) => choices[dice[thrown++ % dice.length] % choices.length];
  const statuses =
    version === 1
      ? ["Open", "Deferred", "Fixed", "Skipped", "Fixed"]
      : ["open", "blocked", "withdrawn", "done-verified` `@verified:user", "withdrawn"].map(
          (each) => `\`@status:${each}\``,
        );
  const row = (id: string): string => {
    const target = oneOf("NEXT", "LATER", "SOMEDAY");
    const finding = oneOf(note(), `${note()} ${"and on ".repeat(60)}`, `${note()} -> see detail block **${id}**`);
    const head = isCompact ? `**${target} · ${finding}** ${note()}` : `${target} (${note()}) | ${finding}`;
    return `| ${id} | ${head} | HIGH, ${note()} | Small <!-- ${note()} --> | ${oneOf(...statuses)} ${note()} | ${note()} |`;
  };
  const detail = (id: string): string =>
    [
      `- **${id}** - ${oneOf("", `**CLOSED 2026-01-01: ${note()}.** `)}${note()}`,
      ...["Finding", "Investigation", "Place"].map((label) => oneOf(`  - ${label}: ${note()}`, `  ${note()}`)),
      oneOf(`\n  ${note()}`, `  <!-- ${note()} -->`, `  \`\`\`\n  ${note()}\n  \`\`\``, note()),
    ].join("\n");
  const titles = `| # | ${isCompact ? "" : "Target | "}Finding | Urgency | Effort | Status | Owner |`;
  const sections = SECTIONS.map((section) => {
    const ids = [1, 2].map((number) => ID_PREFIXES[section] + number);
    return [
      `## ${section}. ${SECTION_TITLES[section]}`,
      note(),
      [titles, titles.replace(/[^|]+/g, "---"), ...ids.map(row), oneOf("", `<!-- ${note()} -->`, note())].join("\n"),
      oneOf(`### Detail - ${SECTION_TITLES[section]}\n\n${note()}\n\n${ids.map(detail).join("\n")}`, note()),
      oneOf(`> ${note()}`, `- ${note()}`, `### ${note()}`),
    ].join("\n\n");
  });
  const stamp = `**Last promoted:** ${oneOf(`2026-01-10 (1.3) ${note()}`, `2026-01-10 (${note()})`, note())}`;
  const text = [`<!-- unforget-format: v${version} -->`, `# ${note()}`, stamp, ...sections, ""].join("\n\n");
  return text.replaceAll("\n", oneOf("\n", "\r\n"));
}

const deferAction: LedgerAction<object, unknown> = {
  name: "defer",
  description: "",
  input: z.looseObject({}),
  run: (input, context) => deferFindings(input as DeferRequest, context),
  render: () => "",
};

describe("what a person wrote in a ledger", () => {
  let echo: Pick<DeferRequest, "result" | "ids">;
  let backlog: string;
  before(async () => {
    const result = (await scanned(makeShop())).result();
    echo = { result, ids: result.findings.map(({ id }) => id) };
    backlog = new Repo(makeFolder()).write({ "TODO.md": "- Cache the rates\n  - With an expiry\n" }).path("TODO.md");
  });

  const edit = (held: HeldLedger, id: string, input: object) => held.run(editAction, { id, ...input });
  const OPERATIONS: Record<string, (held: HeldLedger, id: string, die: number) => unknown> = {
    add: (held, id, die) => held.run(addAction, { finding: "New", section: 1 + (die % 4), spawnedFrom: id }),
    reword: (held, id, die) => edit(held, id, { finding: "Other words ".repeat(die % 2 ? 1 : 40).trim() }),
    rate: (held, id) => edit(held, id, { urgency: "LOW", fixEffort: "Large" }),
    extra: (held, id) => edit(held, id, { extra: { Owner: "Kim" } }),
    note: (held, id) => edit(held, id, { note: "Seen again" }),
    move: (held, id, die) => edit(held, id, { target: RELEASE_TARGETS[1 + (die % 3)] }),
    status: (held, id, die) => edit(held, id, { status: STATES[die % STATES.length] }),
    close: (held, id) => edit(held, id, { verified: "user", note: "Tried it" }),
    defer: (held) => held.run(deferAction, echo),
    recheck: (held) => held.run(scanAction),
    import: (held) => held.run(importAction, { sources: [backlog], apply: true }),
    async investigate(held, id) {
      const { slug, path } = (await held.run(investigateAction, { id })).investigation;
      // Journals are looked for on the disk.
      const root = new Repo(anyRoot()).write({ [path]: "" });
      held.texts.set(root.path(path), held.texts.get(root.path(path))!.replace(/^status: .*/m, "status: blocked"));
      await held.run(parkAction, { slug }).finally(() => rmSync(root.path(path)));
    },
    repair: (held) => held.run(verifyAction, { repair: true, apply: true }),
    quickFix(held, _id, die) {
      const draft = new Draft(readLedger(held.text));
      const repairs = faultsOf(draft.ledger, "2026-03-01").flatMap((fault) => fault.repairs);
      repairs[die % repairs.length]?.apply(draft);
      held.texts.set(held.path, draft.text());
    },
    archive: (held) => held.run(archiveAction, { apply: true }),
    promote: (held) => held.run(promoteAction, { release: "2.0", apply: true }),
  };

  it("outlives any sequence of operations, and no id is given twice", async () => {
    const dice = fc.array(fc.nat(59), { minLength: 23, maxLength: 23 });
    const step = fc.tuple(fc.constantFrom(...Object.keys(OPERATIONS)), fc.nat(59), fc.nat(59));
    const steps = fc.array(step, { minLength: 10, maxLength: 14 });
    const done = new Set<string>();
    const property = fc.asyncProperty(
      fc.constantFrom(1, 2),
      fc.boolean(),
      dice,
      steps,
      async (version, isCompact, thrown, all) => {
        const held = new HeldLedger(ledgerOf(version, isCompact, thrown));
        const notes = held.text.match(NOTE)!;
        const idsNow = () => readLedger(held.text).entries.map(({ row }) => row.id);
        const given = new Set(idsNow());
        for (const [name, which, die] of all) {
          const before = idsNow();
          try {
            await OPERATIONS[name](held, before[which % before.length] ?? "S1", die);
            done.add(name);
          } catch (error) {
            if (!(error instanceof UserError)) throw error;
          }
          const left = new Set((held.text + held.archive).match(NOTE));
          assert.deepEqual(
            notes.filter((note) => !left.has(note)),
            [],
            `${name} lost text`,
          );
          for (const id of idsNow().filter((each) => !before.includes(each))) {
            assert.ok(!given.has(id), `${name} gave ${id} again`);
            given.add(id);
          }
        }
      },
    );
    await fc.assert(property, { seed: 13, numRuns: Number(process.env.ECHOFIX_FUZZ_RUNS ?? 14), endOnFailure: true });
    assert.deepEqual([...done].sort(), Object.keys(OPERATIONS).sort());
  });

  it("moves from a cell to a dated line, while a plain value just goes", async () => {
    const before = V2.replace("| S1 | 🔵 NEXT    |", "| S1 | NEXT (ask Kim) |");
    const held = new HeldLedger(before);
    await edit(held, "S1", { target: "LATER", urgency: "HIGH", finding: "Retry is noisy" });
    assert.deepEqual(changedLines(before, held.text).slice(2), [
      "+  - DATE: Target was: NEXT (ask Kim)",
      "+  - DATE: Finding was: Retry hides the first error",
    ]);
  });

  it("does not give the id of a row that was deleted by hand, if the ledger cites it or git had it", async () => {
    const row = "| S3 | NEXT | Gone | LOW | Low | Low | Good | 1 fl | Sml | `@status:open` |\n";
    const repo = makeRepo({ "UNFORGET.md": V2.replace(/^(?=\| S2 )/m, row) });
    const add = async (text: string) => {
      repo.write({ "UNFORGET.md": text });
      return (await runAction(addAction, { finding: "New" }, { cwd: repo.root })).row.id;
    };
    assert.equal(await add(V2), "S4");
    repo.commit("Drop a row", { "UNFORGET.md": V2 });
    assert.equal(await add(`${V2}\nS4 and S5 were given up, like the S300 printer.\n`), "S6");
  });
});
