import { constants } from "node:fs";
import { copyFile, lstat, mkdir, readdir, readFile, readlink, rm, stat, symlink, writeFile } from "node:fs/promises";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { SUBMODULE_MODE } from "../../platform/git";
import { hasUnreadableName } from "../../platform/git-listing";
import { pathInside } from "../../platform/paths";
import { listPaths } from "./change";
import { repoint } from "./mentions";
import { throwIfCancelled } from "./tool-run";

// Build output is not among them: it was built from the fix, and would hide the bug in older code.
const DEPENDENCY =
  /(?:^|\/)(?:node_modules|bower_components|\.yarn|\.?venv|vendor|\.bundle|Pods|Carthage)(?:\/|$)|(?:^|\/)\.(?:env|pnp)(?:\.[^/]*)?$/;
const LEFT_BEHIND = /(?:^|\/)(?:\.git|__pycache__|node_modules\/\.(?:cache|vite))$/;
/** A virtual environment names its own place, and that of an editable install, in these. */
const NAMES_ITS_PLACE = /venv\/(?:bin|Scripts)\/[^/]+$|\.(?:pth|egg-link)$|\/__editable__[^/]{0,200}\.py$/;
const FILES_AT_ONCE = 32;

/** The folders and files that tests need but a checkout lacks: ignored dependencies, and submodules. */
export async function findDependencies(root: string): Promise<string[]> {
  const [ignored, tracked] = await Promise.all([
    listPaths(root, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]),
    listPaths(root, ["ls-files", "-z", "--stage"]),
  ]);
  const submodules = tracked
    .filter((entry) => entry.startsWith(SUBMODULE_MODE))
    .map((entry) => entry.split("\t")[1] ?? "");
  return [...ignored.filter((path) => DEPENDENCY.test(path)), ...submodules].map((path) => path.replace(/\/$/, ""));
}

export interface Copying {
  from: string;
  to: string;
  signal?: AbortSignal;
}

/**
 * Copies a file or folder, by cloning where the file system can. A link to the user's copy would be quicker, but a
 * command that installs, cleans or writes a cache would then change it.
 */
export async function copyEntry(path: string, copying: Copying): Promise<void> {
  const [source, target] = [join(copying.from, path), join(copying.to, path)];
  if (hasUnreadableName(copying.from, path))
    return copyByBytes(Buffer.from(copying.from), Buffer.from(copying.to), path.split("/"));
  const entry = await lstat(source).catch(() => undefined);
  if (!entry) return;
  await mkdir(dirname(target), { recursive: true });
  // A dependency folder that is itself a link, as to a shared install, must become a real copy too.
  const isLinkedFolder = entry.isSymbolicLink() && DEPENDENCY.test(path) && (await isFolder(source));
  if (entry.isDirectory() || isLinkedFolder) await copyFolder(path, copying);
  else if (entry.isSymbolicLink()) await copyLink(path, copying);
  else if (entry.isFile()) await copyPlainFile(path, copying);
}

const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

async function copyFolder(path: string, copying: Copying): Promise<void> {
  await mkdir(join(copying.to, path), { recursive: true });
  const files: string[] = [];
  for (const entry of await readdir(join(copying.from, path), { withFileTypes: true })) {
    const child = `${path}/${entry.name}`;
    if (LEFT_BEHIND.test(child)) continue;
    if (hasUnreadableName(copying.from, child)) await copyEntry(child, copying);
    else if (entry.isDirectory()) await copyFolder(child, copying);
    else if (entry.isSymbolicLink()) await copyLink(child, copying);
    else if (entry.isFile()) files.push(child);
  }
  while (files.length > 0) {
    throwIfCancelled(copying.signal);
    await Promise.all(files.splice(-FILES_AT_ONCE).map((file) => copyPlainFile(file, copying)));
  }
}

/** A name that is not UTF-8 cannot be given as text. `way` leads to it from these folders, and is empty below it. */
async function copyByBytes(source: Buffer, target: Buffer, way: readonly string[]): Promise<void> {
  for (const name of await readdir(source, "buffer")) {
    if (way.length > 0 && name.toString() !== way[0]) continue;
    const within = (folder: Buffer): Buffer => Buffer.concat([folder, Buffer.from("/"), name]);
    const [from, to] = [within(source), within(target)];
    const entry = await lstat(from);
    // A link that stands there could lead out of the scratch tree.
    if (!(await lstat(to).catch(() => undefined))?.isDirectory()) await rm(to, { force: true });
    if (entry.isDirectory()) {
      await mkdir(to, { recursive: true });
      await copyByBytes(from, to, way.slice(1));
    } else if (entry.isSymbolicLink()) await symlink(await readlink(from, "buffer"), to);
    else if (entry.isFile()) await copyFile(from, to, constants.COPYFILE_FICLONE);
  }
}

async function copyPlainFile(path: string, { from, to }: Copying): Promise<void> {
  await copyFile(join(from, path), join(to, path), constants.COPYFILE_FICLONE);
  if (!NAMES_ITS_PLACE.test(path)) return;
  const text = await readFile(join(to, path), "utf8");
  const turned = text.includes("\0") ? text : repoint(text, from, to);
  if (turned !== text) await writeFile(join(to, path), turned);
}

/** A link within the repository, such as to a package of the workspace, must lead to the scratch tree's code. */
async function copyLink(path: string, { from, to }: Copying): Promise<void> {
  const source = join(from, path);
  const written = await readlink(source);
  const leadsTo = resolve(dirname(source), written);
  const inside = pathInside(from, leadsTo);
  const target = inside === undefined ? leadsTo : isAbsolute(written) ? join(to, inside) : written;
  // Windows lets anyone make a junction. Other systems ignore the type.
  await symlink(target, join(to, path), (await isFolder(source)) ? "junction" : "file");
}
