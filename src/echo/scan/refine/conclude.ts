// What follows from a language server's reply. Unknown is never taken for yes or no.
import { basename } from "node:path";
import { pathInside } from "../../../platform/paths";
import type { Definition, Reply } from "../../../platform/type-servers/type-server";
import { countOf, oneLine } from "../../../platform/wording";
import type { Rule } from "../../pattern/rule";
import { abridge } from "../../syntax/tokens";
import { givesResult, readsSignaturesOf } from "./gives";
import type { Inquiry } from "./inquiries";
import type { Refinement } from "./refinement";
import { signatureIn, type Signature } from "./signature";

type Change = Omit<Refinement, "said">;

export interface Replies {
  server: string;
  own: Reply;
  /** About the fixed call. */
  fixed?: Reply;
}

const LONGEST_SAID = 300;

/** A path outside the repository would tell a saved report's readers nothing. */
const whereIs = ({ absolutePath, line }: Definition, root: string): string =>
  `${pathInside(root, absolutePath) ?? basename(absolutePath)}:${line}`;

function byResult({ call, root, about, isMostlyDropped }: Inquiry, { server, own }: Replies): Change {
  const signature = own.hover === undefined ? undefined : signatureIn(own.hover, call.name, call.family);
  const gives = signature && givesResult(signature, call.family);
  if (gives === false) {
    const result = signature?.result ? `\`${abridge(signature.result, 40)}\`, which is no ${about}` : "nothing";
    return { cleared: `this \`${call.name}\` gives ${result} (${server})` };
  }
  // Everybody drops the error of `fmt.Println`, and its type is no news.
  const isLibrary = own.definitions.every(
    ({ absolutePath }) => pathInside(root, absolutePath)?.startsWith("vendor/") ?? true,
  );
  return gives && !(about === "error" && isLibrary && isMostlyDropped) ? { givesResult: true } : {};
}

const takesAny = ({ parameters }: Signature): boolean => parameters.some(({ isRest }) => isRest);

/** An override, an implementation and a second copy of a helper each keep something of the signature. */
function resembles(a: Signature, b: Signature): boolean {
  const pairs = a.parameters.flatMap((own, at) => (b.parameters[at] ? [[own, b.parameters[at]] as const] : []));
  return (
    a.parameters.length === b.parameters.length ||
    [a, b].some(takesAny) ||
    pairs.every(([own, other]) => own.name === other.name) ||
    pairs.every(([own, other]) => !own.type || !other.type || own.type === other.type) ||
    (a.result === b.result && !/^(void|None|)$/.test(a.result ?? ""))
  );
}

/** Why a function that only shares the fixed one's name cannot need its fix. */
function whyUnrelated({ remedy, fixedForm }: Rule, own: Signature, fixed: Signature): string | undefined {
  const { parameters } = own;
  if (remedy === "keyword") {
    const keyword = Object.keys(fixedForm)[0]?.split("=")[0];
    const lacksIt = keyword && !takesAny(own) && !parameters.some(({ name }) => name === keyword);
    return lacksIt ? `takes no \`${keyword}=\`` : undefined;
  }
  if (remedy === "argument") {
    const most = parameters.length === 0 ? "no argument" : `only ${countOf(parameters.length, "argument")}`;
    return !takesAny(own) && parameters.length < Number(fixedForm.arity) ? `takes ${most}` : undefined;
  }
  return resembles(own, fixed) ? undefined : "has other parameters";
}

function byDeclaration({ call, root, place }: Inquiry, { server, own, fixed }: Replies): Change {
  const [declared] = own.definitions;
  if (!declared || !fixed?.definitions[0] || !place.use) return {};
  const inSameFile = fixed.definitions.flatMap((a) =>
    own.definitions.filter((b) => a.absolutePath === b.absolutePath).map((b) => [a, b] as const),
  );
  if (inSameFile.some(([a, b]) => a.line === b.line && a.column === b.column)) return { isSameDeclaration: true };
  // In other languages an overload is a declaration of its own, and nothing tells it from a stranger.
  if (!readsSignaturesOf(call.family)) return {};
  const [mine, theirs] = [own, fixed].map(({ hover }) => signatureIn(hover ?? "", call.name, call.family));
  if (!mine || !theirs) return {};
  // TypeScript names only the overload that is called. Python's servers name them all.
  if (call.family === "script" && inSameFile.length > 0 && mine.owner === theirs.owner)
    return mine.isOverloaded && theirs.isOverloaded ? { isSameDeclaration: true } : {};
  const isOneOfMany = new Set(own.definitions.map((each) => each.absolutePath)).size < own.definitions.length;
  const why = mine.isOverloaded || isOneOfMany ? undefined : whyUnrelated(place.use.rule, mine, theirs);
  if (!why) return {};
  return { cleared: `this is another \`${call.name}\`, from ${whereIs(declared, root)}, which ${why} (${server})` };
}

/** Undefined where the server knew nothing. */
export function conclude(inquiry: Inquiry, replies: Replies): Refinement | undefined {
  const { server, own, fixed } = replies;
  if (own.definitions.length === 0) return undefined;
  const change = inquiry.about === "declaration" ? byDeclaration(inquiry, replies) : byResult(inquiry, replies);
  const where = ({ definitions: [first] }: Reply): string => (first ? whereIs(first, inquiry.root) : "unknown");
  const comparison = change.isSameDeclaration ? ", like the fixed call" : fixed && `; the fixed call: ${where(fixed)}`;
  const said = [
    `declared at ${where(own)}${comparison ?? ""}`,
    ...(own.hover ? [abridge(oneLine(own.hover), LONGEST_SAID)] : []),
  ];
  return { ...change, said: said.map((each) => `${server}: ${each}`) };
}
