import { tryGit } from "../../platform/git";
import { listCommits } from "../../platform/git-history";

const TRUNK = /^(?:(?:origin|upstream)\/)?(?:main|master|trunk|develop)$/;

/** The branches that lack some commit of HEAD: the trunk first, then the newest. */
export async function likelyBases(root: string): Promise<{ name: string; subject: string }[]> {
  const format = "--format=%(symref)%00%(refname:short)%00%(objectname)";
  const args = ["for-each-ref", "--no-contains=HEAD", "--sort=-committerdate", format, "refs/heads", "refs/remotes"];
  const branches = (await tryGit(root, args)).stdout.split("\n").flatMap((line) => {
    const [aliasOf, name, hash = ""] = line.split("\0");
    return name && !aliasOf ? [{ name, hash }] : [];
  });
  // Unlike for-each-ref, log converts a message from its commit's encoding.
  const tips = await listCommits(root, ["--no-walk", "--branches", "--remotes", "--"]).catch(() => []);
  const subjects = new Map(tips.map(({ hash, subject }) => [hash, subject]));
  return branches
    .map(({ name, hash }) => ({ name, subject: subjects.get(hash) ?? "" }))
    .sort((a, b) => Number(TRUNK.test(b.name)) - Number(TRUNK.test(a.name)));
}
