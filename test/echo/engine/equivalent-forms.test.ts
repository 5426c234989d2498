import { checkEchoes } from "./check";

describe("equivalent forms and faithful edits", () => {
  it("swapped operands, other quotes and parentheses", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function isAdmin(user) {
            return user.role ⟦==⇒===⟧ "admin";
          }`,
      },
      files: {
        "b.js": `
          function first(member) {
            return «'admin' ⟦==⇒===⟧ member.role»;
          }

          function second(member) {
            return «(member.role) ⟦==⇒===⟧ "admin"»;
          }`,
      },
    }));

  it("optional access and a call over several lines", () =>
    checkEchoes({
      fix: {
        "a.ts": `
          function tail(text: string) {
            return text.⟦substr⇒slice⟧(1);
          }`,
      },
      files: {
        "b.ts": `
          function one(name?: string) {
            return «name?.⟦substr⇒slice⟧(1)»;
          }

          function two(path: string) {
            return «path»
              .⟦substr⇒slice⟧(
                1, // the slash
              );
          }`,
      },
    }));

  it("a variable named like the swapped method is left alone", () =>
    checkEchoes({
      fix: {
        "A.java": `
          class A {
              String show(String format, Object[] values) {
                  return Formatter.⟦format⇒arrayFormat⟧(format, values);
              }

              String again(String format, Object[] values) {
                  return Formatter.arrayFormat(format, values);
              }
          }`,
      },
      files: {
        "B.java": `
          class B {
              String warn(String format, Object[] extras) {
                  return «Formatter.⟦format⇒arrayFormat⟧(format, extras)»;
              }
          }`,
      },
    }));

  it("parentheses that precedence needs", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function blank(text) {
            return ⟦isBlank(text)⇒text.trim() === ""⟧;
          }`,
      },
      files: {
        "b.js": `
          function either(first, second) {
            return «⟦isBlank(first || second)⇒(first || second).trim() === ""⟧»;
          }

          function filled(text) {
            return !«⟦isBlank(text)⇒(text.trim() === "")⟧»;
          }`,
      },
    }));

  it("the sibling's indentation, and none of the author's comments", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function stop(timer) {
            ⟦timer.handle.cancel();⇒if (timer.handle) {
              // It may have fired already.
              timer.handle.cancel();
            }⟧
          }`,
      },
      files: {
        "b.js": `
          class Poller {
          	halt(job) {
          		«⟦job.handle.cancel();⇒if (job.handle) {
          			job.handle.cancel();
          		}⟧»
          	}
          }`,
      },
    }));

  it("a new variable goes with its uses", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def parse(text):
              try:
                  return Url(text)
              except ValueError⟦⇒ as error⟧:
                  raise BadUrl(text)⟦⇒ from error⟧`,
      },
      files: {
        "b.py": `
          def proxy(address):
              try:
                  return Url(address)
              except ValueError⟦⇒ as error⟧:
                  «raise BadUrl(address)⟦⇒ from error⟧»`,
      },
    }));

  it("a copy taken before a loop", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function pause() {
            ⟦∅⇒const children = this.children.slice();⟧
            for (const child of ⟦this.children⇒children⟧) child.pause();
          }`,
      },
      files: {
        "b.js": `
          function resume() {
            ⟦∅⇒const children = this.children.slice();⟧
            for (const child of «⟦this.children⇒children⟧») child.resume();
          }`,
      },
    }));

  it("a statement moved into a callback", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function finish(stream) {
            ⟦stream.controller.close();⇒queueMicrotask(() => {
              stream.controller.close();
            });⟧
          }`,
      },
      files: {
        "b.js": `
          function drain(body) {
            «⟦body.controller.close();⇒queueMicrotask(() => {
              body.controller.close();
            });⟧»
          }`,
      },
    }));

  it("a longer condition is not taken for guarded by a test of the same variable", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function hasBody(method) {
            return method === "PUT" || method === "POST"⟦⇒ || method === "PATCH"⟧;
          }`,
      },
      files: {
        "b.js": `
          function sendsBody(method) {
            if («NOISE:method === "CONNECT"») return false;
            return «method === "PUT" || method === "POST"⟦⇒ || method === "PATCH"⟧»;
          }`,
      },
    }));

  it("a bare except, among others that name their exception", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def first():
              try:
                  run()
              except⟦⇒ Exception⟧:
                  log.exception("failed")`,
      },
      files: {
        "b.py": `
          def second():
              try:
                  stop()
              except OSError:
                  log.exception("failed")
              «except⟦⇒ Exception⟧:»
                  log.exception("failed")`,
      },
    }));

  it("an edit inside a string", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def latest(db):
              return db.query("SELECT id FROM orders WHERE shipped ⟦=⇒IS⟧ NULL")`,
      },
      files: {
        "b.py": `
          def waiting(db):
              db.query(«NOISE:"SELECT id FROM orders WHERE total = 0"»)
              return db.query(«"SELECT name FROM orders WHERE shipped ⟦=⇒IS⟧ NULL"»)`,
      },
    }));

  it("code that did parse, in a file with errors", () =>
    checkEchoes({
      fix: {
        "a.c": `
          void copy(char *to, char *from) {
              ⟦strcpy(to, from)⇒strlcpy(to, from, LIMIT)⟧;
          }`,
      },
      files: {
        "b.c": `
          EXPORT(int) WEIRD @ macro;
          void name(char *out, char *source) {
              «⟦strcpy(out, source)⇒strlcpy(out, source, LIMIT)⟧»;
          }`,
      },
    }));

  it("the only statement of a Python block is not deleted", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def first(user):
              ⟦print(user.password)⇒∅⟧
              open_session(user)`,
      },
      files: {
        "b.py": `
          def second(user):
              if verbose:
                  «print(user.password)»
              open_session(user)`,
      },
    }));

  it("a call with its own API is a sibling inside any other call", () =>
    checkEchoes({
      fix: {
        "A.kt": `
          fun header() {
              Header(modifier = Modifier.⟦animateItem⇒animateFast⟧())
          }`,
      },
      files: {
        "B.kt": `
          fun row() {
              Row(modifier = «Modifier.⟦animateItem⇒animateFast⟧()»)
          }`,
      },
    }));

  it("optional access is about the receiver, whatever is read from it", () =>
    checkEchoes({
      fix: {
        "A.cs": `
          class A {
              void Notify(Message message) {
                  Send(message.Episode⟦.⇒?.⟧Series);
              }
          }`,
      },
      files: {
        "B.cs": `
          class B {
              void Record(Message message) {
                  Send(«message.Episode⟦.⇒?.⟧Quality»);
                  Send(«NOISE:message.Client.Series»);
              }
          }`,
      },
    }));

  it("an assignment is not dropped where its variable is still read", () =>
    checkEchoes({
      fix: {
        "a.py": `
          def drain(self):
              ⟦task = ⇒⟧self.tasks.pop()`,
      },
      files: {
        "b.py": `
          def wake(self):
              «REVIEW:task = self.tasks.pop()»
              task.cancel()`,
      },
    }));

  it("a field that the fix tests is not swapped for whatever stands in its place", () =>
    checkEchoes({
      fix: {
        "A.java": `
          class A {
              void data(int size) {
                  ⟦∅⇒if (!logger.isEnabled(level)) return;⟧
                  logger.log(level, size);
              }
          }`,
      },
      files: {
        "B.java": `
          class B {
              void ping(int ack) {
                  ⟦∅⇒if (!logger.isEnabled(level)) return;⟧
                  «logger.log(ack, level);»
              }
          }`,
      },
    }));

  it("a wrapping check in Go, where an earlier check was of an earlier value", () =>
    checkEchoes({
      fix: {
        "a.go": `
          package app

          func first(o Object, errs []error) {
          	err := o.Open()
          	⟦errs[0] = wrap(o.Name(), err)⇒if err != nil {
          		errs[0] = wrap(o.Name(), err)
          	}⟧
          }`,
      },
      files: {
        "b.go": `
          package app

          func second(o Object, errs []error) {
          	err := o.Open()
          	if err != nil {
          		return
          	}
          	err = o.Remove()
          	«⟦errs[1] = wrap(o.Name(), err)⇒if err != nil {
          		errs[1] = wrap(o.Name(), err)
          	}⟧»
          }`,
      },
    }));

  it("one link of an else-if chain, whatever the other links test", () =>
    checkEchoes({
      fix: {
        "a.c": `
          void parse(char *arg, int last) {
              if (is(arg, "--host") && !last) host();
              else if (verbose > LOUD) chatter();
              else if (is(arg, "--name")⟦⇒ && !last⟧) name();
          }`,
      },
      files: {
        "b.c": `
          void extra(char *arg, int last) {
              if (is(arg, "--port") && !last) port();
              else if (quiet) hush();
              else if («is(arg, "--key")⟦⇒ && !last⟧») key();
          }`,
      },
    }));

  it("a type that the fix keeps is part of the mistake", () =>
    checkEchoes({
      fix: {
        "a.ts": `const many = (value: unknown) => ⟦value instanceof Array⇒Array.isArray(value)⟧;`,
      },
      files: {
        "b.ts": `
          const list = (entity: unknown) => «⟦entity instanceof Array⇒Array.isArray(entity)⟧»;
          const date = (entity: unknown) => entity instanceof Date;`,
      },
    }));

  it("a type that the fix repeats is the sibling's own", () =>
    checkEchoes({
      fix: {
        "A.cs": `
          class A {
              private ITask[] Tasks { get; set; }⟦⇒ = Array.Empty<ITask>();⟧
          }`,
      },
      files: {
        "B.cs": `
          class B {
              «private IRule[] Rules { get; set; }⟦⇒ = Array.Empty<IRule>();⟧»
          }`,
      },
    }));

  it("a comparison with nothing is not a comparison of two values", () =>
    checkEchoes({
      fix: {
        "a.go": `
          package app

          func same(err, prev error) bool { return ⟦err == prev⇒reflect.DeepEqual(err, prev)⟧ }`,
      },
      files: {
        "b.go": `
          package app

          func none(err, prev error) bool { return err == nil }`,
      },
    }));

  it("what is assigned to is not a value to wrap", () =>
    checkEchoes({
      fix: {
        "a.js": `
          exports.total = function (form) {
            return ⟦form.amount⇒Number(form.amount)⟧ + FEE;
          };
          exports.fee = function () {};`,
      },
      files: {
        "b.js": `
          module.exports = {};
          exports.tax = function (form) {
            return «⟦form.amount⇒Number(form.amount)⟧» + RATE;
          };`,
      },
    }));

  it("columns after an emoji", () =>
    checkEchoes({
      fix: {
        "a.js": `const first = ⟦isNaN⇒Number.isNaN⟧(price);`,
      },
      files: {
        "b.js": `const label = "😀 é" + «⟦isNaN⇒Number.isNaN⟧(amount)»;`,
      },
    }));

  it("a fix that needs a variable which the place lacks has no edit", () =>
    checkEchoes({
      fix: {
        "a.js": `
          function click(event, root) {
            const target = resolve(event, root);
            return panel.contains(⟦event.target⇒target⟧);
          }`,
      },
      files: {
        "b.js": `
          function press(event) {
            return panel.contains(«REVIEW:event.target»);
          }`,
      },
    }));
});
