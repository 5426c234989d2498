// The README as the extension's page, for as long as the manifest names no repository to link to.

const RELATIVE = String.raw`(?![a-z]+:|#)([^)\s]+)`;
const PICTURE = new RegExp(String.raw`!\[[^\]]*\]\(${RELATIVE}\)\n{0,2}`, "g");
const LINK = new RegExp(String.raw`\[([^\]]+)\]\(${RELATIVE}\)`, "g");

const WHERE =
  "\nThe manual is in `docs`, in the extension's folder. On the desktop, a click on its size, beside this page, opens that.\n";

/** That page shows pictures and follows links only from the web, so pictures go and links become paths. */
export function withoutRelativeLinks(readme) {
  const asPath = (_, label, file) => (file.startsWith("docs/") ? `${label} (\`${file.split("#")[0]}\`)` : label);
  return readme.replace(PICTURE, "").replace(LINK, asPath) + WHERE;
}
