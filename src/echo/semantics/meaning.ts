// What a name stands for at one place, as far as its own file tells.
import { adapterOf } from "../languages/adapters";
import { importsOf, type Import } from "../languages/imports";
import type { Node } from "../syntax/node";
import { lookUp, membersOf, typeAt, type Declaration } from "./scopes";

export type Meaning =
  | { sort: "local" | "member" | "file"; declaration: Declaration }
  | { sort: "import"; entry: Import }
  | { sort: "outside" };

export function meaningOf(name: string, at: Node): Meaning {
  const { declarations, isLocal } = lookUp(name, at);
  const [declaration] = declarations;
  if (declaration && isLocal) return { sort: "local", declaration };
  const types = adapterOf(at).declarations.hasImplicitSelf ? at.ancestors().flatMap((each) => typeAt(each) ?? []) : [];
  const [member] = types.flatMap((type) => membersOf(type, name));
  if (member) return { sort: "member", declaration: member };
  if (declaration) return { sort: "file", declaration };
  const entry = importsOf(at.tree).find((each) => each.name === name);
  return entry ? { sort: "import", entry } : { sort: "outside" };
}
