// Loads ast-grep and its grammars on first use, so that a binary that will not load is an error with a next step.
import type * as AstGrep from "@ast-grep/napi";
import { createRequire } from "node:module";
import { UserError } from "../../platform/user-error";

const PACKAGED_GRAMMARS = ["python", "go", "rust", "java", "kotlin", "c", "cpp", "csharp", "swift", "ruby", "php"];
const PLATFORM = `${process.platform} on ${process.arch}`;
const INSTALL = "Install the Echofix package that is built for this platform.";

const load = createRequire(__filename);
let library: typeof AstGrep | undefined;
let installedGrammars: Set<string> | undefined;

function loadLibrary(): typeof AstGrep {
  try {
    return load("@ast-grep/napi") as typeof AstGrep;
  } catch (cause) {
    throw new UserError("parser-not-loaded", {
      message: `The parser could not be loaded for ${PLATFORM}.`,
      nextStep: `${INSTALL} Windows also needs the Visual C++ runtime, and Linux needs glibc.`,
      cause,
    });
  }
}

// ast-grep takes one registration per process and aborts on a grammar it lacks, so all go in together, checked first.
function registerGrammars(astGrep: typeof AstGrep): Set<string> {
  const registrations: AstGrep.DynamicLangRegistrations = {};
  for (const name of PACKAGED_GRAMMARS) {
    try {
      registrations[name] = { ...(load(`@ast-grep/lang-${name}`) as AstGrep.DynamicLangRegistrations[string]) };
    } catch {
      // Reported by `astGrepFor` if this language is ever needed.
    }
  }
  astGrep.registerDynamicLanguage(registrations);
  return new Set(Object.keys(registrations));
}

/** The library, ready to be asked about `grammar`. */
export function astGrepFor(grammar: string): typeof AstGrep {
  library ??= loadLibrary();
  if (PACKAGED_GRAMMARS.includes(grammar) && !(installedGrammars ??= registerGrammars(library)).has(grammar)) {
    throw new UserError("missing-grammar", {
      message: `The ${grammar} grammar is not installed for ${PLATFORM}.`,
      nextStep: INSTALL,
    });
  }
  return library;
}

/** What another process must load to parse with `grammar`. */
export function modulesFor(grammar: string): { library: string; dynamic?: string } {
  astGrepFor(grammar);
  const dynamic = PACKAGED_GRAMMARS.includes(grammar) ? load.resolve(`@ast-grep/lang-${grammar}`) : undefined;
  return { library: load.resolve("@ast-grep/napi"), dynamic };
}
