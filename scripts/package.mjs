// npm run package [-- TARGET...]: writes echofix-TARGET.vsix for each platform, or for those named.
import { statSync } from "node:fs";
import path from "node:path";
import { build } from "./lib/checkout.mjs";
import { TARGETS } from "./lib/parsers.mjs";
import { ROOT, main } from "./lib/programs.mjs";
import { THIS_TARGET, checkTarget, packVsix } from "./lib/vsix.mjs";

await main(async () => {
  const targets = process.argv.length > 2 ? process.argv.slice(2) : TARGETS;
  targets.forEach(checkTarget);
  build();
  for (const target of targets) {
    const file = await packVsix(target, path.join(ROOT, `echofix-${target}.vsix`));
    console.log(`${path.basename(file).padEnd(26)} ${(statSync(file).size / 1e6).toFixed(1)} MB`);
  }
  if (targets.includes(THIS_TARGET)) console.log(`\nTo install: code --install-extension echofix-${THIS_TARGET}.vsix`);
});
