// The hovers are as real servers write them.
import assert from "node:assert/strict";
import { openEcho } from "../../../src/actions/echo/open";
import type { EchoSession } from "../../../src/actions/echo/session";
import { givesResult } from "../../../src/echo/scan/refine/gives";
import { signatureIn } from "../../../src/echo/scan/refine/signature";
import type { TypeServer } from "../../../src/platform/type-servers/type-server";
import { makeRepo } from "../../support/repo";
import { explained } from "../../support/typed-echo";
import { project, type Project } from "../../support/typed-projects";

describe("whether a hover gives a promise or an error", () => {
  const CASES: [family: string, hover: string, gives: boolean | undefined][] = [
    ["script", "(method) S<string>.f(x: string, o?: {\n    b: () => void;\n}): Promise<void>", true],
    ["script", "(property) S.f?: (() => Promise<void>) | undefined", undefined],
    ["script", "(property) S.f: () => void | Promise<void>", true],
    ["script", "(alias) const f: <number>(x: number) => Promise<number>", true],
    ["script", "(alias) f<number>(x: number): string\nimport f", false],
    ["script", "(method) S.f(done: () => Promise<void>): void (+1 overload)", false],
    ["script", "function f(): () => Promise<void>", undefined],
    ["script", "function f(): Promise<void>[]", undefined],
    ["script", "function f(): Bluebird<void>", undefined],
    ["script", "function f(): any", undefined],
    ["script", "function other(): void", undefined],
    ["script", "import f", undefined],
    ["python", "(method) def f(\n    x: Unknown,\n    y: str = ')'\n) -> CoroutineType[Any, Any, None]", true],
    ["python", "(method) def f(x: Unknown) -> None", false],
    ["python", "(method) async def f() -> None", undefined],
    ["python", "(function) def f(coro: _CoroutineLike[_T]) -> Task[_T]", undefined],
    ["python", "(method) def f() -> Unknown", undefined],
    ["go", "func (I) f(int) (n int, err error)", true],
    ["go", "field f func(a int, b int) error", true],
    ["go", "func f(x int) (int, error) // func[T any](x T) (T, error)", true],
    ["go", "func (s *S) f(done <-chan error)", false],
    ["go", "var f func() int", false],
    ["go", "func f() *PathError", undefined],
    ["csharp", "void Store.f()", undefined],
  ];
  for (const [family, hover, gives] of CASES)
    it(`is ${gives ?? "unknown"} for ${JSON.stringify(hover)}`, () => {
      const signature = signatureIn(hover, "f", family);
      assert.equal(signature && givesResult(signature, family), gives);
    });
});

describe("a call that resolves to another declaration than the fixed one", () => {
  /** Each file's call is declared in a library of its own, with this hover. */
  async function asked({ files, fix }: Project, hovers: Record<string, string>): Promise<EchoSession> {
    const session = await openEcho({}, { cwd: makeRepo(files).write(fix).root });
    const server: TypeServer = {
      name: "scripted",
      ifSilent: "",
      ask({ absolutePath }) {
        const name = /(\w+)\.\w+$/.exec(absolutePath)[1];
        return Promise.resolve({
          definitions: [{ absolutePath: `/${name}.d`, line: 1, column: 1 }],
          hover: hovers[name],
        });
      },
    };
    await session.scan({ servers: { serverFor: () => server, close: () => Promise.resolve() } });
    return session;
  }

  const judged = async (fixed: Project, hovers: Record<string, string>, file: string): Promise<string> =>
    explained(await asked(fixed, hovers), file, 2);

  const caller = (call: string) => `export function run(job, input) {\n  return ${call};\n}\n`;
  const wrapped = project(
    { "fixed.js": caller("job.run(input)"), "other.js": caller("input.task.run(job)") },
    "fixed.js",
    "run(input)",
    "run(escape(input))",
  );
  const fixed = "(method) Shell.run(command: string): Output";

  it("is cleared if it is unlike it in parameters and result", async () =>
    assert.match(
      await judged(wrapped, { fixed, other: "(method) Timer.run(delay: number, times: number): void" }, "other.js"),
      /^OK This is another `run`, from other.d:1, which has other parameters \(scripted\)/,
    ));

  const RELATED = {
    "the names of its parameters": "(method) Ssh.run(command: Command, host: Host): void",
    "their types": "(method) Ssh.run(line: string, host: Host): void",
    "its result": "(method) Ssh.run(line: Command, host: Host): Output",
    "as many": "(method) Ssh.run(line: Command): void",
    "overloads that are not shown": "(method) Timer.run(delay: number, times: number): void (+1 overload)",
    "no signature": "any",
  };
  for (const [what, other] of Object.entries(RELATED))
    it(`stays if it has ${what}`, async () =>
      assert.match(await judged(wrapped, { fixed, other }, "other.js"), /^(BUG|REVIEW) [^]*scripted: declared at/));

  it("does not, by being cleared, change the chance of a place that nothing is known of", async () => {
    const reader = (name: string) => `def ${name}(source):\n    return source.open()\n`;
    const names = ["fixed", "unknown", ...Array.from({ length: 12 }, (_, at) => `stranger${at}`)];
    const files = Object.fromEntries(names.map((name) => [`${name}.py`, reader(name)]));
    const opens = project(files, "fixed.py", "open()", 'open(encoding="utf-8")');
    const strangers = Object.fromEntries(names.slice(2).map((name) => [name, "def open() -> Door"]));
    const hovers = { ...strangers, fixed: "def open(encoding: str) -> Text" };
    assert.match(await judged(opens, hovers, "stranger0.py"), /^OK /);
    const chanceWith = async (known: Record<string, string>) => {
      const session = await asked(opens, known);
      return session.explain(session.absolutePath({ path: "unknown.py" }), 2).confidence;
    };
    assert.equal(await chanceWith(hovers), await chanceWith({}));
  });

  it("is not asked about if the fix changed which function is called", async () => {
    const files = { "fixed.py": "def a(p):\n    return open(p)\n", "other.py": "def b(p):\n    return open(p)\n" };
    const hovers = { fixed: "def open(name: str, encoding: str) -> Text", other: "def open(file: int) -> File" };
    const explanation = await judged(
      project(files, "fixed.py", "open(p)", 'io.open(p, encoding="utf-8")'),
      hovers,
      "other.py",
    );
    assert.match(explanation, /^(BUG|REVIEW) /);
    assert.doesNotMatch(explanation, /scripted/);
  });

  it("is compared with the call above, where the fix added a check of its result", async () => {
    const reader = (call: string) => `export function read(db, id) {\n  const row = ${call};\n  return row.name;\n}\n`;
    const files = { "fixed.js": reader("db.find(id)"), "other.js": reader("db.lines.find(id)") };
    const hovers = {
      fixed: "(method) Db.find(id: string): Row | null",
      other: "(method) Text.find(at: number, to: number): Line",
    };
    const checked = project(files, "fixed.js", "  return", "  if (!row) return null;\n  return");
    assert.match(await judged(checked, hovers, "other.js"), /^OK This is another `find`/);
  });
});

describe("a library's error", () => {
  const caller = (body: string) => `package shop\n\nfunc run(out Out) error {\n\t${body}\n\treturn nil\n}\n`;
  const checked = (call: string) => `if err := ${call}; err != nil {\n\t\treturn err\n\t}`;

  it("is a BUG to drop, unless most of its callers drop it", async () => {
    const files = {
      "fixed.go": caller("get(out).Save(1)"),
      "takers.go": caller(`${checked("out.Sync(1)")}\n\t${checked("out.Print(1)")}`),
      "sync.go": caller("get(out).Sync(1)"),
      "print.go": caller("get(out).Print(1)\n\tget(out).Print(2)\n\tget(out).Print(3)"),
    };
    const { fix } = project(files, "fixed.go", "get(out).Save(1)", checked("get(out).Save(1)"));
    const session = await openEcho({}, { cwd: makeRepo(files).write(fix).root });
    const server: TypeServer = {
      name: "scripted",
      ifSilent: "",
      ask: ({ absolutePath }) =>
        Promise.resolve({
          definitions: [{ absolutePath: "/library.go", line: 1, column: 1 }],
          hover: `func (Out) ${absolutePath.endsWith("sync.go") ? "Sync" : "Print"}(n int) error`,
        }),
    };
    await session.scan({ servers: { serverFor: () => server, close: () => Promise.resolve() } });
    assert.match(explained(session, "sync.go", 4), /^BUG /);
    assert.match(explained(session, "print.go", 4), /^REVIEW [^]*scripted: func \(Out\) Print/);
  });
});
