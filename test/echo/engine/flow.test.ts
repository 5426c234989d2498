import assert from "node:assert/strict";
import { Claims } from "../../../src/echo/flow/claims";
import { guardOf } from "../../../src/echo/flow/dominators";
import { lockAround, loopAround, tryAround } from "../../../src/echo/flow/enclosing";
import { entails } from "../../../src/echo/flow/entailment";
import { checkEchoes, scanOf, sides } from "./check";
import { inFunction, markedIn } from "./marked";

/** Each row is the body of a function, in which `p` is known not to be null at `«p»`, and is not at `‹p›`. */
const PRESENCE = {
  ts: [
    "if (p) { f(«p»); } else { f(‹p›); } f(‹p›);",
    "if (!p) return f(‹p›); f(«p»);",
    "if (p) { return 1; } f(‹p›);",
    'if (!p) { log("next return"); } f(‹p›);',
    "if (p === undefined || q) throw e; f(«p»);",
    "if (!p && q) return; f(‹p›);",
    "if (!p) { if (q) return; } f(‹p›);",
    "if (!p) { if (q) return; else throw e; } f(«p»);",
    "if (q) { g(); } else if (!p) { return; } f(‹p›);",
    "if (q) { return; } else if (!p) { return; } f(«p»);",
    "p && f(«p»); p || f(‹p›); !p || f(«p»); x = p ? f(«p») : f(‹p›);",
    "if (!p) return; p = next(«p»); f(‹p›);",
    "if (!p) return; if (q) { p = next(); return; } f(«p»);",
    "if (!p) return; if (q) { p = next(); } else { f(«p»); }",
    "if (!p) return; for (const x of xs) { f(‹p›); p = p.next; }",
    "for (; p; p = p.next) f(«p»);",
    "if (p?.a) f(«p»); else f(‹p›); if (p.a) f(‹p›); if (p?.a !== 1) f(‹p›);",
    'if (typeof p === "string") f(«p»); if (typeof p === "object") f(‹p›); if (p instanceof A) f(«p»);',
    "if (!p) p = make(); f(«p»);",
    "assert(p); f(«p»); xs.map(() => «p»);",
    "if (!p) return; xs.map((p) => ‹p›);",
    "if (!p) { const g = () => { return; }; } f(‹p›);",
  ],
  py: [
    "if p is None:\n  return\nf(«p»)",
    "if p is not None:\n  return\nf(‹p›)",
    "if not p:\n  log('raise')\nf(‹p›)",
    "if not p:\n  g()\nelif f(«p»):\n  f(«p»)\nelse:\n  f(«p»)",
    "x = f(«p») if p else f(‹p›)",
    "assert p is not None\nf(«p»)\np, q = g()\nf(‹p›)",
    "x = [f(«p») for p in ps if p]",
    "if p is None:\n  sys.exit(1)\nf(«p»)",
  ],
  go: [
    "if p == nil { return }\nf(«p»)",
    "if p != nil { return }\nf(‹p›)",
    'if p == nil { log.Print("panic") }\nf(‹p›)',
    'if nil == p { panic("x") }\nf(«p»)\np, err = g()\nf(‹p›)',
    "for p != nil { f(«p») }",
    "switch {\ncase p == nil:\n f(‹p›)\ndefault:\n f(«p»)\n}",
  ],
  rs: [
    "if p.is_none() { return; } f(«p»);",
    "if p.is_some() { return; } f(‹p›);",
    "if let Some(x) = p { f(«p»); } else { f(‹p›); }",
    "let Some(x) = p else { return; }; f(«p»);",
    'assert!(p.is_some(), "m"); f(«p»);',
    'if !p.is_some() { panic!("x") } f(«p»);',
  ],
  java: [
    "if (p == null) throw new E(); f(«p»);",
    "if (p != null) return; f(‹p›);",
    "Objects.requireNonNull(p); f(«p»);",
    "x = p != null && f(«p») ? f(«p») : f(‹p›);",
    "if (p == null) { try { return g(); } catch (E e) { log(e); } } f(‹p›);",
  ],
  kt: [
    "if (p == null) return\nf(«p»)",
    "if (p != null) { return }\nf(‹p›)",
    "if (p != null && q) { f(«p») } else { f(‹p›) }",
    "val x = p ?: return\nf(«p»)",
    "when {\n p == null -> f(‹p›)\n else -> f(«p»)\n}",
    "if (p.isNullOrEmpty()) return\nf(«p»)\np = g()\nf(‹p›)",
  ],
  c: [
    "if (!p) return; f(«p»);",
    "if (p == NULL) exit(1); f(«p»);",
    "if (p) return; f(‹p›);",
    "if ((p = g()) == NULL) goto out; f(«p»); out: f(‹p›); f(‹p›);",
  ],
  cpp: ["if (p == nullptr) throw e; f(«p»);", "if (p != nullptr) return; f(‹p›);", "while (p) { f(«p»); }"],
  cs: [
    "if (p is null) return; f(«p»);",
    "if (p is not null) { f(«p»); return; } f(‹p›);",
    "ArgumentNullException.ThrowIfNull(p); f(«p»);",
    "if (string.IsNullOrEmpty(p)) return; f(«p»);",
  ],
  swift: [
    "guard p != nil else { f(‹p›); return }\nf(«p»)",
    "guard let x = p, q else { return }\nf(«p»)",
    "if p != nil { return }\nf(‹p›)",
    "if p == nil { g() } else { f(«p») }",
    "if p != nil && q { f(«p») }",
    "if q && p != nil { f(«p») }",
    "if p == nil || q { return }\nf(«p»)",
    "if p != nil && q || r { f(‹p›) }",
    "if q || r && p != nil { f(‹p›) }",
  ],
  rb: [
    "return unless p\nf(«p»)",
    "return if p\nf(‹p›)",
    "raise E if p.nil?\nf(«p»)",
    "f(«p») if p\nf(‹p›) unless p",
    "unless p\n f(‹p›)\nelse\n f(«p»)\nend",
    "p or return\nf(«p»)\nrescue\nf(‹p›)",
  ],
  php: [
    "if ($p === null) { return; } f(«$p»);",
    "if (isset($p)) { return; } f(‹$p›);",
    "if (empty($p)) { g(); } elseif ($q) { f(«$p»); }",
    "$p or die('x'); f(«$p»); $p = g(); f(‹$p›);",
  ],
};

/** The same for being in a try that has a handler, in a loop, and under a lock. */
const ENCLOSED = [
  [tryAround, "ts", "try { «a»(); g(() => ‹a›); } catch (e) { ‹a›(); } finally { ‹a›(); } try { ‹a›(); } finally {}"],
  [tryAround, "py", "try:\n  «a»()\nexcept E:\n  ‹a›()\nelse:\n  ‹a›()"],
  [tryAround, "java", "try (R r = «a»()) { «a»(); } catch (E e) { ‹a›(); }"],
  [tryAround, "kt", "try { «a»() } catch (e: E) { ‹a›() }"],
  [tryAround, "cpp", "try { «a»(); } catch (...) { ‹a›(); }"],
  [tryAround, "cs", "try { try { g(); } catch { «a»(); } } catch { ‹a›(); }"],
  [tryAround, "swift", "do { try «a»() } catch { ‹a›() }\ndo { ‹a›() }"],
  [tryAround, "rb", "«a»()\nrescue E\n‹a›()"],
  [tryAround, "php", "try { «a»(); } catch (E $e) { ‹a›(); }"],
  [loopAround, "ts", "for (const x of ‹a›()) { «a»(); g(() => ‹a›); } for (let i = ‹a›; «a»; ) {}"],
  [loopAround, "py", "for x in ‹a›:\n  «a»()\ny = [«a» for x in ‹a›]"],
  [loopAround, "go", "for _, x := range ‹a› { «a»() }"],
  [loopAround, "rs", "for x in ‹a› { «a»(); } loop { «a»(); }"],
  [loopAround, "java", "for (T x : ‹a›) «a»();"],
  [loopAround, "kt", "for (x in ‹a›) { «a»() }"],
  [loopAround, "c", "do { «a»(); } while («a»); ‹a›();"],
  [loopAround, "cs", "foreach (var x in ‹a›) «a»();"],
  [loopAround, "swift", "for x in ‹a› { «a»() }"],
  [loopAround, "rb", "‹a›.each { |x| «a»(x) }\nb.tap { ‹a› }"],
  [loopAround, "php", "foreach (‹a›() as $x) { «a»(); }"],
  [lockAround, "java", "synchronized (‹a›) { «a»(); } ‹a›();"],
  [lockAround, "go", "‹a›()\nm.Lock()\n«a»()\nm.Unlock()\n‹a›()\nm.Lock()\ndefer m.Unlock()\n«a»()"],
  [lockAround, "py", "with self.lock:\n  «a»()\nwith open(f):\n  ‹a›()"],
  [lockAround, "kt", "synchronized(l) { «a»() }\nrun { ‹a›() }"],
  [lockAround, "cs", "lock (l) { «a»(); } ‹a›();"],
];

/** One test, another, and whether the second follows from the first. */
const IMPLICATIONS = [
  ["ts", "i < n", "!(i >= n)", true],
  ["ts", "n > i", "i < n", true],
  ["ts", "i <= n", "i < n", false],
  ["ts", "i < n", "i != n", true],
  ["ts", "xs.length", "xs.length > 0", true],
  ["ts", "xs.length > 0", "xs.length >= 2", false],
  ["ts", "xs", "xs.length > 0", false],
  ["ts", "n != null", "n !== 0", false],
  ["ts", "n > 0", "n", true],
  ["ts", "a || b", "b || a", true],
  ["ts", "a || b", "a", false],
  ["py", "xs", "len(xs) > 0", true],
  ["py", "xs is not None", "len(xs) > 0", false],
  ["java", "!xs.isEmpty()", "xs.size() != 0", true],
  ["swift", "!xs.isEmpty", "xs.count > 0", true],
];

describe("flow inside a function", () => {
  const check = (extension, body, holds) => {
    for (const { node, isYes } of markedIn(`a.${extension}`, inFunction(extension, body)))
      assert.equal(holds(node), isYes, `at column ${node.start} of ${node.tree.text}`);
  };

  for (const [extension, bodies] of Object.entries(PRESENCE))
    for (const body of bodies)
      it(`knows where a value is not null: ${extension}: ${body.replaceAll("\n", " ⏎ ")}`, () =>
        check(extension, body, (node) => guardOf(node, new Claims().presence(node, true)) !== undefined));

  for (const [around, extension, body] of ENCLOSED)
    it(`${around.name} in ${extension}`, () => check(extension, body, (node) => around(node) !== undefined));

  for (const [extension, given, wanted, follows] of IMPLICATIONS)
    it(`${extension}: \`${wanted}\` ${follows ? "follows" : "does not follow"} from \`${given}\``, () => {
      const code = inFunction(extension, `f(«${given}», «${wanted}»);`);
      const [known, asked] = markedIn(`a.${extension}`, code).map(({ node }) => new Claims().of(node, true));
      assert.equal(entails(known, asked), follows);
    });
});

/** A fix, and what stands before the same code elsewhere: a guard, a test that leaves the wrong way, and one that stays. */
const GUARDS = {
  ts: ["return user⟦.⇒?.⟧displayName;", "if (user == null) return;", "if (user) return;", 'if (!user) log("return");'],
  kt: [
    "show(user⟦.⇒?.⟧displayName)",
    "if (user == null) return",
    "if (user != null) return",
    'if (user == null) log("return")',
  ],
  swift: [
    "show(user⟦⇒?⟧.displayName)",
    "guard user != nil else { return }",
    "if user != nil { return }",
    'if user == nil { log("return") }',
  ],
  cs: [
    "Show(user⟦⇒?⟧.DisplayName);",
    "if (user is null) return;",
    "if (user != null) return;",
    'if (user == null) Log("return");',
  ],
  rb: ["show(user⟦.⇒&.⟧display_name)", "return if user.nil?", "return if user", 'log("return") unless user'],
  php: ["show($user⟦->⇒?->⟧displayName);", "if (!$user) return;", "if ($user) return;", 'if (!$user) log("return");'],
  py: [
    "⟦∅⇒if user is None: return⟧\nshow(user.display_name)",
    "if not user: return",
    "if user: return",
    'if not user: log("return")',
  ],
  go: [
    "⟦∅⇒if user == nil { return }⟧\nshow(user.DisplayName)",
    'if nil == user { panic("x") }',
    "if user != nil { return }",
    'if user == nil { log("return") }',
  ],
  rs: [
    "⟦∅⇒if user.is_none() { return; }⟧\nshow(user.unwrap().display_name);",
    "assert!(user.is_some());",
    "if user.is_some() { return; }",
    'if user.is_none() { log("return"); }',
  ],
  java: [
    "⟦∅⇒if (user == null) return;⟧\nshow(user.displayName);",
    "Objects.requireNonNull(user);",
    "if (user != null) return;",
    'if (user == null) log("return");',
  ],
  c: [
    "⟦∅⇒if (user == NULL) return;⟧\nshow(user->display_name);",
    "if (!user) abort();",
    "if (user) return;",
    'if (!user) log("return");',
  ],
  cpp: [
    "⟦∅⇒if (!user) return;⟧\nshow(user->displayName);",
    "if (user == nullptr) throw e;",
    "if (user) return;",
    'if (!user) log("return");',
  ],
};

describe("a test clears a place only if the bad value cannot reach it", () => {
  for (const [extension, [fix, ...tests]] of Object.entries(GUARDS))
    it(`in ${extension}`, async () => {
      const files = tests.map((test, at) => [
        `b${at}.${extension}`,
        inFunction(extension, `${test}\n${sides(fix).before}`),
      ]);
      const { echoes } = await scanOf({
        fix: { [`a.${extension}`]: inFunction(extension, fix) },
        files: Object.fromEntries(files),
      });
      const reported = echoes.filter(({ verdict }) => verdict !== "OK").map(({ path }) => path);
      assert.deepEqual(reported.sort(), [`b1.${extension}`, `b2.${extension}`]);
    });

  it("a check after the call, spelt otherwise", () =>
    checkEchoes({
      fix: {
        "a.c": `
          void keep(char *name) {
              char *copy = dup_string(name);
          ⟦∅⇒    if (!copy) return;⟧
              store(copy);
          }`,
      },
      files: {
        "b.c": `
          void tested(char *name) {
              char *text = dup_string(name);
              if (text == NULL) abort();
              store(text);
          }

          void logged(char *name) {
              «char *text = dup_string(name);»
          ⟦∅⇒    if (!text) return;⟧
              if (text == NULL) warn("return");
              store(text);
          }`,
      },
    }));
});
