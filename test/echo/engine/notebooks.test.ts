import assert from "node:assert/strict";
import { applyEdits, LineIndex } from "../../../src/platform/positions";
import { checkEchoes, code, scanOf, sides } from "./check";

const ENCODING = { "a.py": `def load(path):\n    return open(path⟦⇒, encoding="utf-8"⟧).read()` };

const cell = (text: string, more = {}): object => ({
  cell_type: "code",
  outputs: [],
  source: text.split(/(?<=\n)/),
  ...more,
});

const notebook = (cells: object[], indent = 1, language = "python"): string =>
  JSON.stringify({ cells, metadata: { kernelspec: { language } }, nbformat: 4 }, null, indent);

/** Applying every edit must give, byte for byte, the notebook that has the edited code in its cells. */
async function checkEdits(fix: Record<string, string>, cells: string[], write: (cells: string[]) => string) {
  const [before, after] = (["before", "after"] as const).map((side) => write(cells.map((each) => sides(each)[side])));
  const { echoes, texts } = await scanOf({ fix, files: { "b.ipynb": before } });
  const edits = echoes.flatMap((echo) => echo.fix?.edits ?? []);
  assert.equal(applyEdits(texts["b.ipynb"], edits), code(after));
}

describe("a Jupyter notebook", () => {
  it("is searched in its code cells only, however large its outputs", async () => {
    const decoy = "text = open(path).read()";
    const outputs = [{ text: [decoy, "@generated"], data: { "image/png": "iVBO".repeat(50_000) } }];
    const cells = [
      cell(decoy, { cell_type: "markdown" }),
      cell(`%matplotlib inline\n!ls open(path)\nprint("é\\t😀"); text = «open(path).read()»`, { outputs }),
      cell(`%%bash\n${decoy}`),
    ];
    const marked = notebook(cells).replace("«open(path)", '«open(path⟦⇒, encoding=\\"utf-8\\"⟧)');
    const { echoes, texts } = await checkEchoes({ fix: ENCODING, files: { "b.ipynb": marked } });
    const { start, end } = new LineIndex(texts["b.ipynb"]).spanOf(echoes[0].range);
    assert.equal(texts["b.ipynb"].slice(start, end), "open(path)");
  });

  it("can hold the fix", async () => {
    const fixed = notebook([cell(`rows = open("a.csv"⟦⇒, encoding="utf-8"⟧).read()`, { execution_count: "⟦1⇒2⟧" })]);
    await checkEchoes({
      fix: { "a.ipynb": fixed },
      files: { "b.py": `text = «open("b.csv"⟦⇒, encoding="utf-8"⟧)».read()` },
    });
  });

  it("has siblings of its own fix, also where all of it is on one line", async () => {
    const cells = [cell(`text = «open("b.csv")».read()`), cell(`rows = open("a.csv"⟦⇒, encoding="utf-8"⟧).read()`)];
    await checkEchoes({ fix: { "a.ipynb": notebook(cells, 0) } });
  });

  const layouts: Record<string, (cells: string[]) => string> = {
    "as Jupyter writes it": (cells) => notebook(cells.map((text) => cell(text))),
    "on one line, with a string for each cell": (cells) =>
      notebook(
        cells.map((source) => cell("", { source })),
        0,
      ),
    "with CRLF and escapes": (cells) =>
      notebook(cells.map((text) => cell(text)))
        .replaceAll("\n", "\r\n")
        .replaceAll("é", "\\u00e9"),
  };
  for (const [name, write] of Object.entries(layouts)) {
    it(`takes new lines and an import before their use, ${name}`, async () => {
      const check = `⟦⇒    if user is None:\n        sys.exit("no user")\n⟧`;
      await checkEdits(
        {
          "a.py": `import os\n⟦⇒import sys\n⟧\ndef show(key):\n    user = find_user(key)\n${check}    print(user.name)`,
        },
        [
          `import os⟦⇒\nimport sys⟧`,
          `# café\ndef mail(key):\n    user = find_user(key)\n${check}    print(user.name)`,
          "import json",
        ],
        write,
      );
    });

    it(`loses the last line of a cell, ${name}`, async () => {
      await checkEdits(
        { "a.py": `frame = load_frame(path)\n⟦frame.dropna(inplace=True)\n⇒⟧show(frame)` },
        [`frame = load_frame(path)⟦\nframe.dropna(inplace=True)⇒⟧`, "show(frame)"],
        write,
      );
    });
  }

  it("offers no edit across two cells, and says so", async () => {
    const { echoes } = await scanOf({
      fix: { "a.py": `⟦model.fit(rows)\nscaler.apply(rows)⇒scaler.apply(rows)\nmodel.fit(rows)⟧` },
      files: { "b.ipynb": notebook([cell("model.fit(rows)"), cell("scaler.apply(rows)")]) },
    });
    assert.equal(echoes[0]?.fix, undefined);
    assert.match(echoes[0]?.reason, /outside its notebook cell/);
  });

  it("is skipped by name when it is damaged or in another language", async () => {
    const cells = [cell("text = open(path).read()")];
    const { echoes, outcome } = await scanOf({
      fix: ENCODING,
      files: {
        "cut.ipynb": notebook(cells).slice(0, -20),
        "odd.ipynb": notebook([cell("", { source: [1] }), ...cells]),
        "r.ipynb": notebook(cells, 1, "R"),
      },
    });
    assert.deepEqual(echoes, []);
    assert.deepEqual(outcome.skipped, [
      { path: "cut.ipynb", reason: "a damaged notebook" },
      { path: "odd.ipynb", reason: "a damaged notebook" },
      { path: "r.ipynb", reason: "a notebook that is not in Python" },
    ]);
  });
});
