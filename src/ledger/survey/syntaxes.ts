// How each language writes its comments and its strings.
import { extensionOf, languageOf } from "../../echo";
import { escapeRegExp } from "../../platform/regexp";
import { spansOf, type Region, type Span } from "./regions";

type Syntax = readonly Region[];
type Close = RegExp | ((opened: RegExpExecArray) => string);

const everywhere = ({ source, flags }: RegExp): RegExp => new RegExp(source, `gm${flags}`);

const regionOf =
  (kind: Region["kind"]) =>
  (open: RegExp, close?: Close, inside?: () => Syntax): Region => ({
    kind,
    open: everywhere(open),
    close: typeof close === "function" ? (opened) => new RegExp(close(opened), "gm") : close && everywhere(close),
    inside,
  });
const [code, string, comment, text] = [regionOf("code"), regionOf("string"), regionOf("comment"), regionOf("text")];

function nested(make: typeof comment, open: RegExp, close: RegExp, others: () => Syntax = () => []): Region {
  const region: Region = make(open, close, () => [region, ...others()]);
  return region;
}

/** Code inside a string, up to the bracket that closes it. */
function hole(open: RegExp, [left, right]: "{}" | "()", syntax: () => Syntax): Region {
  const close = new RegExp(`\\${right}`);
  const brackets = nested(code, new RegExp(`\\${left}`), close, syntax);
  return code(open, close, () => [...syntax(), brackets]);
}

const ESCAPE = string(/\\[^]/);
/** A string with backslash escapes, which may run over several lines. */
const quoted = (open: RegExp, close: Close, ...holes: Region[]): Region =>
  string(open, close, () => [...holes, ESCAPE]);
/** The group `end` of `open` names the line that ends it. */
const heredoc = (open: RegExp, after = "[ \\t]*$"): Region => ({
  ...string(open, ({ groups }) => `^[ \\t]*${escapeRegExp(groups?.end ?? "")}${after}`),
  isDelayed: true,
});

const SLASHES = comment(/(?<!https?:)\/\/.*/);
const STARS = comment(/\/\*/, /\*\//);
const NESTED_STARS = nested(comment, /\/\*/, /\*\//);
const HASH = comment(/#.*/);
const SPACED_HASH = comment(/(?<!\S)#.*/);
const DASHES = comment(/--.*/);
const MARKUP_COMMENT = comment(/<!--/, /-->/);
const DOUBLE = string(/"(?:\\[^]|[^"\\\n])*"/);
const SINGLE = string(/'(?:\\[^]|[^'\\\n])*'/);
/** For text in which an apostrophe may stand alone. */
const LOOSE_SINGLE = string(/(?<!\w)'(?:\\.|[^'\\\n])*'/);
/** Not a lifetime, a label or a digit separator. */
const CHARACTER = string(/'(?:\\[^\n][^'\n]{0,9}|[^'\\\n])'/u);
const LONG_DOUBLE = quoted(/"/, /"/);
const LONG_SINGLE = quoted(/'/, /'/);
const TRIPLES = [quoted(/"""/, /"""/), quoted(/'''/, /'''/)];
/** A slash starts one only where no value ends before it. */
const REGEX = string(
  /\/(?<=(?:^|[(,=:[!&|?{;~+*%]|=>|\b(?:return|case|typeof|when|if|unless|and|or|split|match))[ \t]{0,200}\/)(?![*/])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//,
);

const SCRIPT: Syntax = [
  SLASHES,
  STARS,
  DOUBLE,
  LOOSE_SINGLE,
  REGEX,
  quoted(
    /`/,
    /`/,
    hole(/\$\{/, "{}", () => SCRIPT),
  ),
];
const JSX: Syntax = [...SCRIPT, text(/>(?<=[\w"'}/]>|^[ \t]{0,200}>)[^<>{};=]+(?=<\/)/)];
const CSS: Syntax = [STARS, DOUBLE, SINGLE, string(/\burl\([^"'()\n]*\)/)];

/** A line comment in a page ends with its element. */
const embedded = (open: RegExp, close: RegExp, syntax: Syntax): Region => {
  const line = comment(new RegExp(`(?<!https?:)//(?:(?!${close.source}).)*`, "i"));
  return code(open, close, () => [line, ...syntax]);
};
const TEMPLATE_COMMENTS = [
  comment(/\{#(?![a-z])[^]*?#\}/),
  comment(/\{\{!--[^]*?--\}\}|\{\{![^]*?\}\}|\{\{--[^]*?--\}\}|\{\{-? ?\/\*[^]*?\*\/ ?-?\}\}/),
  comment(/<%(?:#|--)/, /%>/),
  comment(/@\*(?=\s)/, /\*@/),
];
const MARKUP: Syntax = [
  MARKUP_COMMENT,
  ...TEMPLATE_COMMENTS,
  string(/<!\[CDATA\[/, /\]\]>/),
  embedded(/<script\b(?:"[^"]*"|[^>"])*(?<!\/)>/i, /<\/script/i, SCRIPT),
  embedded(/<style\b[^>]*>/i, /<\/style/i, CSS),
  string(/=(?:"[^"]*"|'[^'\n]*')/),
];

const PHP: Syntax = [
  comment(/(?:\/\/|#(?!\[))(?:(?!\?>).)*/),
  STARS,
  heredoc(/<<<[ \t]*["']?(?<end>\w+)["']?/, "\\b"),
  LONG_DOUBLE,
  LONG_SINGLE,
];
const PHP_BLOCK = code(/<\?(?!xml)/, /\?>/, () => PHP);
const PHP_PAGE: Syntax = [PHP_BLOCK, ...MARKUP.map(aroundPhp)];

function aroundPhp(region: Region): Region {
  return region.kind === "code" ? { ...region, inside: () => [PHP_BLOCK, ...(region.inside?.() ?? [])] } : region;
}

const RUBY_HOLE = hole(/#\{/, "{}", () => RUBY);
const percentLiteral = ([left, right]: string): Region => {
  const [open, close] = [escapeRegExp(left ?? ""), new RegExp(escapeRegExp(right ?? ""))];
  const inner = left === right ? [] : [nested(string, new RegExp(open), close, () => [ESCAPE])];
  return quoted(new RegExp(`(?<![\\w)\\]])%[qQwWiIrsx]?${open}`), close, ...inner);
};
const RUBY: Syntax = [
  HASH,
  comment(/^=begin\b/, /^=end\b.*/),
  text(/^__END__$[^]*/),
  code(/\$['"`/#]|(?<![\w)\]?])\?['"#`](?=[\s,)\]])|(?:def |[:.])`/),
  heredoc(/<<[-~]?(?<quote>["'`])(?<end>[^"'`\n]+)\k<quote>/),
  heredoc(/<<[-~]?(?<end>[A-Za-z_]\w*)/),
  quoted(/"/, /"/, RUBY_HOLE),
  quoted(/`/, /`/, RUBY_HOLE),
  LONG_SINGLE,
  REGEX,
  string(/(?<=\w )\/(?![\s=])(?:\\.|[^/\\\n])+\//),
  quoted(/(?<=[=(~] ?)\/$/, /\/[a-z]*(?=[.,)]|$)/),
  ...["()", "[]", "{}", "<>", "||", "!!", "//"].map(percentLiteral),
];

const KOTLIN_HOLE = hole(/\$\{/, "{}", () => KOTLIN);
const KOTLIN: Syntax = [
  SLASHES,
  NESTED_STARS,
  string(/"""/, /"{3,}/),
  quoted(/"/, /"|$/, KOTLIN_HOLE),
  CHARACTER,
  code(/`[^`\n]*`/),
];

const SWIFT_HOLE = hole(/\\\(/, "()", () => SWIFT);
const SWIFT: Syntax = [
  SLASHES,
  NESTED_STARS,
  string(/(#+)("""|"|\/)/, ([, hashes = "", quotes = ""]) => quotes + hashes),
  quoted(/"""/, /"""/, SWIFT_HOLE),
  quoted(/"/, /"|$/, SWIFT_HOLE),
];

const CSHARP: Syntax = [
  SLASHES,
  STARS,
  string(/(?:@\$?)"(?:""|[^"])*"/),
  string(/\$*("{3,})/, ([, quotes = ""]) => quotes),
  quoted(
    /\$"/,
    /"|$/,
    string(/\{\{/),
    hole(/\{/, "{}", () => CSHARP),
  ),
  DOUBLE,
  CHARACTER,
];

const SHELL_HOLE = hole(/\$\(/, "()", () => SHELL);
const SHELL: Syntax = [
  comment(/(?<![^\s;&|])#.*/),
  code(/\\[^]/),
  heredoc(/(?<!<)<<-?[ \t]*["'\\]?(?<end>[A-Za-z_][\w-]*)["']?/),
  quoted(/\$'/, /'/),
  string(/'/, /'/),
  quoted(/"/, /"/, SHELL_HOLE),
];

const YAML: Syntax = [
  SPACED_HASH,
  // A quote counts only at the start of a value.
  string(/["'](?<=(?:^|[:?-] |[[{,]|[&!]\S{1,80} )[ \t]{0,200}.)(?:(?<=")(?:\\[^]|[^"\\])*"|(?<=')(?:''|[^'])*')/),
  {
    ...string(
      /[|>](?<=^(?<margin> *(?:- +)*?)(?:- +|[^\s-].{0,300}: +(?:[&!]\S+ +)?).)[-+\d]{0,2}(?=[ \t]*$|[ \t]+#)/,
      ({ groups }) => `^(?= {0,${groups?.margin?.length ?? 0}}\\S)|(?![^])`,
    ),
    isDelayed: true,
  },
];

const C: Syntax = [
  comment(/\/\/(?:.*\\\n)*.*/),
  STARS,
  string(/\b(?:u8|[uUL])?R"([^\s()\\]{0,16})\(/, ([, mark = ""]) => `\\)${escapeRegExp(mark)}"`),
  DOUBLE,
  CHARACTER,
];
const JAVA: Syntax = [SLASHES, STARS, ...TRIPLES, DOUBLE, SINGLE];
const HASHED: Syntax = [SPACED_HASH, ...TRIPLES, DOUBLE, LOOSE_SINGLE];
const MARKDOWN: Syntax = [
  string(/^[ \t]*(`{3,}|~{3,})/, ([, fence = ""]) => `^[ \\t]*${fence}`),
  string(/(`+)[^`\n]+\1/),
  MARKUP_COMMENT,
];
const LIKELY_COMMENT = comment(/(?<![^\s;,{}()])(?:\/\/|#|--(?= )).*|^[ \t]*(?:;|%|\*(?= )).*/);
/** For a language that is not known. */
const ANY: Syntax = [LIKELY_COMMENT, comment(/(?<!\S)\/\*[^]*?\*\//), MARKUP_COMMENT, DOUBLE, LOOSE_SINGLE];

/** By a language's name, a file's extension or a script's interpreter. */
const SYNTAXES: [names: string, syntax: Syntax, outermost?: Region["kind"]][] = [
  ["typescript node json jsonc json5", SCRIPT],
  ["javascript tsx", JSX],
  [
    "html vue svelte astro xml xhtml xsl xsd xaml svg plist csproj erb hbs twig jinja j2 njk jsp cshtml",
    MARKUP,
    "text",
  ],
  ["php", PHP_PAGE, "text"],
  ["python bzl", [HASH, ...TRIPLES, DOUBLE, SINGLE]],
  ["go", [SLASHES, STARS, string(/`/, /`/), DOUBLE, CHARACTER]],
  ["rust", [SLASHES, NESTED_STARS, string(/\b[bc]?r(#*)"/, ([, hashes = ""]) => `"${hashes}`), LONG_DOUBLE, CHARACTER]],
  ["java groovy gradle dart proto sol zig", JAVA],
  ["kotlin scala", KOTLIN],
  ["c cpp m mm cu", C],
  ["csharp", CSHARP],
  ["swift", SWIFT],
  ["ruby gemfile rakefile podfile", RUBY],
  ["sh bash zsh ksh dash bats", SHELL],
  ["yaml yml", YAML],
  ["toml makefile mk dockerfile cmake r pl pm perl ex exs jl gitignore env graphql nix", HASHED],
  ["tf hcl", [HASH, SLASHES, STARS, heredoc(/<<-?(?<end>\w+)/), DOUBLE]],
  ["ini cfg conf properties", [SPACED_HASH, comment(/(?<!\S);.*/), DOUBLE]],
  [
    "ps1 psm1",
    [
      comment(/<#/, /#>/),
      SPACED_HASH,
      string(/@(["'])$/, ([, quote = ""]) => `^${quote}@`),
      string(/"(?:`.|[^"`\n])*"|'[^'\n]*'/),
    ],
  ],
  ["bat cmd", [comment(/^[ \t]*(?:@?rem\b|::).*/i), string(/"[^"\n]*"/)]],
  // A backslash escapes a quote in MySQL only, so it does here only before a letter, as in 'it\'s'.
  ["sql", [DASHES, comment(/^[ \t]*#.*/), STARS, string(/'(?:\\\\|\\'(?=\w)|[^'])*'/), string(/"[^"\n]*"|`[^`\n]*`/)]],
  ["css", CSS],
  ["scss sass less styl", [SLASHES, ...CSS]],
  [
    "lua",
    [
      comment(/--\[(=*)\[/, ([, level = ""]) => `\\]${level}\\]`),
      DASHES,
      string(/\[(=*)\[/, ([, level = ""]) => `\\]${level}\\]`),
      DOUBLE,
      SINGLE,
    ],
  ],
  ["hs elm", [nested(comment, /\{-/, /-\}/), DASHES, DOUBLE, CHARACTER]],
  ["clj cljs el lisp scm rkt", [comment(/;.*/), code(/\\./), LONG_DOUBLE]],
  ["tex erl", [comment(/(?<!\\)%.*/), DOUBLE]],
  ["md mdx markdown", MARKDOWN, "text"],
  ["rst", [comment(/^( *)\.\. (?!(?!todo::)[\w:-]+::|[_[|]).*(?:\n+\1 +\S.*)*/)], "text"],
  ["txt adoc rdoc po pot csv tsv diff patch", [], "text"],
];
const BY_NAME = new Map(SYNTAXES.flatMap(([names, ...rest]) => names.split(" ").map((name) => [name, rest] as const)));

/** `source` has "\n" for its line ends. */
export function spansIn(path: string, source: string): Span[] {
  const language = languageOf(path);
  const name = language.isNotebook ? "text" : language.name;
  if (name === "php" && !source.includes("<?") && !/^\s*[<@{]/.test(source)) return spansOf(source, PHP);
  const interpreter = /^#!.*?([a-z]+)[\d.]*(?: -.*)?$/.exec(source.slice(0, source.indexOf("\n")))?.[1] ?? "";
  const extension = /(?:CMakeLists|requirements[\w-]*)\.txt$/.test(path) ? "cmake" : extensionOf(path);
  const [syntax, outermost] = BY_NAME.get(name) ?? BY_NAME.get(extension) ?? BY_NAME.get(interpreter) ?? [ANY];
  return spansOf(source, syntax, outermost);
}
