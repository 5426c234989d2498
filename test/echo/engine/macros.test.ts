import assert from "node:assert/strict";
import { languageOf } from "../../../src/echo/syntax/languages";
import { parseFile } from "../../../src/echo/syntax/parser";
import { keepsSyntax } from "../../../src/echo/rewrite/syntax-check";
import { checkEchoes } from "./check";

const COUNT = "⟦len⇒chars().count⟧()";

const callsIn = (path: string, text: string): string[] =>
  parseFile(text, languageOf(path))
    .root.descendants()
    .filter(({ kind }) => kind === "call_expression")
    .map((call) => call.text);

function isSound(path: string, text: string, old: string, replacement: string): boolean {
  const start = text.indexOf(old);
  return keepsSyntax(parseFile(text, languageOf(path)), [{ start, end: start + old.length, text: replacement }]);
}

describe("the arguments of a Rust macro", () => {
  it("are searched and edited", async () => {
    await checkEchoes({
      fix: { "a.rs": `fn width(label: &str) -> usize {\n    label.trim_end().${COUNT}\n}` },
      files: {
        "b.rs": `
          fn report(label: &str) {
              println!("é {} {w}", «label.trim_end().${COUNT}», w = 2);
              let row = vec![0; «label.trim_end().${COUNT}»];
              assert_eq!(format!("{}", «label.trim_end().${COUNT}»), "3");
              println!("label.trim_end().len()");
          }`,
      },
    });
  });

  it("can hold the fix", async () => {
    await checkEchoes({
      fix: { "a.rs": `fn show(label: &str) {\n    println!("{}", label.trim_end().${COUNT});\n}` },
      files: { "b.rs": `fn width(label: &str) -> usize {\n    let n = «label.trim_end().${COUNT}»;\n    n\n}` },
    });
  });

  it("are code where they parse, and tokens elsewhere", () => {
    const text = `
      #[cfg(any(unix))]
      fn f() {
          info!(target: "ü", ?peer, "{}", a(1));
          json!({ "k": b(2), "l": [c(3)] });
          thread_local! { static T: u8 = d(4); }
          sql!(SELECT count(x) FROM t);
      }
      macro_rules! m { ($x:expr) => { e($x) }; }`;
    assert.deepEqual(callsIn("a.rs", text), ["a(1)", "b(2)", "c(3)", "d(4)", "e($x)"]);
  });

  it("must still parse after an edit", () => {
    const text = `fn f() { println!("{}", a + b); }`;
    assert.equal(isSound("a.rs", text, "b", "c"), true);
    assert.equal(isSound("a.rs", text, "b", "c +"), false);
  });
});

describe("the body of a #define", () => {
  const BOUNDED = `⟦strcpy⇒strlcpy⟧(user->name, name⟦⇒, sizeof(user->name)⟧)`;
  const CHECKED = `
    int add(struct list *list) {
      struct item *item = make_item(list);
      ⟦∅⇒if (!item)⟧
      ⟦∅⇒  abort();⟧
      item->next = list->head;
    }`;
  const CHECKED_IN_DEFINE = `
    #define PUSH(list) do { \\
      struct item *item = make_item(list); \\
      ⟦∅⇒if (!item) \\⟧
      ⟦∅⇒  abort(); \\⟧
      enqueue(item); \\
    } while (0)`;

  for (const extension of ["c", "cpp"])
    it(`is searched and edited in .${extension}`, async () => {
      await checkEchoes({
        fix: { "a.c": `void set(struct user *user, char *name) {\n  ${BOUNDED};\n}` },
        files: {
          [`b.${extension}`]: `
            #define SET(user, name) «${BOUNDED}»
            #define SET_LOUDLY(user, name) do { \\
                log_##user(#name); /* why */ \\
                «${BOUNDED}»; \\
              } while (0)
            #define HELP "strcpy(user->name, name)"`,
        },
      });
    });

  it("gets a backslash on each new line", async () => {
    await checkEchoes({
      fix: { "a.c": CHECKED },
      files: { "b.h": CHECKED_IN_DEFINE.replace("struct item", "«struct» item") },
    });
  });

  it("can hold the fix, whose backslashes stay there", async () => {
    await checkEchoes({
      fix: { "a.h": CHECKED_IN_DEFINE },
      files: { "b.c": CHECKED.replace("struct item", "«struct» item") },
    });
  });

  it("must still parse after an edit", () => {
    const text = `#define SUM(a, b) (a + c)\n`;
    assert.equal(isSound("a.c", text, "c", "b"), true);
    assert.equal(isSound("a.c", text, "c", "b +"), false);
  });
});
