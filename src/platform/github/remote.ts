import { git } from "../git";
import { UserError } from "../user-error";
import { DOT_COM, type Server } from "./server";

export interface RepoName {
  owner: string;
  name: string;
}

export interface Remote extends RepoName {
  remote: string;
}

export const fullName = ({ owner, name }: RepoName): string => `${owner}/${name}`;

function readName(path: string): RepoName | undefined {
  const [, owner, name] = /^\/?([\w-][\w.-]*)\/([\w.-]+?)(?:\.git)?\/?$/.exec(path) ?? [];
  return owner && name && !/^\.\.?$/.test(name) ? { owner, name } : undefined;
}

export function parseRepoName(text: string): RepoName {
  const name = readName(text.trim());
  if (name) return name;
  throw new UserError("bad-repo-name", {
    message: "The repository is not named as OWNER/NAME.",
    nextStep: "Name it like `--repo octocat/hello-world`.",
  });
}

/** Reads https, ssh and git URLs, and the short form git@HOST:PATH. A local path has no host. */
export function locate(url: string): { host: string; path: string } | undefined {
  const [, host, path] =
    /^[a-z+]+:\/\/(?:[^/]*@)?([^/:@]+)(?::\d*)?(\/.*)$/i.exec(url) ??
    /^(?:[^/]*@)?([^/:@]{2,}):(?!\/\/)(.*)$/.exec(url) ??
    [];
  return host && path ? { host: host.toLowerCase().replace(/^(www|ssh)\./, ""), path } : undefined;
}

function isOn(server: Server, host: string): boolean {
  // People with two accounts give the host an SSH alias, such as github.com-work or github-work.
  const isDotCom = host === DOT_COM || /^github\.com[-_][\w-]+$|^[\w-]*github[\w-]*$/.test(host);
  return host === server.host || (isDotCom && (server.isDotCom || server.isLocal));
}

/** A fork's issues are kept upstream. */
const PREFERRED = ["upstream", "github", "origin"];
const rank = ({ remote }: Remote): number =>
  PREFERRED.includes(remote) ? PREFERRED.indexOf(remote) : PREFERRED.length;

/** The remotes that are on `server`, the likeliest first, and the hosts of all. */
export async function listRemotes(root: string, server: Server): Promise<{ remotes: Remote[]; hosts: string[] }> {
  const lines = [...(await git(root, ["remote", "--verbose"])).matchAll(/^(\S+)\t(.*) \(fetch\)/gm)];
  const places = lines.map(([, remote = "", url = ""]) => ({ remote, place: locate(url) }));
  const remotes = places.flatMap(({ remote, place }) => {
    const name = place && isOn(server, place.host) ? readName(place.path) : undefined;
    return name ? [{ remote, ...name }] : [];
  });
  return {
    remotes: remotes.sort((one, other) => rank(one) - rank(other)),
    hosts: [...new Set(places.map(({ place }) => place?.host ?? "this machine"))],
  };
}

export async function findRepo(root: string, server: Server): Promise<RepoName> {
  const { remotes, hosts } = await listRemotes(root, server);
  if (remotes[0]) return { owner: remotes[0].owner, name: remotes[0].name };
  throw hosts.length === 0
    ? new UserError("no-remote", {
        message: "This repository has no remote, so its place on GitHub is unknown.",
        nextStep: "Add one with `git remote add origin URL`, or pass `--repo OWNER/NAME`.",
      })
    : new UserError("not-github", {
        message: `No remote is a GitHub repository on ${server.host}: they point to ${hosts.join(", ")}.`,
        nextStep: "Pass `--repo OWNER/NAME`. For GitHub Enterprise, set GITHUB_API_URL or echofix.github.apiUrl.",
      });
}
