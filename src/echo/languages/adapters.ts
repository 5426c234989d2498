import type { Node } from "../syntax/node";
import type { Adapter } from "./adapter";
import { c } from "./c";
import { csharp } from "./csharp";
import { go } from "./go";
import { java } from "./java";
import { kotlin } from "./kotlin";
import { php } from "./php";
import { python } from "./python";
import { namelessImport, table, words } from "./reading";
import { ruby } from "./ruby";
import { rust } from "./rust";
import { script } from "./script";
import { swift } from "./swift";

const BY_FAMILY = table({ script, python, go, rust, java, kotlin, c, csharp, swift, ruby, php });

const [NO_ROWS, NO_WORDS] = [table<never>({}), words("")];

/** Of text without a grammar, every answer is unknown. */
const PLAIN_TEXT: Adapter = {
  flow: {
    branches: NO_ROWS,
    loops: NO_ROWS,
    tries: NO_WORDS,
    handlers: NO_WORDS,
    exits: NO_WORDS,
    exitCalls: NO_WORDS,
    assertions: NO_ROWS,
    predicates: NO_ROWS,
    sizes: NO_WORDS,
    assignments: NO_WORDS,
  },
  declarations: { variables: NO_ROWS, functions: NO_ROWS, types: NO_ROWS, typed: NO_ROWS, self: NO_WORDS },
  modules: { imports: namelessImport, separator: "." },
  library: { returns: NO_ROWS },
};

export const adapterFor = (family: string): Adapter => BY_FAMILY.get(family) ?? PLAIN_TEXT;

export const adapterOf = (node: Node): Adapter => adapterFor(node.tree.language.family);
