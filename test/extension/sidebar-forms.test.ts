import assert from "node:assert/strict";
import { viewOf } from "../../src/actions/journal/view";
import { isRemoval, UndoableFiles } from "../../src/extension/journal/undo";
import { readJournal } from "../../src/journal/format/read";
import { applySteps } from "../../src/journal/machine/apply";
import type { Step } from "../../src/journal/step";
import { diskFiles } from "../../src/platform/file-access";
import { FORMS, type FormName } from "../../webview/journal/forms/catalogue";
import { asShown, conflictsIn, settled, withEdit } from "../../webview/journal/forms/draft";
import { type FormSpec, valuesOf } from "../../webview/journal/forms/spec";
import { makeFolder, Repo } from "../support/repo";
import { userError } from "../support/user-error";

const NO_DRAFT = { edits: {}, bases: {} };
const STAMP = { now: "2026-03-02T09:14:00Z" };
const TEXT = `---
status: gathering
---

## Current Focus

next_action: old-next

## Symptoms

expected: old-expected

## Hypotheses

- H1: old-claim
  - status: pending

## Whys

- W1: old-why

## Resolution

root_cause: old-cause

plan_files: ["old-file"]

prevention: old-prevention
`;

function formFor(text: string, name: FormName, target?: string): FormSpec {
  const subject = { root: "/", path: "cart.md" };
  const view = viewOf({ root: "/", files: diskFiles }, { ...readJournal(text), slug: "cart", path: subject.path });
  return FORMS[name]({ ...view, subject, target, similar: [], testCommand: "", isUnsaved: false });
}

/** As the page sends them while it shows `text`. */
function stepsOf({ fields, request }: FormSpec, edits: Record<string, string>, text: string): Step[] {
  const asked = request(valuesOf(fields, edits));
  assert.ok(asked.kind === "steps");
  return asked.steps.map((step) => asShown(readJournal(text), step as Step));
}

const PREFILLED: [form: FormName, field: string, old: string, target?: string][] = [
  ["root-cause", "text", "old-cause"],
  ["plan", "files", "old-file"],
  ["reflect", "prevention", "old-prevention"],
  ["next-action", "text", "old-next"],
  ["symptoms", "expected", "old-expected"],
  ["hypothesis", "claim", "old-claim", "H1"],
  ["edit-why", "answer", "old-why", "W1"],
];

describe("a form of the journal's sidebar", () => {
  for (const [name, field, old, target] of PREFILLED) {
    it(`does not write ${name} over an edit that was made in the file meanwhile`, () => {
      const edited = TEXT.replace(old, "by-hand");
      const [opened, now] = [formFor(TEXT, name, target), formFor(edited, name, target)];
      assert.equal(valuesOf(now.fields, {}).raw(field), "by-hand");
      const begun = withEdit(NO_DRAFT, opened.fields, field, "typ");
      const draft = withEdit(begun, now.fields, field, "typed");
      assert.deepEqual(conflictsIn(draft, opened.fields), []);
      const conflicts = conflictsIn(draft, now.fields).map(({ mine, theirs }) => [mine, theirs]);
      assert.deepEqual(conflicts, [["typed", "by-hand"]]);
      assert.throws(() => applySteps(edited, stepsOf(opened, draft.edits, TEXT), STAMP), userError("edit-conflict"));

      const mine = settled(draft, now.fields, field, "typed");
      assert.deepEqual(conflictsIn(mine, now.fields), []);
      const { text } = applySteps(edited, stepsOf(now, mine.edits, edited), STAMP);
      assert.match(text, /typed[^]*by-hand/);
    });
  }

  it("shows what was typed in a field that the file's change has closed", () => {
    const investigating = TEXT.replace("gathering", "investigating");
    const draft = withEdit(NO_DRAFT, formFor(investigating, "symptoms").fields, "actual", "typed");
    const { fields } = formFor(investigating.replace("old-expected", "5\n\nactual: by hand"), "symptoms");
    assert.deepEqual(conflictsIn(draft, fields), [{ name: "actual", mine: "typed", theirs: "" }]);
  });
});

describe("a removal in the journal's sidebar", () => {
  const noted = TEXT.replace("old-why\n", "old-why\n  - evidence: ask support\n");

  it("names the whys and hand-written lines that go, and is refused for one that the page has not shown", () => {
    const branched = noted.replace("support\n", "support\n  - By hand\n");
    const form = formFor(branched, "remove-why", "W1");
    assert.equal(form.preview, "W1: old-why\n  - evidence: ask support\n  W2: By hand");
    assert.deepEqual(applySteps(branched, stepsOf(form, {}, branched), STAMP).journal.whys, []);
    const steps = stepsOf(formFor(TEXT, "remove-why", "W1"), {}, TEXT);
    assert.throws(() => applySteps(noted, steps, STAMP), userError("edit-conflict"));
  });

  it("includes emptying a field", () => {
    const removes = (text: string): boolean => stepsOf(formFor(TEXT, "next-action"), { text }, TEXT).some(isRemoval);
    assert.deepEqual([removes(""), removes("Other")], [true, false]);
  });

  it("is undone byte for byte, but not over a later edit", async () => {
    const folder = new Repo(makeFolder());
    async function remove(): Promise<() => Promise<unknown>> {
      const written = new UndoableFiles(diskFiles);
      const path = folder.write({ "cart.md": noted }).path("cart.md");
      await written.files.update(path, (text = "") => applySteps(text, [{ kind: "remove-why", id: "W1" }], STAMP).text);
      assert.deepEqual(readJournal(folder.read("cart.md")).whys, []);
      return written.undoer();
    }
    await remove().then((undo) => undo());
    assert.equal(folder.read("cart.md"), noted);

    const undo = await remove();
    folder.write({ "cart.md": `${folder.read("cart.md")}Later\n` });
    await assert.rejects(undo(), userError("cannot-undo"));
    assert.match(folder.read("cart.md"), /Later/);
  });
});
