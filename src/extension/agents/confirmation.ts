import * as vscode from "vscode";
import { checkInput } from "../../actions/tools/call";
import { clip } from "../../actions/tools/reply";
import { ECHO_APPLY } from "../../actions/tools/specs/echo";
import { JOURNAL_CHECK } from "../../actions/tools/specs/journal";
import type { ToolSpec } from "../../actions/tools/tool";
import { repositoryFor } from "../../actions/tools/workspace";
import { detectTestCommands } from "../../journal/tools/test-command";
import { UserError } from "../../platform/user-error";
import { visible } from "../../platform/wording";
import { workspaceFolders } from "../workspace";
import type { ToolCalls } from "./calls";

const LONGEST_DETAIL = 4000;

/** The detail is an agent's or a file's text, so its fence is longer than any in it. */
function question(sentence: string, detail: string): vscode.MarkdownString {
  const text = clip(detail, LONGEST_DETAIL).split("\n").map(visible).join("\n");
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return new vscode.MarkdownString().appendText(sentence).appendMarkdown(`\n\n${fence}\n${text}\n${fence}`);
}

async function whatItDoes(
  spec: ToolSpec,
  input: object,
  calls: ToolCalls,
  token: vscode.CancellationToken,
): Promise<vscode.MarkdownString | undefined> {
  if (spec === ECHO_APPLY) {
    const preview = await calls.call(spec, { ...input, dryRun: true }, token);
    if ("data" in preview) return question("Make these edits?", ECHO_APPLY.output.parse(preview.data).diff ?? "");
  }
  if (spec === JOURNAL_CHECK) {
    const { check, folder } = checkInput(JOURNAL_CHECK, input);
    const [tests] = await detectTestCommands(await repositoryFor(workspaceFolders(), folder));
    if (tests && check !== "echo" && check !== "logging") {
      return question(`Run this for the ${check} check, and record the result?`, tests.command);
    }
  }
  return undefined;
}

/** Every call that may write or run something is put to the user first. */
export async function confirmationFor(
  spec: ToolSpec,
  input: object,
  calls: ToolCalls,
  token: vscode.CancellationToken,
): Promise<vscode.LanguageModelToolConfirmationMessages | undefined> {
  if (spec.effect === "reads") return undefined;
  try {
    if ((checkInput(spec, input) as { dryRun?: boolean }).dryRun) return undefined;
  } catch (error) {
    // The call itself will refuse these arguments.
    if (error instanceof UserError) return undefined;
    throw error;
  }
  const particular = await whatItDoes(spec, input, calls, token).catch(() => undefined);
  return { title: spec.title, message: particular ?? question("Let Echofix do this?", JSON.stringify(input, null, 2)) };
}
