import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { runAction } from "../../src/actions/action";
import { listAction } from "../../src/actions/ledger/list";
import { addAction, editAction } from "../../src/actions/ledger/rows";
import { decodeText, encodeText, type Encoding } from "../../src/platform/encoding";
import { makeFolder, Repo } from "../support/repo";
import { anyRoot, changedLines, V1, V2 } from "./support";

const NAME = "UNFORGET.md";
const BADGES = /[🔴🔵🟡⚪🟢🟠] /gu;
const plain = (text: string): string => text.replace(BADGES, "");
const withColumn = (text: string): string =>
  text.replace(/^(\| *#.*)\n(.*)((?:\n\|.*)*)/gm, (_table, header: string, rule: string, rows: string) =>
    [`${header} Owner |\n${rule}---|`, rows.replace(/\|$/gm, "| web |")].join(""),
  );

const VARIANTS: Record<string, { change?: (text: string) => string; encoding?: Encoding }> = {
  "a byte-order mark": { encoding: { charset: "utf-8", bom: true } },
  CRLF: { change: (text) => text.replaceAll("\n", "\r\n") },
  "mixed line ends": { change: (text) => text.replaceAll("|\n", "|\r\n") },
  "UTF-16": { change: (text) => text.replaceAll("\n", "\r\n"), encoding: { charset: "utf-16le", bom: true } },
  "big-endian UTF-16": { encoding: { charset: "utf-16be", bom: true } },
  "no emoji": { change: plain },
  "a legacy code page": { change: plain, encoding: { charset: "windows-1252", bom: false } },
  "lower case": { change: (text) => text.toLowerCase() },
  "upper case": { change: (text) => text.toUpperCase() },
  "an extra column": { change: withColumn },
};

async function rowsAt(file: string): Promise<string> {
  const { rows, problems } = await runAction(listAction, { file }, { cwd: anyRoot() });
  const exact = rows.map(({ id, section, target, status, rating, blocksRelease, line }) => [
    id,
    section,
    target,
    status,
    rating,
    blocksRelease,
    line,
  ]);
  const prose = rows.map(({ finding, detail }) =>
    `${finding} ${detail.replaceAll(/\d{4}-\d\d-\d\d/g, "")}`.toLowerCase(),
  );
  return JSON.stringify([exact, prose, problems], null, 1);
}

async function work(file: string): Promise<void> {
  await runAction(addAction, { file, finding: "Café | bar", target: "NEXT" }, { cwd: anyRoot() });
  await runAction(editAction, { file, id: "S1", status: "withdrawn", target: "LATER" }, { cwd: anyRoot() });
}

for (const [format, text] of Object.entries({ v1: V1, v2: V2 })) {
  describe(`a ${format} ledger as others save it`, () => {
    for (const [
      name,
      { change = (same: string) => same, encoding = { charset: "utf-8", bom: false } as const },
    ] of Object.entries(VARIANTS)) {
      it(`gives the same rows with ${name}, and keeps that form`, async () => {
        const before = change(text);
        const clean = new Repo(makeFolder()).write({ [NAME]: text });
        const varied = new Repo(makeFolder()).write({ [NAME]: encodeText(before, encoding) });
        assert.notDeepEqual(readFileSync(varied.path(NAME)), Buffer.from(text));
        assert.equal(await rowsAt(varied.path(NAME)), await rowsAt(clean.path(NAME)));
        await Promise.all([work(clean.path(NAME)), work(varied.path(NAME))]);
        assert.equal(await rowsAt(varied.path(NAME)), await rowsAt(clean.path(NAME)));

        const after = decodeText(readFileSync(varied.path(NAME)))!;
        const formOf = (each: string): boolean[] =>
          [/\r\n/, /[^\r]\n/, /[🔴🔵🟡⚪🟢🟠]/u].map((mark) => mark.test(each));
        assert.deepEqual([after.encoding, formOf(after.text)], [encoding, formOf(before)]);
        const changes = changedLines(before, after.text);
        assert.deepEqual(
          changes
            .map((line) => /^(.)\W*(s\d)/i.exec(line)?.slice(1).join("").toUpperCase().replace(/S[35]/, "new"))
            .sort(),
          ["+S1", "+S1", "+new", "+new", "-S1", "-S1"],
        );
        if (name === "an extra column") assert.match(changes[1]!, /\| web \|$/);
      });
    }
  });
}
