// Small projects in which only types tell a sibling from a stranger. A file is named for what its call is.
import type { EchoResult } from "../../src/echo/model";
import type { Files } from "./repo";

export interface Project {
  files: Files;
  fix: Files;
}

/** Makes the fix by replacing text in one file. */
export const project = (files: Record<string, string>, path: string, old: string, fixed: string): Project => ({
  files,
  fix: { [path]: files[path]!.replace(old, fixed) },
});

/** By the name of each finding's file. */
export const verdictsOf = ({ findings }: Pick<EchoResult, "findings">): Record<string, string> =>
  Object.fromEntries(findings.map(({ path, verdict }) => [path.replace(/\.\w+$/, ""), verdict]));

const TSCONFIG = JSON.stringify({ compilerOptions: { lib: ["es2015"], types: [], strict: true } });

const caller = (name: string, body: string): string =>
  `import { get } from "./app";\n\nexport async function ${name}(id: string) {\n  ${body}\n}\n`;

/** Only a type checker knows what this gives. */
const GET = "export const get = <Key extends keyof typeof app>(key: Key) => app[key];\n";

export const DROPPED_PROMISE = project(
  {
    "tsconfig.json": TSCONFIG,
    "app.ts": `class Store {
  async save(id: string) {}
  async flush(id: string) {}
}
class Canvas {
  save(id: string) {}
  flush(id: string) {}
}
const app = { store: new Store(), canvas: new Canvas(), plugin: JSON.parse("") };
${GET}`,
    "fixed.ts": caller("rename", 'get("store").save(id);'),
    "promise.ts": caller("leave", 'get("store").flush(id);'),
    "plain.ts": caller("draw", 'get("canvas").save(id);'),
    "untyped.ts": caller("extend", 'get("plugin").flush(id);'),
  },
  "fixed.ts",
  "get(",
  "await get(",
);

export const MISSING_ARGUMENT = project(
  {
    "tsconfig.json": TSCONFIG,
    "app.ts": `class Client {
  send(id: string, retries?: number): void;
  send(id: string[], retries?: number): void;
  send(id: unknown, retries?: number) {}
}
class Proxy extends Client {
  override send(key: unknown, tries?: number) {}
}
class Bell {
  send(id: string) {}
}
const app = { client: new Client(), proxy: new Proxy(), bell: new Bell() };
${GET}`,
    "fixed.ts": caller("order", 'get("client").send(id);'),
    "same.ts": caller("refund", 'get("client").send(id);'),
    "overload.ts": caller("batch", 'get("client").send([id]);'),
    "override.ts": caller("relay", 'get("proxy").send(id);'),
    "stranger.ts": caller("ring", 'get("bell").send(id);'),
  },
  "fixed.ts",
  "send(id)",
  "send(id, 3)",
);
