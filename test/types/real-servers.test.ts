// `npm test -- types` installs these servers and puts them on PATH.
import assert from "node:assert/strict";
import { echoOf, explained } from "../support/typed-echo";
import { DROPPED_PROMISE, MISSING_ARGUMENT, project, verdictsOf } from "../support/typed-projects";

const PATH = process.env.PATH;

describe("Pyright", () => {
  it("settles which dropped calls give a coroutine", async () => {
    const caller = (name: string, call: string) =>
      `from app import get, Canvas, Store\n\nasync def ${name}(key):\n    ${call}\n`;
    const files = {
      "app.py": `class Store:
    async def save(self, key): ...
    async def flush(self, key): ...
class Canvas:
    def save(self, key) -> None: ...
def get[T](kind: type[T]) -> T: ...
`,
      "fixed.py": caller("rename", "get(Store).save(key)"),
      "coroutine.py": caller("leave", "get(Store).flush(key)"),
      "plain.py": caller("draw", "get(Canvas).save(key)"),
      "untyped.py": caller("extend", "key.flush(key)"),
    };
    const session = await echoOf(project(files, "fixed.py", "get(Store)", "await get(Store)"), PATH);
    assert.match(explained(session, "coroutine.py", 4), /^BUG [^]*Pyright: declared at app.py:3/);
    assert.match(explained(session, "plain.py", 4), /^OK This `save` gives `None`, which is no promise \(Pyright\)/);
    assert.match(explained(session, "untyped.py", 4), /^REVIEW /);
  });

  it("clears a function of the same name only if it cannot take the keyword", async () => {
    const files = {
      "fixed.py": "def load(path):\n    return open(path).read()\n",
      "same.py": "def lines(path):\n    return list(open(path))\n",
      "related.py": "from pathlib import Path\ndef text(path: Path):\n    return path.open().read()\n",
      "stranger.py": "import shelve\ndef cache(path: str):\n    return shelve.open(path)\n",
    };
    const session = await echoOf(project(files, "fixed.py", "(path).", '(path, encoding="utf-8").'), PATH);
    assert.match(explained(session, "same.py", 2), /^BUG [^]*like the fixed call/);
    assert.match(explained(session, "related.py", 3), /^(BUG|REVIEW) [^]*Pyright: \(method\) def open/);
    assert.match(explained(session, "stranger.py", 3), /^OK This is another `open`.* takes no `encoding=`/);
  });
});

describe("gopls", () => {
  const caller = (name: string, body: string) =>
    `package shop\n\nfunc ${name}(app *App) error {\n\t${body}\n\treturn nil\n}\n`;
  const files = {
    "go.mod": "module shop\n\ngo 1.21\n",
    "app.go": `package shop

type Store struct{}

func (s *Store) Save() error { return nil }
func (s *Store) Flush() error { return nil }

type Canvas struct{}

func (c *Canvas) Save() {}

type App struct {
	stores   []*Store
	canvases []*Canvas
}

func first[T any](all []T) T { return all[0] }
`,
    "fixed.go": caller("rename", "first(app.stores).Save()"),
    "error.go": caller("leave", "first(app.stores).Flush()"),
    "plain.go": caller("draw", "first(app.canvases).Save()"),
  };
  const checked = "if err := first(app.stores).Save(); err != nil {\n\t\treturn err\n\t}";

  it("settles which dropped calls give an error", async () => {
    const session = await echoOf(project(files, "fixed.go", "first(app.stores).Save()", checked), PATH);
    assert.match(explained(session, "error.go", 4), /^BUG [^]*gopls: declared at app.go:6/);
    assert.match(explained(session, "plain.go", 4), /^OK This `Save` gives nothing \(gopls\)/);
  });
});

describe("TypeScript 7, which has no tsserver", () => {
  it("settles which dropped calls give a promise", async () => {
    const result = (await echoOf(DROPPED_PROMISE, PATH)).result();
    assert.deepEqual(verdictsOf(result), { promise: "BUG", untyped: "REVIEW", plain: "OK" });
    assert.match(result.notes.join(), /^Types: tsc answered/);
  });

  it("does not take an overload for a stranger, though it marks none", async () => {
    const session = await echoOf(MISSING_ARGUMENT, PATH);
    assert.match(explained(session, "overload.ts", 4), /^(BUG|REVIEW) [^]*tsc: declared at app.ts:3/);
    assert.match(explained(session, "stranger.ts", 4), /^OK /);
  });
});
