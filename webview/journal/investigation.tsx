import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { isOpen } from "../../src/journal/machine/progress";
import type { Stage } from "../../src/journal/model";
import type { Failure } from "../../src/protocol/failure";
import type { Shown, SidebarRequest } from "../../src/protocol/journal-sidebar";
import { useKeptState } from "../common/host";
import { type Desk, DeskContext, type OpenForm, useDesk } from "./desk";
import { EvidencePart } from "./evidence";
import { asShown } from "./forms/draft";
import { FormSlot } from "./forms/form";
import { ask } from "./host";
import { HypothesesPart } from "./hypotheses";
import { restoreFocus } from "./keyboard";
import type { PageProps } from "./list";
import { Activity } from "./notes";
import { CausePart, DetailsPart, SimilarPart, SymptomsPart } from "./records";
import { CurrentStep } from "./step";
import { WhysPart } from "./whys";
import { dotted, STAGE_NAMES } from "./words";

const WAY: Stage[] = ["gathering", "investigating", "fixing", "verifying", "awaiting_human_verify", "resolved"];

function Heading(): VNode {
  const { investigation, progress } = useDesk();
  const { title, slug, stage, track, outcome } = investigation;
  const reached = WAY.indexOf(stage === "diagnosed" || stage === "blocked" ? "investigating" : stage);
  const isSearching = stage === "investigating";
  return (
    <header class="block">
      <h1 class="clamped" title={title}>
        {title || slug}
      </h1>
      <div class="way" aria-hidden>
        {WAY.slice(0, -1).map((each, index) => (
          <span key={each} class={index <= reached ? "reached" : undefined} title={STAGE_NAMES[each]} />
        ))}
      </div>
      <p class="small muted stage">
        {dotted(
          STAGE_NAMES[stage],
          isSearching && `${track} track`,
          isSearching && progress.rounds > 0 && `round ${progress.rounds} of ${progress.roundLimit}`,
          outcome === "DONE_WITH_CONCERNS" && "with concerns",
        )}
      </p>
    </header>
  );
}

function useOpenForm(id: string): Pick<Desk, "form" | "openForm" | "closeForm"> {
  const [form, setForm] = useKeptState<OpenForm | null>(`form ${id}`, null);
  const last = useRef({ form, opener: null as Element | null, place: "" });
  useEffect(() => {
    if (!form) restoreFocus(last.current.opener, last.current.place);
  }, [form]);
  return {
    form,
    openForm(next) {
      last.current = { form: next, opener: document.activeElement, place: next.place };
      setForm(next);
    },
    closeForm(closed) {
      if (last.current.form === closed) setForm(null);
    },
  };
}

export function InvestigationPage({
  id,
  shown,
  state,
  prompt,
  onPrompted,
}: PageProps & { id: string; shown: Shown }): VNode {
  const { root, investigation } = shown;
  const [failure, setFailure] = useState<Failure>();
  const forms = useOpenForm(id);
  useEffect(() => {
    if (!prompt || prompt === "start") return;
    forms.openForm({ name: prompt, place: "top" });
    onPrompted();
  }, [prompt]);

  const subject = { root, path: investigation.path };
  const act = (request: SidebarRequest): void => {
    setFailure(undefined);
    void ask(request).then((refusal) => {
      setFailure(refusal?.code === "cancelled" ? undefined : refusal);
      requestAnimationFrame(() => restoreFocus(null));
    });
  };
  const desk: Desk = {
    ...shown,
    ...forms,
    id,
    subject,
    isEditable: isOpen(investigation.stage) && !investigation.readOnly,
    isPaused: state.isPaused,
    unsavedFixes: state.unsavedFixes,
    act,
    report: setFailure,
    take: (step) => act({ kind: "steps", subject, steps: [asShown(investigation, step)] }),
  };
  return (
    <DeskContext.Provider value={desk}>
      <Heading />
      <div class="block top-form">
        <FormSlot place="top" />
      </div>
      <CurrentStep key={investigation.stage} />
      <SimilarPart />
      <SymptomsPart />
      <HypothesesPart />
      <EvidencePart />
      <WhysPart />
      <CausePart />
      <DetailsPart />
      <Activity state={state} failure={failure} onFailure={setFailure} />
    </DeskContext.Provider>
  );
}
