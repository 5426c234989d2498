import { UserError } from "../user-error";

/** The one place that gets the token. Only the environment or a personal setting names it, never a repository. */
export interface Server {
  /** Without a slash at its end. */
  apiUrl: string;
  /** As it appears in git remotes. */
  host: string;
  isDotCom: boolean;
  /** A proxy or a stand-in on this machine. */
  isLocal: boolean;
}

export const DOT_COM = "github.com";

export function serverAt(address: string | undefined): Server {
  const url = parse(address?.trim() || "https://api.github.com");
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (url.protocol !== "https:" && !(url.protocol === "http:" && isLocal)) {
    throw badAddress("does not start with https://, so the token would travel unprotected");
  }
  if (url.username || url.password || url.search) throw badAddress("has a user name, a password or a query in it");
  const host = url.hostname.replace(/^api\./, "");
  const path = url.pathname.replace(/(?<!\/)\/+$/, "");
  if (host === DOT_COM) return { apiUrl: "https://api.github.com", host, isDotCom: true, isLocal };
  // People give the address that their browser shows. An Enterprise Server has its API below it.
  const isWebAddress = path === "" && !isLocal && host === url.hostname;
  return { apiUrl: url.origin + (isWebAddress ? "/api/v3" : path), host, isDotCom: false, isLocal };
}

function parse(address: string): URL {
  if (!URL.canParse(address)) throw badAddress("is not a URL");
  return new URL(address);
}

// The address is not repeated, since it may hold a password.
const badAddress = (fault: string): UserError =>
  new UserError("bad-github-url", {
    message: `The address of the GitHub server ${fault}.`,
    nextStep: "Set GITHUB_API_URL, or the setting echofix.github.apiUrl, like https://github.example.com/api/v3.",
  });
