import { isNode, parseDocument, type Document } from "yaml";
import { withoutLoneCrs } from "./line-ends";
import { LineIndex } from "./positions";
import { UserError } from "./user-error";
import { messageOf } from "./wording";

/** One of Echofix's own YAML files: a mapping with a `version`. Importing this module loads the YAML library. */
export class YamlFile {
  readonly document: Document.Parsed;
  /** An empty file gives an empty mapping. */
  readonly data: unknown;
  private readonly lines: LineIndex;

  /** Throws a `UserError` for a merge conflict, a syntax error or a version above `newestVersion`. */
  constructor(
    private readonly name: string,
    fileText: string,
    newestVersion: number,
  ) {
    // In YAML a lone CR ends a line, which the parser does not know.
    const text = withoutLoneCrs(fileText);
    this.lines = new LineIndex(text);
    const conflict = /^(<{7}|>{7})( |\r?$)/m.exec(text);
    if (conflict) {
      throw new UserError("merge-conflict", {
        message: `${name}:${this.lines.lineAt(conflict.index)}: the file has a merge conflict.`,
        nextStep: "Resolve the conflict and try again.",
      });
    }
    try {
      this.document = parseDocument(text, { prettyErrors: false });
    } catch (cause) {
      throw cause instanceof RangeError ? this.faultAtOffset(0, "the file is nested too deeply") : cause;
    }
    const [error] = this.document.errors;
    if (error) throw this.faultAtOffset(error.pos[0], error.message);
    try {
      this.data = this.document.toJS() ?? {};
    } catch (cause) {
      // An unquoted glob such as *.js parses as an alias, and fails only here.
      throw this.faultAtOffset(
        text.search(/(?<=[\s[,])\*/),
        `${messageOf(cause)}. Put a value that starts with * in quotes`,
      );
    }
    const version = this.document.get("version");
    if (typeof version === "number" && version > newestVersion) {
      throw new UserError("newer-format", {
        message: `${name} has format version ${version}, and this Echofix knows only version ${newestVersion}.`,
        nextStep: "Update Echofix.",
      });
    }
  }

  /** An error that names the line of the value at `path`, or of the nearest value around it. */
  fault(path: readonly PropertyKey[], message: string): UserError {
    const node = this.document.getIn(path, true);
    if (isNode(node) && node.range) return this.faultAtOffset(node.range[0], message);
    return path.length > 0 ? this.fault(path.slice(0, -1), message) : this.faultAtOffset(0, message);
  }

  private faultAtOffset(offset: number, message: string): UserError {
    return new UserError("bad-file", {
      message: `${this.name}:${this.lines.lineAt(offset)}: ${message}.`,
      nextStep: "Correct that line and try again.",
    });
  }
}
