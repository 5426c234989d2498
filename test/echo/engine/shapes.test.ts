import assert from "node:assert/strict";
import { resumeScan } from "../../../src/echo/scan/prepare";
import { codebaseOf, scanOf, sides } from "./check";

const FRAMES = {
  ts: (body) => `async function run(a, b) {\n${body}\n}`,
  py: (body) => `def run(a, b):\n${body.replace(/^/gm, "    ")}`,
  go: (body) => `package shop\n\nfunc run(a, b T) error {\n${body}\nreturn nil\n}`,
  rs: (body) => `fn run(a: T, b: T) {\n${body}\n}`,
  java: (body) => `class Shop {\nvoid run(String a, String b) {\n${body}\n}\n}`,
  c: (body) => `int run(char *a, char *b) {\n${body}\n}`,
  cs: (body) => `class Shop {\nvoid Run(string a, string b) {\n${body}\n}\n}`,
  kt: (body) => `fun run(a: T, b: T) {\n${body}\n}`,
  rb: (body) => `def run(a, b)\n${body}\nend`,
};

/** The fix, what it is searched for as, code with the same mistake, and code that only looks like it. */
const RULES: [keyof typeof FRAMES, string, string, string, string][] = [
  [
    "ts",
    "if (⟦a.indexOf(b) > -1⇒a.includes(b)⟧) go();",
    "Every `$A.indexOf($B) > -1`.",
    "show(b.tags.indexOf(a.key) > -1);",
    "show(b.indexOf(a) + 1);",
  ],
  [
    "ts",
    "use(⟦a.size ? a.size : 1⇒a.size ?? 1⟧);",
    "Every `$A ? $A : $B`.",
    "return b.top() ? b.top() : a;",
    "return b.top ? b.left : a;",
  ],
  [
    "ts",
    "if (⟦a instanceof Array⇒Array.isArray(a)⟧) go();",
    "Every `$A instanceof Array`.",
    "while (b.next instanceof Array) step();",
    "if (b instanceof Map) go();",
  ],
  [
    "ts",
    "a.innerHTML = ⟦b⇒escape(b)⟧;",
    "Every `innerHTML` that is given a value that does not pass through `escape`.",
    "find(b).innerHTML = title(a);",
    "show(a.innerHTML);",
  ],
  [
    "ts",
    "⟦b = JSON.parse(a);⇒try { b = JSON.parse(a); } catch { fail(); }⟧",
    "Every `parse()` that is not inside a `try`, and the other functions of `JSON`.",
    "return JSON.parse(b.body).id;",
    "try { return JSON.parse(b); } catch { return; }",
  ],
  [
    "ts",
    'use(a.replace(⟦"."⇒/\\./g⟧, b));',
    "Every `replace()` that has a string as argument 1, where the fix has a regular expression.",
    'return b.name.replace("&", a);',
    "return b.replace(/&/g, a);",
  ],
  ["py", "x = ⟦eval⇒ast.literal_eval⟧(a)", "Every `eval($A)`.", "return [eval(line) for line in b]", "b.model.eval()"],
  [
    "py",
    "try:\n    go()\nexcept ⟦Exception⇒OSError⟧ as error:\n    log(error)",
    "Every `Exception`.",
    "try:\n    stop(b)\nexcept Exception:\n    return a",
    "raise Exception(a)",
  ],
  [
    "py",
    "⟦f = open(a)\ngo(f)⇒with open(a) as f:\n    go(f)⟧",
    "Every `open()` that gives a result that is not closed by its block.",
    "log = open(b.path)\nreturn log.read()",
    "with open(b) as log:\n    log.read()",
  ],
  [
    "go",
    "n, ⟦_⇒err⟧ := parse(a)⟦⇒\nif err != nil {\nreturn err\n}⟧\nuse(n)",
    "Every `$A, _ := $B`.",
    "size, _ := parse(b.Text)\nshow(size)",
    "size, _ := cache.Load(b)\nshow(size)",
  ],
  [
    "go",
    "serve(http.Server{Addr: a⟦⇒, ReadTimeout: limit⟧})",
    "Every `Server()` that lacks `ReadTimeout: limit`, and the other functions of `http`.",
    "s := &http.Server{Handler: b}\ns.Run()",
    "s := &http.Server{ReadTimeout: b}\ns.Run()",
  ],
  [
    "go",
    "a.Lock()⟦⇒\ndefer a.Unlock()⟧\nuse(b)",
    "Every `Lock()` that is not followed by `Unlock`.",
    "b.mu.Lock()\nb.count++",
    "b.mu.Lock()\nb.count++\nb.mu.Unlock()",
  ],
  [
    "rs",
    "let n = ⟦a.len - 1⇒a.len.saturating_sub(1)⟧;",
    "Every `$A - 1`.",
    "show(b.rows.len - 1);",
    "show(b.len - a.len);",
  ],
  [
    "java",
    "try { go(); } catch (⟦Throwable⇒Exception⟧ t) { log(t); }",
    "Every `Throwable`.",
    "try { stop(a); } catch (Throwable cause) { return; }",
    "Throwable cause = last(a);",
  ],
  [
    "java",
    "try { go(); } catch (InterruptedException e) {⟦⇒\nThread.currentThread().interrupt();⟧\nlog(e); }",
    "Every catch clause that lacks `Thread.currentThread().interrupt()`.",
    "try { nap(a); } catch (InterruptedException stop) { return; }",
    "try { nap(a); } catch (IOException e) { return; }",
  ],
  [
    "c",
    "use(socket(AF_INET, SOCK_STREAM⟦⇒ | SOCK_CLOEXEC⟧, 0));",
    "Every `socket()` that lacks `SOCK_STREAM | SOCK_CLOEXEC`.",
    "return socket(family(a), SOCK_DGRAM, 0);",
    "return socket(AF_INET, SOCK_CLOEXEC | SOCK_RAW, 0);",
  ],
  [
    "cs",
    "⟦⇒using ⟧var file = new FileStream(a);",
    "Every `FileStream()` that lacks `using`.",
    "var log = new FileStream(Join(b));",
    "using var log = new FileStream(b);",
  ],
  ["kt", "show(a.owner⟦!!.⇒?.⟧name)", "Every `$A!!`.", "return b.parent.owner!!.title", "return b.owner?.title"],
  ["rb", "a.⟦save⇒save!⟧", "Every `$A.save`.", "b.orders.first.save", "b.save!"],
];

describe("a rule that is learnt from one fix", () => {
  for (const [extension, fix, searchedFor, sibling, lookalike] of RULES)
    it(`is ${searchedFor} (${extension})`, async () => {
      const frame = FRAMES[extension];
      const { scan } = await scanOf({
        fix: { [`a.${extension}`]: frame(fix) },
        files: { [`same.${extension}`]: frame(sibling), [`other.${extension}`]: frame(lookalike) },
      });
      assert.equal(scan.patterns[0].searchedFor[0], searchedFor);
      const { places, judged } = scan.findings;
      const alike = places.filter((place) => !place.cleared && judged.population.groupOf(place)?.features.likeTheFix);
      assert.deepEqual(
        alike.map(({ echo }) => echo.path),
        [`same.${extension}`],
      );
      const echoes = scan.echoes();
      assert.equal(echoes[0].path, `same.${extension}`);
      assert.ok(!echoes.some(({ path, verdict }) => path.startsWith("other") && verdict === "BUG"));
    });

  for (const fix of ["if (a.size ⟦>⇒>=⟧ b) go();", "if (⟦⇒!⟧exists(a)) go();", "if (exists(a)⟦⇒ && b.ready⟧) go();"])
    it(`is none for ${sides(fix).after}, which is logic of that one place`, async () => {
      const { scan } = await scanOf({ fix: { "a.ts": FRAMES.ts(fix) } });
      assert.deepEqual(scan.patterns[0].searchedFor, ["Copies of the fixed code."]);
    });

  it("takes an annotation for a call", async () => {
    const listener = (annotation, method) => `class A {\n  @Listen${annotation}\n  void ${method} {}\n}`;
    const { echoes } = await scanOf({
      fix: { "A.java": listener("⟦⇒(thread = UI)⟧", "onRefresh(Refresh event)") },
      files: { "B.java": listener("", "done()"), "C.java": listener("(thread = IO)", "moved()") },
    });
    assert.deepEqual(
      echoes.map(({ path, reason }) => [path, reason.split(";")[0]]),
      [["B.java", "`Listen()` lacks `thread=`"]],
    );
  });

  it("is widened by each further example in the fix", async () => {
    const files = { "b.py": FRAMES.py('return open(a, "U")') };
    const groupWith = async (...calls: string[]) => {
      const { scan } = await scanOf({ fix: { "a.py": FRAMES.py(calls.join("\n")) }, files });
      return scan.findings.groups().at(-1).description;
    };
    const [plain, writing] = ['use(open(a⟦⇒, encoding="utf-8"⟧))', 'keep(open(b, "U"⟦⇒, encoding="utf-8"⟧))'];
    assert.equal(await groupWith(plain), '`open()` lacks `encoding=`, with `"U"`.');
    assert.equal(await groupWith(plain, writing), "`open()` lacks `encoding=`.");
  });
});

describe("an edit that supports the fix", () => {
  const verdicts = ({ echoes }) => echoes.map(({ verdict, path, range }) => `${verdict} ${path}:${range.start.line}`);

  it("is no second pattern where it renames the variable that is checked", async () => {
    const result = await scanOf({
      fix: {
        "a.ts": FRAMES.ts(
          "const ⟦req⇒reply⟧ = await fetch(a);\n⟦∅⇒if (!reply.ok) throw new Error(a);⟧\nreturn ⟦req⇒reply⟧.blob();",
        ),
      },
      files: { "b.ts": FRAMES.ts("const page = await fetch(b);\nreturn page.text();") },
    });
    assert.deepEqual(verdicts(result), ["BUG b.ts:3"]);
    assert.match(result.echoes[0].fix.edits[0].text, /^\s*if \(!page\.ok\)/);
  });

  it("does not count against it where it adds the helper that the fix calls", async () => {
    const helper = "⟦⇒\nfn far_or(span: T) -> Instant {\n    NOW.checked_add(span).unwrap_or(NOW)\n}⟧";
    const result = await scanOf({
      fix: { "a.rs": FRAMES.rs("let until = ⟦Instant::now() + a⇒far_or(a)⟧;") + helper },
      files: { "b.rs": FRAMES.rs("a.rearm(Instant::now() + b);") },
    });
    assert.deepEqual(verdicts(result), ["BUG b.rs:2"]);
  });
});

describe("a pattern as a value", () => {
  const fixture = {
    fix: {
      "a.py": FRAMES.py('text = open(a⟦⇒, encoding="utf-8"⟧).read()'),
      "c.py": FRAMES.py("if ⟦b.keys().count(a) > 0⇒a in b⟧:\n    go()"),
    },
    files: {
      "b.py": FRAMES.py('use(open(a).read())\nuse(open(b, "U"))\nuse(open(b, "rb"))\nreturn a.keys().count(b) > 0'),
    },
  };
  const resumed = async ({ scan, texts }) => {
    const again = await resumeScan(JSON.parse(JSON.stringify(scan.learnt)), codebaseOf(texts));
    await again.run();
    return again;
  };

  it("gives the same findings, edits and groups after a trip through JSON", async () => {
    const first = await scanOf(fixture);
    const again = await resumed(first);
    assert.equal(new Set(first.echoes.filter(({ fix }) => fix).map(({ patternId }) => patternId)).size, 2);
    assert.deepEqual(
      [again.patterns, again.echoes(), again.findings.groups()],
      [first.scan.patterns, first.echoes, first.scan.findings.groups()],
    );
  });

  it("keeps the groups that were accepted and rejected", async () => {
    const first = await scanOf(fixture);
    const idOf = (mode: string) =>
      first.scan.findings.groups().find(({ description }) => description.includes(mode)).id;
    first.scan.findings.choose({ accept: [idOf('"U"')], reject: [idOf("binary")] });
    const again = await resumed(first);
    again.findings.choose({ all: true });
    const verdictOn = (line: number) => again.echoes().find(({ range }) => range.start.line === line)?.verdict;
    assert.deepEqual([verdictOn(3), verdictOn(4)], ["BUG", undefined]);
  });
});

describe("a use of a rule in code that does not parse", () => {
  it("is no BUG", async () => {
    const { echoes } = await scanOf({
      fix: { "a.ts": FRAMES.ts("return parseInt(a⟦⇒, 10⟧);") },
      files: {
        "whole.ts": FRAMES.ts("show(parseInt(b.size));"),
        "broken.ts": FRAMES.ts("show(parseInt(b.size) + * );"),
      },
    });
    assert.deepEqual(
      echoes.map(({ verdict, path }) => `${verdict} ${path}`),
      ["BUG whole.ts", "REVIEW broken.ts"],
    );
  });
});
