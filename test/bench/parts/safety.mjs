// What the checks of an edit's safety add to a cold echo, by a profile of that echo.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../../scripts/lib/programs.mjs";
import { geometricMean, median } from "../averages.mjs";
import { bundleOf, checkOut, withFix } from "../setup.mjs";
import { FIXES } from "./echo.mjs";

/** Writing an edit and parsing it are not among them: an unsafe edit takes that too. */
const CHECKS = /^(checkNames|asyncFor|assumptionOf|(control|failure|evaluation|call|operand)Caveat)$/;

/** The whole run's samples against those outside the checks. */
function growthIn({ nodes, samples }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const inside = new Set(nodes.filter(({ callFrame }) => CHECKS.test(callFrame.functionName)));
  for (const node of inside) for (const id of node.children ?? []) inside.add(byId.get(id));
  return samples.length / samples.filter((id) => !inside.has(byId.get(id))).length;
}

export async function bench(clone, rounds) {
  const tree = await checkOut(clone);
  const folder = scratchFolder();
  // The product's bundle is minified, so its profile has no names.
  const program = await bundleOf('import "./src/cli/main";');
  const profiled = () => {
    const flags = ["--cpu-prof", `--cpu-prof-dir=${folder}`, "--cpu-prof-name=echo.json"];
    execFileSync(process.execPath, [...flags, program, "echo", "--json"], { cwd: tree, maxBuffer: 1 << 28 });
    return growthIn(JSON.parse(readFileSync(join(folder, "echo.json"), "utf8")));
  };
  const growths = [];
  for (const fix of FIXES)
    growths.push(await withFix(tree, fix, () => median(Array.from({ length: rounds }, profiled))));
  if (growths.every((growth) => growth === 1))
    throw new Error("The profiles have none of the checks. Were they renamed?");
  return [
    ["cold echo / the same without safety checks", geometricMean(growths), 1.1],
    ["the same, worst fix", Math.max(...growths), 1.1],
  ];
}
