import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { allWeights } from "../../bench/ranker/model.mjs";
import { checkEchoes, scanOf } from "./check";

const reasonAt = ({ echoes }, path: string, line: number) =>
  echoes.find((echo) => echo.path === path && echo.range.start.line === line)?.reason;

describe("a fix that stands for a rule", () => {
  it("finds every call that lacks the argument, whatever its names and neighbours", async () => {
    const result = await checkEchoes({
      fix: { "Names.java": `class Names { String fold(String str) { return str.toLowerCase(⟦⇒Locale.ROOT⟧); } }` },
      files: {
        "Search.java": `
          class Search {
              boolean matches(Row row, String[] parts) {
                  if («row.title().toLowerCase(⟦⇒Locale.ROOT⟧)».startsWith(query)) return true;
                  index.put(«parts[0].toLowerCase(⟦⇒Locale.ROOT⟧)», row);
                  log(row.owner().toLowerCase(Locale.US));
                  return tags.contains(row.tag().toLowerCase(locale));
              }
          }`,
      },
    });
    assert.equal(
      reasonAt(result, "Search.java", 4),
      "`toLowerCase()` lacks `Locale.ROOT`; 3 of 4 other uses have the fixed form.",
    );
  });

  it("tells a function from another of its name, and doubts a call with another option", async () => {
    const { echoes } = await scanOf({
      fix: { "a.py": `def load(path):\n    return open(path⟦⇒, encoding="utf-8"⟧).read()` },
      files: {
        "b.py": `
          import tarfile

          def read(path):
              names = [line.strip() for line in open(settings.NAMES)]
              return open(path, mode="rb").read()

          def unpack(path):
              self.archive.open(path)
              return tarfile.open(path).read()`,
      },
    });
    assert.deepEqual(
      echoes.filter(({ verdict }) => verdict === "BUG").map(({ range }) => range.start.line),
      [4],
    );
    assert.equal(reasonAt({ echoes }, "b.py", 5), "`open()` lacks `encoding=`, with a binary mode.");
  });

  it("keeps to the setting that the fix needs", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def port(text):
              try:
                  return int(text)
              except ValueError as error:
                  raise ConfigError("not a port")⟦⇒ from error⟧`,
      },
      files: {
        "b.py": `
          def user(users, name):
              try:
                  return users[name]
              except KeyError as missing:
                  «raise Unknown(name, status=404)⟦⇒ from missing⟧»
              except OSError as failure:
                  raise Broken() from failure`,
      },
    }));

  it("finds each dropped promise by the declaration of its function, and clears a namesake that gives none", async () => {
    const result = await checkEchoes({
      fix: { "cart.ts": `export async function keep(store: Store, item: Item) {\n  ⟦⇒await ⟧store.save(item);\n}` },
      files: {
        "store.ts": `export class Store {\n  async save(item: Item) {}\n  remove(id: string): Promise<void> {}\n  size() {}\n}`,
        "canvas.ts": `export class Canvas {\n  save(item: Item): void {}\n}`,
        "uses.ts": `
          export async function purge(db: Store, canvas: Canvas, item: Item) {
            «⟦⇒await ⟧db.remove(item.id)»;
            db.size();
            «OK:canvas.save(item)»;
            return db.remove("last");
          }`,
      },
    });
    assert.equal(reasonAt(result, "uses.ts", 2), "`remove()` gives a promise that is dropped.");
  });

  it("does not clear a call whose function may hand on a promise", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function flush() {
            return disk.write(queue);
          }
          export async function stop() {
            ⟦⇒await ⟧flush();
          }

          // Called on a timer.

          export async function tick() {
            «flush()»;
          }`,
      },
    }));

  it("offers no await at the top level of CommonJS", () =>
    checkEchoes({
      fix: { "a.js": `async function save() {}\n\nexport async function stop() {\n  ⟦⇒await ⟧save();\n}` },
      files: { "run.js": `const fs = require("fs");\nasync function main() {}\n«main()»;` },
    }));

  it("finds each dropped error in Go", async () => {
    const { echoes } = await scanOf({
      fix: {
        "a.go": `package app\n\nfunc stop() error {\n\t⟦flush(queue)⇒if err := flush(queue); err != nil {\n\t\treturn err\n\t}⟧\n\treturn nil\n}`,
      },
      files: {
        "b.go": `
          package app

          func rotate(name string) error { return nil }

          func count(name string) int { return 0 }

          func tidy() error {
          	rotate("app.log")
          	count("app.log")
          	return rotate("last.log")
          }`,
      },
    });
    assert.deepEqual(
      echoes.map(({ verdict, code }) => [verdict, code]),
      [["BUG", 'rotate("app.log")']],
    );
  });

  it("takes a check that follows in another spelling for the fix", () =>
    checkEchoes({
      fix: {
        "a.ts": `
          async function avatar(url: string) {
            const reply = await fetch(url);
            ⟦∅⇒if (!reply.ok) throw new Error("failed");⟧
            return reply.blob();
          }`,
      },
      files: {
        "b.ts": `
          async function font(url: string) {
            const answer = await fetch(url);
            return answer.ok ? answer.blob() : undefined;
          }`,
      },
    }));

  it("fills other empty handlers, and no others", () =>
    checkEchoes({
      fix: {
        "A.java": `
          class A {
              void open(String link) {
                  try {
                      browse(link);
                  } catch (IOException error) {
                      ⟦∅⇒LOGGER.warn(error);⟧
                  }
              }
          }`,
      },
      files: {
        "B.java": `
          class B {
              int count(String text) {
                  try {
                      return parse(text);
                  } «catch (ParseException cause) {»
                      ⟦∅⇒LOGGER.warn(cause);⟧
                  } catch (IOException error) {
                      retry();
                  }
              }
          }`,
      },
    }));

  it("leaves a copy of a longer condition open, though its result is tested later", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function send(method) {
            const hasBody = method === "PUT" || method === "POST"⟦⇒ || method === "QUERY"⟧;
            if (hasBody) write();
          }`,
      },
      files: {
        "b.js": `
          function stream(method) {
            const hasBody = «method === "PUT" || method === "POST"⟦⇒ || method === "QUERY"⟧»;
            if (hasBody) pipe();
          }`,
      },
    }));

  it("clears the body of the helper that the fix calls", () =>
    checkEchoes({
      fix: { "a.js": `export const name = (href) => ⟦decodeURI⇒decodeOrKeep⟧(href);` },
      files: {
        "text.js": `export function decodeOrKeep(href) {\n  return valid(href) ? «OK:decodeURI(href)» : href;\n}`,
      },
    }));

  it("does not search for the async that an await needed", async () => {
    const { scan } = await checkEchoes({
      fix: {
        "a.js": `export const save = { run: ⟦⇒async ⟧(doc, view) => {\n  view.focus();\n  ⟦⇒await ⟧persist(doc);\n} };`,
      },
      files: { "b.js": `export const bold = { run: (doc, view) => {\n  view.focus();\n} };` },
    });
    assert.equal(scan.patterns.length, 1);
  });

  const CALLS = {
    "a.js": ["function f(a) {\n  CALL;\n}", "g(x)"],
    "a.py": ["def f(a):\n    CALL", "g(x)"],
    "a.go": ["package p\n\nfunc f() {\n\tCALL\n}", "g(x)"],
    "a.rs": ["fn f() {\n    CALL;\n}", "g(x)"],
    "a.java": ["class A {\n  void f() {\n    CALL;\n  }\n}", "g(x)"],
    "a.kt": ["fun f() {\n    CALL\n}", "g(x)"],
    "a.c": ["void f(void) {\n  CALL;\n}", "g(x)"],
    "a.cpp": ["void f() {\n  CALL;\n}", "g(x)"],
    "a.cs": ["class A {\n  void F() {\n    CALL;\n  }\n}", "g(x)"],
    "a.swift": ["func f() {\n    CALL\n}", "g(x)"],
    "a.rb": ["def f\n  CALL\nend", "g(x)"],
    "a.php": ["<?php\nfunction f() {\n  CALL;\n}", "g($x)"],
  };
  for (const [path, [frame, other]] of Object.entries(CALLS)) {
    it(`knows the calls of ${path}, and which have the argument`, async () => {
      const file = (call: string) => frame.replace("CALL", () => call);
      const { echoes } = await scanOf({
        fix: { [path]: file("parse_size(16⟦⇒, STRICT⟧)") },
        files: {
          [`lacks/${path}`]: file(`keep(1, parse_size(${other}))`),
          [`has/${path}`]: file("parse_size(2, LAX)"),
        },
      });
      assert.deepEqual(
        echoes.map((echo) => [echo.path, echo.reason.split(";")[0]]),
        [[`lacks/${path}`, "`parse_size()` lacks `STRICT`"]],
      );
    });
  }
});

describe("the ranker's weights", () => {
  it("are those that its data gives", () => {
    const stored = JSON.parse(readFileSync(require.resolve("../../../src/echo/rank/weights.json"), "utf8"));
    assert.deepEqual(stored, allWeights());
  });
});
