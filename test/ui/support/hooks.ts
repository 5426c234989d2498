import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { startWorkbench } from "../../../scripts/lib/browser.mjs";
import { makeFolder } from "../../support/repo";
import { traceGit } from "./extension-host";
import { labelWebviews } from "./webviews";
import { EditorWindow } from "./window";

const SETTINGS = {
  "workbench.colorTheme": "Dark 2026",
  "workbench.reduceMotion": "on",
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "security.workspace.trust.startupPrompt": "never",
  // Answers come at no set time, and move the rows that a test is about to click.
  "echofix.echo.types": false,
};

const MOST_STARTS = 6;

type Workbench = Awaited<ReturnType<typeof startWorkbench>>;

/** Whether a server asks for trust or has TypeScript is settled as it starts, so there is one of each kind. */
const workbenches = new Map<string, Workbench>();
let windows: EditorWindow[] = [];
let hasFailed = false;

/** Opens a window of its own for one test, and waits until the commands of extensions are known. */
export async function openPlace(
  place: { workspace: string } | { folder: string } | { ew: "true" },
  { asksForTrust = false, hasTypeScript = false } = {},
): Promise<EditorWindow> {
  const kind = JSON.stringify({ asksForTrust, hasTypeScript });
  const workbench =
    workbenches.get(kind) ??
    (await startWorkbench(process.env.ECHOFIX_VSIX, { settings: SETTINGS, asksForTrust, hasTypeScript }));
  workbenches.set(kind, workbench);
  traceGit(workbench.profile);
  const window = new EditorWindow(await workbench.newPage(), workbench.profile);
  windows.push(window);
  await labelWebviews(window.page);
  // To tell why, should a window never start.
  window.page.on("requestfailed", (request) => {
    const { errorText = "" } = request.failure() ?? {};
    if (!/ABORTED|NAME_NOT_RESOLVED/.test(errorText)) console.log(`    ${errorText} for ${request.url()}`);
  });
  const { page } = window;
  // VS Code reads a workspace file from its cache and from the server at once. Where the answers cross, it keeps the
  // empty cache's list of folders for good. The cache is filled by then, so a second start has them.
  for (let start = 1; start <= MOST_STARTS; start++) {
    await workbench.open(page, place);
    await page.waitForFunction(() => performance.getEntriesByName("code/didLoadExtensions").length > 0);
    if ("ew" in place || (await showsFolder(page))) return window;
    console.log("    the window lost its folder, and starts again");
  }
  throw new Error("The window never showed its folder.");
}

async function showsFolder(page: Page): Promise<boolean> {
  const noFolder = page.getByText("You have not yet added a folder to the workspace.");
  await page.locator(".explorer-folders-view .monaco-list-row").or(noFolder).first().waitFor();
  return !(await noFolder.isVisible());
}

export const openEmptyWindow = (): Promise<EditorWindow> => openPlace({ ew: "true" });

export function openWindow(
  folder: string,
  settings: Record<string, unknown> = {},
  { hasTypeScript = false } = {},
): Promise<EditorWindow> {
  // A workspace file carries the test's settings without adding a file to its repository.
  const workspace = join(makeFolder(), "shop.code-workspace");
  writeFileSync(workspace, JSON.stringify({ folders: [{ path: folder, name: "shop" }], settings }));
  return openPlace({ workspace }, { hasTypeScript });
}

async function stopWorkbenches(): Promise<void> {
  for (const workbench of workbenches.values()) await workbench.stop({ keepProfile: hasFailed });
  workbenches.clear();
  hasFailed = false;
}

export const mochaHooks: Mocha.RootHookObject = {
  async afterEach(this: Mocha.Context) {
    for (const { page, profile } of windows) {
      // A test that is to be tried again has no state, and its first try is the one to look at.
      if (this.currentTest && this.currentTest.state !== "passed") {
        hasFailed = true;
        const name = `${this.currentTest.title.replace(/\W+/g, "-")}-${this.currentTest.currentRetry()}.png`;
        // An error in this hook would end the run, and a page that has crashed gives no picture.
        await page
          .screenshot({ path: join(profile, name) })
          .catch(() => console.log("    no screenshot could be taken"));
      }
      // Leaving the page lets the window end its extension host; closing it would keep that waiting for a reconnection.
      page.on("dialog", (dialog) => void dialog.accept());
      await page.goto("about:blank").catch(() => console.log("    the page could not be left"));
      await page.close();
    }
    windows = [];
    // A profile remembers, such as a walkthrough's finished steps, so the next try gets a new one.
    if (hasFailed) await stopWorkbenches();
  },
  afterAll: stopWorkbenches,
};
