import assert from "node:assert/strict";
import { DEMO_FILES } from "../../src/extension/start/demo";
import { eventually } from "../support/eventually";
import { Repo, makeFolder } from "../support/repo";
import { openWindow } from "./support/hooks";
import { echoedShop } from "./support/shop";
import type { EditorWindow } from "./support/window";

const serverOf = (window: EditorWindow): Promise<number> =>
  eventually(() => window.serverProcessIds()[0] ?? assert.fail("not logged yet"));

describe("when an echo cannot finish", () => {
  it("explains a folder without git, and a change of comments only", async () => {
    const repo = new Repo(makeFolder()).write(DEMO_FILES);
    const window = await openWindow(repo.root);
    const alert = window.panel.getByRole("alert");
    await window.runCommand("Echofix: Echo this fix");
    await window.expectHeadline("The echo did not finish");
    assert.match(await alert.innerText(), /not in .* git repository.*git init/s);
    await window.screenshot("failure");

    repo.git("init", "--quiet");
    repo.commit("Start");
    repo.write({ "src/cart.ts": `// The cart.\n${DEMO_FILES["src/cart.ts"]}` });
    await window.runCommand("Echofix: Echo a fix from");
    await window.choose("Unstaged changes");
    await alert
      .getByText(/comment/)
      .first()
      .waitFor();
    assert.doesNotMatch(await alert.innerText(), /\bat .*:\d+/);
  });

  it("restarts a killed server, says so, and echoes again", async () => {
    const { window } = await echoedShop();
    await window.runCommand("Focus on Problems View");
    await window.expectProblems(6, 13, 6);
    process.kill(await serverOf(window), "SIGKILL");

    await window.notification(/language server stopped \(SIGKILL\) and was restarted/).waitFor();
    await window.expectHeadline("The echo did not finish");
    await window.expectProblems();
    await window.screenshot("killed");
    assert.equal(await window.notification(/Echofix|server/i).count(), 1);
    await window.button("Try again").click();
    await window.expectProblems(6, 13, 6);
  });

  it("cancels an echo whose server is stuck, and replaces that quietly", async () => {
    const { window } = await echoedShop();
    process.kill(await serverOf(window), "SIGSTOP");
    await window.runCommand("Echofix: Echo this fix");
    await window.button("Cancel").click();
    await window.expectHeadline("Search cancelled");

    await window.runCommand("Echofix: Echo this fix");
    await window.expectHeadline("3 echoes");
    assert.equal(await window.notification(/server/).count(), 0);
  });
});
