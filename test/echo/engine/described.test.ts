import assert from "node:assert/strict";
import { checkEchoes, scanOf } from "./check";

const pattern = (source, rewrite, language = "typescript") => ({ kind: "pattern", pattern: source, rewrite, language });
const refuses = (fixture, code, message) =>
  assert.rejects(scanOf(fixture), (error) => {
    assert.equal(error.code, code, error.stack);
    assert.match(error.message, message);
    assert.ok(error.nextStep);
    return true;
  });

describe("described mode", () => {
  it("expands metavariables, and leaves a place that has the rewrite", () =>
    checkEchoes({
      query: pattern("store.save($$$ARGS)", "await store.save($$$ARGS)"),
      files: {
        "a.js": `
          async function f() {
            «⟦⇒await ⟧store.save(a, b)»;
            await store.save(c);
            other.save(d);
          }`,
      },
    }));

  const calls = {
    python: ["a.py", "def f(v):\n    «⟦old⇒new⟧(v)»\n    older(v)", "old($A)"],
    go: ["a.go", "package p\nfunc f() {\n\t«⟦old⇒new⟧(v)»\n\tolder(v)\n}", "old($A)"],
    rust: ["a.rs", "fn f() {\n  «⟦old⇒new⟧(v)»;\n  older(v);\n}", "old($A)"],
    java: ["A.java", "class A { void f() {\n  g(«⟦old⇒new⟧(v)»);\n  older(v);\n} }", "old($A)"],
    kotlin: ["A.kt", "fun f() {\n  «⟦old⇒new⟧(v)»\n  older(v)\n}", "old($A)"],
    c: ["a.c", "void f() {\n  g(«⟦old⇒new⟧(v)»);\n  older(v);\n}", "old($A)"],
    cpp: ["a.cpp", "void f() {\n  «⟦old⇒new⟧(v)»;\n  older(v);\n}", "old($A)"],
    csharp: ["A.cs", "class A { void F() {\n  «⟦old⇒fresh⟧(v)»;\n  older(v);\n} }", "old($A)"],
    swift: ["A.swift", "func f() {\n  «⟦old⇒new⟧(v)»\n  older(v)\n}", "old($A)"],
    ruby: ["a.rb", "def f\n  «⟦old⇒new⟧(v)»\n  older(v)\nend", "old($A)"],
    php: ["a.php", "<?php\n«⟦old⇒new⟧($v)»;\nolder($v);", "old($A)"],
  };
  for (const [language, [path, text, source]] of Object.entries(calls)) {
    it(`takes a bare call in ${language}`, () =>
      checkEchoes({
        query: pattern(source, "fresh($A)", language),
        files: { [path]: text.replace("⇒new", "⇒fresh") },
      }));
  }

  it("matches a run of statements, with one meaning for each metavariable", () =>
    checkEchoes({
      query: pattern("free($P);\nunlink($P);", "unlink($P);\nfree($P);", "c"),
      files: {
        "a.c": `
          void f() {
              «⟦free(a);
              unlink(a);⇒unlink(a);
              free(a);⟧»
              free(b);
              unlink(c);
          }`,
      },
    }));

  it("learns from code before and after, guessing the language", async () => {
    const { scan } = await checkEchoes({
      query: { kind: "example", before: "x == None", after: "x is None" },
      files: { "a.py": "if «row.owner ⟦==⇒is⟧ None»:\n    print(row == 0)" },
    });
    assert.equal(scan.patterns[0].language, "python");
    assert.equal(scan.patterns[0].validated, true);
  });

  it("searches any text by regular expression, and says which tool matched", async () => {
    const { scan } = await checkEchoes({
      query: { kind: "regex", regex: String.raw`http://(\w+)\.example`, rewrite: "https://$1.example" },
      files: { "hosts.yaml": "a: «⟦http⇒https⟧://api.example»\nb: https://cdn.example" },
    });
    assert.equal(scan.patterns[0].tool, "regex");
  });

  it("searches documents too by a regular expression of no language", () =>
    checkEchoes({
      query: { kind: "regex", regex: "http://", rewrite: "https://" },
      files: { "guide.rst": "See «⟦http⇒https⟧://»a.example", "README.md": "See «⟦http⇒https⟧://»b.example" },
    }));

  it("runs an ast-grep rule with its constraints and its fix", () =>
    checkEchoes({
      query: {
        kind: "rule",
        yaml: "id: radix\nlanguage: TypeScript\nrule: { pattern: parseInt($A) }\nconstraints: { A: { kind: identifier } }\nfix: parseInt($A, 10)\n",
      },
      files: { "a.ts": '«parseInt(text⟦⇒, 10⟧)»;\nparseInt("7");' },
    }));

  const files = { "a.ts": "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!" };
  const badInput = {
    "a pattern that does not parse": [pattern("save(("), "bad-pattern", /does not parse as typescript/],
    "a rewrite with an unknown metavariable": [pattern("save($A)", "save($B)"), "bad-pattern", /\$B/],
    "an unknown language": [pattern("a", undefined, "cobol"), "unknown-language", /cobol/],
    "a broken regular expression": [{ kind: "regex", regex: "(" }, "bad-pattern", /Unterminated group/],
    "a regular expression that never ends": [{ kind: "regex", regex: "(a+)+$" }, "bad-pattern", /took over/],
    "a rule that holds itself": [
      { kind: "rule", yaml: "language: ts\nrule: &a { not: *a }" },
      "bad-pattern",
      /not valid YAML/,
    ],
    "a rule that is not YAML": [{ kind: "rule", yaml: "rule: [" }, "bad-pattern", /not valid YAML/],
    "a rule that ast-grep rejects": [
      { kind: "rule", yaml: "language: ts\nrule: { kind: nope }" },
      "bad-pattern",
      /rejects/,
    ],
    "the same code before and after": [{ kind: "example", before: "f(a)", after: "f( a )" }, "no-code-change", /same/],
  };
  for (const [name, [query, code, message]] of Object.entries(badInput)) {
    it(`explains ${name}`, () => refuses({ query, files }, code, message));
  }
});

describe("the names in an example", () => {
  const example = (before, after, language) => ({ kind: "example", before, after, language });
  const safetyOf = ({ echoes }) => echoes.map(({ path, fix }) => `${path} ${fix?.safety}`).sort();

  it("keeps a module as it is", () =>
    checkEchoes({
      query: example("json.loads(text)", "json.loads(text, strict=False)"),
      files: {
        "a.py":
          "import json, pickle\ndef f(raw):\n    pickle.loads(raw)\n    return «json.loads(raw.body⟦⇒, strict=False⟧)»",
        "b.py": "import json\ndef g(raw):\n    return «json.loads(raw⟦⇒, strict=False⟧)»",
        "c.py": "def h(json, raw):\n    return «REVIEW:json.loads(raw)»",
      },
    }));

  it("holds a receiver to the type that it has in the repository", () =>
    checkEchoes({
      query: example("store.save(item)", "await store.save(item)"),
      files: {
        "a.ts": `
          class Store { async save(item) {} }
          class Archive extends Store {}
          class Canvas { save(item) {} }
          async function f(store: Store, backup: Store, old: Archive, canvas: Canvas, other) {
            «⟦⇒await ⟧store.save(1)»;
            «⟦⇒await ⟧backup.save(2)»;
            «⟦⇒await ⟧old.save(3)»;
            «OK:canvas.save(4)»;
            «REVIEW:other.save(5)»;
          }`,
      },
    }));

  it("adds the import that other files have for a new name", () =>
    checkEchoes({
      query: example("name.toLowerCase()", "name.toLowerCase(Locale.ROOT)"),
      files: {
        "p/A.java": "package p;\n\nimport java.util.Locale;\n\nclass A { Locale home; }",
        "p/B.java":
          "package p;\n\nimport java.util.List;\n⟦∅⇒import java.util.Locale;⟧\n\nclass B { String f(String key) { return «key.toLowerCase(⟦⇒Locale.ROOT⟧)»; } }",
      },
    }));

  it("imports a helper that nobody uses yet, and calls the edit unsafe where a variable hides it", async () => {
    const files = {
      "lib/json.js": "export function parseSafely(text) {\n  return text;\n}",
      "app/a.js": "export const f = (raw) => JSON.parse(raw.body);",
      "app/b.js": "export const g = (raw, parseSafely) => JSON.parse(raw);",
    };
    const result = await scanOf({ query: example("JSON.parse(text)", "parseSafely(text)"), files });
    assert.deepEqual(safetyOf(result), ["app/a.js safe", "app/b.js unsafe"]);
    assert.match(result.echoes[0].fix.edits[0].text, /^import \{ parseSafely \} from .\.\.\/lib\/json/);
  });

  it("takes an import from the fixed code, without which the edit is unsafe", async () => {
    const files = { "a.py": "⟦∅⇒import ast⟧\nimport os\ndef f(raw):\n    return «⟦eval⇒ast.literal_eval⟧(raw)»" };
    const told = await checkEchoes({ query: example("eval(x)", "import ast\nast.literal_eval(x)"), files });
    const untold = await scanOf({ query: example("eval(x)", "ast.literal_eval(x)"), files });
    assert.deepEqual([safetyOf(told), safetyOf(untold)], [["a.py safe"], ["a.py unsafe"]]);
  });
});

describe("an edited pattern", () => {
  const fix = { "a.ts": "const n = parseInt(text⟦⇒, 10⟧);" };

  it("is validated against the fix", async () => {
    const { scan } = await checkEchoes({
      fix,
      query: pattern("parseInt($A)", "parseInt($A, 10)"),
      files: { "b.ts": "«parseInt(raw⟦⇒, 10⟧)»;" },
    });
    assert.match(scan.patterns[0].validation, /a\.ts:1 before the fix and not after it\. Its rewrite reproduces/);
  });

  it("gives no edit when its rewrite is not the fix", () =>
    checkEchoes({ fix, query: pattern("parseInt($A)", "parseInt($A, 16)"), files: { "b.ts": "«parseInt(raw)»;" } }));

  it("is refused when it misses the fixed code", () =>
    refuses({ fix, query: pattern("parseFloat($A)") }, "no-valid-pattern", /does not match/));

  it("is refused when it matches the fix too", () =>
    refuses({ fix, query: pattern("parseInt($$$A)") }, "no-valid-pattern", /still matches/));

  const fixes = {
    "a.ts": "async function f(item) {\n  ⟦⇒await ⟧store.save(item);\n}",
    "b.ts": "function f(id) {\n  const user = find(id);\n  ⟦∅⇒if (!user) return;⟧\n  show(user.name);\n}",
    "c.js": "function f(node) {\n  return node.parent⟦.⇒?.⟧name;\n}",
    "d.py": "def f(url):\n    try:\n        get(url)\n    except ⟦Exception⇒OSError⟧:\n        retry(url)",
    "e.go": "package p\nfunc f(path string) {\n\tos.Chmod(path, ⟦0777⇒0600⟧)\n}",
    "F.java": "class F { void f(Job job) {\n  ⟦jobs.add(job);⇒synchronized (jobs) {\n    jobs.add(job);\n  }⟧\n} }",
    "g.php": "<?php\nfunction f($role) {\n  return in_array($role, $this->roles⟦⇒, true⟧);\n}",
    "h.rs": "fn f(key: &str) -> String {\n    env::var(key).⟦unwrap⇒unwrap_or_default⟧()\n}",
    "i.rb": "def f(node)\n  node.branches⟦⇒.compact⟧.any?\nend",
    "j.sh": 'curl ⟦⇒--fail ⟧--silent "$URL"',
    "k.ts": "function f(user) {\n  ⟦console.log(user.password);⇒∅⟧\n  open(user);\n}",
  };
  for (const [path, text] of Object.entries(fixes)) {
    it(`can start from the query shown for ${path}`, async () => {
      const [shown] = (await scanOf({ fix: { [path]: text } })).scan.patterns;
      const { query, rewrite, language, tool } = shown;
      const edited =
        tool === "regex" ? { kind: "regex", regex: query, rewrite, language } : pattern(query, rewrite, language);
      const { scan } = await scanOf({ fix: { [path]: text }, query: edited }).catch((error) =>
        assert.fail(`${query} => ${rewrite}: ${error.message}`),
      );
      assert.match(scan.patterns[0].validation, /Its rewrite reproduces the fix/, `${query} => ${rewrite}`);
    });
  }
});
