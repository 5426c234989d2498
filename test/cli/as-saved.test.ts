import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { makeRepo } from "../support/repo";
import { echoJson } from "./run-cli";

const crlf = (text) => text.replaceAll("\n", "\r\n");
const FORMS = {
  "a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16, little end first": (text) => Buffer.from(`\uFEFF${crlf(text)}`, "utf16le"),
  "UTF-16, big end first": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => Buffer.from(crlf(text)),
  "mixed line ends": (text) => Buffer.from(text.replace(/^(import|def).*/gm, "$&\r")),
};

const source = (name, flags = "") =>
  `import os\n\ndef ${name}(path):\n    # Données\n    handle = open("résumé/" + path${flags})\n    return handle.read()\n`;
const FIXED = ', encoding="utf-8"';
const SIBLING = "mes données/café crème.py";

/** Every file that an echo reads, the fix's own among them, saved in one way. */
function echoSaved(save) {
  const repo = makeRepo({
    ".echofix/config.yaml": save("# Réglages\nexclude:\n  - périmé\n"),
    "première.py": save(source("load")),
    [SIBLING]: save(source("read")),
    "périmé/old.py": save(source("old")),
  });
  repo.commit("Fix the encoding", { "première.py": save(source("load", FIXED)) });
  const { findings } = echoJson(repo.root, "--apply", "bug", "--yes");
  return {
    findings: findings.map(({ id, verdict, path, range, code, fix }) => ({ id, verdict, path, range, code, fix })),
    bytes: readFileSync(repo.path(SIBLING)),
  };
}

describe("source and configuration saved with", () => {
  let clean;
  before(() => (clean = echoSaved((text) => text).findings));

  for (const [form, save] of Object.entries(FORMS)) {
    it(`${form} echo as clean ones do, and keep their form`, () => {
      const { findings, bytes } = echoSaved(save);
      assert.deepEqual(findings, clean);
      assert.deepEqual([findings.length, findings[0].path], [1, SIBLING]);
      assert.deepEqual(bytes, save(source("read", FIXED)));
    });
  }
});
