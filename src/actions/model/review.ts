import * as z from "zod/mini";
import { ask, type Asker } from "../../model/ask";
import { badReply, Citation, Sentence } from "../../model/reply";
import { changeMaterial, fileMaterial, type Material, textMaterial } from "../../model/material";
import { readInside } from "../../model/mentioned-files";
import { listOr, placeOf, remark, report } from "../../model/report";
import { listFiles } from "../../platform/git-listing";
import { changesBetween } from "../../platform/git-changes";
import { shortHash } from "../../platform/git-objects";
import { plainText, prose } from "../../platform/markdown";
import { UserError } from "../../platform/user-error";
import { changeOfBranch } from "../../triage/review/branch";
import { type BranchReview, WRITTEN_RULES } from "../../triage/review/review";

const isRuleFile = (path: string): boolean =>
  path.endsWith(".md") && WRITTEN_RULES.some((place) => path === place || path.startsWith(`${place}/`));
const STATUSES = { met: "Met.", missing: "Missing.", wrong: "Wrong." } as const;

const Standards = z.strictObject({
  breaches: z.array(z.strictObject({ rule: Citation, at: Citation, problem: Sentence })),
});
const Spec = z.strictObject({
  criteria: z.array(
    z.strictObject({
      criterion: z.int(),
      status: z.enum(["met", "missing", "wrong"]),
      reason: Sentence,
      cites: z.array(Citation),
    }),
  ),
  unrequested: z.array(z.strictObject({ change: Sentence, cites: z.array(Citation) })),
});

const DIFFS = "Each changed file is a unified diff, with its lines numbered as they are after the change.";

interface Axis {
  parts: string[];
  shortened: string[];
}

async function changesOf({ root, mergeBase, head }: BranchReview): Promise<{ diffs: Material[]; unread: string[] }> {
  const files = await changesBetween(root, mergeBase, head);
  const change = await changeOfBranch(root, { head, mergeBase, commits: [], files });
  const deleted = files.filter(({ afterBlob }) => afterBlob === undefined).map(({ path }) => path);
  const diffs = change.files.map(({ path, before, after }) => changeMaterial(path, before, after));
  if (deleted.length > 0) diffs.push(textMaterial("deleted files", deleted.join("\n")));
  return { diffs, unread: change.unread.map(({ path }) => path) };
}

async function writtenRules(root: string): Promise<Material[]> {
  const paths = (await listFiles(root)).filter(isRuleFile);
  return paths.flatMap((path) => {
    const text = readInside(root, path);
    return text?.trim() ? [fileMaterial(path, text)] : [];
  });
}

async function judgeStandards(rules: Material[], diffs: Material[], asker: Asker): Promise<Axis> {
  if (rules.length === 0) return { parts: ["Not judged: the repository has no written rules."], shortened: [] };
  const { reply, shortened } = await ask(asker, {
    task:
      "The first blocks are a repository's written rules, and the others a branch's changes. List where the added " +
      `lines break a written rule, and cite the rule's line. Leave out matters of taste. ${DIFFS}`,
    materials: [...rules, ...diffs],
    reply: Standards,
  });
  const breaches = reply.breaches.map(({ rule, at, problem }) => {
    const quoted = rules.find(({ name }) => name === rule.path)?.lines[rule.line - 1]?.text;
    if (!quoted?.trim()) throw badReply(asker.model, `${rule.path}:${rule.line} is not a written rule`);
    return `${remark("Breaks a rule.", problem, [at])}\n  - ${placeOf(rule)}: ${prose(quoted.replace(/^\s*[-*] /, ""))}`;
  });
  return { parts: [listOr(breaches, "The model found no breach of a written rule.")], shortened };
}

async function judgeSpec({ spec }: BranchReview, diffs: Material[], asker: Asker): Promise<Axis> {
  const criteria = spec.sources.flatMap(({ name, criteria }) => criteria.map(({ text }) => ({ name, text })));
  if (criteria.length === 0) return { parts: ["Not judged: no spec with criteria was found."], shortened: [] };
  const listed = criteria.map(({ name, text }, index) => `Criterion ${index + 1}, from ${name}: ${text}`);
  const { reply, shortened } = await ask(asker, {
    task:
      "Say for each criterion whether the branch's changes meet it, lack it, or implement it wrongly, and cite the " +
      `lines that show it. Then list the changes that no criterion asks for. Do not judge style. ${DIFFS}`,
    materials: [textMaterial("criteria", listed.join("\n")), ...diffs],
    reply: Spec,
  });
  const unknown = reply.criteria.find(({ criterion }) => !criteria[criterion - 1]);
  if (unknown) throw badReply(asker.model, `there is no criterion ${unknown.criterion}`);
  const judged = criteria.map(({ text }, index) => {
    const given = reply.criteria.find(({ criterion }) => criterion === index + 1);
    return `- ${prose(text)}\n  ${given ? remark(STATUSES[given.status], given.reason, given.cites) : "- Not judged."}`;
  });
  const unrequested = reply.unrequested.map(({ change, cites }) => remark("Not asked for.", change, cites));
  const parts = [judged.join("\n"), "### Unrequested changes", listOr(unrequested, "The model found none.")];
  return { parts, shortened };
}

/** A report in Markdown. Each axis has a request of its own, so that neither colours the other. */
export async function judgeBranch(review: BranchReview, asker: Asker): Promise<string> {
  const [rules, { diffs, unread }] = await Promise.all([writtenRules(review.root), changesOf(review)]);
  if (rules.length === 0 && review.spec.sources.every(({ criteria }) => criteria.length === 0)) {
    throw new UserError("nothing-to-judge", {
      message: "There are no written rules and no spec to judge this branch by.",
      nextStep: 'Add a CONTRIBUTING.md, or run "Echofix: Review against a spec file".',
    });
  }
  const standards = await judgeStandards(rules, diffs, asker);
  const spec = await judgeSpec(review, diffs, asker);
  const parts = ["## Standards", ...standards.parts, "## Spec", ...spec.parts];
  if (unread.length > 0) parts.push("## Not shown to the model", plainText(unread.join(", ")));
  const title = `Review of ${plainText(review.base)}...${shortHash(review.head)}`;
  return report(title, asker.model, parts, [...standards.shortened, ...spec.shortened]);
}
