// The language servers that the user has installed. Each starts at its first question.
import { findInstalled, isRepositorysOwn, type Installed } from "./find";
import { FAMILIES, type Family } from "./known";
import { speakLsp } from "./lsp";
import { start, type Running } from "./running";
import { speakTsserver } from "./tsserver";
import type { TypeServer, TypeServers } from "./type-server";

export interface Permission {
  /** A server in the repository, as in its `node_modules`, is the repository's code. Only a user can allow that. */
  mayRunRepositoryCode: boolean;
}

const SPEAKERS = { lsp: speakLsp, tsserver: speakTsserver };

export class InstalledServers implements TypeServers {
  private readonly chosen = new Map<string, TypeServer | string>();
  private readonly running: Running[] = [];

  constructor(
    private readonly permission: Permission,
    private readonly path = process.env.PATH ?? "",
  ) {}

  serverFor({ root, absolutePath, language }: Parameters<TypeServers["serverFor"]>[0]): TypeServer | string {
    const family = FAMILIES.find(({ languages }) => languages.includes(language));
    if (!family) return `Echofix starts no language server for ${language}; the editor asks its own.`;
    const key = `${family.title} ${root}`;
    const server = this.chosen.get(key) ?? this.choose(family, root, absolutePath);
    this.chosen.set(key, server);
    return server;
  }

  async close(): Promise<void> {
    await Promise.all(this.running.splice(0).map((each) => each.end()));
  }

  private choose({ title, servers, install }: Family, root: string, file: string): TypeServer | string {
    const all = findInstalled(servers, root, file, this.path);
    const allowed = all.find((each) => this.permission.mayRunRepositoryCode || !isRepositorysOwn(each, root));
    if (allowed) return this.lazily(allowed, root);
    return all.length > 0
      ? `The language server for ${title} is in the repository, so only \`echofix echo --types\` starts it. Or install one with \`${install}\`.`
      : `No language server for ${title} was found. Install one with \`${install}\`.`;
  }

  private lazily(installed: Installed, root: string): TypeServer {
    let ask: TypeServer["ask"] | undefined;
    const launch = (): TypeServer["ask"] => {
      const running = start(installed, root);
      this.running.push(running);
      const speak = SPEAKERS[installed.server.protocol](running.child, root);
      return (question) => Promise.race([speak(question), running.lost]);
    };
    return {
      name: installed.server.name,
      ifSilent: "Check that the project builds, with its dependencies installed.",
      ask: (question, signal) => (ask ??= launch())(question, signal),
    };
  }
}
