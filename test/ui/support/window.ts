import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { eventually } from "../../support/eventually";
import { webviewTitled } from "./webviews";

/** A VS Code window, used as a person uses it. */
export class EditorWindow {
  readonly panel: FrameLocator;

  constructor(
    readonly page: Page,
    readonly profile: string,
  ) {
    this.panel = webviewTitled(page, "Echoes");
  }

  private get quickInput(): Locator {
    return this.page.locator(".quick-input-widget");
  }

  /** A view that takes the focus closes the palette, so it is opened again until the command has been picked. */
  runCommand(title: string): Promise<void> {
    const [input, soon] = [this.quickInput.locator("input"), { timeout: 10_000 }];
    return eventually(async () => {
      await this.page.keyboard.press("F1");
      await input.fill(`>${title}`, soon);
      await this.quickInput.locator(".monaco-list-row", { hasText: title }).first().click(soon);
    });
  }

  /** Run and Debug must be showing. Its button, unlike the command, appears only once a launch can start. */
  startDebugging(): Promise<void> {
    return this.page.locator(".start-debug-action-item .codicon-debug-start:not(.disabled)").click();
  }

  choose(entry: string): Promise<void> {
    return this.quickInput.locator(".monaco-list-row", { hasText: entry }).first().click();
  }

  /** A click can land on the next row of a list that has just replaced another. The entry must be the best match of its text. */
  async chooseByKeyboard(entry: string): Promise<void> {
    await this.quickInput.locator(".monaco-list-row", { hasText: entry }).first().waitFor();
    await this.quickInput.locator("input").fill(entry);
    await this.quickInput.locator(".monaco-list-row.focused", { hasText: entry }).waitFor();
    await this.page.keyboard.press("Enter");
  }

  async answer(prompt: string, text: string): Promise<void> {
    await this.quickInput.getByText(prompt).first().waitFor();
    await this.quickInput.locator("input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  async openFile(name: string): Promise<void> {
    await this.page.locator(".explorer-folders-view").getByRole("treeitem", { name }).dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="${name}"] .view-line`).first().waitFor();
  }

  line(text: string): Locator {
    return this.page.locator(".editor-instance .view-line", { hasText: text }).first();
  }

  /** Puts the cursor before the first word of the line. The click is forced, since the cursor may be in its way. */
  async goToLine(text: string): Promise<void> {
    // A forced click does not wait for a line that is being drawn again.
    await eventually(() => this.line(text).click({ position: { x: 1, y: 8 }, force: true }));
    await this.page.keyboard.press("End");
    await this.page.keyboard.press("Home");
  }

  /** A save reaches the disk before it ends. VS Code takes a text that is undone in between for saved, and never writes it. */
  async undoOnceSaved(): Promise<void> {
    await eventually(async () => assert.equal(await this.page.locator(".tab.dirty").count(), 0));
    await this.page.keyboard.press("Control+z");
  }

  /** While VS Code fetches lenses again it shows the old titles as plain text, so this takes only a live one. */
  lens(title: string): Locator {
    return this.page.locator(".codelens-decoration").getByRole("button", { name: title, exact: true }).first();
  }

  /** A click is lost if the lenses are fetched again just then, so it is repeated until `effect` shows. */
  clickLens(title: string, effect: Locator): Promise<void> {
    const lens = this.lens(title);
    return eventually(async () => {
      // Its far end can lie under the scroll bar.
      if (await lens.isVisible()) await lens.click({ position: { x: 2, y: 6 }, timeout: 5000 });
      await effect.waitFor({ timeout: 10_000 });
    });
  }

  button(name: string | RegExp): Locator {
    return this.panel.getByRole("button", { name, exact: true });
  }

  expectHeadline(text: string | RegExp): Promise<void> {
    return this.panel.getByRole("heading", { level: 1, name: text, exact: true }).waitFor();
  }

  row(place: string): Locator {
    return this.panel.locator("[role=row][tabindex]", { hasText: place });
  }

  expectRows(...places: string[]): Promise<void> {
    return eventually(async () => assert.deepEqual(await this.panel.locator(".place").allInnerTexts(), places));
  }

  /** Waits until the open Problems view lists Echofix's problems on exactly these lines. */
  expectProblems(...lines: number[]): Promise<void> {
    return eventually(async () => {
      const rows = await this.page.locator(".markers-panel .monaco-list-row", { hasText: "Echofix" }).allInnerTexts();
      const listed = rows.map((row) => Number(/\[Ln (\d+)/.exec(row)?.[1]));
      assert.deepEqual(listed.sort(), lines.sort());
    });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  /** Also after its toast has gone, which a slow machine may not be quick enough to see. */
  async answerNotification(text: string, choice: string): Promise<void> {
    const buttons = this.page
      .locator(".notification-list-item", { hasText: text })
      .getByRole("button", { name: choice });
    const bell = this.page.locator(".statusbar .codicon-bell-dot");
    const clickFirst = ([first]: HTMLElement[]) => (first?.click(), first !== undefined);
    await eventually(async () => {
      if (await buttons.evaluateAll(clickFirst)) return;
      await bell.evaluateAll(clickFirst);
      assert.fail(`No notification says "${text}".`);
    });
  }

  /** One of the logs of the newest window. */
  log(name: string): string {
    const logs = join(this.profile, "data", "logs");
    const files = readdirSync(logs, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(name));
    const newest = files.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1) ?? "";
    return readFileSync(join(logs, newest), "utf8");
  }

  serverProcessIds(): number[] {
    return [...this.log("Echofix.log").matchAll(/as process (\d+)/g)].map(([, id]) => Number(id));
  }

  /** The titles of Echofix's commands that the palette offers. It may have to be opened again, as for `runCommand`. */
  async paletteCommands(): Promise<string[]> {
    const [rows, soon] = [this.quickInput.locator(".monaco-list-row"), { timeout: 10_000 }];
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.quickInput.locator("input").fill(">Echofix: ", soon);
      assert.match(await rows.first().innerText(soon), /^Echofix: /);
    });
    const [count, titles] = [Number(await rows.first().getAttribute("aria-setsize")), new Set<string>()];
    // The list draws only the rows that fit.
    await eventually(async () => {
      for (const title of await rows.locator(".label-name").allInnerTexts()) titles.add(title);
      await this.page.keyboard.press("PageDown");
      assert.equal(titles.size, count);
    });
    await this.page.keyboard.press("Escape");
    const own = [...titles].flatMap((title) => /^Echofix: (?!Focus on)(.*)/.exec(title)?.[1] ?? []);
    return own.sort();
  }

  /** Only on request, so that an ordinary run writes no pictures. */
  async screenshot(name: string): Promise<void> {
    const folder = process.env.ECHOFIX_SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }
}
