import assert from "node:assert/strict";
import { readJournal } from "../../src/journal/format/read";
import { commitMessage } from "../../src/journal/knowledge/drafts";
import type { Step } from "../../src/journal/step";
import { after, at, BLANK, CAUSE, FIX, pass, stepsTo } from "./journal-text";

const earlierOf = (text: string): string => text.split(/^## Earlier text\s*$/m)[1] ?? "";
const foreign = (status: string, body: string): string => `---\nstatus: ${status}\n---\n\n${body}\n`;

describe("text that a step replaces", () => {
  const theirs = [
    "root_cause: Their cause",
    "fix: |",
    "  Their fix,",
    "  in two lines",
    "verification: Their test passed",
    "files_changed:",
    "  - a.js (the parser)",
  ].join("\n");

  for (const status of ["fixing", "verifying"]) {
    for (const lineEnd of ["\n", "\r\n"]) {
      it(`is kept as earlier, line for line, at ${status} with ${JSON.stringify(lineEnd)}`, () => {
        const before = foreign(status, `## Resolution\n\n${theirs}`).replaceAll("\n", lineEnd);
        const { text, journal } = after(before, CAUSE, FIX);
        const { fix, verification, filesChanged } = journal.resolution;
        assert.deepEqual([fix, verification, filesChanged], ["Cap the discount", "", ["cart.js", "test/cart.js"]]);
        const kept = earlierOf(text).split(lineEnd);
        for (const line of theirs.split("\n")) assert.ok(kept.includes(line), line);
        assert.deepEqual(new Set(text.match(/\r?\n/g)), new Set([lineEnd]));
      });
    }
  }

  const elsewhere = {
    "a code block": `## Resolution\n\n\`\`\`yaml\n${theirs}\n\`\`\``,
    "sub-headings": "## Resolution\n\n### Fix\n\nTheir fix\n\n### Verification\n\nTheir test passed",
    "sections of their own": "## Fix\n\nTheir fix\n\n## Verification\n\nTheir test passed",
    "below an empty field": "## Resolution\n\nverification:\n\n## Verification\n\nTheir test passed",
  };
  for (const [place, body] of Object.entries(elsewhere)) {
    it(`stays where it is, and their verification is not ours: ${place}`, () => {
      const { text, journal } = after(foreign("fixing", body), FIX);
      assert.equal(journal.resolution.verification, "");
      assert.match(text, /Their test passed[^]*## Earlier text[^]*Superseded.*`verification`/);
      const checked = after(text, pass("suite"), { kind: "move", to: "verifying", override: "Hurry" });
      assert.equal(checked.journal.resolution.verification, "suite PASS (E1)");
    });
  }

  it("is kept from the front matter and from a table's cell", () => {
    const table = "## Hypotheses\n\n| # | Hypothesis | Status |\n| - | - | - |\n| 1 | DNS | Ann is on it |";
    const { text } = after(
      foreign("waiting for the vendor", table),
      { kind: "conclude", id: "H1", verdict: "rejected", found: "It resolves" },
      { kind: "abandon", reason: "Gone" },
    );
    assert.match(earlierOf(text), /^\| 1 \| DNS \| Ann is on it \|$[^]*^status: waiting for the vendor$/m);
  });

  it("is not kept where it is only bookkeeping or a copy", () => {
    const steps: Step[] = [
      { kind: "add-hypothesis", claim: "DNS", test: "dig", prediction: "NXDOMAIN" },
      { kind: "test-hypothesis", id: "H2" },
      { kind: "conclude", id: "H2", verdict: "rejected", found: "It resolves" },
      { ...FIX, description: "Another way", files: ["cart.js"] } as Step,
      { kind: "move", to: "verifying" },
    ];
    const text = steps.reduce((current, step) => after(current, step).text, at("awaiting_human_verify"));
    assert.equal(earlierOf(text), "");
  });

  it("is named and kept when its why is removed, whose id is not used again", () => {
    const before = foreign("investigating", "## Whys\n\n- W1: No cap\n  - evidence: ask Ann\n  in the old code too");
    const { text, warnings } = after(before, { kind: "remove-why", id: "W1" });
    assert.match(warnings.join(), /W1, "No cap", with its notes: "- evidence: ask Ann in the old code too"/);
    assert.ok(earlierOf(text).includes("\n- W1: No cap\n  - evidence: ask Ann\n  in the old code too\n"));
    assert.deepEqual(after(text, { kind: "add-why", answer: "Other" }).added, ["W2"]);
  });
});

describe("a test and an expectation typed into Current Focus", () => {
  const typedUnder = (first: Step): string =>
    after(BLANK, first, { kind: "add-hypothesis", claim: "TLS" }, { kind: "test-hypothesis", id: "H1" })
      .text.replace(/^test:.*/m, "test: Ask the resolver")
      .replace(/^expecting:.*/m, "expecting: NXDOMAIN");
  const leaving: Step[] = [
    { kind: "conclude", id: "H1", verdict: "rejected", found: "It resolves" },
    { kind: "conclude", id: "H1", verdict: "confirmed", found: "It does not" },
    { kind: "conclude", id: "H1", verdict: "inconclusive" },
    { kind: "test-hypothesis", id: "H2" },
    { kind: "edit-hypothesis", id: "H1", claim: "The DNS cache" },
  ];

  it("move with their hypothesis", () => {
    for (const step of leaving) {
      const [first, second] = after(typedUnder({ kind: "add-hypothesis", claim: "DNS" }), step).journal.hypotheses;
      assert.deepEqual([first?.test, first?.prediction, second?.test], ["Ask the resolver", "NXDOMAIN", ""]);
    }
  });

  it("go beside what the hypothesis had", () => {
    const { hypotheses } = after(
      typedUnder({ kind: "add-hypothesis", claim: "DNS", test: "dig" }),
      leaving[0]!,
    ).journal;
    assert.equal(hypotheses[0]?.test, "dig\nAsk the resolver");
  });
});

describe("a repeated section", () => {
  const text = foreign(
    "verifying",
    [
      "## Symptoms\n\nactual: Slow",
      "## Evidence\n\n- timestamp: 1\n  found: Early",
      "## Resolution\n\nroot_cause: A guess\nfix: A cache\nverification: It passed\nfiles_changed:",
      "- timestamp: 2\n  checked: The cache\n  found: Late",
      "prevention: A benchmark",
      "## Evidence\n\n- timestamp: 3\n  found: Later",
      "## Symptoms\n\nactual: Hangs",
      '## Resolution\n\nroot_cause: A lock\nfix:\n  - "Drop the lock"\n  - Retry',
    ].join("\n\n"),
  );
  const journal = readJournal(text);

  it("counts by its last values, and shows the others as earlier", () => {
    const { rootCause, verification, filesChanged, prevention } = journal.resolution;
    assert.deepEqual(
      [journal.symptoms.actual, rootCause, verification, filesChanged, prevention],
      ["Hangs", "A lock", "", [], "A benchmark"],
    );
    assert.deepEqual(
      journal.otherSections.map((other) => [other.title, other.text]),
      [
        ["Symptoms (earlier)", "actual: Slow"],
        ["Resolution (earlier)", "root_cause: A guess\nfix: A cache\nverification: It passed"],
      ],
    );
  });

  it("gives all its evidence, and an entry in Resolution takes no id from the others", () => {
    const found = ({ evidence } = journal): string[] => evidence.map((each) => `${each.id} ${each.found}`);
    assert.deepEqual(found(), ["E1 Early", "E2 Later", "E3 Late"]);
    assert.deepEqual(found(after(text, FIX, pass("suite")).journal), [
      "E1 Early",
      "E2 Later",
      "E4 As wanted",
      "E3 Late",
    ]);
  });

  it("drafts a commit subject from the first item of a fix that is a list", () => {
    assert.match(commitMessage({ ...journal, slug: "cart", path: "cart.md" }), /^Drop the lock\n/);
  });
});

describe("a cited id", () => {
  const entries = {
    items: (word: string): string => `- timestamp: 1\n  found: ${word}\n`,
    "nested items": (word: string): string => `- timestamp: 1\n  - found: ${word}\n`,
    bullets: (word: string): string => `- ${word}\n`,
    paragraphs: (word: string): string => `${word}\n\n`,
    "labelled lines": (word: string): string => `timestamp: 1\nfound: ${word}\n\n`,
    headings: (word: string): string => `### A look\n\n**Found:** ${word}\n\n`,
    rows: (word: string): string => `| 1 | ${word} |\n`,
  };
  for (const [form, entry] of Object.entries(entries)) {
    it(`keeps its evidence when an entry is put above: ${form}`, () => {
      const top = `## Evidence\n\n${form === "rows" ? "| Time | Found |\n| - | - |\n" : ""}`;
      const before = foreign("investigating", top + entry("First") + entry("Second"));
      const { text, warnings } = after(before, { kind: "add-why", answer: "So", evidence: ["E2"] });
      const { evidence } = readJournal(text.replace(top, top + entry("Inserted")));
      assert.deepEqual([evidence.find(({ id }) => id === "E2")?.found, evidence.length, warnings], ["Second", 3, []]);
    });
  }

  it("keeps its hypothesis, its eliminated one and its why", () => {
    const before = foreign("investigating", "## Hypotheses\n\n- DNS\n\n## Eliminated\n\n- TLS\n\n## Whys\n\n- No cap");
    const { text } = after(
      before,
      { kind: "evidence", checked: "dig", found: "No answer", supports: "H1", refutes: "X1" },
      { kind: "root-cause", text: "See W1", explainsSymptoms: true },
    );
    const { hypotheses, whys } = readJournal(text.replace(/^- (DNS|TLS|No cap)$/gm, "- Above $1\n$&"));
    assert.deepEqual(
      [...hypotheses.map(({ id, claim }) => `${id} ${claim}`), ...whys.map(({ id, answer }) => `${id} ${answer}`)],
      ["X2 Above TLS", "X1 TLS", "H2 Above DNS", "H1 DNS", "W2 Above No cap", "W1 No cap"],
    );
  });

  it("stays with a why when one above it is removed", () => {
    const { whys } = after("## Whys\n\n- W1: One\n- Two\n", { kind: "remove-why", id: "W1" }).journal;
    assert.deepEqual([whys[0]?.id, whys[0]?.answer], ["W2", "Two"]);
  });

  it("goes to no new entry after its own was deleted by hand", () => {
    const { text } = after(BLANK, ...stepsTo("investigating"), { kind: "add-why", answer: "So", evidence: ["E1"] });
    assert.deepEqual(after(text.replace(/- timestamp[^]*?\n\n/, ""), pass("reproduction")).added, ["E2"]);
  });

  it("is reported where two entries have it", () => {
    const { problems } = readJournal(foreign("fixing", "## Evidence\n- found: A\n  id: E1\n- found: B\n  id: E1"));
    assert.match(`${problems[0]?.line} ${problems[0]?.message}`, /^8 .*E1 too.*read as E2/);
  });
});
