// `npx tsx test/promises/current.ts` records a release in released.txt.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startGitHub } from "../support/github/github";
import { addCommandLine, addManifest, addMcp } from "./declared";
import { Recorder } from "./recorder";
import { Surface } from "./surface";
import { TOURS } from "./tours";

export const RELEASED = join(__dirname, "released.txt");

export async function currentSurface(): Promise<Surface> {
  const surface = new Surface();
  addManifest(surface);
  const github = await startGitHub();
  const recorder = new Recorder(surface, github);
  const parts = [addCommandLine(surface), addMcp(surface), ...TOURS.map((tour) => tour(recorder))];
  // All are let finish, so that a failure leaves nothing running.
  await Promise.allSettled(parts);
  await github.stop();
  await Promise.all(parts);
  return surface;
}

if (require.main === module) void currentSurface().then((surface) => writeFileSync(RELEASED, String(surface)));
