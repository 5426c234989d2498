import assert from "node:assert/strict";
import { repoint, withoutFolder } from "../../../src/journal/tools/mentions";
import { FrameResolver } from "../../../src/journal/tools/traces/own-frames";

describe("mentions of a folder", () => {
  it("are its own, and not those of a longer name or of other letter case", () => {
    const text = "/app/a /app-2/b /srv/app/c /APP/d file:///app/e";
    assert.equal(withoutFolder(text, "/app"), "a /app-2/b /srv/app/c /APP/d e");
    assert.equal(withoutFolder("file:///mon%20d%C3%A9p%C3%B4t/a.js", "/mon dépôt"), "a.js");
  });

  it("have any letter case and either slash on Windows", () => {
    const root = "c:\\work\\shop";
    assert.equal(repoint("C:\\Work\\shop\\.venv;C:\\work\\shop2", root, "d:\\t"), "d:\\t\\.venv;C:\\work\\shop2");
    assert.equal(withoutFolder("C:\\work\\shop\\a C:/work/shop/b file:///C:/work/shop/c", root), "a b c");
    const resolver = new FrameResolver(root, ["a.js", "shop/a.js"]);
    assert.equal(resolver.resolve({ file: "C:\\work\\shop\\a.js", line: 1 }, "node"), "a.js");
  });
});
