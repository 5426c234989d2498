import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import manifest from "../../package.json";
import { CONTEXT_KEYS, PUBLIC_COMMANDS } from "../../src/protocol/commands";

const { commands, menus, configuration, views, viewsWelcome, walkthroughs } = manifest.contributes;
const menuItems: { command: string; when?: string }[] = Object.values(menus).flat();

describe("the manifest", () => {
  it("lists exactly the public commands of the registry, in one category", () => {
    assert.deepEqual(commands.map(({ command }) => command).sort(), [...PUBLIC_COMMANDS].sort());
    assert.deepEqual([...new Set(commands.map(({ category }) => category))], ["Echofix"]);
  });

  it("puts only those commands in menus", () => {
    const known: readonly string[] = PUBLIC_COMMANDS;
    assert.deepEqual(
      menuItems.filter(({ command }) => !known.includes(command)),
      [],
    );
  });

  it("uses exactly the context keys that the extension sets", () => {
    const clauses = JSON.stringify(manifest.contributes).match(/"(when|enablement)":"[^"]*"|"onContext:[^"]*"/g) ?? [];
    const used = clauses.flatMap((clause) => clause.match(/(?<!== |config\.)echofix\.\w+/g) ?? []);
    assert.deepEqual([...new Set(used)].sort(), [...CONTEXT_KEYS].sort());
  });

  it("describes each setting", () => {
    const settings = Object.entries<{ description?: string; markdownDescription?: string }>(configuration.properties);
    assert.deepEqual(
      settings.filter(([, { description, markdownDescription }]) => !(description ?? markdownDescription)),
      [],
    );
  });

  it("welcomes in each tree, except one that appears only with its content", () => {
    const unwelcoming = views.echofix.filter(({ id }) => !viewsWelcome.some(({ view }) => view === id));
    assert.deepEqual(
      unwelcoming.map(({ when }) => when),
      ["echofix.hasBranchReview"],
    );
  });

  it("links only to commands and pages that exist", () => {
    const known: readonly string[] = [...PUBLIC_COMMANDS, ...views.echofix.map(({ id }) => `${id}.focus`)];
    const linked = JSON.stringify([viewsWelcome, walkthroughs]).match(/(?<=command:)echofix[\w.]+/g) ?? assert.fail();
    const pages = walkthroughs.flatMap(({ steps }) => steps.map(({ media }) => media.markdown));
    assert.deepEqual([...linked.filter((id) => !known.includes(id)), ...pages.filter((page) => !existsSync(page))], []);
  });

  it("has each command and setting in the manual", () => {
    const manual = readdirSync("docs")
      .filter((page) => page.endsWith(".md"))
      .map((page) => readFileSync(`docs/${page}`, "utf8"))
      .join("");
    const names = [...PUBLIC_COMMANDS, ...Object.keys(configuration.properties)];
    assert.deepEqual(
      names.filter((name) => !manual.includes(`\`${name}\``)),
      [],
    );
  });
});
