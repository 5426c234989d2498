import { IS_WINDOWS } from "../platform/process-tree";
import { runInTerminal, withoutRepository } from "../platform/spawn";
import { UserError } from "../platform/user-error";

/**
 * Opens a file in the user's editor and waits for it. The editor comes from the environment, not from git's settings,
 * which a repository can hold. As in git it is a shell command; only a shell starts `code.cmd` on Windows.
 */
export function editFile(file: string, environment = process.env): void {
  const editor = environment.VISUAL || environment.EDITOR || (IS_WINDOWS ? "notepad" : "vi");
  // In a variable, no character of the path means anything to the shell.
  const command = `${editor} ${IS_WINDOWS ? '"%ECHOFIX_FILE%"' : '"$ECHOFIX_FILE"'}`;
  const hasSucceeded = runInTerminal(command, [], {
    shell: true,
    // Otherwise cmd.exe would prefer a `code.cmd` in the repository to the one on the PATH.
    env: withoutRepository({ ECHOFIX_FILE: file, NoDefaultCurrentDirectoryInExePath: "1" }, environment),
    // Standard output may be JSON.
    stdio: ["inherit", 2, "inherit"],
  });
  if (hasSucceeded) return;
  throw new UserError("editor-failed", {
    message: `The editor \`${editor}\` could not be started, or ended with an error.`,
    nextStep: "Set VISUAL or EDITOR to your editor, such as `code --wait`.",
  });
}
