import { visible } from "../../../src/platform/wording";
import type { Tool } from "../../../src/protocol/journal-sidebar";
import {
  bearingField,
  bearingOf,
  type Field,
  type FormContext,
  type FormMaker,
  type FormSpec,
  type Values,
} from "./spec";

/** Anyone may have written the journal. Only what a form shows is run, so nothing in it may be invisible. */
export const asSeen = (text: string): string => text.trim().split(/\r?\n/).map(visible).join("\n");

const command = (initial: string, label = "Command that fails while the bug is there"): Field => ({
  name: "command",
  label,
  type: "command",
  initial: asSeen(initial),
  isRequired: true,
});

const TIMEOUT: Field = {
  name: "timeoutSeconds",
  label: "Seconds allowed for a run",
  placeholder: "600",
  isExtra: true,
};
const OUTPUT: Field = { name: "expectOutput", label: "Count only a failure that prints", type: "code", isExtra: true };
const SETUP: Field = {
  name: "setup",
  label: "Command to run first",
  type: "command",
  placeholder: "npm ci",
  isExtra: true,
};

function inputOf(name: string, values: Values): unknown {
  const text = values.optional(name);
  if (text === undefined) return undefined;
  // What is no number stays text, for the action to explain.
  if (name === "times" || name === "timeoutSeconds") return Number.isFinite(Number(text)) ? Number(text) : text;
  if (name === "testFiles" || name === "carry" || name === "files") return values.lines(name);
  return name === "text" ? values.raw(name) : text;
}

/** Each field is named as the tool's action names it. */
const toolForm =
  (tool: Tool, make: (context: FormContext) => Omit<FormSpec, "request">): FormMaker =>
  (context) => {
    const spec = make(context);
    const request: FormSpec["request"] = (values) => {
      const entries = spec.fields.map(({ name }) => [name, inputOf(name, values)] as const);
      return {
        kind: "tool",
        subject: context.subject,
        tool,
        input: { ...Object.fromEntries(entries), ...bearingOf(values) },
      };
    };
    return { ...spec, request };
  };

export const TOOL_FORMS = {
  "analyse-error": toolForm("analyse-error", (context) => ({
    submit: "Read",
    fields: [
      { name: "text", label: "Paste an error or a log", type: "code", isRequired: true },
      ...bearingField(context, "", true),
    ],
  })),
  reproduce: toolForm("reproduce", (context) => ({
    title: "Reproduce",
    submit: "Run",
    fields: [
      command(context.investigation.symptoms.command),
      { name: "times", label: "Runs, for a flaky bug", placeholder: "1", isExtra: true },
      OUTPUT,
      TIMEOUT,
      ...bearingField(context, "", true),
    ],
  })),
  bisect: toolForm("bisect", (context) => ({
    title: "Bisect",
    hint: "Runs in a scratch worktree. Exit code 125 skips a commit.",
    submit: "Run",
    fields: [
      { name: "good", label: "Commit or tag without the bug", isRequired: true },
      command(context.investigation.symptoms.command),
      { name: "bad", label: "Commit with the bug", placeholder: "HEAD", isExtra: true },
      SETUP,
      { name: "carry", label: "Files to copy onto each commit, one a line", type: "code", isExtra: true },
      TIMEOUT,
      ...bearingField(context, "", true),
    ],
  })),
  minimise: toolForm("minimise", (context) => ({
    title: "Minimise an input",
    hint: "The command gets each try on standard input, and as a file in place of {}.",
    submit: "Run",
    fields: [
      { name: "text", label: "Input that fails", type: "code", isRequired: true },
      command("", "Command that fails on it"),
      { name: "fileName", label: "Name for the file", placeholder: "input.json", isExtra: true },
      OUTPUT,
      TIMEOUT,
      ...bearingField(context, "", true),
    ],
  })),
  compare: toolForm("compare", (context) => ({
    title: "Compare environments",
    submit: "Compare",
    fields: [
      { name: "text", label: "Paste a CI log or a snapshot", type: "code", isRequired: true },
      ...bearingField(context, "", true),
    ],
  })),
  "record-fix": toolForm("record-fix", () => ({
    submit: "Record",
    fields: [
      { name: "description", label: "What does the fix do?", isRequired: true },
      { name: "commit", label: "Commit that holds it", placeholder: "All changes since fixing began", isExtra: true },
      { name: "files", label: "Its files, one a line", type: "code", placeholder: "Found by git", isExtra: true },
    ],
  })),
  "red-green": toolForm("red-green", ({ investigation }) => ({
    title: "Red, then green",
    submit: "Run",
    fields: [
      command(investigation.symptoms.command, "Command that fails without the fix"),
      SETUP,
      { name: "testFiles", label: "Test files, one a line", type: "code", placeholder: "Found by name", isExtra: true },
      OUTPUT,
      TIMEOUT,
    ],
  })),
  suite: toolForm("suite", ({ testCommand }) => ({
    submit: "Run",
    fields: [command(testCommand, "Command of the test suite"), TIMEOUT],
  })),
};
