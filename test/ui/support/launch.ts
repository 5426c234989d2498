/** The files of a repository that make `program` the one thing to debug. */
export function launchFiles(program: string, more: Record<string, unknown> = {}): Record<string, string> {
  const launch = { type: "node", request: "launch", timeout: 300_000, name: program, ...more };
  const configurations = [{ ...launch, program: `\${workspaceFolder}/${program}` }];
  return { ".vscode/launch.json": JSON.stringify({ configurations }) };
}

/** A program that stops in `pay`, where `total` is -10. */
export const PAUSING = { "pause.js": "(function pay(total) {\n  debugger;\n})(-10);\n", ...launchFiles("pause.js") };
