import assert from "node:assert/strict";
import { echoAction } from "../../src/actions/echo/action";
import { draftEdit } from "../../src/actions/model/findings";
import { editParses } from "../../src/actions/model/syntax";
import { applySplices } from "../../src/platform/positions";
import { makeShop, parser } from "../support/shop";
import { userError } from "../support/user-error";

describe("an edit that a model drafts", () => {
  it("is refused if it adds a syntax error, and otherwise keeps the line end of its line", async () => {
    const text = `// Mixed.\r\n${parser("orderTotal")}`;
    const result = (await echoAction.run({}, { cwd: makeShop({ "src/order.js": text }).root })).result();
    const finding = result.findings.find(({ path }) => path === "src/order.js")!;
    const drafted = (replacement: string) => {
      const line = { path: finding.path, line: 3 };
      const reply = JSON.stringify({ first: line, last: line, replacement, reason: "Decimal." });
      const model = { name: "Small", maxInputTokens: 10_000, complete: async () => reply };
      return draftEdit({ result, finding, text, parses: async (edit) => editParses(edit) }, { model });
    };
    await assert.rejects(
      drafted("  const quantity = Number(form.quantity;"),
      userError("bad-model-reply", /syntax error/),
    );
    const { splice } = await drafted("  const quantity =\n    Number(form.quantity);");
    assert.equal(applySplices(text, [splice]), text.replace(" parseInt", "\n    Number"));
  });
});
