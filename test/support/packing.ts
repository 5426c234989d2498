import { makeRepo, type Files, type Repo } from "./repo";

/** A module whose function counts the containers that a total needs. */
export function packer(name: string, { isFixed = false, isCall = false } = {}): string {
  const size = isCall ? "next()" : "size";
  const total = isFixed ? `(total + ${size} - 1)` : "total";
  return `export function ${name}(total: number, ${isCall ? "next: () => number" : "size: number"}): number {
  const count = Math.floor(Number(${total} / ${size}));
  return count;
}
`;
}

export const PACKERS = {
  "boxes.ts": packer("boxes"),
  "crates.ts": packer("crates"),
  // Its edit is unsafe, since it would call `next` twice.
  "sheets.ts": packer("sheets", { isCall: true }),
  // Its edit looks safe, and does not compile: it takes a number from a bigint.
  "blocks.ts": `export const blocks: ByBytes = (total, size) => {
  const count = Math.floor(Number(total / size));
  return count;
};
`,
};

/** A TypeScript project in which pages.ts has just been made to round up. Each of `PACKERS` still rounds down. */
export function makePacking(files: Files = {}): Repo {
  const repo = makeRepo({
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, types: [], lib: ["es5"], skipLibCheck: true },
    }),
    "units.ts": "declare global {\n  type ByBytes = (total: bigint, size: bigint) => number;\n}\nexport {};\n",
    "pages.ts": packer("pages"),
    ...PACKERS,
    ...files,
  });
  return repo.write({ "pages.ts": packer("pages", { isFixed: true }) });
}

/** The names of `PACKERS` that are no longer as they were. */
export const changedPackers = (repo: Repo): string[] =>
  Object.entries(PACKERS).flatMap(([path, text]) => (repo.read(path) === text ? [] : [path]));
