import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Range } from "../../platform/positions";
import { caveatOf, fileKey, type EchoResult, type FileRef, type Finding, type Pattern } from "../model";

export interface SarifOptions {
  /** The level of a BUG. */
  bugLevel?: "error" | "warning";
  /** By pattern: the page of the commit that fixed it. */
  helpUris?: ReadonlyMap<string, string | undefined>;
  /** What kept the run from being complete. */
  errors?: { path: string; line: number; message: string }[];
}

/** SARIF 2.1.0. OK and fixed findings are left out: code-scanning services raise an alert for every result. */
export function resultAsSarif(
  result: Pick<EchoResult, "patterns" | "findings" | "notes">,
  root: string,
  toolVersion: string,
  { bugLevel = "warning", helpUris, errors = [] }: SarifOptions = {},
): object {
  const artifact = (file: FileRef): object =>
    file.repository
      ? { uri: pathToFileURL(resolve(root, fileKey(file))).href }
      : { uri: file.path.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
  const physicalLocation = (place: FileRef & { range: Range }): object => ({
    artifactLocation: artifact(place),
    region: region(place.range),
  });

  const toResult = (finding: Finding): object => {
    const ruleIndex = result.patterns.findIndex((pattern) => pattern.id === finding.patternId);
    const caveat = caveatOf(finding);
    const replacements = finding.fix?.edits.map((edit) => ({
      deletedRegion: region(edit.range),
      insertedContent: { text: edit.text },
    }));
    return {
      ruleId: finding.patternId,
      ruleIndex,
      level: finding.verdict === "BUG" ? bugLevel : "note",
      message: message(finding.reason),
      locations: [{ physicalLocation: physicalLocation(finding) }],
      relatedLocations: result.patterns[ruleIndex]?.origins.map((origin, id) => ({
        id,
        message: message("The original fix"),
        physicalLocation: physicalLocation(origin),
      })),
      partialFingerprints: { "echofix/v1": finding.id },
      fixes: replacements && [
        {
          description: message(caveat ? `Apply the same fix (unsafe): ${caveat}` : "Apply the same fix"),
          properties: { safety: caveat ? "unsafe" : "safe", caveat },
          artifactChanges: [{ artifactLocation: artifact(finding), replacements }],
        },
      ],
      properties: { verdict: finding.verdict, rating: finding.rating },
    };
  };

  const notifications = [
    ...errors.map((error) => ({
      level: "error",
      message: message(error.message),
      locations: [{ physicalLocation: { artifactLocation: artifact(error), region: { startLine: error.line } } }],
    })),
    ...result.notes.map((note) => ({ level: "note", message: message(note) })),
  ];
  const rules = result.patterns.map((pattern) => toRule(pattern, helpUris?.get(pattern.id)));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "Echofix", version: toolVersion, rules } },
        invocations: [{ executionSuccessful: errors.length === 0, toolExecutionNotifications: notifications }],
        originalUriBaseIds: { "%SRCROOT%": { uri: pathToFileURL(join(root, "/")).href } },
        columnKind: "utf16CodeUnits",
        results: result.findings.filter(({ verdict, status }) => verdict !== "OK" && status === "Open").map(toResult),
      },
    ],
  };
}

const toRule = (pattern: Pattern, helpUri?: string): object => ({
  id: pattern.id,
  helpUri: helpUri && URL.canParse(helpUri) ? new URL(helpUri).href : undefined,
  shortDescription: message(pattern.name),
  fullDescription: message(
    pattern.after ? `${pattern.before}\nwas fixed to\n${pattern.after}` : pattern.before || pattern.name,
  ),
});

/** A single brace would start a placeholder. */
const message = (text: string): { text: string } => ({ text: text.replace(/[{}]/g, "$&$&") });

const region = ({ start, end }: Range): object => ({
  startLine: start.line,
  startColumn: start.column,
  endLine: end.line,
  endColumn: end.column,
});
