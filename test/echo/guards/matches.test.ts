import assert from "node:assert/strict";
import { checkAction } from "../../../src/actions/guards/check";
import { checkGuard } from "./check";

const loader = (name: string, call: string): string => `async function ${name}(item) {\n  ${call};\n}`;

describe("the guard of a fix", () => {
  it("a missing await is a call whose result is dropped, in every dialect and not in tests", () =>
    checkGuard({
      fix: { "a.ts": loader("add", "⟦⇒await ⟧store.save(item)") },
      later: {
        "b.js": `
          async function edit(draft) {
            «⟦⇒await ⟧store.save(draft.copy())»
            await store.save(draft);
            await Promise.all([store.save(draft)]);
            store.save(draft).catch(report);
            disk.save(draft);
            return store.save(draft);
          }
          ⟦⇒async ⟧function sync(draft) {
            «⟦⇒await ⟧store.save(draft)»;
          }`,
        "c.tsx": loader("view", "«⟦⇒await ⟧store.save(<b />)»"),
        "d.html": "<script>«⟦⇒await ⟧store.save(page)»;</script>",
        "b.test.ts": loader("test", "store.save(item)"),
        "tests/e.ts": loader("test", "store.save(item)"),
      },
    }));

  it("a missing check is no bug where the value is tested in another way", () =>
    checkGuard({
      fix: {
        "a.ts": `
          function welcome(id: string) {
            const user = findUser(id);
            ⟦∅⇒if (!user) return;⟧
            show(user.name);
          }`,
      },
      later: {
        "b.ts": `
          function plain(key: string) {
            «const owner = findUser(key.trim());»
            ⟦∅⇒if (!owner) return;⟧
            send(owner.email);
          }
          function elsewhere(key: string) {
            «const owner = findUser(key);»
            ⟦∅⇒if (!owner) return;⟧
            if (!key) return;
            send(owner.email);
          }
          function enclosed() { const owner = findUser("a b"); if (owner) send(owner.email); }
          function optional(key) { const owner = findUser(key); send(owner?.email); }
          function compared(key) { const owner = findUser(key); if (owner === undefined) throw lost(); send(owner.email); }
          function asserted(key) { const owner = findUser(key); assert.ok(owner); send(owner.email); }
          function joined(key) { const owner = findUser(key); return owner && owner.email; }
          function handedOn(key) { const owner = findUser(key); return owner; }`,
      },
    }));

  it("a check of what the fix only moved does not stand for the missing one", () =>
    checkGuard({
      fix: {
        "a.js": `
          function greet(user) {
            ⟦sendMail(user.mail);
            stats.count += 1;⇒stats.count += 1;
            if (!user) return;
            sendMail(user.mail);⟧
          }`,
      },
      later: {
        "b.js": `
          function remind(owner) {
            if (stats.count > 9) return;
            «⟦sendMail(owner.mail);
            stats.count += 1;⇒stats.count += 1;
            if (!owner) return;
            sendMail(owner.mail);⟧»
          }`,
      },
    }));

  it("an optional access is needed unless the value is tested", () =>
    checkGuard({
      fix: { "a.ts": "function city(order) { return order.address⟦.⇒?.⟧city; }" },
      later: {
        "b.ts": `
          function early(sale) { if (!sale.address) return; return sale.address.city; }
          function inside(sale) { return sale.address ? sale.address.city : ""; }
          function town(sale) { return «sale.address⟦.⇒?.⟧city»; }`,
      },
    }));

  it("a missing close is no bug where the file is closed later or handed on", () => {
    const open = (name: string, rest: string): string =>
      `func ${name}(path string) error {\n\tinput, err := os.Open(path)\n\t${rest}\n}\n`;
    const check = "if err != nil { return err }";
    return checkGuard({
      fix: {
        "a.go": `package app\n${open("read", `${check}\n\t⟦∅⇒defer input.Close()⟧\n\treturn parse(input)`)}`.replaceAll(
          "input",
          "file",
        ),
      },
      later: {
        "b.go": [
          "package app",
          open("leaks", `«${check}»\n\t⟦∅⇒defer input.Close()⟧\n\treturn digest(input)`),
          open("closes", `${check}\n\tdefer func() { _ = input.Close() }()\n\treturn digest(input)`),
          open("returns", `${check}\n\treturn input, nil`),
          open("stores", `${check}\n\tstate.source = input\n\treturn nil`),
        ].join("\n"),
      },
    });
  });

  it("a close that comes some lines later is needed only for a file that was opened here", () =>
    checkGuard({
      fix: { "a.py": "def load(path):\n  f = open(path)\n  data = f.read()\n  ⟦∅⇒f.close()⟧\n  return data" },
      later: {
        "b.py": `
          def leaks(name):
            handle = open(name)
            «text = handle.read()»
            ⟦∅⇒handle.close()⟧
          def managed(name):
            with open(name) as handle:
              text = handle.read()
          def borrowed(stream):
            text = stream.read()`,
      },
    }));

  it("a wrapped call does not match inside its wrapper, and its fix brings the import", () =>
    checkGuard({
      fix: {
        "src/a.ts": `
          ⟦∅⇒import { escape } from "./html";⟧
          export const title = (page) => ⟦readTitle(page)⇒escape(readTitle(page))⟧;`,
      },
      later: {
        "src/views/b.ts": `
          import { render } from "./render";
          ⟦∅⇒import { escape } from "../html";⟧
          export const first = (pages) => «⟦readTitle(pages[0])⇒escape(readTitle(pages[0]))⟧»;
          render(escape(readTitle(other)));`,
      },
    }));

  it("a lock that is taken away again is a relapse", async () => {
    const { repo } = await checkGuard({
      fix: {
        "A.java":
          "class A {\n  void hear(L one) {\n    ⟦listeners.add(one);⇒synchronized (lock) { listeners.add(one); }⟧\n  }\n}",
      },
      later: { "B.java": "class B { void safe(L two) { synchronized (lock) { listeners.add(two); } } }" },
    });
    repo.git("checkout", "A.java");
    const { findings } = await checkAction.run({}, { cwd: repo.root });
    assert.deepEqual(
      findings.map(({ path, verdict }) => `${path} ${verdict}`),
      ["A.java BUG"],
    );
  });

  it("a keyword argument is missing whatever the others are", () =>
    checkGuard({
      fix: { "a.py": "def ping(url):\n  return requests.get(url⟦⇒, timeout=10⟧)" },
      later: {
        "b.py": `
          first = «requests.get(link, headers=auth⟦⇒, timeout=10⟧)»
          second = requests.get(link, timeout=3)
          third = requests.get(link, **options)`,
      },
    }));

  it("keeps a label that is named like its value, and brackets an operand", () =>
    checkGuard({
      fix: { "a.rb": "def owner(id)\n  User.⟦find(id)⇒find_by(id: id.to_i)⟧\nend" },
      later: { "b.rb": "def author(key)\n  «User.⟦find(key + 1)⇒find_by(id: (key + 1).to_i)⟧»\nend" },
    }));

  it("a deleted statement takes its line, and is left where it is the body of an if", () =>
    checkGuard({
      fix: { "a.js": "function login(user) {\n  ⟦console.log(user.password);⇒∅⟧\n  open(user);\n}" },
      later: {
        "b.js": `
          function signup(account) {
            «⟦console.log(account.password);⇒∅⟧»
            if (debug) «console.log(account.password);»
            console.log(account.name);
          }`,
      },
    }));

  it("two statements in the wrong order", async () => {
    const { guard } = await checkGuard({
      fix: {
        "a.c":
          "void drop(struct node *node) {\n  ⟦free(node);\n  unlink_node(node);⇒unlink_node(node);\n  free(node);⟧\n}",
      },
      later: {
        "b.c":
          "void evict(N *old) {\n  «⟦free(old);\n  unlink_node(old);⇒unlink_node(old);\n  free(old);⟧»\n}\nvoid right(N *old) {\n  unlink_node(old);\n  free(old);\n}",
      },
    });
    assert.match(guard.limits.join(), /close copies.*not ast-grep/);
  });

  it("counts the places that it matches today", async () => {
    const { matches } = await checkGuard({
      fix: { "a.ts": loader("add", "⟦⇒await ⟧store.save(item)") },
      today: { "b.ts": loader("edit", "«store.save(item)»") },
    });
    assert.deepEqual(matches, [{ path: "b.ts", line: 2, verdict: "BUG", code: "store.save(item)" }]);
  });

  it("narrows to the fixed function, and says so, where the same code is right elsewhere", async () => {
    const { guard, repo } = await checkGuard({
      fix: { "a.js": "function fits(size, room) {\n  return size ⟦<⇒<=⟧ room;\n}" },
      later: { "b.js": "function less(size, room) {\n  return size < room;\n}" },
    });
    assert.match(guard.limits.join(), /watches only .*a\.js/);
    repo.git("checkout", "a.js");
    const { GuardChecker } = await import("../../../src/guards/checker");
    assert.equal((await GuardChecker.open(repo.root)).check("a.js", repo.read("a.js")).length, 1);
  });

  it("in one function, takes the same code for the bug only once the fix is gone", async () => {
    const fits = (...tests: string[]) =>
      `function fits(size, room) {\n${tests.map((test, at) => `  const fit${at} = size ${test} room;\n`).join("")}}\n`;
    const { repo } = await checkGuard({ fix: { "a.js": fits("⟦<⇒<=⟧") } });
    const bugsIn = async (text: string) =>
      (await checkAction.run({}, { cwd: repo.write({ "a.js": text }).root })).findings.length;
    assert.deepEqual([await bugsIn(fits("<=", "<")), await bugsIn(fits("<"))], [0, 1]);
  });

  it("is refused for a file that ast-grep cannot parse", () =>
    assert.rejects(
      checkGuard({ fix: { "deploy.sh": 'curl ⟦⇒--fail ⟧--silent "$URL"' } }),
      /does not parse this part of deploy\.sh/,
    ));
});

describe("the guard of a description", () => {
  it("an example stands for any variable, and not for the fixed form", () =>
    checkGuard({
      described: { kind: "example", before: "store.save(x)", after: "await store.save(x)", language: "ts" },
      later: { "a.ts": "async function f() { «⟦⇒await ⟧db.save(a)»; await db.save(b); return db.save(c); }" },
    }));

  it("an example that adds a line", () =>
    checkGuard({
      described: {
        kind: "example",
        before: "lock.acquire()",
        after: "lock.acquire()\ncheck_owner(lock)",
        language: "python",
      },
      later: { "a.py": "def f(m):\n  «m.acquire()»\n  ⟦∅⇒check_owner(m)⟧\ndef g(m):\n  m.acquire()\n  check_owner(m)" },
    }));

  it("a pattern with a rewrite", () =>
    checkGuard({
      described: { kind: "pattern", pattern: "strcpy($A, $B)", rewrite: "strlcpy($A, $B, sizeof($A))", language: "c" },
      later: { "a.c": "void f(char *s) { «⟦strcpy(line, s)⇒strlcpy(line, s, sizeof(line))⟧»; strcat(line, s); }" },
    }));

  it("a pattern of two statements", () =>
    checkGuard({
      described: { kind: "pattern", pattern: "$F.close();\n$F.flush();", language: "js" },
      later: { "a.js": "«out.close();»\nout.flush();\nlog.close();\nout.flush();" },
    }));

  it("offers no edit that would drop what the pattern does not mention", async () => {
    const { findings } = await checkGuard({
      described: { kind: "pattern", pattern: "raise Lost($A)", rewrite: "raise Gone($A)", language: "python" },
      later: { "a.py": "«raise ⟦Lost⇒Gone⟧(key)»\n«raise Lost(key) from cause»" },
    });
    assert.match(findings[1]?.reason ?? "", /No edit/);
  });

  it("offers no edit from a fix of many pages", async () => {
    const { repo, guard } = await checkGuard({
      described: { kind: "pattern", pattern: "f($A)", rewrite: "g($A)", language: "js" },
      later: { "a.js": "«⟦f⇒g⟧(1)»;" },
    });
    repo.write({ [guard.path]: repo.read(guard.path).replace("fix: ", `fix: ${"g($A ".repeat(3000)}`) });
    assert.match((await checkAction.run({}, { cwd: repo.root })).findings[0]!.reason, /No edit: the fix is too long/);
  });

  it("a rule keeps its constraints", () =>
    checkGuard({
      described: {
        kind: "rule",
        yaml: "id: x\nlanguage: js\nrule: { pattern: eval($A) }\nconstraints: { A: { kind: identifier } }",
      },
      later: { "a.ts": '«eval(code)»;\neval("1");' },
    }));

  it("a regular expression needs a language, and says how it differs", async () => {
    await assert.rejects(checkGuard({ described: { kind: "regex", regex: "md5" } }), /needs a language/);
    const { guard } = await checkGuard({
      described: { kind: "regex", regex: String.raw`hashlib\.md5\(`, language: "python" },
      later: { "a.py": "a = «hashlib.md5(data)».digest()\nb = hashlib.sha256(data)" },
    });
    assert.match(guard.limits.join(), /smallest call/);
  });
});
