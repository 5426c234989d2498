# An Echofix guard. Echofix runs the `pattern` under `metadata`; the `rule` is for ast-grep, unless its severity is off.
# Move a group between `accepted` (BUG), `review` and `rejected` to change its verdict. `echofix guard list` tests the examples.
id: radix
language: JavaScript
severity: error
message: Radix
note: Fixed in cart.js on 2026-12-25.
rule:
  pattern: parseInt($A)
fix: parseInt($A, 10)
ignores:
  - "**/{test,tests,__tests__,__mocks__,spec,specs,e2e,testdata,fixture,fixtures,testsuite*,*Test,*Tests}/**"
  - "**/{test_*,conftest.py,test.*,tests.*}"
  - "**/*[._-]{test,spec,test-d}.*"
  - "**/*{Test,Tests,Spec}.{java,kt,cs,swift,php}"
metadata:
  echofix:
    version: 2
    editKind: argument
    origin:
      date: 2026-12-25
      base: 5072704b74dc60d501146119012970692afd26fa
      path: cart.js
      line: 2
    pattern:
      accepted:
        - "`parseInt()` lacks `10`"
        - The fixed code is repeated, in another file
      examples:
        - path: cart.js
          line: 2
          before: |
            export function cart(text) {
              return parseInt(text);
            }
          after: |
            export function cart(text) {
              return parseInt(text, 10);
            }
      rules:
        - anchor: { sort: call, name: parseInt }
          remedy: argument
          mistake: {}
          fixedForm: { arity: "2" }
          lack: lacks `10`
          example: { arity: "1", use: returned, setting: returned, origin: global, 1 form: name, 1 word: text, last form: name, last word: text }
          moreExamples: []
          edit: { otherEdits: 0, addedTokens: 2, addedNames: [], removedNames: [], addsFallback: false, addsLocal: false }
          search: { words: [ parseInt ], regex: "(?<![\\w$])parseInt(?![\\w$])", near: [] }
          from: 0
      otherEdits: 0
      rarity: { export: 0.83, function: 0.83, cart: 0.88, text: 0.77, return: 0.83, parseInt: 0.83 }
    baseline:
      - { path: order.js, symbol: order, code: parseInt(text) }
---
id: radix-typescript
language: TypeScript
severity: error
message: Radix
note: Fixed in cart.js on 2026-12-25.
rule:
  pattern: parseInt($A)
fix: parseInt($A, 10)
ignores:
  - "**/{test,tests,__tests__,__mocks__,spec,specs,e2e,testdata,fixture,fixtures,testsuite*,*Test,*Tests}/**"
  - "**/{test_*,conftest.py,test.*,tests.*}"
  - "**/*[._-]{test,spec,test-d}.*"
  - "**/*{Test,Tests,Spec}.{java,kt,cs,swift,php}"
---
id: radix-tsx
language: Tsx
severity: error
message: Radix
note: Fixed in cart.js on 2026-12-25.
rule:
  pattern: parseInt($A)
fix: parseInt($A, 10)
ignores:
  - "**/{test,tests,__tests__,__mocks__,spec,specs,e2e,testdata,fixture,fixtures,testsuite*,*Test,*Tests}/**"
  - "**/{test_*,conftest.py,test.*,tests.*}"
  - "**/*[._-]{test,spec,test-d}.*"
  - "**/*{Test,Tests,Spec}.{java,kt,cs,swift,php}"
