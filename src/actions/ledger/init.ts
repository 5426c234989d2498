import { join } from "node:path";
import * as z from "zod/mini";
import { emptyLedger } from "../../ledger/format/template";
import { PRESETS } from "../../ledger/model";
import { instructionFileOf, withPointer } from "../../ledger/pointer";
import type { FileUpdate } from "../../platform/file-access";
import { described, located, openLedger, today, whichFile, type LedgerAction, type Located } from "./context";
import { lines, shown } from "./render";

const InitInput = z.object({
  preset: described(z.enum(PRESETS), "The columns. Standard by default; continuous has windows in place of releases."),
  pointer: described(z.boolean(), "Also point to the ledger in AGENTS.md or CLAUDE.md."),
  ...whichFile,
});

export interface Initialised extends Located {
  /** False where there was a ledger already, which is left as it is. */
  created: boolean;
  /** The assistants' instructions, and whether they name the ledger. */
  pointer: { file: string; exists: boolean };
}

export const initAction: LedgerAction<z.infer<typeof InitInput>, Initialised> = {
  name: "ledger_init",
  description: "Create the ledger, unless the repository has one.",
  input: InitInput,
  async run(input, context) {
    const file = await openLedger(input, context);
    const { files, root, name } = file;
    let created = false;
    const create = (text: string | undefined): string | undefined => {
      created = !text?.trim();
      return created ? emptyLedger(input.preset ?? "standard", today()) : undefined;
    };
    const instructions = instructionFileOf(root);
    const updates: FileUpdate[] = file.find() ? [] : [{ path: file.path, change: create, outlivesUndo: true }];
    if (input.pointer) updates.push({ path: join(root, instructions), change: (text) => withPointer(text, name) });
    await files.updateAll(updates);
    const exists = files.read(join(root, instructions))?.includes(name) ?? false;
    return { ...located(file), created, pointer: { file: instructions, exists } };
  },
  render: ({ root, file, created, pointer }, style) =>
    lines(
      created
        ? `Created ${shown(root, file, style)}`
        : `The ledger is ${shown(root, file, style)}, and stays as it is.`,
      pointer.exists && `${pointer.file} points to it.`,
    ),
};
