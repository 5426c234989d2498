import { checkEchoes } from "./check";

describe("kinds of fix", () => {
  it("a missing null check, under other names", () =>
    checkEchoes({
      fix: {
        "a.ts": `
          function greet(id: string) {
            const user = findUser(id);
            ⟦∅⇒if (!user) return;⟧
            show(user.name);
          }`,
      },
      files: {
        "b.ts": `
          function notify(key: string) {
            «const owner = findUser(key);»
            ⟦∅⇒if (!owner) return;⟧
            send(owner.email);
          }

          function list(key: string) {
            const rows = loadRows(key);
            print(rows.length);
          }`,
      },
    }));

  it("a place behind an early return or an enclosing if is OK", () =>
    checkEchoes({
      fix: {
        "a.ts": `
          function city(order: Order) {
            return order.address⟦.⇒?.⟧city;
          }`,
      },
      files: {
        "b.ts": `
          function label(order: Order) {
            return «order.address⟦.⇒?.⟧city»;
          }

          function early(order: Order) {
            if (!«NOISE:order.address») return "";
            return «OK:order.address.city»;
          }

          function inside(order: Order) {
            if («NOISE:order.address») {
              return «OK:order.address.city»;
            }
          }`,
      },
    }));

  it("a missing await, but not where the promise is handed on", () =>
    checkEchoes({
      fix: {
        "a.ts": `
          async function add(item: Item) {
            ⟦⇒await ⟧store.save(item);
          }`,
      },
      files: {
        "b.ts": `
          async function edit(draft: Item) {
            «⟦⇒await ⟧store.save(draft)»;
          }

          async function done(draft: Item) {
            await store.save(draft);
            store.size(draft);
            return «OK:store.save(draft)»;
          }`,
      },
    }));

  it("an await is not offered where it is illegal", () =>
    checkEchoes({
      fix: {
        "a.py": `
          async def add(item):
              ⟦⇒await ⟧store.save(item)`,
      },
      files: {
        "b.py": `
          def edit(draft):
              «store.save(draft)»`,
      },
    }));

  it("swapped arguments, also in a call that holds another", () =>
    checkEchoes({
      fix: { "a.js": "export const one = (text) => slug(⟦text, '-'⇒'-', text⟧);" },
      files: { "b.js": "export const two = (text) => «»«slug(⟦⇒'-', ⟧slug(⟦text, '-'⇒'-', text⟧)⟦, '-'⇒⟧)»;" },
    }));

  it("a missing defer", () =>
    checkEchoes({
      fix: {
        "a.go": `
          package app

          func read(path string) error {
          	file, err := os.Open(path)
          	if err != nil {
          		return err
          	}
          	⟦∅⇒defer file.Close()⟧
          	return parse(file)
          }`,
      },
      files: {
        "b.go": `
          package app

          func hash(name string) error {
          	input, err := os.Open(name)
          	if err != nil {
          		return err
          	}
          	⟦∅⇒defer input.Close()⟧
          	«return digest(input)»
          }

          func copied(name string) error {
          	source, err := os.Open(name)
          	if err != nil {
          		return err
          	}
          	defer source.Close()
          	return parse(source)
          }

          func size(name string) error {
          	info, err := os.Stat(name)
          	if err != nil {
          		return err
          	}
          	«NOISE:return report(info)»
          }`,
      },
    }));

  it("a missing close", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def count(query):
              cursor = connection.cursor()
              total = cursor.execute(query)
              ⟦∅⇒cursor.close()⟧
              return total`,
      },
      files: {
        "b.py": `
          def names(sql):
              handle = connection.cursor()
              «rows = handle.execute(sql)»
              ⟦∅⇒handle.close()⟧
              return rows

          def closed(sql):
              handle = connection.cursor()
              rows = handle.execute(sql)
              log(rows)
              handle.close()
              return rows`,
      },
    }));

  it("a missing lock", () =>
    checkEchoes({
      fix: {
        "A.java": `
          class A {
              void add(Listener listener) {
                  ⟦listeners.add(listener);⇒synchronized (lock) {
                      listeners.add(listener);
                  }⟧
              }
          }`,
      },
      files: {
        "B.java": `
          class B {
              void watch(Listener watcher) {
                  «⟦listeners.add(watcher);⇒synchronized (lock) {
                      listeners.add(watcher);
                  }⟧»
              }

              void safe(Listener watcher) {
                  synchronized (lock) {
                      count++;
                      listeners.add(watcher);
                  }
              }
          }`,
      },
    }));

  it("a lock taken and released around a statement", () =>
    checkEchoes({
      fix: {
        "a.go": `
          package app

          func (c *Cache) Put(key string, value int) {
          	⟦∅⇒c.mu.Lock()⟧
          	c.items[key] = value
          	⟦∅⇒c.mu.Unlock()⟧
          }`,
      },
      files: {
        "b.go": `
          package app

          func (s *Cache) Reset(name string) {
          	⟦∅⇒s.mu.Lock()⟧
          	«s.items[name] = 0»
          	⟦∅⇒s.mu.Unlock()⟧
          }

          func (s *Cache) Bump(name string, total int) {
          	s.mu.Lock()
          	defer s.mu.Unlock()
          	s.items[name] = total
          }`,
      },
    }));

  it("a missing bounds check", () =>
    checkEchoes({
      fix: {
        "a.c": `
          int get(struct table *table, int index) {
              ⟦∅⇒if (index >= table->count) return -1;⟧
              return table->slots[index];
          }`,
      },
      files: {
        "b.c": `
          int peek(struct table *t, int at) {
              ⟦∅⇒if (at >= t->count) return -1;⟧
              «return t->slots[at];»
          }

          int checked(struct table *t, int at) {
              if (at < t->count) {
                  «OK:return t->slots[at];»
              }
              return 0;
          }`,
      },
    }));

  it("an added keyword argument", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def ping(url):
              return requests.get(url⟦⇒, timeout=10⟧)`,
      },
      files: {
        "b.py": `
          def fetch(link, auth):
              first = «requests.get(link, headers=auth⟦⇒, timeout=10⟧)»
              second = requests.get(link, timeout=3)
              return cache.lookup(link)`,
      },
    }));

  it("a changed operator", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function sum(items) {
            for (let i = 0; i ⟦<=⇒<⟧ items.length; i++) add(items[i]);
          }`,
      },
      files: {
        "b.js": `
          function draw(rows, limit) {
            for (let row = 0; «row ⟦<=⇒<⟧ rows.length»; row++) paint(rows[row]);
            if (limit <= MAX_ROWS) flush();
          }`,
      },
    }));

  it("a changed constant", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def save(path):
              os.chmod(path, ⟦0o777⇒0o600⟧)`,
      },
      files: {
        "b.py": `
          def store(target):
              «os.chmod(target, ⟦0o777⇒0o600⟧)»
              «REVIEW:os.chmod(target, 0o644)»
              mode = flags & 0o777`,
      },
    }));

  it("a swapped API brings its import, from where the sibling is", () =>
    checkEchoes({
      fix: {
        "src/a.ts": `
          ⟦∅⇒import { deepCopy } from "./util/copy";⟧
          export const clone = (state: State) => ⟦JSON.parse(JSON.stringify(state))⇒deepCopy(state)⟧;`,
      },
      files: {
        "src/views/b.ts": `
          import { render } from "./render";
          ⟦∅⇒import { deepCopy } from "../util/copy";⟧

          export function snapshot(view: View) {
            render(JSON.parse(view.source));
            return «⟦JSON.parse(JSON.stringify(view.options))⇒deepCopy(view.options)⟧»;
          }`,
        "src/c.ts": `
          import { ⟦shallowCopy⇒shallowCopy, deepCopy⟧ } from "./util/copy";

          export const backup = (data: State) => «⟦JSON.parse(JSON.stringify(data))⇒deepCopy(data)⟧»;`,
      },
    }));

  it("a wrapped argument", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function search(term) {
            return fetch(SEARCH_URL + ⟦term⇒encodeURIComponent(term)⟧);
          }`,
      },
      files: {
        "b.js": `
          function suggest(prefix) {
            return fetch(«SEARCH_URL + ⟦prefix⇒encodeURIComponent(prefix)⟧»);
          }

          function safe(word) {
            log(LABEL + word);
            return fetch(SEARCH_URL + encodeURIComponent(word));
          }`,
      },
    }));

  it("a deleted statement", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function login(user) {
            ⟦console.log(user.password);⇒∅⟧
            open(user);
          }`,
      },
      files: {
        "b.js": `
          function signup(account) {
            «⟦console.log(account.password);⇒∅⟧»
            «REVIEW:console.log(account.name)»;
            create(account);
          }`,
      },
    }));

  it("two statements in the wrong order", () =>
    checkEchoes({
      fix: {
        "a.c": `
          void drop(struct node *node) {
              ⟦free(node);
              unlink_node(node);⇒unlink_node(node);
              free(node);⟧
          }`,
      },
      files: {
        "b.c": `
          void evict(struct node *oldest) {
              «⟦free(oldest);
              unlink_node(oldest);⇒unlink_node(oldest);
              free(oldest);⟧»
          }

          void right(struct node *entry) {
              unlink_node(entry);
              «NOISE:free(entry);
              report(total);»
          }`,
      },
    }));

  it("await inside forEach becomes a loop", () =>
    checkEchoes({
      fix: {
        "a.ts": `
          async function saveAll(items: Item[]) {
            ⟦items.forEach(async (item) => {
              await store.save(item);
            });⇒for (const item of items) {
              await store.save(item);
            }⟧
          }`,
      },
      files: {
        "b.ts": `
          async function mailAll(team: Team) {
            «⟦team.members.forEach(async (member) => {
              const letter = compose(member); // keeps its comment
              await mailer.send(letter);
            });⇒for (const member of team.members) {
              const letter = compose(member); // keeps its comment
              await mailer.send(letter);
            }⟧»
            «NOISE:team.members.forEach((member) => {»
              print(member);
            });
          }`,
      },
    }));

  it("a missing break", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function step(kind) {
            switch (kind) {
              case "open":
                socket.connect();
                ⟦∅⇒break;⟧
              case "close":
                socket.end();
            }
          }`,
      },
      files: {
        "b.js": `
          function retry(state) {
            switch (state) {
              case "idle":
                «socket.connect();»
                ⟦∅⇒break;⟧
              case "lost":
                socket.connect();
                break;
            }
          }`,
      },
    }));

  it("a fix buried among tests, docs and a refactoring", () =>
    checkEchoes({
      fix: {
        "src/a.ts": `
          function total(⟦xs⇒prices⟧: number[]) {
            // ⟦adds up⇒Adds the prices.⟧
            return ⟦xs⇒prices⟧.reduce(add, 0);
          }

          function cheapest(offers: number[]) {
            return offers.sort(⟦⇒(a, b) => a - b⟧)[0];
          }`,
        "test/a.test.ts": `expect(cheapest([9, 10])).toBe(⟦10⇒9⟧);`,
        "README.md": `Prices are sorted⟦⇒ as numbers⟧.`,
      },
      files: {
        "src/b.ts": `
          function median(xs: number[]) {
            const sorted = «xs.sort(⟦⇒(a, b) => a - b⟧)»;
            return xs.reduce(add, 0) + names.sort(byName).length;
          }`,
        "test/b.test.ts": `const ordered = «OK:offers.sort()»;`,
      },
    }));
});
