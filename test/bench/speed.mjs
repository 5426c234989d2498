import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { build } from "../../scripts/lib/checkout.mjs";

const PARTS = readdirSync(join(import.meta.dirname, "parts")).map((file) => file.replace(/\.mjs$/, ""));

const { values } = parseArgs({
  options: { clone: { type: "string" }, rounds: { type: "string", default: "5" }, only: { type: "string" } },
});
const wanted = values.only?.split(",") ?? PARTS;
if (!values.clone || !wanted.every((part) => PARTS.includes(part))) {
  console.error(`usage: npm run bench -- --clone DIR [--rounds N] [--only ${PARTS.join(",")}]`);
  console.error("DIR is a clone of github.com/angular/components; it is not changed.");
  process.exit(2);
}

build();
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const part of wanted) {
  const { bench } = await import(`./parts/${part}.mjs`);
  for (const [name, figure, most] of await bench(resolve(values.clone), Number(values.rounds))) {
    const verdict = figure <= most ? "" : "   MISSED";
    console.log(`${name.padEnd(44)}${figure.toFixed(2).padStart(8)}   at most ${most}${verdict}`);
  }
}
