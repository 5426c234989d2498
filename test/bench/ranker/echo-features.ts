// Stands in for `echofix echo --json` under the scorer. It lists every use of a rule, with its group's features.
import { readQuery } from "../../../src/actions/echo/query";
import { resolveScope } from "../../../src/actions/echo/scope";
import { prepareScan } from "../../../src/echo/scan/prepare";
import { Codebase } from "../../../src/echo/workspace/codebase";
import { UserError } from "../../../src/platform/user-error";

async function uses() {
  const input = process.argv.includes("--commit") ? { source: { kind: "commit", rev: "HEAD" } as const } : {};
  const scope = await resolveScope(input, process.cwd());
  const scan = await prepareScan((await readQuery(input, scope, process.cwd())).query, new Codebase(scope));
  await scan.run();
  const { all, population } = scan.findings.judged;
  return all.flatMap(({ verdict, place: { echo, use } }) => {
    if (!use || use.isFixed) return [];
    const { description, features } = population.ofRule(use.rule).groupOf(use);
    return [{ path: echo.path, range: echo.range, verdict, group: `${echo.patternId} ${description}`, features }];
  });
}

void uses()
  .catch((error) => (error instanceof UserError ? [] : Promise.reject(error)))
  .then((findings) => console.log(JSON.stringify({ findings })));
