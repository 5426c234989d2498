import type { Fix } from "../../../src/echo/workspace/fix/fix";

/** Long enough for git to recognise it after a rename. */
const around = (call: string): string =>
  `// Saves an item.\nexport async function add(item) {\n  check(item);\n  ${call};\n  return item;\n}\n`;

export const BUGGY = around("store.save(item)");
export const FIXED = around("await store.save(item)");

export const fixOf = (path: string): Fix["files"] => [{ path, before: BUGGY, after: FIXED }];
export const crlf = (text: string): string => text.replaceAll("\n", "\r\n");
