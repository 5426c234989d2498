import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { diffOfEdits } from "../../echo";
import { findRoot } from "../../platform/git";
import { relativePath } from "../../platform/paths";
import { LineIndex } from "../../platform/positions";
import { readTextFile, updateTextFiles } from "../../platform/text-file";
import { visible } from "../../platform/wording";
import type { Action } from "../action";
import { renderDiff } from "../echo/render-diff";
import { pathIn } from "../tools/workspace";
import { CLIENT_NAMES, CLIENTS, type ClientName } from "./clients";
import { GUIDANCE_FILE, withGuidance } from "./guidance";
import { withEntry } from "./json-entry";

const InitInput = z.object({
  clients: z.optional(z.array(z.enum(CLIENT_NAMES))).check(z.describe("By default those that the repository uses.")),
  dryRun: z.optional(z.boolean()).check(z.describe("Work the changes out, and write none.")),
});

export interface SetUp {
  root: string;
  /** `before` is absent for a new file, and equals `after` where it is set up already. */
  files: { path: string; before?: string; after: string }[];
}

function changesFor(root: string, wanted: readonly ClientName[] | undefined): [string, (text: string) => string][] {
  const isUsed = (name: ClientName): boolean =>
    wanted?.includes(name) ?? existsSync(join(root, CLIENTS[name].sign ?? ""));
  const clients = CLIENT_NAMES.filter(isUsed).map((name) => CLIENTS[name]);
  return [
    ...clients.map(({ file, section, entry }): [string, (text: string) => string] => [
      file,
      (text) => withEntry(file, text, [section, "echofix"], entry(process.platform)),
    ]),
    [GUIDANCE_FILE, withGuidance],
  ];
}

export const initAction: Action<z.infer<typeof InitInput>, SetUp> = {
  name: "init",
  description: "Add Echofix to the MCP settings of the repository's coding agents, and a few lines to AGENTS.md.",
  input: InitInput,
  async run({ clients, dryRun }, { cwd }) {
    const root = await findRoot(cwd);
    const changes = changesFor(root, clients);
    const files = changes.map(([path, change]) => {
      const before = readTextFile(join(root, pathIn(root, path)))?.text;
      return { path, before, after: change(before ?? "") };
    });
    if (!dryRun)
      await updateTextFiles(
        changes.map(([path, change]) => ({ path: join(root, path), change: (text = "") => change(text) })),
      );
    return { root, files };
  },
  render({ root, files }, style) {
    const blocks = files.map(({ path, before, after }) => {
      const name = style.colors.magenta(visible(relativePath(style.cwd, join(root, path))));
      if (before === after) return `${name} has Echofix already.`;
      const lines = new LineIndex(before ?? "");
      const whole = { range: lines.rangeOf({ start: 0, end: lines.text.length }), text: after };
      return [name + (before === undefined ? " (new)" : ""), ...renderDiff(diffOfEdits(lines, [whole], 2), style)].join(
        "\n",
      );
    });
    return `${blocks.join("\n\n")}\n`;
  },
};
