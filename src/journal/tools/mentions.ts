// A folder's path in commands, settings and output.
import { escapeRegExp } from "../../platform/regexp";

/** On Windows an editor says `c:\repo` where a program prints `C:\repo` or `C:/repo`. */
const isOnWindows = (folder: string): boolean => /^[a-z]:[\\/]/i.test(folder);

const patternOf = (folder: string): string =>
  isOnWindows(folder) ? folder.split(/[\\/]/).map(escapeRegExp).join("[\\\\/]") : escapeRegExp(folder);

const flagsFor = (folder: string): string => (isOnWindows(folder) ? "gi" : "g");

/** Points every mention of one folder, and not of a neighbour with a longer name, at another. */
export const repoint = (text: string, from: string, to: string): string =>
  text.replace(new RegExp(`(?<![\\w./-])${patternOf(from)}(?![\\w.-])`, flagsFor(from)), () => to);

/** Makes the paths and file addresses inside a folder relative to it. */
export function withoutFolder(text: string, folder: string): string {
  const address = `file:///?${patternOf(encodeURI(folder.replaceAll("\\", "/")))}`;
  return text.replace(new RegExp(`(?:${address}|(?<![\\w./-])${patternOf(folder)})[\\\\/]`, flagsFor(folder)), "");
}
