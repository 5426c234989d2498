import assert from "node:assert/strict";
import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { openPromise } from "yauzl";
import manifest from "../../package.json";
import { build, lockedPackages } from "../../scripts/lib/checkout.mjs";
import { fetchLockedPackage } from "../../scripts/lib/parsers.mjs";
import { packTemporaryVsix, THIS_TARGET } from "../../scripts/lib/vsix.mjs";
import { makeFolder, Repo } from "../support/repo";
import { glibcNeededBy, platformOf } from "./binary-header";
import { itWorksInstalled } from "./installed";

const TARGETS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64", "win32-x64"];
/** docs/development.md promises it. */
const OLDEST_GLIBC = 17;

async function unzip(file: string): Promise<Map<string, Buffer>> {
  const zip = await openPromise(file);
  const files = new Map<string, Buffer>();
  for await (const entry of zip.eachEntry()) {
    files.set(entry.fileName.replace(/^extension\//, ""), await buffer(await zip.openReadStreamPromise(entry)));
  }
  return files;
}

const linksIn = (markdown: string): string[] =>
  [...markdown.matchAll(/\]\((?![a-z]+:|#)([^)#\s]+)/g)].map(([, path]) => path!);

describe("the extension's package", function () {
  this.timeout(600_000);
  before(build);

  for (const target of TARGETS) {
    describe(`for ${target}`, () => {
      let files: Map<string, Buffer>;
      const text = (path: string): string => files.get(path)!.toString();

      before(async () => {
        files = await unzip(await packTemporaryVsix(target));
      });
      after(() => files?.clear());

      it("has a binary for each parser, and only for this platform", () => {
        assert.match(text("extension.vsixmanifest"), new RegExp(`TargetPlatform="${target}"`));
        const binaries = [...files].filter(([path, bytes]) => platformOf(bytes) ?? /\.(node|so)$/.test(path));
        assert.deepEqual(
          binaries
            .map(([path, bytes]) => `${/@ast-grep\/(napi|lang-\w+)/.exec(path)?.[0]} ${platformOf(bytes)}`)
            .sort(),
          Object.keys(manifest.dependencies)
            .map((name) => `${name} ${target}`)
            .sort(),
        );
        for (const [path, bytes] of binaries) assert.ok(glibcNeededBy(bytes) <= OLDEST_GLIBC, path);
      });

      it("has every file that the manifest, the walkthrough and the bundles name", () => {
        const named = [...text("package.json").matchAll(/"(?:\.\/)?((?:dist|media|schemas)\/[^" ]+\.\w+)"/g)].map(
          ([, path]) => path!,
        );
        assert.ok(named.includes("dist/extension.js"));
        const beside = (file: string, paths: string[]) => paths.map((path) => posix.join(posix.dirname(file), path));
        const pictures = named
          .filter((path) => path.endsWith(".md") && files.has(path))
          .flatMap((page) => beside(page, linksIn(text(page))));
        const loaded = [...files.keys()]
          .filter((path) => /^dist\/(webview\/)?[^/]+\.(js|css)$/.test(path))
          .flatMap((bundle) =>
            beside(bundle, text(bundle).match(/(?<=\(")\.\/(?:cli|extension|codicon)-[\w-]+\.\w+/g) ?? []),
          );
        const others = [
          "dist/server.js",
          "dist/mcp.js",
          "dist/webview/echo.js",
          "dist/ThirdPartyNotices.txt",
          "LICENSE.txt",
        ];
        assert.deepEqual(
          [...named, ...pictures, ...loaded, ...others].filter((path) => !files.has(path)),
          [],
        );
      });

      it("has no sources or tests, and no link on its page that leads nowhere", () => {
        const expected =
          /^((dist|docs|media|schemas)\/|(package\.json|readme\.md|LICENSE\.txt|extension\.vsixmanifest|\[Content_Types\]\.xml)$)/;
        const isStray = (path: string): boolean => !expected.test(path) || /\.(tsx?|map|c|h)$|\.test\./.test(path);
        assert.deepEqual([...files.keys()].filter(isStray), []);
        assert.deepEqual(linksIn(text("readme.md")), []);
      });

      if (target !== THIS_TARGET) return;
      describe("unpacked outside the checkout", () => {
        let folder: Repo;
        before(() => {
          folder = new Repo(makeFolder()).write(Object.fromEntries(files));
        });
        itWorksInstalled(() => folder.path("dist/cli.js"));
      });
    });
  }

  it("takes no binary that differs from the lock file's", () => {
    const locked = (name: string) => lockedPackages()[`node_modules/@ast-grep/napi-${name}`];
    const swapped = { ...locked("darwin-x64"), integrity: locked("darwin-arm64").integrity };
    assert.throws(
      () => fetchLockedPackage("@ast-grep/napi-darwin-x64", swapped),
      /not what package-lock\.json records/,
    );
  });
});
