// The part of the surface that Echofix describes itself: in its help, its manifest, its schema and to an agent.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import manifest from "../../package.json";
import configSchema from "../../schemas/config.schema.json";
import { TOOL_SPECS } from "../../src/actions/tools/catalog";
import { jsonSchemaOf } from "../../src/actions/tools/tool";
import { builtCli } from "../cli/run-cli";
import { startAgent, stopAgents } from "../mcp/agent";
import { makeFolder } from "../support/repo";
import type { Schema, Surface } from "./surface";

export async function addCommandLine(surface: Surface, path: string[] = []): Promise<void> {
  const { stdout } = await promisify(execFile)(process.execPath, [builtCli(), ...path, "--help"]);
  const name = ["echofix", ...path].join(" ");
  const [help = ""] = stdout.split(/^Examples?:/m);
  surface.add(name);
  // An entry goes on in the lines that are indented further.
  for (const [entry, short, flag] of help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+).*(?:\n {3}.*)*/gm)) {
    const choices = /\(choices:[^)]*/.exec(entry)?.[0].match(/(?<=\s")[^"]+/g) ?? [];
    surface.add(name, flag!, ...(short ? [short] : []), ...choices.map((choice) => `${flag}=${choice}`));
  }
  if (!/^Usage: .*\[command\]/.test(help)) return;
  for (const [, command] of help.matchAll(/^ {2}(?!help )([a-z][\w-]*)(?= [ [<])/gm)) {
    await addCommandLine(surface, [...path, command!]);
  }
}

export function addManifest(surface: Surface): void {
  const { commands, configuration, languageModelTools } = manifest.contributes;
  for (const { command } of commands) surface.add(`command ${command}`);
  for (const [name, { type }] of Object.entries(configuration.properties)) surface.add(`setting ${name}`, type);
  // Their inputs are the MCP tools', as a test of the manifest checks.
  for (const { name } of languageModelTools) surface.add(`editor tool ${name}`);
  surface.addSchema("config", configSchema as Schema, "input");
}

export async function addMcp(surface: Surface): Promise<void> {
  try {
    const { client } = await startAgent(makeFolder());
    for (const { name, inputSchema } of (await client.listTools()).tools) {
      surface.addSchema(`mcp tool ${name} takes`, inputSchema as Schema, "input");
      // The list has no output schemas. The tests' client holds every reply to these.
      const { output } = TOOL_SPECS.find((spec) => spec.name === name)!;
      surface.addSchema(`mcp tool ${name} gives`, jsonSchemaOf(output), "output");
    }
    for (const prompt of (await client.listPrompts()).prompts) {
      surface.add(`mcp prompt ${prompt.name}`, ...(prompt.arguments ?? []).map(({ name }) => name));
    }
  } finally {
    await stopAgents();
  }
}
