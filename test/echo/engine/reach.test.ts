import assert from "node:assert/strict";
import { scanOf } from "./check";

/** A line of the other file ends in its verdict, or in what else must hold of it: `listed`, `none` or `noBug`. */
const MARK = / (?:#|\/\/) (BUG|REVIEW|listed|noBug|none)$/;

const CASES: Record<string, [extension: string, fix: string, other: string]> = {
  "reaches the standard library's other functions for the same job": [
    "c",
    "int a(char *s) { return isspace(⟦⇒(unsigned char)⟧*s); }",
    `
    void b(char *p) {
      if (isdigit(*p)) go(); // REVIEW
      if (isdigit((unsigned char)p[1])) go(); // none
    }`,
  ],
  "follows a value through a cast": [
    "c",
    "int a(int n) {\n  char *p = malloc(n);\n  ⟦∅⇒if (p == NULL) return -1;⟧\n  p[0] = 0;\n}",
    `
    void b(void) {
      struct node *q = (struct node *)malloc(sizeof(*q)); // listed
      q->next = 0;
    }`,
  ],
  "tells an argument that goes first by what stands there, and not by their number": [
    "java",
    'class A { Object a(int s) { return String.format(⟦⇒Locale.ROOT, ⟧"%d", s); } }',
    `
    class B { void b() {
      log(String.format("%s of %d", a, b)); // BUG
      log(String.format(Locale.ROOT, "%.2f", a)); // none
    } }`,
  ],
  "takes an argument that the fix splits for a rule of its call": [
    "java",
    'class A { void a(int n) { log.info(⟦"got " + n⇒"got {}", n⟧); } }',
    `
    class B { void b() {
      log.info("a " + x + " b"); // BUG
      log.info(message); // noBug
      use("a " + x); // noBug
    } }`,
  ],
  "sees a keyword's value where it is given by its position": [
    "py",
    "def a():\n    return datetime.now(⟦⇒tz=timezone.utc⟧)",
    `
    def b(tz):
        start = datetime.now() # BUG
        end = datetime.now(tz) # none`,
  ],
  "takes every text mode of a file for one": [
    "py",
    'def a(path):\n    return open(path, "w"⟦⇒, encoding="utf-8"⟧)',
    `
    def b(name):
        log = open(name, "a+") # BUG
        data = open(name, "rb") # noBug`,
  ],
  "finds the overrides that do not call their base": [
    "py",
    "class A(Base):\n    def __init__(self, x):\n        ⟦∅⇒super().__init__()⟧\n        self.x = x",
    `
    class B(Other):
        def __init__(self): # BUG
            self.items = []
    class C(Other):
        def __init__(self): # none
            super().__init__(1)`,
  ],
  "asks of every `await` what the fix added to one": [
    "cs",
    "class A { async Task F() { await Load()⟦⇒.ConfigureAwait(false)⟧; } }",
    `
    class B { async Task G() {
      var saved = await _db.SaveAsync(1); // BUG
      await Task.Delay(3).ConfigureAwait(false); // none
    } }`,
  ],
  "finds the other promises that are returned past a handler": [
    "ts",
    "async function load() {}\nasync function a() { try { return ⟦⇒await ⟧load(); } catch (e) { log(e); } }",
    `
    async function save() {}
    async function b() {
      try {
        return save(); // BUG
      } catch (e) { log(e); }
      return save(); // noBug
    }`,
  ],
  "keeps a fix that awaits to async functions": [
    "py",
    "async def a():\n    ⟦time.sleep(1)⇒await asyncio.sleep(1)⟧",
    `
    async def b(wait):
        time.sleep(wait * 2) # BUG
    def c():
        time.sleep(1) # noBug`,
  ],
  "learns from a call that the fix puts into a function": [
    "go",
    "package a\nfunc a(f *File) {\n\tdefer ⟦f.Close()⇒func() { _ = f.Close() }()⟧\n}",
    `
    package a
    func b(r Reply) {
      defer r.Body.Close() // BUG
    }`,
  ],
};

describe("one fix", () => {
  for (const [title, [extension, fix, other]] of Object.entries(CASES))
    it(title, async () => {
      const lines = other.slice(1).split("\n");
      const { echoes } = await scanOf({
        fix: { [`a.${extension}`]: fix },
        files: { [`b.${extension}`]: lines.map((line) => line.replace(MARK, "")).join("\n") },
      });
      for (const [at, line] of lines.entries()) {
        const expected = MARK.exec(line)?.[1];
        const found = echoes.find(({ path, range }) => path.startsWith("b") && range.start.line === at + 1);
        if (expected === "noBug") assert.notEqual(found?.verdict, "BUG", line);
        else if (expected === "listed") assert.ok(found, line);
        else if (expected) assert.equal(found?.verdict ?? "none", expected, line);
      }
    });

  it("makes a BUG of each of many calls that lack its argument", async () => {
    const calls = Array.from({ length: 8 }, (_, n) => `  void m${n}(String s${n}) { use(s${n}.toLowerCase()); }`);
    const { echoes } = await scanOf({
      fix: { "A.java": "class A { String fold(String name) { return name.toLowerCase(⟦⇒Locale.ROOT⟧); } }" },
      files: { "B.java": `class B {\n${calls.join("\n")}\n}` },
    });
    assert.deepEqual(
      echoes.map(({ verdict }) => verdict),
      calls.map(() => "BUG"),
    );
  });

  it("gives a relative no edit that names the stand-in of another function", async () => {
    const { scan } = await scanOf({
      fix: { "A.java": "class A { Object a(int n) { return ⟦new Integer⇒Integer.valueOf⟧(n); } }" },
      files: { "B.java": "class B { void b(long size) { put(new Long(size)); } }" },
    });
    scan.findings.choose({ all: true });
    assert.deepEqual(
      scan.echoes().map(({ verdict, fix }) => [verdict, fix]),
      [["REVIEW", undefined]],
    );
  });
});
