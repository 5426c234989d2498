import assert from "node:assert/strict";
import { useOf } from "../../../src/echo/flow/use";
import { operationOf } from "../../../src/echo/semantics/operation";
import { Repository } from "../../../src/echo/semantics/repository";
import { originOf, typeOf } from "../../../src/echo/semantics/resolve";
import { Results } from "../../../src/echo/semantics/results";
import { languageOf } from "../../../src/echo/syntax/languages";
import { parseFile } from "../../../src/echo/syntax/parser";
import { checkEchoes, code } from "./check";
import { inFunction } from "./marked";

const QUESTION = /«([^»→]*)→([^»]*)»/g;

/** Asks about each `«code→answer»` of some files. `?` is "unknown". */
function check(files, ask) {
  const texts = new Map(Object.entries(files).map(([key, text]) => [key, code(text).replace(QUESTION, "$1")]));
  const trees = new Map();
  const treeOf = (key) => trees.get(key) ?? trees.set(key, parseFile(texts.get(key), languageOf(key))).get(key);
  const sources = { keys: [...texts.keys()], textOf: (key) => texts.get(key), treeOf, remember: (_, get) => get() };
  const repository = new Repository(languageOf(sources.keys[0]).family, sources);
  const [found, expected] = [[], []];
  for (const [key, text] of Object.entries(files))
    for (const { 1: asked, 2: answer, index, input } of code(text).matchAll(QUESTION)) {
      const start = input.slice(0, index).replace(QUESTION, "$1").length;
      found.push(`${asked} → ${ask(treeOf(key).nodeAt({ start, end: start + asked.length }), repository) ?? "?"}`);
      expected.push(`${asked} → ${answer}`);
    }
  assert.notEqual(expected.length, 0);
  assert.deepEqual(found, expected);
  return [...trees.keys()];
}

const TYPES = {
  TypeScript: {
    "src/a.ts": `
      import { Repo as Store, open } from "./data";
      import make from "./data/repo.js";
      import { gone } from "./missing";
      class Service extends Base {
        private cache = new Map<string, number>();
        constructor(private readonly store: Store, plain: Store) { this.late = new Timer(); }
        async run<T>(id: string | undefined, item: T, users: User[], either: A | B) {
          f(«id→string», «item→?», «either→?», «this.cache→Map», «this.late→Timer», «this.plain→?», «this.label→string»);
          const user = await this.store.find(id);
          f(«user→User», «user.name→string», «user.name.trim()→string», «open()→Repo», «make()→Repo», «gone()→?»);
          for (const each of users) f(«each→User»);
          users.map((id) => «id→?»);
          { const id = 1; f(«id→number»); }
          f(function () { return «this.cache→?»; }, { get: () => «this.cache→Map» });
        }
      }
      class Base { get label(): string { return ""; } }`,
    "src/data/index.ts": `export * from "./repo";\nexport { default as open } from "./repo";`,
    "src/data/repo.ts": `
      interface User { name: string }
      export class Repo { async find(id: string): Promise<User> {} }
      export default function () { return new Repo(); }`,
  },
  JavaScript: {
    "a.js": `
      const { connect } = require("./db");
      const Pool = require("./pool");
      f(«connect()→Socket», «new Pool().size()→number», «"a" + b→string», «a + b→?»);`,
    "db.js": `function connect() { return new Socket(); }\nmodule.exports = { connect };`,
    "pool.js": `class Pool { size() { return 1; } }\nmodule.exports = Pool;`,
  },
  TSX: { "a.tsx": `const View = (props: { title: string }) => <b>{«props.title→string»}</b>;` },
  Python: {
    "app/a.py": `
      from app.data import Repo
      from . import data
      class Service:
          def __init__(self, repo: Optional[Repo], size=1):
              self.repo = repo
              f(«size→?»)
          def run(self, names: list[str], flag):
              mixed = "a"
              if flag:
                  mixed = 1
              f(«self.repo→Repo», «self.repo.find()→User», «data.Repo().name→string», «mixed→?», «b"x"→bytes»)
              for name in names:
                  f(«name.lower()→string»)`,
    "app/data/__init__.py": `from .repo import Repo`,
    "app/data/repo.py": `
      class Repo:
          def find(self) -> "User": ...
          @property
          def name(self):
              return "x"`,
  },
  Go: {
    "cmd/a.go": `
      package main
      import ("os"; "example.com/m/store")
      type Server struct { db *store.DB }
      func (s *Server) run(names []string) {
        user, err := s.db.Find()
        file, _ := os.Open("x")
        f(«s.db→DB», «user→User», «err→error», «user.Name→string», «file→File», «s.db.ID→int», «&Server{}→Server»)
        for _, name := range names { f(«name→string») }
        if err := other(); true { f(«err→?») }
      }`,
    "store/db.go": `package store\ntype Base struct { ID int }\ntype DB struct { Base }\ntype User struct { Name string }`,
    "store/find.go": `package store\nfunc (d *DB) Find() (*User, error) { return nil, nil }`,
  },
  Rust: {
    "src/a.rs": `
      use crate::store::Store;
      struct App { store: Arc<Store> }
      impl App {
          fn run(&self, id: &str) {
              let user = self.store.find()?;
              let id = «id→string».len();
              f(«id→usize», «user→User», «Store::new()→Store», «self.store→Store»);
          }
      }`,
    "src/store.rs": `
      pub struct Store;
      impl Store { fn new() -> Self { Store } fn find(&self) -> Result<User> { todo!() } }`,
  },
  Java: {
    "a/A.java": `
      package a;
      import b.Repo;
      import java.util.List;
      class A extends Base {
        private Repo repo;
        <T> void run(List<String> names, byte[] data, T item) {
          var user = repo.find();
          f(«user→User», «this.repo→Repo», «label→string», «data→byte[]», «item→?», «(Long) item→Long», «names.first()→?»);
          for (var name : names) f(«name.trim()→string»);
        }
      }`,
    "a/Base.java": `package a;\nclass Base { protected String label; }`,
    "b/Repo.java": `package b;\npublic interface Repo { User find(); }`,
    "c/Repo.java": `package c;\npublic class Repo { Other find() {} }`,
    "c/List.java": `package c;\npublic class List { Other first() {} }`,
  },
  Kotlin: {
    "A.kt": `
      class A(private val repo: Repo) {
          fun run(id: String?) {
              val user = repo.find()
              f(«id→string», «user→User», «Repo()→Repo», «this.repo.name()→string», «user!!→User»)
          }
      }`,
    "Repo.kt": `class Repo {\n  fun find(): User? { return null }\n  fun name() = "x"\n}`,
  },
  C: {
    "a.c": `
      static size_t total(void);
      void run(struct node *n, const char *s, int k[]) {
        unsigned char c = 1;
        f(«n→node», «n->next->size→int», «s→char[]», «s[0]→char», «c→unsigned char», «total()→size_t», «k→int[]»);
      }`,
    "node.h": `#ifndef N\n#define N\nstruct node { struct node *next; int size; };\n#endif`,
  },
  "C++": {
    "a.cpp": `
      void App::run(const std::string &name) {
        auto made = new Store();
        f(«name→string», «made→Store», «store→Store», «this->store->count()→int»);
      }`,
    "app.hpp": `namespace n {\nclass Store { int count(); };\nclass App { std::unique_ptr<Store> store; };\n}`,
  },
  "C#": {
    "A.cs": `
      class A(IRepo repo) {
        private readonly IRepo _repo;
        async Task Run(string? id) {
          var user = await _repo.FindAsync(id);
          F(«id→string», «user→User», «repo.Name→string», «new Item()→Item», «_repo?.Name→string»);
        }
      }`,
    "IRepo.cs": `namespace N { interface IRepo { Task<User> FindAsync(string id); string Name { get; } } }`,
  },
  Swift: {
    "A.swift": `
      class A {
          let repo = Repo()
          func run(with id: String?) {
              guard let user = try repo.find() else { return }
              f(«id→string», «self.repo→Repo», «user→User», «repo.size→Int»)
          }
      }`,
    "Repo.swift": `struct Repo {\n  func find() throws -> User? { nil }\n}\nextension Repo {\n  var size: Int { 1 }\n}`,
  },
  Ruby: {
    "a.rb": `
      class A
        def initialize
          @repo = Repo.new
        end

        def run(id)
          name = "x"
          f(«@repo→Repo», «name→string», «id→?», «id.to_s→string», «self→A»)
        end
      end`,
  },
  PHP: {
    "A.php": `
      <?php
      use App\\Data\\Repo;
      class A {
        private ?Clock $clock;
        function __construct(private Repo $repo) {}
        function run(string $id) {
          $user = $this->repo->find();
          f(«$id→string», «$user→User», «$this->clock→Clock», «new Repo()→Repo», «Repo::make()→Repo»);
        }
      }`,
    "Repo.php": `<?php\nnamespace App\\Data;\nclass Repo { function find(): ?User {} static function make(): self {} }`,
  },
};

const RESULTS = {
  TypeScript: {
    "a.ts": `
      import { writeFile } from "node:fs/promises";
      import * as fs from "fs";
      import { Repo, Canvas, flush as drain, later, Task } from "./lib";
      class A {
        constructor(private repo: Repo, private canvas: Canvas, private seen: Set<string>, private hook: Task) {}
        async start() { await this.hook(); }
        run(other, done: () => Promise<void>) {
          «this.repo.save()→declared»; «this.canvas.save()→no»; «other.save()→named»; «other.paint()→?»;
          «this.repo.delete()→declared»; «this.seen.delete(1)→no»; «this.hook()→declared»; «done()→declared»;
          «drain()→declared»; «later()→declared»; «fetch(url)→declared»; «writeFile(a, b)→declared»;
          «fs.promises.rm(a)→declared»; «fs.rm(a, done)→no»; «new Promise(f)→declared»;
          «later().then(f)→declared»; «later().then(f, g)→no»; «later().catch(f)→no»; «later().catch(f).finally(g)→no»;
        }
      }`,
    "lib.ts": `
      interface Saves { save(): Promise<void> }
      export interface Repo extends Saves { delete: () => Promise<void> | void }
      export class Canvas { save() { this.depth++; } }
      export type Task = () => Promise<void>;
      export async function flush() {}
      export function later() {
        if (ready) {
          return soon();
        }
      }
      const soon = () => flush();`,
  },
  Python: {
    "a.py": `
      import asyncio
      from lib import Client
      async def run(client: Client, other):
          «client.send()→declared»; «client.close()→no»; «client.retry()→declared»; «other.send()→named»
          «asyncio.sleep(1)→declared»; «asyncio.create_task(x)→no»; «time.sleep(1)→?»
          «asyncio.get_event_loop().send()→?»; «other.pop()→?»`,
    "lib.py": `
      class Base:
          async def send(self): ...
          async def pop(self): ...
      class Client(Base):
          def close(self):
              self.open = False
          def retry(self):
              return self.send()`,
  },
  "C#": {
    "A.cs": `
      class A : Base {
        IRepo _repo;
        void Run() {
          «_repo.Save()→declared»; «Flush()→declared»; «Fire()→no»; «Task.Delay(1)→declared»;
          «other.SendAsync()→named»; «_repo.Load(1)→named»; «Task.Run(F)→?»; «Flush().ContinueWith(F)→no»;
        }
        async void Fire() {}
      }`,
    "B.cs": `class Base { protected ValueTask Flush() {} }\ninterface IRepo { Task Save(); void Load(int a); Task Load(); }`,
  },
  Go: {
    "a.go": `
      package a
      import ("bytes"; "os")
      type Store interface {
      \tSave(a int) error
      }
      func run(s Store, c *Cache, b *bytes.Buffer) {
        file, _ := os.Create("x")
        «s.Save(1)→declared»; «c.Save()→no»; «load()→declared»; «os.Remove("x")→declared»; «file.Close()→declared»; «b.Write(x)→no»
      }`,
    "b.go": `package a\ntype Cache struct{}\nfunc (c *Cache) Save() {}\nfunc load() (n int, err error) { return }`,
  },
  Rust: {
    "a.rs": `
      struct A;
      impl A {
          async fn save(&self) {}
          fn clear(&self) {}
          fn run(&self) { «self.save()→declared»; «self.clear()→no»; }
      }`,
  },
};

const ORIGINS = {
  "a.ts": `import fs from "node:fs";\nimport { join as glue } from "path";\nimport { mine } from "./m";\nfunction run(cb, path) { «fs.read()→module fs»; «glue()→module path»; «mine()→own»; «run()→own»; «cb()→local»; «parseInt(a)→global»; «path.join()→method»; «JSON.parse(a)→module JSON»; }`,
  "a.py": `import os.path\nimport numpy as np\nfrom os import path, getcwd\ndef run(cb):\n  «os.path.join()→module os.path»; «path.join()→module os.path»; «np.sum()→module numpy»; «getcwd()→module os»; «open(a)→global»; «cb()→local»`,
  "a.go": `package a\nimport "net/http"\nfunc run(c T) { «http.Get(u)→module net/http»; «c.Get(u)→method»; «run(c)→own»; «len(c)→global» }`,
  "a.rs": `use std::fs::{self, read};\nfn run(c: T) { «fs::read(p)→module std::fs»; «std::fs::read(p)→module std::fs»; «read(p)→module std::fs»; «c.read()→method»; }`,
  "A.java": `import java.nio.Files;\nimport static java.nio.Files.read;\nclass A { void run(T c) { «Files.read(p)→module java.nio.Files»; «read(p)→module java.nio.Files»; «c.read()→method»; «run(c)→method»; } }`,
  "a.kt": `import java.nio.Files\nfun run(c: T) {\n «Files.read(p)→module java.nio.Files»\n «c.read()→method»\n «run(c)→own»\n}`,
  "a.c": `void run(void (*cb)(void)) { «fopen(p)→global»; «run(0)→own»; «cb()→local»; }`,
  "a.cpp": `void run(T c) { «std::move(c)→module std»; «c.move()→method»; }`,
  "A.cs": `class A { void Run(T c) { «File.Open(p)→module File»; «c.Open()→method»; «Run(c)→method»; «string.Join(a)→module string»; } }`,
  "a.swift": `func run(c: T) {\n «FileManager.open(p)→module FileManager»\n «c.open()→method»\n «URL(string: a)→global»\n}`,
  "a.rb": `def run(c)\n «File.open(p)→module File»\n «c.open(p)→method»\n «Net::HTTP.get(p)→module Net::HTTP»\nend`,
  "a.php": `<?php use App\\Str;\nfunction run($c) { «Str::of($a)→module App\\Str»; «$c->of()→method»; «trim($a)→global»; «run($c)→own»; }`,
};

const USES = {
  ts: "«f()→dropped»; a && «f()→dropped»; x = a ? «f()→kept» : b; await «f()→awaited»; if («f()→tested») g(«f()→passed to `g`»); return «f()→returned»;",
  py: "«f()→dropped»\nx = «f()→kept»\nawait «f()→awaited»\nif «f()→tested» and a: raise «f()→thrown»\nreturn «f()→returned»",
  go: "«f()→dropped»\nx, err := «f()→kept»\ndefer «f()→marked `defer`»\nif «f()→tested» { return «f()→returned» }",
  rs: "«f()→dropped»; let x = «f()→kept»; «f()→awaited».await; «f()→followed by `unwrap`».unwrap(); if a { «f()→returned» } else { «f()→returned» }",
  java: "«f()→dropped»; T x = «f()→kept»; if (!«f()→tested») throw «f()→thrown»; return «f()→returned»;",
  kt: "«f()→dropped»\nval x = «f()→kept»\nif (!«f()→tested») «f()→dropped»\ng(«f()→passed to `g`»)\nreturn «f()→returned»",
  c: "«f()→dropped»; int x = «f()→kept»; if («f()→tested») return «f()→returned»;",
  cpp: "«f()→dropped»; auto x = «f()→kept»; if («f()→tested») throw «f()→thrown»;",
  cs: "«F()→dropped»; var x = «F()→kept»; await «F()→awaited»; G(«F()→passed to `G`»); Task H() => «F()→returned»;",
  swift:
    "«f()→dropped»\nlet x = try «f()→kept»\nawait «f()→awaited»\nguard «f()→tested» else { throw «f()→thrown» }\nreturn «f()→returned»",
  rb: "«f()→dropped» if «f()→tested»\nx = «f()→kept»\ng(«f()→passed to `g`»)\nreturn «f()→returned»",
  php: "«f()→dropped»; $x = «f()→kept»; if («f()→tested») { throw «f()→thrown»; } return «f()→returned»;",
};

const OPERATIONS = {
  ts: "«a?.b<T>(c, d)→call b receiver:a 1:c 2:d»; «new A(c)→call A 1:c»; «a.b→member b receiver:a»;",
  py: "«a.b(c, k=d)→call b receiver:a 1:c k=:d»\n«a is not b→operator is not 1:a 2:b»",
  go: "«a.b(c)→call b receiver:a 1:c»\nx = «a.b→member b receiver:a»",
  rs: "«a.b::<T>(c)→call b receiver:a 1:c»; «A::b(c)→call b receiver:A 1:c»; «m!(c, d)→call m 1:c 2:d»;",
  java: "«a.<T>b(c)→call b receiver:a 1:c»; «new A<T>(c)→call A 1:c»;",
  kt: "«a?.b(c, k = d)→call b receiver:a 1:c k=:d»\nx = «a.b→member b receiver:a»",
  c: "«a->b(c)→call b receiver:a 1:c»; x = «a == b→operator == 1:a 2:b»;",
  cpp: "«a::b<T>(c)→call b receiver:a 1:c»;",
  cs: "«a?.B<T>(c, k: d)→call B receiver:a 1:c k=:d»; x = «a?.B→member B receiver:a»;",
  swift: "«a?.b(c, k: d)→call b receiver:a 1:c k=:d»\nx = «a != b→operator != 1:a 2:b»",
  rb: "«a&.b c, k: d→call b receiver:a 1:c k=:d»",
  php: "«$a?->b($c, k: $d)→call b receiver:$a 1:$c k=:$d»; «A::b($c)→call b receiver:A 1:$c»;",
};

function resultOf(node, repository) {
  const [results, call] = [Results.of(repository), operationOf(node)];
  const answer = results.answerFor(call);
  if (answer) assert.ok(results.mayGiveOne(call.name), `${call.name} would not be looked at`);
  return answer === false ? "no" : answer?.because;
}

describe("what code means", () => {
  for (const [language, files] of Object.entries(TYPES)) it(`types in ${language}`, () => void check(files, typeOf));

  for (const [language, files] of Object.entries(RESULTS))
    it(`promises and errors in ${language}`, () => void check(files, resultOf));

  for (const [path, text] of Object.entries(ORIGINS))
    it(`origins in ${path}`, () => void check({ [path]: text }, (node) => originOf(operationOf(node))));

  for (const [extension, body] of Object.entries(USES))
    it(`uses in ${extension}`, () => void check({ [`a.${extension}`]: inFunction(extension, body) }, useOf));

  for (const [extension, body] of Object.entries(OPERATIONS))
    it(`operations in ${extension}`, () =>
      void check({ [`a.${extension}`]: inFunction(extension, body) }, (node) => {
        const { sort, name, parts = [] } = operationOf(node) ?? {};
        return [sort, name, ...[...parts].map(([slot, part]) => `${slot}:${part.text}`)].join(" ");
      }));

  it("is unknown in a cycle, and behind a file that does not parse", () =>
    void check(
      {
        "a.ts": `
          import { round, broken } from "./b";
          class A extends B {}
          class B extends A {}
          function again() { return again(); }
          f(«round()→?», «new A().size→?», «again()→?», «broken()→?»);`,
        "b.ts": `export * from "./c";\nexport function broken(: string {{ ]`,
        "c.ts": `export * from "./b";`,
      },
      typeOf,
    ));

  it("parses only the files that a question leads to", () => {
    const files = {
      "a.ts": `import { one, two } from "./all";\nf(«one()→number»);`,
      "all.ts": `export * from "./two";\nexport * from "./one";`,
      "one.ts": `export const one = () => 1;`,
      "two.ts": `export const two = () => "2";`,
    };
    assert.deepEqual(check(files, typeOf), ["a.ts", "all.ts", "one.ts"]);
  });

  it("finds from one await the calls whose promise is dropped", () =>
    checkEchoes({
      fix: {
        "a.ts": `
          import { Repo } from "./repo";
          export async function add(repo: Repo) {
            ⟦⇒await ⟧repo.save();
          }`,
      },
      files: {
        "repo.ts": `
          export class Repo {
            async save() {}
            touch() {
              return «OK:this.save()»;
            }
            count() {}
          }`,
        "b.ts": `
          import { Repo } from "./repo";
          export class Job {
            constructor(private repo: Repo) {}
            async run() {
              «⟦⇒await ⟧this.repo.touch()»;
              this.repo.count();
            }
          }`,
      },
    }));
});
