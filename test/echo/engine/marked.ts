import assert from "node:assert/strict";
import { languageOf } from "../../../src/echo/syntax/languages";
import { parseFile } from "../../../src/echo/syntax/parser";

const MARK = /[«‹]([^»›]*)[»›]/g;

const FRAMES = {
  ts: "async function run() {\n@\n}",
  py: "async def run():\n@\n",
  go: "package a\nfunc run() {\n@\n}",
  rs: "fn run() {\n@\n}",
  java: "class Main { void run() {\n@\n} }",
  kt: "fun run() {\n@\n}",
  c: "void run() {\n@\n}",
  cpp: "void run() {\n@\n}",
  cs: "class Main { async void Run() {\n@\n} }",
  swift: "func run() {\n@\n}",
  rb: "def run\n@\nend",
  php: "<?php function run() {\n@\n}",
};

export const inFunction = (extension, body) => FRAMES[extension].replace("@", () => body.replace(/^/gm, "  "));

export const unmarked = (text) => text.replace(MARK, "$1");

/** The nodes of a text that are marked `«yes»` or `‹no›`. */
export function markedIn(path, text) {
  const tree = parseFile(unmarked(text), languageOf(path));
  const marks = [...text.matchAll(MARK)].map((mark, count) => {
    const start = mark.index - 2 * count;
    return { node: tree.nodeAt({ start, end: start + mark[1].length }), isYes: mark[0].startsWith("«") };
  });
  assert.notEqual(marks.length, 0);
  return marks;
}
