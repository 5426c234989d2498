import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { InvestigationSummary } from "../../src/journal/model";
import type { Failure } from "../../src/protocol/failure";
import type { Prompt, Repository, SidebarState } from "../../src/protocol/journal-sidebar";
import { Button, Icon, Section, Select } from "../common/controls";
import { useKeptState } from "../common/host";
import { ask } from "./host";
import { Activity, FailureNote } from "./notes";
import { ago, dotted, STAGE_ICONS, STAGE_NAMES } from "./words";

const PAGE_LENGTH = 50;

export interface PageProps {
  state: SidebarState;
  prompt?: Prompt;
  onPrompted: () => void;
}

type Entry = InvestigationSummary & { root: string; repository?: string };

const hasEnded = ({ stage, path }: Entry): boolean =>
  stage === "resolved" || stage === "abandoned" || path.includes("/resolved/");

function entriesOf(repositories: Repository[]): Entry[] {
  return repositories.flatMap(({ root, name, investigations }) =>
    investigations.map((each) => ({ ...each, root, repository: repositories.length > 1 ? name : undefined })),
  );
}

function Entries({ entries }: { entries: Entry[] }): VNode {
  const [limit, setLimit] = useState(PAGE_LENGTH);
  return (
    <ul class="rows">
      {entries.slice(0, limit).map(({ root, path, stage, title, slug, updated, idleDays, problem, repository }) => (
        <li key={root + path}>
          <button
            type="button"
            class="item"
            data-row
            onClick={() => void ask({ kind: "open", subject: { root, path } })}
          >
            <Icon name={problem ? "warning" : STAGE_ICONS[stage]} />
            <span>
              <span class="clamped">{title || slug}</span>
              <span class="small muted">
                {problem ??
                  dotted(
                    repository,
                    STAGE_NAMES[stage],
                    idleDays ? `idle for ${idleDays} days: abandon it?` : ago(updated),
                  )}
              </span>
            </span>
          </button>
        </li>
      ))}
      {entries.length > limit && (
        <li>
          <button type="button" class="item link" data-row onClick={() => setLimit(limit + PAGE_LENGTH)}>
            Show more
          </button>
        </li>
      )}
    </ul>
  );
}

function Start({ state: { repositories }, prompt, onPrompted }: PageProps): VNode {
  const [trigger, setTrigger] = useKeptState("trigger", "");
  const [chosen, setChosen] = useKeptState("repository", "");
  const [failure, setFailure] = useState<Failure>();
  const [isBusy, setBusy] = useState(false);
  const input = useRef<HTMLTextAreaElement>(null);
  const { root = "" } = repositories.find((each) => each.root === chosen) ?? repositories[0] ?? {};
  useEffect(() => {
    if (prompt !== "start") return;
    input.current?.focus();
    onPrompted();
  }, [prompt]);

  async function start(): Promise<void> {
    if (isBusy || trigger.trim() === "") return;
    setBusy(true);
    const refusal = await ask({ kind: "start", root, trigger: trigger.trim() });
    setBusy(false);
    setFailure(refusal);
    if (!refusal) setTrigger("");
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    void start();
  }

  const options = repositories.map((each) => [each.root, each.name] as const);
  return (
    <>
      <textarea
        ref={input}
        class="prose"
        rows={1}
        aria-label="What went wrong?"
        placeholder="What went wrong? Enter starts a journal"
        value={trigger}
        onInput={(event) => setTrigger(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {trigger && options.length > 1 && (
        <Select label="Repository" value={root} options={options} onChange={setChosen} />
      )}
      {trigger.trim() && (
        <Button look="primary" disabled={isBusy} onClick={() => void start()}>
          Start an investigation
        </Button>
      )}
      {failure && <FailureNote failure={failure} />}
    </>
  );
}

export function ListPage(props: PageProps): VNode {
  const { repositories, problem } = props.state;
  const entries = entriesOf(repositories);
  const ended = entries.filter(hasEnded);
  return (
    <>
      <div class="block stack wide-buttons">
        {problem && <FailureNote failure={problem} />}
        {repositories.length > 0 && <Start {...props} />}
        {repositories.length > 0 && entries.length === 0 && (
          <>
            <p>Describe a bug in one line and press Enter.</p>
            <p class="muted">
              The journal keeps what you suspect, what you saw and what you ruled out, as Markdown in your repository.
            </p>
          </>
        )}
      </div>
      <Entries entries={entries.filter((entry) => !hasEnded(entry))} />
      {ended.length > 0 && (
        <Section title="Closed" count={ended.length}>
          <Entries entries={ended} />
        </Section>
      )}
      <Activity state={props.state} onFailure={() => undefined} />
    </>
  );
}
