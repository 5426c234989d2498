export interface Language {
  name: string;
  /** Languages of one family share their node kinds, so a fix in one finds siblings in the others. */
  family: string;
  /** The name that ast-grep knows the grammar by. Plain text has none. */
  grammar?: string;
  extensions: readonly string[];
  comments: "slash" | "hash" | "both" | "none";
  /** The file is JSON, and the code is in its cells. */
  isNotebook?: boolean;
}

const own = (name: string, extensions: string[], comments: Language["comments"] = "slash"): Language => ({
  name,
  family: name,
  grammar: name,
  extensions,
  comments,
});

// JavaScript is read by the TSX grammar, a superset, so that its trees compare with TypeScript's.
const script = (name: string, grammar: string, extensions: string[]): Language => ({
  ...own(name, extensions),
  family: "script",
  grammar,
});

export const PYTHON = own("python", ["py", "pyi", "pyw"], "hash");

const LANGUAGES: readonly Language[] = [
  script("typescript", "TypeScript", ["ts", "mts", "cts"]),
  script("javascript", "Tsx", ["js", "mjs", "cjs", "jsx"]),
  script("tsx", "Tsx", ["tsx"]),
  script("vue", "TypeScript", ["vue"]),
  script("svelte", "TypeScript", ["svelte"]),
  script("html", "TypeScript", ["html", "htm"]),
  PYTHON,
  own("go", ["go"]),
  own("rust", ["rs"]),
  own("java", ["java"]),
  own("kotlin", ["kt", "kts"]),
  own("c", ["c", "h"]),
  { ...own("cpp", ["cc", "cpp", "cxx", "hh", "hpp", "hxx"]), family: "c" },
  own("csharp", ["cs"]),
  own("swift", ["swift"]),
  own("ruby", ["rb", "rake", "gemspec"], "hash"),
  own("php", ["php", "phtml"], "both"),
];

export const LANGUAGE_NAMES: string[] = LANGUAGES.map((language) => language.name);

const BY_EXTENSION = new Map(LANGUAGES.flatMap((language) => language.extensions.map((e) => [e, language] as const)));
BY_EXTENSION.set("ipynb", { ...PYTHON, extensions: ["ipynb"], isNotebook: true });
const ALIASES: Record<string, string> = {
  "c++": "cpp",
  "c#": "csharp",
  ipynb: "python",
  golang: "go",
  typescriptreact: "tsx",
};
const HASH_COMMENTED = /^(sh|bash|zsh|ya?ml|toml|ini|cfg|conf|pl|pm|r|ps1|tf|mk|makefile|dockerfile|cmake|exs?|jl)$/;
const SLASH_COMMENTED = /^(s?css|less|scala|dart|groovy|gradle|mm?|proto|zig|sol|jsonc|fs)$/;

/** The extension in lower case, or the whole name of a file without one, such as `makefile`. */
export function extensionOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("."), path.lastIndexOf("/")) + 1).toLowerCase();
}

/** How a file is read when no grammar applies. Its siblings are in files of the same extension. */
export function plainTextLanguage(path: string): Language {
  const extension = extensionOf(path);
  const comments = HASH_COMMENTED.test(extension) ? "hash" : SLASH_COMMENTED.test(extension) ? "slash" : "none";
  return { name: "text", family: `text.${extension}`, extensions: [extension], comments };
}

/** Accepts a language's name, a common alias or an extension, in any letter case. */
export function languageNamed(name: string): Language | undefined {
  const wanted = ALIASES[name.toLowerCase()] ?? name.toLowerCase();
  return LANGUAGES.find((language) => language.name === wanted) ?? BY_EXTENSION.get(wanted);
}

export function languageOf(path: string, text = ""): Language {
  const extension = extensionOf(path);
  const isCppHeader = extension === "h" && /^\s*(class \w|namespace\b|template\s*<)/m.test(text);
  return BY_EXTENSION.get(isCppHeader ? "hpp" : extension) ?? plainTextLanguage(path);
}

/** How to read `path` when searching for a pattern of `family`; undefined where the pattern does not apply. */
export function languageWithin(family: string, path: string, text = ""): Language | undefined {
  if (family.startsWith("text.")) return family === `text.${extensionOf(path)}` ? plainTextLanguage(path) : undefined;
  return BY_EXTENSION.get(extensionOf(path))?.family === family ? languageOf(path, text) : undefined;
}

export const hasScriptBlocks = (language: Language): boolean => ["vue", "svelte", "html"].includes(language.name);

export const isNotebookPath = (path: string): boolean => path.slice(-6).toLowerCase() === ".ipynb";
