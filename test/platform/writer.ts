// A process that writes through the product's own path, for the tests that kill it or take its rights away.
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { makeFolder } from "../support/repo";

let bundle: string | undefined;

/** Bundled, it starts in a tenth of the time that tsx takes. */
export function bundledTextFile(): string {
  if (bundle === undefined) {
    bundle = join(makeFolder(), "text-file.cjs");
    const entryPoints = [join(__dirname, "../../src/platform/text-file.ts")];
    buildSync({ entryPoints, outfile: bundle, bundle: true, platform: "node" });
  }
  return bundle;
}

/** Runs `body` as an async function that sees `updateTextFile`, and `args`. */
export function startWriter(body: string, ...args: string[]): ChildProcessWithoutNullStreams {
  const source = `const { updateTextFile } = require(${JSON.stringify(bundledTextFile())});
    (async (args) => { ${body} })(process.argv.slice(1));`;
  const writer = spawn(process.execPath, ["-e", source, ...args]);
  writer.stderr.pipe(process.stderr, { end: false });
  return writer;
}

export async function outputOf(writer: ChildProcessWithoutNullStreams): Promise<string> {
  let output = "";
  writer.stdout.on("data", (chunk: Buffer) => (output += chunk.toString()));
  await once(writer, "close");
  return output.trim();
}
