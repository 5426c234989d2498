// How an audit grows from 500 issues to 5,000. The issues are made up, so it needs no clone.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { require } from "tsx/cjs/api";
import { scratchFolder } from "../../../scripts/lib/programs.mjs";
import { median } from "../averages.mjs";
import { CLI } from "../setup.mjs";

const SIZES = [500, 5000];
const LABELS = [["bug"], ["enhancement"], ["question"], [], []];

/** Seeded. As in real text, a few words are everywhere and most are rare. */
function fillBacklog(server, count, daysAgo) {
  let seed = 7;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const word = () =>
    [...Math.floor(20_000 ** random() + 700).toString(26)]
      .map((digit) => String.fromCharCode(97 + parseInt(digit, 26)))
      .join("");
  const words = (length) => Array.from({ length }, word).join(" ");
  for (let index = 0; index < count; index++) {
    const trace =
      index % 5
        ? ""
        : `\nTypeError: ${words(4)}${Array.from({ length: 6 }, () => `\n    at ${word()} (/app/${word()}.js:1:1)`).join("")}`;
    server.addIssue({
      title: words(7),
      body: `### What happened?\n${words(80)}\n### Expected behavior\n${words(30)}${trace}`,
      labels: index % 50 ? LABELS[index % LABELS.length] : ["wontfix"],
      state: index % 50 ? "open" : "closed",
      updatedAt: daysAgo(((count - index) / count) * 400),
    });
  }
}

export async function bench(_clone, rounds) {
  const { startGitHub, daysAgo } = require("../../support/github/github.ts", import.meta.url);
  const scratch = scratchFolder();
  const [probe, report] = ["probe.cjs", "time"].map((name) => join(scratch, name));
  writeFileSync(
    probe,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(report)}, JSON.stringify(process.cpuUsage())));`,
  );
  const servers = await Promise.all(SIZES.map(() => startGitHub()));
  try {
    servers.forEach((server, side) => fillBacklog(Object.assign(server, { validates: false }), SIZES[side], daysAgo));
    const runs = [[], []];
    for (let round = 0; round < rounds; round++) {
      for (const [side, server] of servers.entries()) {
        const args = ["--require", probe, CLI, "triage", "audit", "--json", "--repo", "acme/shop"];
        const [started, before] = [performance.now(), server.requests.length];
        const { stdout } = await promisify(execFile)(process.execPath, args, {
          cwd: scratch,
          env: server.env,
          maxBuffer: 1 << 28,
        });
        const clock = performance.now() - started;
        assert.equal(JSON.parse(stdout).issues.length, SIZES[side] * 0.98);
        const { user, system } = JSON.parse(readFileSync(report, "utf8"));
        runs[side].push({ clock, processor: (user + system) / 1000, requests: server.requests.length - before });
      }
    }
    const [clock, processor, requests] = ["clock", "processor", "requests"].map((key) =>
      runs.map((side) => median(side.map((run) => run[key]))),
    );
    for (const [side, size] of SIZES.entries()) {
      console.log(
        `audit of ${size}: ${clock[side].toFixed(0)} ms, ${processor[side].toFixed(0)} ms of processor time, ${requests[side]} requests`,
      );
    }
    return [
      ["audit, 5,000 issues against 500", clock[1] / clock[0], 15],
      ["the same in processor time", processor[1] / processor[0], 15],
      ["requests for each 100 issues more", (requests[1] - requests[0]) / ((SIZES[1] - SIZES[0]) / 100), 1],
    ];
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
