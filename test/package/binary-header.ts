// Reads from a binary's first bytes which platform it is for.

const ELF_MACHINES: Record<number, string> = { 0x3e: "x64", 0xb7: "arm64" };
const MACH_O_PROCESSORS: Record<number, string> = { 0x01000007: "x64", 0x0100000c: "arm64" };
const PE_MACHINES: Record<number, string> = { 0x8664: "x64", 0xaa64: "arm64" };

/** Such as linux-x64, or `undefined` for a file that is no native binary. */
export function platformOf(file: Buffer): string | undefined {
  const magic = file.subarray(0, 4).toString("hex");
  if (magic === "7f454c46") return `linux-${ELF_MACHINES[file.readUInt16LE(18)]}`;
  if (magic === "cffaedfe") return `darwin-${MACH_O_PROCESSORS[file.readUInt32LE(4)]}`;
  if (magic.startsWith("4d5a")) return `win32-${PE_MACHINES[file.readUInt16LE(file.readUInt32LE(0x3c) + 4)]}`;
  return undefined;
}

/** The minor number of the newest glibc 2 whose symbols it uses. */
export const glibcNeededBy = (file: Buffer): number =>
  Math.max(0, ...[...file.toString("latin1").matchAll(/GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor)));
