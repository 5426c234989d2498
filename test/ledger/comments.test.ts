import assert from "node:assert/strict";
import { DEFAULT_TAGS, tagPattern } from "../../src/ledger/survey/comments";
import { readSurface } from "../../src/ledger/survey/surfaces";

const read = (path: string, text: string) => readSurface("comment", path, text, tagPattern(DEFAULT_TAGS));
const findings = (path: string, text: string) => read(path, text).items.map(({ finding }) => finding);

describe("TODO comments", () => {
  // "yes" is in a comment, and "no" is not.
  const SAMPLES: Record<string, string> = {
    "a.ts":
      'a = `\n// TODO no\n${b({ c: `/* TODO no */` }) /* TODO yes */}`;\nr = /["`]\\/\\/ TODO no/; // TODO yes\nd = a / 2; // TODO yes\ns = "it\'s // TODO no";',
    "a.jsx": "a = <p>Don't // TODO no</p>;\nb = <p>{/* TODO yes */}</p>;",
    "a.vue":
      '<!-- TODO yes -->\n<p title="<!-- TODO no -->">it\'s\n// TODO no</p>\n<script>a = "<!-- TODO no -->";\n// TODO yes</script>\n<style>/* TODO yes */</style>',
    "a.py": 's = """\n# TODO no\n"""\nt = a // 2  # TODO yes\nu = \'\\\' # TODO no\'',
    "a.go": "s := `\\\n// TODO no\n\\`\nc := '\"' // TODO yes\nf(context.TODO())",
    "a.rs":
      'fn f<\'a>(s: &\'a str) {} // TODO yes\nlet s = r#"" // TODO no"#;\n/* a /* b */\nTODO yes */\nlet t = "\n// TODO no\n";',
    "a.java": 's = """\n// TODO no\n"""; c = \'"\'; // TODO yes',
    "a.kt": 's = "${f("// TODO no")}" // TODO yes\nval t = TODO("no")\nval u = """\n// TODO no\\"""',
    "a.c": '#define A "/* TODO no */"\nchar c = \'"\'; /* TODO yes */',
    "a.cpp": 's = R"x(\n)" // TODO no\n)x"; n = 1\'000; // TODO yes',
    "a.cs": 's = @"\\"; // TODO yes\nt = @"\n// TODO no\n";\nu = $"{f("// TODO no")}";',
    "a.swift": 's = #"" // TODO no"#\nt = "\\(f("// TODO no"))" // TODO yes',
    "a.rb":
      's = <<~EOS # TODO yes\n  # TODO no\nEOS\nt = %w[a # TODO no]\n=begin\nTODO yes\n=end\nu = "#{f("# TODO no")}"',
    "a.php": "<p>it's\n# TODO no</p>\n<?php # TODO yes ?>\n<?php $s = <<<'A'\n// TODO no\nA;\n/** @todo yes */",
    "a.sh": "echo ${#a} $# it\\'s # TODO yes\ncat <<-'END'\n# TODO no\n\tEND\necho '\n# TODO no\\'\n# TODO yes",
    deploy: '#!/usr/bin/env bash\necho "\n# TODO no\n"\n# TODO yes',
    "a.yml":
      "a: it's # TODO yes\nb: 'it''s # TODO no'\nc:\n  - run: |\n      # TODO no\n    d: 1 # TODO yes\ne: a#TODO no",
    "a.sql": "select 'it''s\n-- TODO no', '\\'; -- TODO yes\n/* TODO yes */",
    "a.css": 'a { b: url(//x/TODO); c: "/* TODO no */" } /* TODO yes */',
    "a.lua": "s = [==[\n]] -- TODO no\n]==] -- TODO yes\n--[[\nTODO yes\n]]\nn = #t",
    "a.toml": "a = '''\n# TODO no\n'''\n# TODO yes",
    "a.md": "<!-- TODO yes -->\n# TODO no\n```\n<!-- TODO no -->\n```",
    "a.unknown": '; TODO yes\nsay "a # TODO no"',
  };
  for (const [path, text] of Object.entries(SAMPLES)) {
    it(`are told from strings and code in ${path}, with any line ends`, () => {
      const linesWith = (pattern: RegExp) => text.split("\n").flatMap((line, at) => (pattern.test(line) ? at + 1 : []));
      for (const lineEnd of ["\n", "\r\n", "\r"]) {
        const { items, skipped } = read(path, text.replaceAll("\n", lineEnd));
        assert.deepEqual(
          items.map(({ line, finding }) => [line, finding]),
          linesWith(/todo yes/i).map((line) => [line, "yes"]),
        );
        assert.deepEqual(
          skipped.map(({ line }) => line),
          linesWith(/^(?!.*TODO yes).*TODO/),
        );
      }
    });
  }

  it("are found however the tag is written, and a mention is listed", () => {
    const text = [
      "/** @Todo annotated */",
      "// todo lower case",
      "// Fixme: with a colon",
      "// Slow for now. TODO cache it",
      "// run(); // HACK - in dead code",
      "// Wrong on leap days (FIXME)",
      "// TODO：修复缓存",
      "// TODO: --force is DONE only in C++ 🙂",
      "// TODO",
      "// TODO [a, b] are swapped, says\n// @kim",
      "// See the TODO above",
      "// Deferred calls run last",
    ].join("\nrun();\n");
    assert.deepEqual(findings("a.js", text), [
      "annotated",
      "lower case",
      "with a colon",
      "cache it",
      "in dead code",
      "Wrong on leap days",
      "修复缓存",
      "--force is DONE only in C++ 🙂",
      "TODO in a.js",
      "[a, b] are swapped, says @kim",
    ]);
    assert.deepEqual(
      read("a.js", text).skipped.map(({ line, reason }) => [line, reason]),
      [22, 24].map((line) => [line, "mentioned, not used as a tag"]),
    );
  });

  it("are taken whole, up to the next tag or annotation", () => {
    const long = Array.from({ length: 9 }, (_, at) => `Sentence ${at} goes on for quite a while.`);
    const text = `/**\n * TODO(kim):\n * ${long.join("\n * ")}\n *\n * More.\n *   - FIXME nested\n *     and wrapped\n * @param a no\n */
a(); // TODO beside
     // the code
// Of the next line
// XXX drop
// run();`;
    assert.deepEqual(
      read("a.js", text).items.map(({ finding, note }) => [finding, note]),
      [
        [long.join(" "), "TODO(kim)\n\nMore."],
        ["nested and wrapped", undefined],
        ["beside the code", undefined],
        ["drop", "run();"],
      ],
    );
  });
});
