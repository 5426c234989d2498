// Stands in for `echofix echo --json` under the scorer. It lists the places with their features.
import { readQuery } from "../../../src/actions/echo/query";
import { resolveScope } from "../../../src/actions/echo/scope";
import { prepareScan } from "../../../src/echo/scan/prepare";
import { Codebase } from "../../../src/echo/workspace/codebase";
import { UserError } from "../../../src/platform/user-error";
import { rowsOf } from "./rows";

async function rows() {
  const input = process.argv.includes("--commit") ? { source: { kind: "commit", rev: "HEAD" } as const } : {};
  const scope = await resolveScope(input, process.cwd());
  const scan = await prepareScan((await readQuery(input, scope, process.cwd())).query, new Codebase(scope));
  await scan.run();
  return rowsOf(scan.findings);
}

void rows()
  .catch((error) => (error instanceof UserError ? [] : Promise.reject(error)))
  .then((findings) => console.log(JSON.stringify({ findings })));
