import { checkEchoes } from "./check";

describe("a fix in each language", () => {
  it("TypeScript finds JavaScript and TSX", () =>
    checkEchoes({
      fix: {
        "a.ts": `
          export function port(text: string): number {
            return ⟦parseInt(text)⇒parseInt(text, 10)⟧;
          }`,
      },
      files: {
        "b.js": `
          function age(input) {
            const exact = parseFloat(input);
            return «⟦parseInt(input)⇒parseInt(input, 10)⟧» + parseInt(input, 16);
          }`,
        "c.tsx": `export const Count = ({ raw }: Props) => <b>{«⟦parseInt(raw)⇒parseInt(raw, 10)⟧»}</b>;`,
      },
    }));

  it("JavaScript finds the scripts of Vue, Svelte and HTML, and not their markup", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function show(panel, text) {
            panel.⟦innerHTML⇒textContent⟧ = text;
          }`,
      },
      files: {
        "B.vue": `
          <template><p>panel.innerHTML = text</p></template>
          <script setup lang="ts">
          function title(heading: Element, name: string) {
            «heading.⟦innerHTML⇒textContent⟧ = name»;
          }
          </script>`,
        "C.svelte": `
          <script>
            function note(box, message) {
              «box.⟦innerHTML⇒textContent⟧ = message»;
              box.className = message;
            }
          </script>`,
        "d.html": `
          <script type="text/template">row.innerHTML = label;</script>
          <script>
            «row.⟦innerHTML⇒textContent⟧ = label»;
          </script>`,
      },
    }));

  it("Python", () =>
    checkEchoes({
      fix: {
        "a.py": `
          import yaml

          def load(stream):
              return yaml.⟦load⇒safe_load⟧(stream)`,
      },
      files: {
        "b.py": `
          import yaml

          def settings(handle):
              extra = «NOISE:json.load(handle)»
              return «yaml.⟦load⇒safe_load⟧(handle)»`,
      },
    }));

  it("Go", () =>
    checkEchoes({
      fix: {
        "a.go": `
          package app

          func missing(err error) bool {
          	return ⟦err == sql.ErrNoRows⇒errors.Is(err, sql.ErrNoRows)⟧
          }`,
      },
      files: {
        "b.go": `
          package app

          func find(failure error) int {
          	if failure == nil {
          		return 1
          	}
          	if «⟦failure == sql.ErrNoRows⇒errors.Is(failure, sql.ErrNoRows)⟧» {
          		return 0
          	}
          	return 2
          }`,
      },
    }));

  it("Rust", () =>
    checkEchoes({
      fix: {
        "a.rs": `
          fn width(title: &str) -> usize {
              title.⟦len()⇒chars().count()⟧ + PADDING
          }`,
      },
      files: {
        "b.rs": `
          fn column(label: &str, rows: &[Row]) -> usize {
              let empty = rows.is_empty();
              «label.⟦len()⇒chars().count()⟧» + PADDING
          }`,
      },
    }));

  it("Java", () =>
    checkEchoes({
      fix: {
        "A.java": `
          class A {
              byte[] encode(String text) {
                  return text.getBytes(⟦⇒StandardCharsets.UTF_8⟧);
              }
          }`,
      },
      files: {
        "B.java": `
          class B {
              void send(String body) {
                  out.write(«body.getBytes(⟦⇒StandardCharsets.UTF_8⟧)»);
                  log.write(body.getBytes(StandardCharsets.US_ASCII));
              }
          }`,
      },
    }));

  it("Kotlin", () =>
    checkEchoes({
      fix: {
        "A.kt": `
          fun newest(orders: List<Order>): Order? {
              return orders.⟦first⇒firstOrNull⟧ { it.isOpen }
          }`,
      },
      files: {
        "B.kt": `
          fun pick(tickets: List<Ticket>): Ticket? {
              val open = tickets.filter { it.isOpen }
              return «tickets.⟦first⇒firstOrNull⟧» { it.isUrgent }
          }`,
      },
    }));

  it("C", () =>
    checkEchoes({
      fix: {
        "a.c": `
          void greet(const char *name) {
              char line[32];
              ⟦sprintf(line, "hi %s", name)⇒snprintf(line, sizeof(line), "hi %s", name)⟧;
          }`,
      },
      files: {
        "b.c": `
          void label(int id) {
              char text[16];
              «⟦sprintf(text, "#%d", id)⇒snprintf(text, sizeof(text), "#%d", id)⟧»;
              fprintf(stderr, "#%d", id);
          }`,
      },
    }));

  it("C++", () =>
    checkEchoes({
      fix: {
        "a.cpp": `
          void Cache::drop(Iterator it) {
              ⟦entries.erase(it);⇒it = entries.erase(it);⟧
          }`,
      },
      files: {
        "b.cpp": `
          void Pool::prune(Iterator slot) {
              «⟦workers.erase(slot);⇒slot = workers.erase(slot);⟧»
              workers.reserve(4);
          }`,
      },
    }));

  it("C#", () =>
    checkEchoes({
      fix: {
        "A.cs": `
          class A {
              void Stamp(Order order) {
                  order.Created = DateTime.⟦Now⇒UtcNow⟧;
              }
          }`,
      },
      files: {
        "B.cs": `
          class B {
              void Touch(User user) {
                  user.Seen = «DateTime.⟦Now⇒UtcNow⟧»;
                  user.Born = DateTime.MinValue;
              }
          }`,
      },
    }));

  it("Swift", () =>
    checkEchoes({
      fix: {
        "A.swift": `
          func show(article: Article) {
              label.text = ⟦article.title!⇒article.title ?? ""⟧
          }`,
      },
      files: {
        "B.swift": `
          func share(story: Article) {
              header.text = «⟦story.title!⇒story.title ?? ""⟧»
              footer.text = story.link
          }`,
      },
    }));

  it("Ruby", () =>
    checkEchoes({
      fix: {
        "a.rb": `
          def owner(id)
            User.⟦find(id)⇒find_by(id: id)⟧
          end`,
      },
      files: {
        "b.rb": `
          def author(key)
            drafts = User.where(key)
            «User.⟦find(key)⇒find_by(id: key)⟧»
          end`,
      },
    }));

  it("PHP", () =>
    checkEchoes({
      fix: {
        "a.php": `
          <?php
          function allowed($role, $roles) {
              return in_array($role, $roles⟦⇒, true⟧);
          }`,
      },
      files: {
        "b.php": `
          <?php
          function known($code, $codes) {
              $strict = in_array($code, $codes, false);
              return «in_array($code, $codes⟦⇒, true⟧)»;
          }`,
      },
    }));

  it("any other text falls back to tokens", () =>
    checkEchoes({
      fix: {
        "deploy.sh": `
          cd build
          curl ⟦⇒--fail ⟧--silent "$RELEASE_URL"`,
      },
      files: {
        "backup.sh": `
          # curl --silent "$RELEASE_URL"
          «curl ⟦⇒--fail ⟧--silent "$BACKUP_URL"»
          wget --quiet "$BACKUP_URL"`,
      },
    }));
});
