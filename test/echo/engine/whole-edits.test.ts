import { notSafe, safe } from "./edit-check";

const GUARD = {
  js: `
    function show(id) {
      const user = findUser(id);
      ⟦∅⇒if (!user) return;⟧
      render(user.name);
    }`,
  go: `
    package p

    func title(id int) string {
    	page := lookUp(id)
    	⟦∅⇒if page == nil {⟧
    	⟦∅⇒	return ""⟧
    	⟦∅⇒}⟧
    	return page.Title
    }`,
  c: `
    int watch(const char *name) {
        char *copy = dup_string(name);
        ⟦∅⇒if (copy == NULL) return -1;⟧
        copy[0] = 'x';
        return 0;
    }`,
  java: `
    class A {
        String name(int id) {
            User user = users.find(id);
            ⟦∅⇒if (user == null) return null;⟧
            return user.name();
        }
    }`,
  rs: `
    fn port(text: &str) -> Option<u16> {
        let value = parse_number(text)⟦.unwrap()⇒?⟧;
        Some(value)
    }`,
};

describe("an edit that fits its function", () => {
  it(
    "leaves `async` where the function awaits",
    notSafe(
      /needs its `async`/,
      "ts",
      "export const a = () =>\n  new Promise(⟦async ⇒⟧(ok) => {\n    ok(read());\n  });",
      "export const b = () =>\n  new Promise(async (ok) => {\n    ok(await read());\n  });",
    ),
  );

  it(
    "returns the zero values of a Go function",
    safe(
      "go",
      GUARD.go,
      `
    package p

    func size(id int) (int, bool) {
    	entry := lookUp(id)
    	⟦∅⇒if entry == nil {⟧
    	⟦∅⇒	return 0, false⟧
    	⟦∅⇒}⟧
    	return entry.Size, true
    }`,
    ),
  );

  it(
    "does not make up an error",
    notSafe(
      /error/,
      "go",
      GUARD.go,
      `
    package p

    func size(id int) (int, error) {
    	entry := lookUp(id)
    	return entry.Size, nil
    }`,
    ),
  );

  it(
    "keeps the error beside other results",
    safe(
      "go",
      `
    package p

    func load(path string) error {
    	data, ⟦_⇒err⟧ := readAll(path)
    	⟦∅⇒if err != nil {⟧
    	⟦∅⇒	return err⟧
    	⟦∅⇒}⟧
    	return use(data)
    }`,
      `
    package p

    func count(path string) (*Table, int, error) {
    	raw, ⟦_⇒err⟧ := readAll(path)
    	⟦∅⇒if err != nil {⟧
    	⟦∅⇒	return nil, 0, err⟧
    	⟦∅⇒}⟧
    	return parse(raw), 1, nil
    }`,
    ),
  );

  it(
    "returns NULL from a C function that gives a pointer",
    safe(
      "c",
      GUARD.c,
      `
    char *label(const char *text) {
        char *own = dup_string(text);
        ⟦∅⇒if (own == NULL) return NULL;⟧
        own[0] = 'y';
        return own;
    }`,
    ),
  );

  it(
    "returns nothing from a void function",
    safe(
      "c",
      GUARD.c,
      `
    void label(const char *text) {
        char *own = dup_string(text);
        ⟦∅⇒if (own == NULL) return;⟧
        own[0] = 'y';
    }`,
    ),
  );

  it(
    "does not return null for an int",
    notSafe(
      /returns `int`/,
      "java",
      GUARD.java,
      `
    class B {
        int age(int id) {
            User person = users.find(id);
            return person.age();
        }
    }`,
    ),
  );

  it(
    "uses ? only where the function can fail",
    notSafe(
      /`\?`/,
      "rs",
      GUARD.rs,
      `
    fn width(text: &str) -> u16 {
        let value = parse_number(text).unwrap();
        value
    }`,
    ),
  );

  it(
    "does not use ? in a closure",
    notSafe(
      /`\?`/,
      "rs",
      GUARD.rs,
      `
    fn widths(texts: &[&str]) -> Option<Vec<u16>> {
        Some(texts.iter().map(|text| parse_number(text).unwrap()).collect())
    }`,
    ),
  );

  it(
    "uses ? where the function fails in the same way",
    safe(
      "rs",
      GUARD.rs,
      `
    fn width(text: &str) -> Option<usize> {
        let value = parse_number(text)⟦.unwrap()⇒?⟧;
        Some(value as usize)
    }`,
    ),
  );

  it(
    "does not return from a TypeScript function that must give a value",
    notSafe(
      /returns `number`/,
      "ts",
      GUARD.js,
      `
    function age(id: string): number {
      const person = findUser(id);
      return person.age;
    }`,
    ),
  );

  it(
    "does not return from a callback as from the function",
    notSafe(
      /callback/,
      "js",
      GUARD.js,
      `
    function all(ids) {
      return ids.map((id) => {
        const person = findUser(id);
        return render(person.name);
      });
    }`,
    ),
  );

  it(
    "does not continue outside a loop",
    notSafe(
      /continue/,
      "py",
      `
    def a(ids):
        for key in ids:
            user = find_user(key)
            ⟦∅⇒if user is None:⟧
            ⟦∅⇒    continue⟧
            greet(user.name)`,
      `
    def b(key):
        person = find_user(key)
        greet(person.name)`,
    ),
  );

  it(
    "makes a function async as the fix did",
    safe(
      "ts",
      `
    export ⟦⇒async ⟧function add(item: Item) {
      ⟦⇒await ⟧store.save(item);
      log("saved");
    }`,
      `
    export ⟦⇒async ⟧function edit(draft: Item): ⟦void⇒Promise<void>⟧ {
      ⟦⇒await ⟧store.save(draft);
      log("edited");
    }`,
    ),
  );

  it(
    "does not change what the callers of a function get",
    notSafe(
      /callers/,
      "ts",
      `
    export ⟦⇒async ⟧function add(item: Item) {
      ⟦⇒await ⟧store.save(item);
    }`,
      `
    export function edit(draft: Item): number {
      store.save(draft);
      return 1;
    }
    export const next = edit(first) + 1;`,
    ),
  );

  it(
    "does not await in a constructor",
    notSafe(
      /async/,
      "ts",
      `
    export async function add(item: Item) {
      ⟦⇒await ⟧store.save(item);
    }`,
      `
    export class Editor {
      constructor(draft: Item) {
        store.save(draft);
      }
    }`,
    ),
  );

  it(
    "does not await inside a C# lock",
    notSafe(
      /lock/,
      "cs",
      `
    class A {
        async Task Add(Item item) {
            ⟦⇒await ⟧store.SaveAsync(item);
        }
    }`,
      `
    class B {
        async Task Edit(Item draft) {
            lock (gate) {
                store.SaveAsync(draft);
            }
        }
    }`,
    ),
  );

  it(
    "does not throw a checked exception that the method does not declare",
    notSafe(
      /may throw `IOException`/,
      "java",
      `
    class A {
        void clean(File file) throws IOException {
            ⟦file.delete()⇒Files.delete(file.toPath())⟧;
        }
    }`,
      `
    class B {
        void drop(File old) {
            old.delete();
        }
    }`,
    ),
  );

  it(
    "does not await in a Python lambda or a plain comprehension's function",
    notSafe(
      /async/,
      "py",
      `
    async def add(item):
        ⟦⇒await ⟧store.save(item)`,
      `
    def edit(draft):
        store.save(draft)`,
    ),
  );
});

const RELEASE = (head, tail = "") => `${head}\n  ⟦∅⇒if (node == null) return;⟧\n  detach(node.parent);\n}${tail}`;

describe("an edit that keeps the flow of control", () => {
  for (const [extension, open, close] of [
    ["js", (name) => `function ${name}(node, ready) {`, ""],
    ["java", (name) => `class ${name.toUpperCase()} { void ${name}(Node node, boolean ready) {`, "}"],
    ["cs", (name) => `class ${name.toUpperCase()} { void ${name}(Node node, bool ready) {`, "}"],
  ]) {
    it(
      `braces a lone body in .${extension}`,
      safe(
        extension,
        RELEASE(open("a"), close),
        [
          open("b"),
          "  if (ready)⟦⇒ {⟧",
          "    ⟦∅⇒if (node == null) return;⟧",
          "    detach(node.parent);",
          "  ⟦∅⇒}⟧",
          "  finish();",
          `}${close}`,
        ].join("\n"),
      ),
    );
  }

  it(
    "unfolds a Python body that shares its line",
    safe(
      "py",
      "def a(node):\n    ⟦∅⇒if node is None:⟧\n    ⟦∅⇒    return⟧\n    detach(node.parent)",
      "def b(node, ready):\n    if ready:⟦ ⇒\n        if node is None:\n            return\n        ⟧detach(node.parent)",
    ),
  );

  it(
    "makes up for a default before the first use",
    safe(
      "py",
      'def a(seen=⟦{}⇒None⟧):\n    """Starts."""\n    import shell\n    ⟦∅⇒if seen is None:⟧\n    ⟦∅⇒    seen = {}⟧\n    return shell.start(seen)',
      "def b(options=⟦{}⇒None⟧):\n    ⟦∅⇒if options is None:⟧\n    ⟦∅⇒    options = {}⟧\n    prepare(options)\n    import shell\n    return shell.stop()",
    ),
  );

  it(
    "does not take the next else",
    safe(
      "c",
      `
    void a(struct job *job) {
        ⟦⇒if (job->log) ⟧fclose(job->log);
    }`,
      `
    void b(struct job *job, int done) {
        if (done)⟦⇒ {⟧
            ⟦⇒if (job->log) ⟧fclose(job->log);
        ⟦∅⇒}⟧
        else
            retry();
    }`,
    ),
  );

  it(
    "does not lift a check out of a condition",
    notSafe(
      /also run/,
      "js",
      RELEASE("function a(node) {"),
      `
    function b(node, ready) {
      ready && detach(node.parent);
      finish();
    }`,
    ),
  );

  it(
    "keeps a release inside the lone body that acquires",
    safe(
      "php",
      `
    <?php
    function a($path) {
        flock($path, LOCK_EX);
        ⟦∅⇒clearstatcache();⟧
    }`,
      `
    <?php
    function b($file, $ready) {
        if ($ready)⟦⇒ {⟧
            flock($file, LOCK_EX);
            ⟦∅⇒clearstatcache();⟧
        ⟦∅⇒}⟧
        finish();
    }`,
    ),
  );

  it(
    "does not leave a Java handler with nothing to catch",
    notSafe(
      /handler/,
      "java",
      `
    import java.nio.charset.StandardCharsets;
    class A {
        byte[] a(String text) throws Exception {
            return text.getBytes(⟦"UTF-8"⇒StandardCharsets.UTF_8⟧);
        }
    }`,
      `
    class B {
        byte[] b(String name) {
            try {
                return name.getBytes("UTF-8");
            } catch (UnsupportedEncodingException error) {
                return null;
            }
        }
    }`,
    ),
  );

  it(
    "does not defer in a loop",
    notSafe(
      /loop/,
      "go",
      `
    package p

    func a(url string) {
    	resp, _ := http.Get(url)
    	⟦∅⇒defer resp.Body.Close()⟧
    	read(resp)
    }`,
      `
    package p

    func b(urls []string) {
    	for _, url := range urls {
    		reply, _ := http.Get(url)
    		read(reply)
    	}
    }`,
    ),
  );
});

const CEILING = {
  py: "def a(total, size):\n    return ⟦total // size⇒(total + size - 1) // size⟧",
  js: "function a(value) {\n  return ⟦value.trim()⇒value && value.trim()⟧;\n}",
  go: "package p\n\nfunc a(items []int) int {\n\treturn items[⟦len(items)⇒max(len(items)-1, 0)⟧]\n}",
  c: "int a(const char *name) {\n    return ⟦strlen(name)⇒name ? strlen(name) : 0⟧;\n}",
  java: "class A {\n    boolean a(String name) {\n        return ⟦name.isEmpty()⇒name == null || name.isEmpty()⟧;\n    }\n}",
};

describe("an edit that evaluates things as often as before", () => {
  it(
    "does not repeat a function that is named like a size",
    notSafe(
      /size\(\)/,
      "js",
      "function a(total, size) {\n  return pages(⟦total⇒(total + size - 1)⟧ / size);\n}",
      "function b(total) {\n  return pages(total / size());\n}",
    ),
  );
  it(
    "repeats a plain operand",
    safe("py", CEILING.py, "def b(rows, page):\n    return ⟦rows // page.size⇒(rows + page.size - 1) // page.size⟧"),
  );
  it(
    "does not repeat a call in Python",
    notSafe(/pop\(\)/, "py", CEILING.py, "def b(rows, sizes):\n    return rows // sizes.pop()"),
  );
  it(
    "does not repeat a call in JavaScript",
    notSafe(/shift\(\)/, "js", CEILING.js, "function b(lines) {\n  return lines.shift().trim();\n}"),
  );
  it(
    "does not repeat an increment",
    notSafe(/\+\+/, "c", CEILING.c, "int b(char **names, int i) {\n    return strlen(names[i++]);\n}"),
  );
  it(
    "does not repeat an assignment",
    notSafe(/once more/, "c", CEILING.c, "int b(char **names, char *p) {\n    return strlen(p += 2);\n}"),
  );
  it(
    "does not repeat a call in Java",
    notSafe(
      /next\(\)/,
      "java",
      CEILING.java,
      "class B {\n    boolean b(Iterator<String> names) {\n        return names.next().isEmpty();\n    }\n}",
    ),
  );
  it(
    "does not swap two calls",
    notSafe(
      /order/,
      "js",
      "function a(text) {\n  return slugText(⟦text, dash⇒dash, text⟧);\n}",
      "function b(queue) {\n  return slugText(queue.first(), queue.second());\n}",
    ),
  );
  it(
    "groups what it adds",
    safe(
      "java",
      CEILING.java,
      "class B {\n    boolean b(String text, boolean strict) {\n        return strict && ⟦text.isEmpty()⇒(text == null || text.isEmpty())⟧;\n    }\n}",
    ),
  );
  it(
    "groups it under a negation",
    safe(
      "java",
      CEILING.java,
      "class B {\n    boolean b(String text) {\n        return !⟦text.isEmpty()⇒(text == null || text.isEmpty())⟧;\n    }\n}",
    ),
  );
});

const FALLBACK = "export function a(options) {\n  return options.retries ⟦||⇒??⟧ 3;\n}";
const CHAIN = "export function a(user) {\n  return user.profile⟦.⇒?.⟧name;\n}";
const TIMEOUT = "import requests\n\ndef a(url):\n    return requests.get(url⟦⇒, timeout=5⟧)";

describe("an edit that is legal", () => {
  it(
    "takes no string for a keyword",
    safe("js", 'const a = () => new Format("d MMM"⟦⇒, ENGLISH⟧);', 'const b = () => new Format("hh:mm"⟦⇒, ENGLISH⟧);'),
  );
  it(
    "parts ?? from ||",
    safe(
      "js",
      FALLBACK,
      "export function b(options, other) {\n  return ⟦⇒(⟧options.retries ⟦||⇒??⟧ 3⟦⇒)⟧ || other;\n}",
    ),
  );
  it(
    "does not assign to ?.",
    notSafe(/syntax/, "js", CHAIN, "export function b(user) {\n  user.profile.name = 'x';\n}"),
  );
  it(
    "does not open a line with a bracket",
    safe(
      "js",
      "function a(list) {\n  const sorted = ⟦list⇒[...list]⟧.sort()\n  return sorted\n}",
      "function b(rows) {\n  const size = rows.length\n  ⟦rows⇒;[...rows]⟧.sort()\n  return size\n}",
    ),
  );
  it(
    "takes other quotes inside an f-string",
    safe(
      "py",
      'def a(row):\n    return row.decode(⟦⇒"utf-8"⟧)',
      `def b(line):\n    return f"got {line.decode(⟦⇒'utf-8'⟧)}"`,
    ),
  );
  it(
    "does not give a keyword that a spread may give",
    notSafe(
      /timeout/,
      "py",
      TIMEOUT,
      "import requests\n\ndef b(url, **options):\n    return requests.get(url, **options)",
    ),
  );
  it(
    "adds a keyword after a trailing comma",
    safe(
      "py",
      TIMEOUT,
      "import requests\n\ndef b(url):\n    return requests.get(\n        url,\n        ⟦∅⇒timeout=5,⟧\n    )",
    ),
  );
  it(
    "keeps its own strings",
    safe(
      "py",
      'def a(url):\n    return ⟦url.startswith("ftp") or url.startswith("ssh")⇒url.startswith(("ftp", "ssh"))⟧',
      'def b(line):\n    return ⟦line.startswith("#") or line.startswith(";")⇒line.startswith(("#", ";"))⟧',
    ),
  );
  it(
    "keeps its own types",
    safe(
      "py",
      "def a(field):\n    return ⟦type(field) != Text⇒not isinstance(field, Text)⟧",
      "def b(cell):\n    return ⟦type(cell) != Number⇒not isinstance(cell, Number)⟧",
    ),
  );
  it(
    "keeps a loop's variable that is used",
    notSafe(
      /`key`/,
      "py",
      "def a(rows):\n    for ⟦key, row in rows.items()⇒row in rows.values()⟧:\n        show(row)",
      "def b(rows):\n    for key, row in rows.items():\n        show(key, row)",
    ),
  );
  it(
    "does not hand on a result of another type",
    notSafe(
      /another type/,
      "py",
      "import os\n⟦∅⇒from pathlib import Path⟧\ndef a(root):\n    return len(list(⟦os.listdir(root)⇒Path(root).iterdir()⟧))",
      "import os\ndef b(folder):\n    names = os.listdir(folder)\n    return names[0]",
    ),
  );
  it(
    "keeps words apart",
    safe(
      "swift",
      `
    func a() {
      ⟦try? files.removeItem(atPath: drafts)⇒do {
        try files.removeItem(atPath: drafts)
      } catch {
        report(error)
      }⟧
    }`,
      `
    func b() {
      ⟦try? files.removeItem(atPath: cache)⇒do {
        try files.removeItem(atPath: cache)
      } catch {
        report(error)
      }⟧
    }`,
    ),
  );
  it(
    "keeps a comment inside the match",
    safe(
      "py",
      "import os\n\ndef a(root):\n    return os.path.join(⟦root, name⇒name, root⟧)",
      "import os\n\ndef b(base):\n    ⟦∅⇒# the folder⟧\n    return os.path.join(⟦base,  # the folder\n                        name⇒name, base⟧)",
    ),
  );
});

const ESCAPE = "⟦⇒import html\n\n⟧def a(title):\n    return render_tag(⟦title⇒html.escape(title)⟧)";
const reraise = (caught, cause) =>
  `def f():\n    try:\n        read()\n    except ${caught}:\n        raise Broken(1)${cause}`;
const RERAISE = reraise("KeyError⟦⇒ as error⟧", "⟦⇒ from error⟧");
const QUOTA =
  "import { QuotaError } from './errors';\n\nexport function a(account) {\n  if (account.overQuota) throw new ⟦Error⇒QuotaError⟧('full');\n}";

describe("an edit whose names mean what the fix meant", () => {
  it(
    "imports the type of an annotation",
    safe(
      "py",
      '⟦⇒from typing import ClassVar\n\n⟧class A(Command):\n    defaults⟦⇒: ClassVar[dict]⟧ = {"quiet": True}',
      '⟦⇒from typing import ClassVar\n\n⟧class B(Command):\n    defaults⟦⇒: ClassVar[dict]⟧ = {"quiet": False}',
    ),
  );
  it(
    "brings its import",
    safe("py", ESCAPE, "⟦⇒import html\n\n⟧def b(title):\n    return render_tag(⟦title⇒html.escape(title)⟧)"),
  );
  it("takes its own name for the exception", safe("py", RERAISE, reraise("OSError as problem", "⟦⇒ from problem⟧")));
  it("names the exception", safe("py", RERAISE, reraise("OSError⟦⇒ as error⟧", "⟦⇒ from error⟧")));
  it(
    "names it where the fix had a name already",
    safe("py", reraise("KeyError as error", "⟦⇒ from error⟧"), reraise("OSError⟦⇒ as error⟧", "⟦⇒ from error⟧")),
  );
  it(
    "names it in JavaScript",
    safe(
      "js",
      "function a() {\n  try { read(); } catch (error) {\n    throw new Error('no'⟦⇒, { cause: error }⟧);\n  }\n}",
      "function b() {\n  try { write(); } catch ⟦⇒(error) ⟧{\n    throw new Error('full'⟦⇒, { cause: error }⟧);\n  }\n}",
    ),
  );
  it(
    "imports a class as other files do",
    safe(
      "java",
      "import java.util.*;\nclass A {\n    String a(String name) {\n        return name.toLowerCase(⟦⇒Locale.ROOT⟧);\n    }\n}",
      "import java.util.List;\n⟦∅⇒import java.util.Locale;⟧\nimport java.util.Map;\nclass B {\n    String b(String title) {\n        return title.toLowerCase(⟦⇒Locale.ROOT⟧);\n    }\n}",
      { "C.java": "import java.util.Locale;\nclass C {}" },
    ),
  );
  it(
    "does not use a member that this class lacks",
    notSafe(
      /`Parser` is not known to have `aborted`/,
      "js",
      "class Request {\n  aborted = false;\n  onData(chunk) {\n    ⟦∅⇒if (this.aborted) return;⟧\n    handler.onData(chunk);\n  }\n}",
      "class Parser {\n  onData(chunk) {\n    log(request.aborted);\n    handler.onData(chunk);\n  }\n}",
    ),
  );
  it(
    "is not hidden by a parameter",
    notSafe(/hides/, "py", ESCAPE, "def b(title, html):\n    return render_tag(title)"),
  );
  it(
    "is not hidden by a variable in Go",
    notSafe(
      /hides/,
      "go",
      'package p\n\nimport "path"\n\nfunc a(name string) {\n\tserveFile(⟦name⇒path.Clean(name)⟧)\n}',
      "package p\n\nfunc b(name, path string) {\n\tserveFile(name)\n}",
    ),
  );
  it(
    "does not take a type for a value",
    notSafe(
      /only as a type/,
      "ts",
      QUOTA,
      "import type { QuotaError } from './errors';\n\nexport function b(account) {\n  if (account.overQuota) throw new Error('full');\n}",
    ),
  );
  it(
    "does not take another class of that name",
    notSafe(
      /something else/,
      "java",
      "import java.util.Objects;\nclass A {\n    boolean a(String x, String y) {\n        return ⟦x.equals(y)⇒Objects.equals(x, y)⟧;\n    }\n}",
      "import com.shop.Objects;\nclass B {\n    boolean b(String p, String q) {\n        return p.equals(q);\n    }\n}",
    ),
  );
  it(
    "imports a helper that the fixed file exports",
    safe(
      "ts",
      "⟦⇒export const safeParse = (text: string) => text && JSON.parse(text);\n\n⟧export function a(body: string) {\n  return ⟦JSON.parse⇒safeParse⟧(body);\n}",
      '⟦⇒import { safeParse } from "./a";\n\n⟧export function b(raw: string) {\n  return ⟦JSON.parse⇒safeParse⟧(raw) ?? "";\n}',
    ),
  );
  it(
    "does not call a helper that is private",
    notSafe(
      /copy_name/,
      "c",
      '⟦⇒static void copy_name(char *to, const char *from) { snprintf(to, 8, "%s", from); }\n⟧void a(char *to, char *from) {\n    ⟦strcpy⇒copy_name⟧(to, from);\n}',
      "void b(char *out, char *in) {\n    strcpy(out, in);\n}",
    ),
  );
  it(
    "does not use a field that this class lacks",
    notSafe(
      /LOGGER/,
      "java",
      "class A {\n    static final Logger LOGGER = Logger.get();\n    void a() {\n        try { run(); } catch (IOException e) { ⟦e.printStackTrace()⇒LOGGER.warn(e)⟧; }\n    }\n}",
      "class B {\n    void b() {\n        try { stop(); } catch (IOException e) { e.printStackTrace(); }\n    }\n}",
    ),
  );
  it(
    "removes the import that it leaves unused",
    safe(
      "go",
      'package p\n\nimport (\n\t"⟦io/ioutil⇒os⟧"\n)\n\nfunc a(name string) {\n\t⟦ioutil⇒os⟧.ReadFile(name)\n}',
      'package p\n\nimport (\n\t"fmt"\n\t"⟦io/ioutil⇒os⟧"\n)\n\nfunc b(file string) {\n\tfmt.Println(⟦ioutil⇒os⟧.ReadFile(file))\n}',
    ),
  );
  it(
    "takes its file's quotes and semicolons",
    safe(
      "js",
      'function a(id) {\n  const user = findUser(id);\n  ⟦∅⇒if (!user) throw new Error("gone");⟧\n  render(user.name, "x");\n}',
      "function b(key) {\n  const person = findUser(key)\n  ⟦∅⇒if (!person) throw new Error('gone')⟧\n  render(person.name, 'y')\n}",
    ),
  );
  it(
    "does not copy a message about the fixed code",
    notSafe(
      /message/,
      "js",
      "function loadInvoice(id) {\n  const row = findRow(id);\n  ⟦∅⇒if (!row) throw new Error('invoice not found');⟧\n  return row.total;\n}",
      "function loadUser(id) {\n  const row = findRow(id);\n  return row.name;\n}",
    ),
  );
});
