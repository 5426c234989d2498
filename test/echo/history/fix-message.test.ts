import assert from "node:assert/strict";
import { looksLikeFix } from "../../../src/history/fix-message";

const FIXES = [
  "fix(cart): wait for the save",
  "fix!: 在保存后返回",
  "Fixed the total of an empty cart",
  "[SHOP-12] Fix rounding",
  "cart: don't round twice",
  "Prevent a crash in the merge of rows",
  "Memory leak when an order is cancelled",
  "Add missing null check",
  "🐛 Wait for the save",
  "Wait for the save\r\n\r\nFixes #12",
  "Update the limit to fix large orders",
];

const OTHERS = [
  "",
  "feat: fix the header to the top",
  "fix(docs): a broken link",
  "fix(deps): update left-pad",
  "Fix typo",
  "Fix flaky timer tests",
  "cart: fix lint errors",
  "Doc fixes",
  'Revert "Fix rounding"',
  "fixup! Fix rounding",
  "Merge pull request #4 from shop/fix-rounding",
  "Add a prefix to fixtures",
  "Fixtures for the cart",
  "Add a crash reporter",
  "Implement refunds\n\nFixes #12",
];

describe("a commit's message", () => {
  it("says that it fixes a bug", () => {
    assert.deepEqual(FIXES.filter(looksLikeFix), FIXES);
  });

  it("is no fix for a chore, a feature, a revert or a merge", () => {
    assert.deepEqual(OTHERS.filter(looksLikeFix), []);
  });
});
