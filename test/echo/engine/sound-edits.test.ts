import assert from "node:assert/strict";
import { syntaxCheckOf } from "../../../src/echo/rewrite/syntax-check";
import { applyEdits } from "../../../src/platform/positions";
import { scanOf } from "./check";

/** For each file with a finding, its text with that finding's edit, or undefined where none is offered. */
async function offered(fixture) {
  const { echoes, texts } = await scanOf(fixture);
  return Object.fromEntries(echoes.map(({ path, fix }) => [path, fix && applyEdits(texts[path], fix.edits)]));
}

describe("an offered edit", () => {
  it("gives an item its own line where only line breaks part the items", async () => {
    const list = (type, extra = "") =>
      `package p\n\nvar (\n\t_ Reader = (*${type})(nil)\n${extra}\t_ Closer = (*${type})(nil)\n)\n`;
    const edits = await offered({
      fix: { "a.go": list("File", "⟦⇒\t_ Matcher = (*File)(nil)\n⟧") },
      files: { "b.go": list("Pipe") },
    });
    assert.match(edits["b.go"], /^\t_ Matcher = \(\*\w+\)\(nil\)$/m);
  });

  it("is withheld where it would declare a variable twice", async () => {
    const body = (name, first = "") => `function ${name}(form) {\n${first}  submit(form.quantity * form.price);\n}\n`;
    const edits = await offered({
      fix: {
        "a.js":
          "function a(form) {\n⟦⇒  const count = Math.round(form.quantity);\n⟧  submit(⟦form.quantity⇒count⟧ * form.price);\n}",
      },
      files: { "b.js": body("b"), "c.js": body("c", "  const count = form.lines.length;\n") },
    });
    assert.match(edits["b.js"], /const count = Math\.round/);
    assert.deepEqual(["c.js" in edits, edits["c.js"]], [true, undefined]);
  });

  it("puts a new link of a chain before the same call", async () => {
    const { echoes, texts } = await scanOf({
      fix: { "a.py": 'def a(rel):\n    return "nofollow" in rel⟦⇒.lower()⟧.replace(",", " ").split()' },
      files: { "b.py": 'def b(link):\n    return "noindex" in link.rel.replace(",", " ").split() or link.get("rel")' },
    });
    assert.equal(echoes.length, 1);
    assert.match(applyEdits(texts["b.py"], echoes[0].fix.edits), / link\.rel\.lower\(\)\.replace\(/);
    assert.doesNotMatch(echoes[0].reason, /``/);
  });

  it("never takes a parameter of another type for the one that the fix needs", async () => {
    const get = (parameter, call) =>
      `package p\nfunc get(${parameter}) {\n\treq, err := http.${call}"GET", address, nil)\n}\n`;
    const edits = await offered({
      fix: { "a.go": get("ctx context.Context", "⟦NewRequest(⇒NewRequestWithContext(ctx, ⟧") },
      files: { "b.go": get("c context.Context", "NewRequest("), "c.go": get("name string", "NewRequest(") },
    });
    assert.match(edits["b.go"], /NewRequestWithContext\(c, "GET"/);
    assert.deepEqual(["c.go" in edits, edits["c.go"]], [true, undefined]);
  });

  it("never takes a list of values for one", async () => {
    const edits = await offered({
      fix: { "a.go": "package p\nfunc a(raw string) {\n⟦⇒\traw = escape(raw)\n⟧\tpage.query = raw\n}" },
      files: { "b.go": "package p\nfunc b(raw, rest string) {\n\tpage.query, page.path = raw, rest\n}" },
    });
    assert.match(edits["b.go"], /^\traw = escape\(raw\)$/m);
  });

  it("never takes a keyword argument for a value", async () => {
    const edits = await offered({
      fix: {
        "a.py": "def a(self, start):\n⟦⇒    if start is None:\n        return\n⟧    self.process_chain(spider, start)",
      },
      files: { "b.py": "def b(self, start, first):\n    self.process_chain(spider, start=first)" },
    });
    assert.match(edits["b.py"], /^ +if (start|first) is None:$/m);
  });

  it("is withheld where Python would refuse the call", () => {
    const parses = syntaxCheckOf("a.py", "f(a, size=1)\n");
    const calls = ["f(a, size=1, deep=2)", "f(size=1, *a, **b)", "f(a, size=1, size=2)", "f(a, size=1, b)"];
    assert.deepEqual(calls.map(parses), [true, true, false, false]);
  });

  it("is withheld where Go would take a literal's brace for a block's", () => {
    const file = (condition) => `package p\nfunc f() {\n\tif ${condition} {\n\t\tq = Point{}\n\t}\n}\n`;
    const parses = syntaxCheckOf("a.go", file("p == q"));
    const conditions = ["p == (Point{1})", "near(Point{1})", "p == Point{1}", "&geo.Point{X: 1} == p"];
    assert.deepEqual(conditions.map(file).map(parses), [true, true, false, false]);
  });

  it("is withheld where JavaScript would assign to a spread", () => {
    const parses = syntaxCheckOf("a.ts", "lib.entry = a;\n");
    const codes = ["lib = { ...lib, entry: a };", "({ entry, ...rest } = lib);", "({ ...lib, entry: b } = a);"];
    assert.deepEqual(codes.map(parses), [true, true, false]);
  });

  it("is withheld where it would import one name twice", async () => {
    const edits = await offered({
      fix: { "a.js": 'start();\n⟦⇒import icon from "./icon";\npreload(icon);\n⟧renderPage(document.body);' },
      files: { "pages/b.js": "start();\nrenderPage(document.body);" },
    });
    assert.deepEqual(["pages/b.js" in edits, edits["pages/b.js"]], [true, undefined]);
  });

  it("is withheld where it would break a YAML file", async () => {
    const edits = await offered({
      fix: { "a.yml": "with:\n  python-version: latest\n⟦⇒  allow-prereleases: true\n⟧" },
      files: { "b.yml": "with:\n  python-version: latest\n", "c.yml": "include:\n- python-version: latest\n  os: a\n" },
    });
    assert.equal(edits["b.yml"], "with:\n  python-version: latest\n  allow-prereleases: true\n");
    assert.deepEqual(["c.yml" in edits, edits["c.yml"]], [true, undefined]);
  });

  it("is withheld where it would break a JSON file", async () => {
    const edits = await offered({
      fix: { "a.json": '{\n  "target": "es5",\n⟦⇒  "strict": true,\n⟧  "outDir": "a"\n}' },
      files: { "b.json": '{\n  "target": "es5",\n  "outDir": "b"\n}', "c.json": '{\n  "target": "es5"\n}' },
    });
    assert.equal(JSON.parse(edits["b.json"]).strict, true);
    assert.deepEqual(["c.json" in edits, edits["c.json"]], [true, undefined]);
  });
});
