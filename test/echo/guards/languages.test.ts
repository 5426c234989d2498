import assert from "node:assert/strict";
import { checkGuard } from "./check";

/** For each language: a file, the code around some statements, and a null check as it is written there. */
const LANGUAGES: [extension: string, wrap: (body: string) => string, declare: string, check: string, end: string][] = [
  ["ts", (body) => `function run(key: string) {\n${body}\n}`, "const N =", "if (!N) return;", ";"],
  ["tsx", (body) => `const Run = (key: string) => {\n${body}\n};`, "const N =", "if (!N) return;", ";"],
  ["js", (body) => `function run(key) {\n${body}\n}`, "const N =", "if (N == null) return", ""],
  ["py", (body) => `def run(key):\n${body}`, "N =", "if N is None: return", ""],
  ["go", (body) => `package app\nfunc run(key string) {\n${body}\n}`, "N :=", "if N == nil { return }", ""],
  ["rs", (body) => `fn run(key: &str) {\n${body}\n}`, "let N =", "if N.is_null() { return; }", ";"],
  ["java", (body) => `class A { void run(String key) {\n${body}\n} }`, "User N =", "if (N == null) return;", ";"],
  ["kt", (body) => `fun run(key: String) {\n${body}\n}`, "val N =", "if (N == null) return", ""],
  ["c", (body) => `void run(char *key) {\n${body}\n}`, "user_ref N =", "if (!N) return;", ";"],
  ["cpp", (body) => `void run(Key key) {\n${body}\n}`, "auto N =", "if (!N) return;", ";"],
  ["cs", (body) => `class A { void Run(string key) {\n${body}\n} }`, "var N =", "if (N == null) return;", ";"],
  ["swift", (body) => `func run(key: String) {\n${body}\n}`, "let N =", "if N == nil { return }", ""],
  ["rb", (body) => `def run(key)\n${body}\nend`, "N =", "return unless N", ""],
  ["php", (body) => `<?php\nfunction run($key) {\n${body}\n}`, "N =", "if (!N) return;", ";"],
];

describe("a guard in each language, under Echofix and under ast-grep", () => {
  for (const [extension, wrap, declare, check, end] of LANGUAGES) {
    const variable = (name: string): string => (extension === "php" ? `$${name}` : name);
    const file = (name: string, ...lines: string[]): string =>
      wrap(
        lines.map((line) => `  ${line.replace(/\bN\b/g, variable(name)).replace("KEY", variable("key"))}`).join("\n"),
      );
    const [source, use] = [
      `${declare} findUser(KEY)${end}`,
      `show(N${/^(c|php)$/.test(extension) ? "->" : "."}name)${end}`,
    ];

    it(`${extension}: a changed call`, async () => {
      const { isForAstGrep } = await checkGuard({
        fix: { [`a.${extension}`]: file("user", source, `⟦render(N)⇒render(N, 10)⟧${end}`) },
        later: {
          [`b.${extension}`]: file(
            "owner",
            source,
            `«⟦render(N)⇒render(N, 10)⟧»${end}`,
            `render(N, 16)${end}`,
            `paint(N)${end}`,
          ),
        },
      });
      assert.ok(isForAstGrep);
    });

    // In Ruby a field is a call, and that call is what is marked.
    const unchecked = extension === "rb" ? [source, `⟦∅⇒${check}⟧`, `«${use}»`] : [`«${source}»`, `⟦∅⇒${check}⟧`, use];
    it(`${extension}: a missing check`, () =>
      checkGuard({
        fix: { [`a.${extension}`]: file("user", source, `⟦∅⇒${check}⟧`, use) },
        later: {
          [`b.${extension}`]: file("owner", ...unchecked),
          [`checked.${extension}`]: file("owner", source, `log(KEY)${end}`, check, use),
        },
      }));
  }
});
