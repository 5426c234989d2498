import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { showAction, stepAction } from "../../../src/actions/journal/investigations";
import { draftsAction, recallAction } from "../../../src/actions/journal/knowledge";
import { KNOWLEDGE_BASE } from "../../../src/journal/knowledge/base";
import { decodeText, encodeText, UTF8, type Encoding } from "../../../src/platform/encoding";
import { CAUSE, fixture } from "../../journal/journal-text";
import { makeFolder, Repo } from "../../support/repo";
import { act } from "./support";

const slug = "déjà vu";
const FILES = {
  [`.planning/debug/${slug}.md`]: fixture("agent"),
  [KNOWLEDGE_BASE]: "# Known\n\n## lost - A café loses its order\n- **Root cause:** Two tabs\n- **Fix:** Merge\n",
};

const VARIANTS: Record<string, { change?: (text: string) => string; encoding?: Encoding }> = {
  "a byte-order mark": { encoding: { charset: "utf-8", bom: true } },
  "UTF-16": { encoding: { charset: "utf-16le", bom: true } },
  "Windows-1252": { encoding: { charset: "windows-1252", bom: false } },
  CRLF: { change: (text) => text.replaceAll("\n", "\r\n") },
  CR: { change: (text) => text.replaceAll("\n", "\r") },
  "mixed line ends": { change: (text) => text.replaceAll("\n\n", "\n\r\n") },
};

async function workOn(save: (text: string) => Buffer) {
  const repo = new Repo(new Repo(makeFolder()).write({ "mon dépôt/.gitkeep": "" }).path("mon dépôt"));
  repo.git("init", "--quiet");
  repo.write(Object.fromEntries(Object.entries(FILES).map(([path, text]) => [path, save(text)])));
  await act(repo, stepAction, { slug, steps: [{ kind: "evidence", checked: "Crème", found: "a\nb" }, CAUSE] });
  await act(repo, draftsAction, { slug, save: true });
  const { problems, ...investigation } = (await act(repo, showAction, { slug })).investigation;
  const { similar } = await act(repo, recallAction, { slug: undefined, text: "café order, typo" });
  assert.equal(similar.length, 2);
  const found = similar.map(({ title, rootCause, fix }) => [title, rootCause, fix]);
  const result = JSON.stringify([investigation, found], null, 1).replace(/\d{4}-\d\d-\d\dT[\d:]+Z/g, "");
  return { repo, problems, result };
}

describe("a journal and a knowledge base as others save them", () => {
  let clean: string;
  before(async () => ({ result: clean } = await workOn((text) => Buffer.from(text))));

  for (const [name, { change = (same: string) => same, encoding = UTF8 }] of Object.entries(VARIANTS)) {
    it(`give the same result with ${name}, and keep that form`, async () => {
      const { repo, problems, result } = await workOn((text) => encodeText(change(text), encoding));
      assert.equal(result, clean);
      assert.equal(problems.length, name === "Windows-1252" ? 1 : 0);
      const lineEnds = (text: string): Set<string> => new Set(text.match(/\r\n?|\n/g));
      for (const [path, text] of Object.entries(FILES)) {
        const after = decodeText(readFileSync(repo.path(path)))!;
        assert.deepEqual([after.encoding, lineEnds(after.text)], [encoding, lineEnds(change(text))]);
      }
    });
  }
});
