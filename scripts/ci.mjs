// Every check, then one line of totals. The linter, the type checker and the import rules count as one each.
import { main, npmCommand, succeeds } from "./lib/programs.mjs";
import { Tally } from "./lib/tally.mjs";

await main(async () => {
  const tally = new Tally();
  for (const suite of ["test", "test:slow"])
    await tally.stage((env) => succeeds(...npmCommand(["run", suite]), { env: { ...process.env, ...env } }));
  for (const check of ["lint", "typecheck", "check:imports"]) tally.check(succeeds(...npmCommand(["run", check])));
  return tally.finish();
});
