import { groupBy } from "../../../platform/group-by";
import { withoutFolder } from "../mentions";
import type { Frame, Runtime } from "./model";

const SOMEBODY_ELSES =
  /^(?:node:|internal\/[^.]+\.js$|<)|(?:^|\/)(?:node_modules|site-packages|dist-packages|gems|vendor|\.cargo|\.rustup|rustc|pkg\/mod|lib\/python[\d.]*|Python\d+\/Lib|lib\/ruby|(?:lib|local)\/go[\d.-]*|\.build\/checkouts)\//;

function toPath(file: string): string {
  const [address = ""] = file.replaceAll("\\", "/").split(/[?#]/, 1);
  const path = address.replace(/^[a-z-]+:\/\/[^/]*/, "").replace(/^\/(?=[A-Za-z]:)/, "");
  try {
    return path === address ? path : decodeURIComponent(path);
  } catch {
    return path;
  }
}

const partsOf = (path: string): string[] => path.split("/").filter((part) => !/^\.{0,2}$/.test(part));

function sharedTail(a: readonly string[], b: readonly string[]): number {
  let count = 0;
  while (count < a.length && a.at(-1 - count) === b.at(-1 - count)) count += 1;
  return count;
}

/** Finds the repository's file for a frame that may have been printed on another machine, or by a browser. */
export class FrameResolver {
  private readonly byName: Map<string | undefined, string[][]>;

  constructor(
    private readonly root: string,
    files: readonly string[],
  ) {
    const own = files.filter((path) => !SOMEBODY_ELSES.test(path)).map((path) => path.split("/"));
    this.byName = groupBy(own, (parts) => parts.at(-1));
  }

  resolve(frame: Frame, runtime: Runtime): string | undefined {
    const printed = toPath(frame.file);
    const path = withoutFolder(printed, this.root);
    const isHere = path !== printed;
    if (SOMEBODY_ELSES.test(path)) return undefined;
    // The JVM prints only a file's name. Its folders are those of its package.
    const folders = runtime === "java" ? (frame.function?.split(".").slice(0, -2) ?? []) : [];
    const parts = [...folders, ...partsOf(path)];

    const matches = (this.byName.get(parts.at(-1)) ?? []).flatMap((file) => {
      const shared = sharedTail(file, parts);
      const [isWholeFile, isWholeFrame] = [shared === file.length, shared === parts.length];
      // A name alone, under other folders on both sides, is a coincidence.
      const isLikely = isHere ? isWholeFile && isWholeFrame : isWholeFile || isWholeFrame || shared >= 2;
      const isOtherPackage = runtime === "java" && !isWholeFrame && /^(?:javax?|jdk|sun|kotlin)$/.test(parts[0] ?? "");
      return isLikely && !isOtherPackage ? [{ file, score: shared + (isWholeFile ? 0.5 : 0) }] : [];
    });
    const [best, second] = matches.sort((a, b) => b.score - a.score);
    // No link is better than a wrong one.
    return best && best.score !== second?.score ? best.file.join("/") : undefined;
  }
}
