import assert from "node:assert/strict";
import { join } from "node:path";
import { patternFinder } from "../../src/echo/described/structural";
import { ruleFinder } from "../../src/echo/described/rule";
import { looksLikeFix } from "../../src/history/fix-message";
import { learnPatterns } from "../../src/echo/scan/learn";
import { changesCode, readEdits } from "../../src/echo/edits/read-edits";
import { parseEntries, withEntry } from "../../src/echo/intentional/format";
import { placesOf } from "../../src/echo/evidence/place";
import { withDecisions } from "../../src/echo/report/markdown";
import { readPatchFix } from "../../src/echo/workspace/fix/patch";
import { languageOf } from "../../src/echo/syntax/languages";
import { parseFile } from "../../src/echo/syntax/parser";
import { decodeText, encodeText } from "../../src/platform/encoding";
import { codeSpan, plainText, prose } from "../../src/platform/markdown";
import { code, sides } from "../echo/engine/check";
import { fuzz } from "../support/fuzz";
import { makeFolder, Repo } from "../support/repo";

/** For the readers that take a tenth of a second over one long input. */
const FEW_RUNS = 20;

const FIXES = {
  "cart.ts": `
    import { store } from "./store";
    ⟦⇒import { check } from "../check";⟧
    /* Saves one item. */
    export async function add(item) {
      ⟦store.save(item)⇒await store.save(check(item, 'it\\'s'))⟧; // echofix-ignore: why
      return [store.save(other), "a"];
    }`,
  "user.py": `
    from os import (path, sep)
    def name(user):  # who
        ⟦∅⇒if user is None:
            return ""⟧
        return user.name.strip()
    def title(user):
        return user.name.strip()`,
  "io.c": `
    #if defined(_WIN32) && !defined(X)
    int copy(char *a) { return ⟦strcpy(buffer, a)⇒strncpy(buffer, a, 9)⟧; }
    #else
    int move(char *b) { return strcpy(buffer, b); }
    #endif`,
  "lib.rs": `
    use std::{fs::{self, File}, io};
    #[cfg(all(unix, not(target_os = "macos")))]
    fn read(p: &str) { File::open(p)⟦.unwrap()⇒.map_err(io::Error::other)?⟧; File::open(q).unwrap(); }`,
  "App.vue": `
    <template><p :a="b">{{ c }}</p></template>
    <script lang="ts">const n = parseInt(⟦a⇒a, 10⟧), m = parseInt(b);</script>`,
  "deploy.yml": `
    steps:
      - run: ⟦npm install⇒npm ci⟧ # exact
      - run: npm install`,
};

/** Learns from a fix and searches the fixed file: every reader of source code that Echofix has. */
function echoInFile(path, text) {
  const files = [{ path, ...sides(text) }];
  changesCode(files);
  const fix = readEdits(files, (_path, source, language) => parseFile(source, language));
  const { after } = files[0];
  for (const finder of learnPatterns(fix, () => () => 0.8).finders) {
    const tree = parseFile(after, languageOf(path, after));
    const matches = finder.matches({ path }, tree, finder.hits({ path }, after).slice(0, 20));
    const surroundings = { platforms: ["linux"], sparesTests: true };
    for (const place of placesOf(matches, { path }, "id", surroundings)) place.remedy();
  }
}

describe("fuzzing echo", () => {
  for (const [path, text] of Object.entries(FIXES))
    fuzz(`a fix to ${path}`, [code(text)], (t) => echoInFile(path, t), FEW_RUNS);

  const patch =
    "Subject: [PATCH] Fix\n\n--- a/a.js\n+++ b/a.js\n@@ -1,2 +1,2 @@\n one();\n-two();\n+three();\n-- \n2.39\n";
  let folder;
  fuzz("a patch", [patch], (text) => {
    folder ??= new Repo(makeFolder()).write({ "a.js": "one();\nthree();\n" });
    readPatchFix({ root: folder.write({ "fix.patch": text }).root }, folder.root, join(folder.root, "fix.patch"));
  });

  const typescript = languageOf("a.ts");
  fuzz("a pattern", ["if ($A) { $$$B } save($A, 'x')"], (text) => patternFinder(text, "save($A)", typescript));
  const rule =
    "id: a\nlanguage: ts\nrule: &all\n  pattern: f($A)\n  not: { regex: '^x' }\nutils: { b: *all }\nfix: g($A)\n";
  fuzz("a rule", [rule], (text) => ruleFinder(text, () => typescript), FEW_RUNS);

  const entry = { path: "b.js", symbol: "g", code: "f(b)", reason: "It is: right" };
  const intentional = "# Mine\nversion: 1\nentries:\n  - path: a.js\n    symbol: f\n    code: f(a)\n    reason: Hex\n";
  fuzz("the intentional places", [intentional, "version: 1\nentries: []\n"], (text) => {
    const [before, after] = [text, withEntry(text, entry)].map((each) => parseEntries(each).entries);
    assert.deepEqual(after, [...before, entry]);
  });

  const report =
    "| 1 | `a.js:1` <!-- 1a2b --> | a | b | c | d | e | f | Open |\n- `b.js:2`: So. (Open) <!-- 1a2b -->\n";
  fuzz("a saved report", [report], (text) => withDecisions(text, new Map([["1a2b", { status: "Fixed" }]])));

  const messages = ["[AB-1] net/http: fix(core)!: don't crash on nil (#12)\n\nFixes #3", "Add a missing null check"];
  fuzz("a commit message", messages, looksLikeFix);

  fuzz("text for Markdown", ["a `b` | <c> [d](e)"], (text) => [plainText, prose, codeSpan].map((f) => f(text)));

  fuzz("the decoder", ["café €\r\n", "\xff\xfea\0b\0"], (text) => {
    const bytes = Buffer.from(text, "latin1");
    const decoded = decodeText(bytes);
    if (decoded) assert.deepEqual(encodeText(decoded.text, decoded.encoding), bytes);
  });
});
