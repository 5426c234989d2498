import assert from "node:assert/strict";
import fc from "fast-check";
import { WordFilter } from "../../../src/echo/workspace/word-filter";
import { hasToken } from "../../../src/echo/syntax/tokens";

describe("the filter of a text's words", () => {
  it("never denies a token that the text has", () => {
    const code = fc.string({ unit: fc.constantFrom(..."ab_$1é.( \n"), maxLength: 40 });
    const property = fc.property(code, fc.nat(40), fc.nat(6), (text, start, length) => {
      const token = text.slice(start, start + length + 1);
      fc.pre(token !== "" && hasToken(text, token));
      return new WordFilter(text).mayHave(token);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("denies nearly all that it lacks", () => {
    const filter = new WordFilter(Array.from({ length: 200 }, (_, n) => `const name${n} = load(${n});`).join("\n"));
    const admitted = Array.from({ length: 1000 }, (_, n) => `other${n}`).filter((word) => filter.mayHave(word));
    assert.ok(admitted.length < 100, `${admitted.length} of 1,000`);
  });
});
