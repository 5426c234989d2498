// How each language spells a sample function, its library and a program that runs the samples. Every library function
// prints its call, so a program's output shows what ran, how often and in which order.

/** What each gives, in a spelling that all the languages share. */
const FUNCTIONS = {
  "note(a)": "a",
  "share(a)": "a",
  "weigh(a)": "a * 3",
  "clamp(a)": "a - 1",
  "mix(a, b)": "a * 10 + b",
  "fetch_next(a)": "a - 2",
};
/** The correct fixes, which take each operand once. */
const FIXED = {
  "weigh_plus(a)": "weigh(a) + a",
  "weigh_clamped(a)": "weigh(clamp(a))",
  "mix_swapped(a, b)": "mix(b, a)",
};

const INPUTS = [
  [0, 0, true],
  [0, 2, false],
  [2, 5, true],
  [3, 0, false],
];

function library(define, print) {
  const parts = (head) => [head.split("(")[0], head.match(/\b[ab]\b/g)];
  return [
    ...Object.entries(FUNCTIONS).map(([head, value]) => define(...parts(head), print(parts(head)[0]), value)),
    ...Object.entries(FIXED).map(([head, value]) => define(...parts(head), "", value)),
  ].join("\n");
}

const calls = (names, call) => names.flatMap((name) => INPUTS.map((input) => call(name, input))).join("\n");

const indented = (code, unit = "    ") => code.replace(/^(?=.)/gm, unit);
const typed = (parameters, spell) => parameters.map(spell).join(", ");

const BRACED = {
  end: ";",
  and: "&&",
  comment: "/* why */",
  operands: ["x++", "flag ? x : y"],
  branch: (test, body) => `if (${test}) {\n${indented(body)}\n}`,
  loop: (body) => `for (int i = 0; i < 2; i++) {\n${indented(body)}\n}`,
  block: (body) => `{\n${indented(body)}\n}`,
  declare: (name, value) => `int ${name} = ${value};`,
  lone: [
    (body) => `if (flag)\n${indented(body)}`,
    (body) => `if (flag) ${body}`,
    (body) => `if (flag)\n${indented(body)}\nelse\n    note(7);`,
    (body) => `if (flag)\n    note(7);\nelse\n${indented(body)}`,
    (body) => `while (y-- > 0)\n${indented(body)}`,
  ],
};
const WITHOUT_PARENTHESES = {
  ...BRACED,
  operands: [],
  lone: [],
  branch: (test, body) => `if ${test} {\n${indented(body)}\n}`,
};

const script = (end) => ({
  ...BRACED,
  end,
  extension: "js",
  operands: [...BRACED.operands, "x || y", "x ?? y"],
  loop: (body) => BRACED.loop(body).replace("int", "let"),
  declare: (name, value) => `let ${name} = ${value}${end}`,
  lone: BRACED.lone.map((form) => (body) => form(body).replace("(7);", `(7)${end}`)),
  file: (_name, body) => `export function run(x, y, flag) {\n${indented(body)}\n}\n`,
  support: (names) => ({
    "package.json": '{ "type": "module" }',
    "main.mjs": [
      library(
        (name, parameters, print, value) => `globalThis.${name} = (${parameters}) => { ${print} return ${value}; };`,
        (name) => `process.stdout.write(" ${name} " + a);`,
      ),
      calls(
        names,
        (name, input) => `process.stdout.write("\\n${name}"); (await import("./${name}.js")).run(${input});`,
      ),
    ].join("\n"),
  }),
  commands: () => [[process.execPath, "main.mjs"]],
});

export const LANGUAGES = {
  JavaScript: script(";"),
  "JavaScript without semicolons": script(""),
  Python: {
    extension: "py",
    end: "",
    and: "and",
    comment: "# why\n",
    operands: ["x if flag else y", "x or y"],
    branch: (test, body) => `if ${test}:\n${indented(body)}`,
    loop: (body) => `for i in range(2):\n${indented(body)}`,
    block: (body) => body,
    declare: (name, value) => `${name} = (${value})`,
    lone: [(body) => (/^if|\n\S/.test(body) ? `if flag:\n${indented(body)}` : `if flag: ${body}`)],
    file: (_name, body) => `from library import *\n\n\ndef run(x, y, flag):\n${indented(body)}\n`,
    support: (names) => ({
      "library.py": library(
        (name, parameters, print, value) => `def ${name}(${parameters}):\n    ${print}\n    return ${value}\n`,
        (name) => `print(" ${name}", a, end="")`,
      ),
      "main.py": calls(
        names,
        (name, [x, y, flag]) => `import ${name}; print("\\n${name}", end=""); ${name}.run(${x}, ${y}, ${+flag})`,
      ),
    }),
    commands: () => [["python3", "main.py"]],
  },
  C: {
    ...BRACED,
    extension: "c",
    // Beside another use of `x`, `x++` would have no defined result.
    operands: ["flag ? x : y"],
    file: (name, body, gives) =>
      `#include "library.h"\n\n${gives ? "int" : "void"} ${name}(int x, int y, int flag) {\n${indented(body)}\n}\n`,
    support: (names) => ({
      "library.h": `#pragma once\n#include <stdio.h>\n${library(
        (name, parameters, print, value) =>
          `int ${name}(${typed(parameters, (each) => `int ${each}`)}) { ${print} return ${value}; }`,
        (name) => `printf(" ${name} %d", a);`,
      )}\n`,
      "main.c": `${names.map((name) => `#include "${name}.c"\n`).join("")}int main(void) {\n${calls(names, (name, input) => `printf("\\n${name}"); ${name}(${input.map(Number)});`)}\n}\n`,
    }),
    commands: () => [["gcc", "-Werror", "-Wreturn-type", "-o", "main", "main.c"], ["./main"]],
  },
  Java: {
    ...BRACED,
    extension: "java",
    file: (name, body, gives) =>
      `class ${name} extends Library {\n    ${gives ? "int" : "void"} run(int x, int y, boolean flag) {\n${indented(indented(body))}\n    }\n}\n`,
    support: (names) => ({
      "Library.java": `class Library {\n${library(
        (name, parameters, print, value) =>
          `int ${name}(${typed(parameters, (each) => `int ${each}`)}) { ${print} return ${value}; }`,
        (name) => `System.out.print(" ${name} " + a);`,
      )}\n}\n`,
      "Main.java": `class Main { public static void main(String[] all) {\n${calls(names, (name, input) => `System.out.print("\\n${name}"); new ${name}().run(${input});`)}\n} }\n`,
    }),
    commands: () => [
      ["javac", "Main.java"],
      ["java", "Main"],
    ],
  },
  Go: {
    ...WITHOUT_PARENTHESES,
    extension: "go",
    end: "",
    loop: (body) => `for i := 0; i < 2; i++ {\n${indented(body)}\n}`,
    declare: (name, value) => `${name} := ${value}`,
    file: (name, body, gives) =>
      `package main\n\nfunc ${name}(x int, y int, flag bool) ${gives ? "int " : ""}{\n${indented(body)}\n}\n`,
    support: (names) => ({
      "go.mod": "module samples\n",
      "library.go": `package main\n\n${library(
        (name, parameters, print, value) => `func ${name}(${parameters} int) int { ${print} return ${value} }`,
        (name) => `print(" ${name} ", a);`,
      )}\n`,
      "main.go": `package main\n\nfunc main() {\n${calls(names, (name, input) => `print("\\n${name}"); ${name}(${input})`)}\n}\n`,
    }),
    commands: () => [["go", "build", "-buildvcs=false", "-o", "main", "."], ["./main"]],
  },
  Rust: {
    ...WITHOUT_PARENTHESES,
    extension: "rs",
    operands: ["if flag { x } else { y }"],
    loop: (body) => `for _ in 0..2 {\n${indented(body)}\n}`,
    declare: (name, value) => `let mut ${name} = ${value};`,
    file: (_name, body, gives) =>
      `use crate::library::*;\n\npub fn run(x: i32, y: i32, flag: bool) ${gives ? "-> i32 " : ""}{\n${indented(body)}\n}\n`,
    support: (names) => ({
      "library.rs": library(
        (name, parameters, print, value) =>
          `pub fn ${name}(${typed(parameters, (each) => `${each}: i32`)}) -> i32 { ${print} ${value} }`,
        (name) => `print!(" ${name} {}", a);`,
      ),
      "main.rs": `${["library", ...names].map((name) => `mod ${name};\n`).join("")}fn main() {\n${calls(names, (name, input) => `print!("\\n${name}"); ${name}::run(${input});`)}\n}\n`,
    }),
    commands: () => [["rustc", "--edition=2021", "-Awarnings", "main.rs"], ["./main"]],
  },
};
