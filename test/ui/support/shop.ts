import { DEMO_FILES, DEMO_FIX } from "../../../src/extension/start/demo";
import { type Repo, makeRepo } from "../../support/repo";
import { openWindow } from "./hooks";
import type { EditorWindow } from "./window";

/** The demo shop with its fix uncommitted. */
export const fixedShop = (): Repo => makeRepo(DEMO_FILES).write(DEMO_FIX);

export async function echoedShop(settings?: Record<string, unknown>): Promise<{ repo: Repo; window: EditorWindow }> {
  const repo = fixedShop();
  const window = await openWindow(repo.root, settings);
  await window.openFile("orders.ts");
  await window.runCommand("Echofix: Echo this fix");
  await window.expectHeadline("3 echoes");
  return { repo, window };
}
