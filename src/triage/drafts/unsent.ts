// Drafts wait in sheets until they are sent. One that is drafted again comes back with its edits, and unapproved.
import { rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { diskFiles, type FileAccess } from "../../platform/file-access";
import { entriesIn } from "../../platform/folders";
import { findRoot } from "../../platform/git";
import { UserError } from "../../platform/user-error";
import { slugOf } from "../../platform/wording";
import { digest, type Draft } from "./draft";
import { originalOf, readSheet, SHEET_SUFFIX, writeSheet, type Entry, type Offered, type Proposal } from "./sheet";

interface Waiting extends Entry {
  path: string;
}

/** A proposal, with what the user did to its drafts before. */
export interface Recalled extends Proposal {
  offered: (Offered & {
    /** The sheet in which it waits. */
    from?: string;
    isEdited?: boolean;
  })[];
}

/** The issue, the pull request or the branch that it is about. */
const subjectOf = ({ kind, number, data }: Draft): string => digest(kind, number ?? data.key ?? data.head);

/** Leaves out the rest of the data, such as the time, which differs from one drafting to the next. */
const identityOf = (draft: Draft): string => digest(subjectOf(draft), draft.data.key);

const saysTheSame = (one: Draft, other: Draft): boolean => isDeepStrictEqual(originalOf(one), originalOf(other));

/** Each part that the user edited is theirs, and the rest is new. */
function withEdits(fresh: Draft, { draft: old, original = originalOf(fresh) }: Entry): Draft {
  const now = originalOf(old);
  const fields = Object.keys({ ...fresh.fields, ...old.fields }).flatMap((name) => {
    const value = (now.fields[name] === original.fields[name] ? fresh : old).fields[name];
    return value === undefined ? [] : [[name, value] as const];
  });
  const draft = { ...fresh, fields: Object.fromEntries(fields) };
  return now.body === original.body ? draft : { ...draft, body: old.body, ...(old.byModel && { byModel: true }) };
}

const wasEdited = ({ draft, original }: Entry): boolean =>
  original !== undefined && !isDeepStrictEqual(original, originalOf(draft));

export class UnsentDrafts {
  /** `folder` has a folder for each sheet. */
  constructor(
    private readonly folder: string,
    private readonly files: FileAccess = diskFiles,
  ) {}

  /** Those of the command line and of MCP for one working tree. They lie outside it. */
  static async of(cwd: string): Promise<UnsentDrafts> {
    const root = await findRoot(cwd).catch(() => "");
    const state = process.env.XDG_STATE_HOME || join(homedir(), ".local", "state");
    return new UnsentDrafts(join(state, "echofix", "drafts", digest(root)));
  }

  /** Writes nothing. Only a draft that was never offered before can start as approved. */
  recall(proposal: Proposal, approvesNew: boolean): Recalled {
    const { waiting, faults } = this.read(proposal.repo);
    const notes = [...(proposal.notes ?? []), ...faults];
    const offered = proposal.drafts.map((fresh): Recalled["offered"][number] => {
      const related = waiting.filter(({ draft }) => subjectOf(draft) === subjectOf(fresh));
      const earlier = related.find(({ draft }) => identityOf(draft) === identityOf(fresh));
      if (!earlier) {
        const other = related.find(wasEdited);
        if (other) notes.push(`Your edit of another draft, "${other.draft.summary}", is kept in ${other.path}.`);
        return { draft: fresh, isApproved: approvesNew && related.length === 0 };
      }
      const [draft, original] = [withEdits(fresh, earlier), originalOf(fresh)];
      const isEdited = !saysTheSame(draft, fresh);
      if (isEdited) {
        const isOutdated = earlier.original && earlier.original.body !== original.body;
        const warning = isOutdated ? " Echofix would now word it differently, so check that it still applies." : "";
        notes.push(`"${fresh.summary}" has your earlier edit.${warning}`);
      }
      return { draft, original, isApproved: false, isEdited, from: earlier.path };
    });
    return { repo: proposal.repo, drafts: offered.map(({ draft }) => draft), notes, offered };
  }

  /** Gives the path of a sheet with these drafts. They leave their earlier sheets, where an approval would live on. */
  async keep(recalled: Recalled): Promise<string> {
    const { repo, drafts, offered } = recalled;
    const identities = new Set(drafts.map(identityOf));
    const isTaken = ({ draft }: Entry): boolean => identities.has(identityOf(draft));
    const earlier = [...new Set(offered.flatMap(({ from }) => from ?? []))];
    for (let attempt = 0; ; attempt++) {
      const path = join(this.folder, digest(repo, [...identities], attempt), slugOf(repo, "github") + SHEET_SUFFIX);
      const old = this.files.read(path);
      if (old?.trim() && !sheetIn(old)?.entries.every(isTaken)) continue;
      const others = earlier.filter((from) => from !== path);
      const remarks = this.remarksIn(path);
      for (const from of others) remarks.push(...this.remarksIn(from).filter((each) => !remarks.includes(each)));
      await this.files.update(path, () => writeSheet(recalled, offered, remarks));
      for (const from of others) await this.remove(from, isTaken);
      return path;
    }
  }

  /** Takes out the drafts that are through, and deletes a sheet that holds nothing else. */
  async forget(repo: string, sent: readonly Draft[]): Promise<void> {
    const byIdentity = new Map(sent.map((draft) => [identityOf(draft), draft]));
    const isSent = (entry: Entry): boolean => {
      const draft = byIdentity.get(identityOf(entry.draft));
      return draft !== undefined && (!wasEdited(entry) || saysTheSame(draft, entry.draft));
    };
    const { waiting } = this.read(repo);
    for (const path of new Set(waiting.filter(isSent).map((each) => each.path))) {
      const hasOthers = waiting.some((each) => each.path === path && !isSent(each));
      if (hasOthers || this.remarksIn(path).length > 0) await this.remove(path, isSent);
      else rmSync(dirname(path), { recursive: true, force: true });
    }
  }

  private remarksIn(path: string): string[] {
    return sheetIn(this.files.read(path) ?? "")?.remarks ?? [];
  }

  private async remove(path: string, isGone: (entry: Entry) => boolean): Promise<void> {
    await this.files.update(path, (text = "") => {
      const gone = sheetIn(text)?.entries.filter(isGone) ?? [];
      const lines = text.split(/(?<=\n)/);
      for (const { firstLine, lastLine } of gone.reverse()) lines.splice(firstLine, lastLine - firstLine + 1);
      return lines.join("");
    });
  }

  /** The newest sheet first. */
  private read(repo: string): { waiting: Waiting[]; faults: string[] } {
    const faults: string[] = [];
    const waiting = entriesIn(this.folder)
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(this.folder, name, slugOf(repo, "github") + SHEET_SUFFIX))
      .map((path) => ({ path, time: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
      .sort((one, other) => other.time - one.time)
      .flatMap(({ path }) => {
        try {
          const text = this.files.read(path);
          const sheet = text?.trim() ? readSheet(text, path) : undefined;
          return sheet?.repo === repo ? sheet.entries.map((entry) => ({ ...entry, path })) : [];
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          faults.push(`Earlier drafts could not be read, and are left as they are. ${error.message}`);
          return [];
        }
      });
    return { waiting, faults };
  }
}

function sheetIn(text: string): ReturnType<typeof readSheet> | undefined {
  try {
    return readSheet(text, "");
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
