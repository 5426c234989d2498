import { tryGit } from "../../platform/git";
import type { Stamp } from "../machine/work";
import type { Shelf } from "./shelf";
import { fingerprintOf } from "./fingerprint";

const HASH_LENGTH = 12;

export const shortened = (hash: string): string => hash.slice(0, HASH_LENGTH);

export async function stampOf(shelf: Shelf): Promise<Stamp> {
  const args = ["status", "--porcelain=v2", "-z", "--branch", "--no-ahead-behind", "--no-renames"];
  const { stdout } = await tryGit(shelf.root, [...args, "--untracked-files=normal", "--ignore-submodules=all"]);
  const head = /# branch\.oid ([0-9a-f]+)/.exec(stdout)?.[1];
  // The journal itself is always changing.
  const isChange = (record: string): boolean => /^[1u?] /.test(record) && !record.includes(" .planning/");
  return {
    now: new Date().toISOString().replace(/\.\d+/, ""),
    commit: head && shortened(head),
    dirty: head === undefined ? undefined : stdout.split("\0").some(isChange),
    isNamed: shelf.isNamed,
    fingerprint: (location) => fingerprintOf(shelf, location),
  };
}
