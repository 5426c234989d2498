import { checkEchoes } from "./check";

describe("a line that looks like a comment", () => {
  it("is searched after a block comment and after the operator `*`", async () => {
    await checkEchoes({
      fix: { "a.js": `function wait(job) {\n  return job.limits.timeout ⟦||⇒??⟧ 30;\n}` },
      files: {
        "b.js": `
          const sources = "src/*";
          function first(job) {
            /* seconds */ return «job.limits.timeout ⟦||⇒??⟧ 30»;
          }
          function second(job) {
            return 1000
              * («job.limits.timeout ⟦||⇒??⟧ 30»);
          }
          /**
           * return job.limits.timeout || 30;
           */`,
      },
    });
  });
});

describe("a braceless body", () => {
  const bodies = {
    js: [
      `const port = parseInt(env.PORT⟦⇒, 10⟧);`,
      `if (a) b = «parseInt(x⟦⇒, 10⟧)»;\nelse\n  for (;;) c(«parseInt(y⟦⇒, 10⟧)»);`,
    ],
    py: [`f = open(path⟦⇒, encoding="utf-8"⟧)`, `if a: g = «open(name⟦⇒, encoding="utf-8"⟧)»`],
    c: [
      `void f() { ⟦sprintf⇒xsprintf⟧(out, "%d", n); }`,
      `void g() {\n  while (a)\n    «⟦sprintf⇒xsprintf⟧(buf, "%d", m)»;\n}`,
    ],
    java: [
      `class A { String f(String s) { return s.toLowerCase(⟦⇒Locale.ROOT⟧); } }`,
      `class B {\n  void g(String t) {\n    for (;;) add(«t.toLowerCase(⟦⇒Locale.ROOT⟧)»);\n  }\n}`,
    ],
    cs: [
      `class A { string F(string s) { return s.⟦ToLower⇒ToLowerInvariant⟧(); } }`,
      `class B {\n  string G(string t) => «t.⟦ToLower⇒ToLowerInvariant⟧()»;\n}`,
    ],
    kt: [
      `fun f(s: String): Int { return s.⟦toInt⇒toIntOrNull⟧() }`,
      `fun g(t: String) =\n  if (a) «t.⟦toInt⇒toIntOrNull⟧()» else 0`,
    ],
    rb: [`data = YAML.⟦load⇒safe_load⟧(text)`, `config = «YAML.⟦load⇒safe_load⟧(body)» if body`],
  };
  for (const [extension, [fix, file]] of Object.entries(bodies))
    it(`is searched and edited in .${extension}`, () =>
      checkEchoes({ fix: { [`a.${extension}`]: fix }, files: { [`b.${extension}`]: file } }));
});

describe("a match inside another match", () => {
  const nests = {
    js: [`const port = parseInt(env.PORT⟦⇒, 10⟧);`, `const n = «parseInt(rows[»«parseInt(at⟦⇒, 10⟧)»]⟦⇒, 10⟧);`],
    py: [`data = yaml.⟦load⇒safe_load⟧(text)`, `data = «yaml.⟦load⇒safe_load⟧(»«yaml.⟦load⇒safe_load⟧(text)»["body"])`],
    java: [
      `class A { String f(String s) { return s.toLowerCase(⟦⇒Locale.ROOT⟧); } }`,
      `class B { String g(String t) { return «name(»«t.toLowerCase(⟦⇒Locale.ROOT⟧)»).toLowerCase(⟦⇒Locale.ROOT⟧); } }`,
    ],
  };
  for (const [extension, [fix, file]] of Object.entries(nests))
    it(`is a finding of its own in .${extension}`, () =>
      checkEchoes({ fix: { [`a.${extension}`]: fix }, files: { [`b.${extension}`]: file } }));
});
