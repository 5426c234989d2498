import { visible } from "../platform/wording";

/** A posted comment can act: bots obey `/close` and `@bot`, an image calls its server, and HTML can hide text. */
export function inert(markdown: string): string {
  const text = markdown.split(/\r?\n/).map(visible).join("\n");
  return text
    .replace(/(```[^]*?```|`[^`\n]+`)|(?<![\w/])@\w[\w/-]*|<(?=[!/a-z])|!(?=\[)/gi, (found, code?: string) => {
      if (code) return code;
      return found.startsWith("@") ? `\`${found}\`` : found === "<" ? "&lt;" : "";
    })
    .replace(/^([ \t]*)(?=\/[a-z][\w-]*(?:\s|$)|<!-- echofix)/gim, "$1\\");
}
