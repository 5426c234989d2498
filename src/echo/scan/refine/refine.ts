// Asks language servers about the places of a finished scan, and judges again by what they say.
import { groupBy } from "../../../platform/group-by";
import type { Reply, TypeServer, TypeServers } from "../../../platform/type-servers/type-server";
import { countOf, messageOf } from "../../../platform/wording";
import type { Place } from "../../evidence/place";
import { fileKey } from "../../model";
import { languageOf } from "../../syntax/languages";
import type { Call } from "./calls";
import { conclude } from "./conclude";
import { Inquiries, type Inquiry, type Subject } from "./inquiries";
import { refined } from "./refinement";

/** Agents' clients give up on a call after a minute. */
const TIME_LIMIT_MS = 45_000;
/** A server keeps each file that it is asked about. */
const MOST_PLACES = 300;
const REPORT_EVERY_MS = 500;

export interface RefineOptions {
  signal?: AbortSignal;
  /** The findings or the notes have changed, and more is to come. */
  onChange?: (notes: string[]) => void;
}

/** Gives the notes for the result: none where there was nothing to ask. */
export async function refine(subject: Subject, servers: TypeServers, options: RefineOptions = {}): Promise<string[]> {
  const inquiries = new Inquiries(subject);
  const places = inquiries.places();
  if (places.length === 0) return [];
  const asked = places.slice(0, MOST_PLACES);
  const asking = [`Asking language servers about ${countOf(asked.length, "place")}…`];
  options.onChange?.(asking);
  const round = new Round(subject, inquiries, servers, () => options.onChange?.(asking));
  const notes = await round.run(asked, options.signal);
  const rest = places.length - asked.length;
  return rest > 0 ? [...notes, `No language server was asked about ${countOf(rest, "less likely place")}.`] : notes;
}

/** One time of asking. Each server is asked in turn, and beside the others, so that a slow one holds up no other. */
class Round {
  private readonly stop = new AbortController();
  private readonly stopped = new Promise<never>((_, reject) =>
    this.stop.signal.addEventListener("abort", () => reject(this.stop.signal.reason as Error)),
  );
  private readonly fixedReplies = new Map<Call, Promise<Reply | undefined>>();
  private hasNews = false;
  private nextReport = 0;

  constructor(
    private readonly subject: Subject,
    private readonly inquiries: Inquiries,
    private readonly servers: TypeServers,
    private readonly onChange: () => void,
  ) {
    this.stopped.catch(() => undefined);
  }

  async run(places: readonly Place[], signal: AbortSignal | undefined): Promise<string[]> {
    signal?.throwIfAborted();
    const end = (): void => this.stop.abort(new Error("was too slow"));
    const timer = setTimeout(end, this.servers.timeLimitMs ?? TIME_LIMIT_MS);
    signal?.addEventListener("abort", end);
    try {
      const lanes = [...groupBy(places, (place) => this.serverFor(place))];
      const notes = await Promise.all(
        lanes.map(async ([server, own]) => (typeof server === "string" ? server : this.askInTurn(server, own))),
      );
      signal?.throwIfAborted();
      this.judgeAgain();
      return notes;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      end();
    }
  }

  private serverFor(place: Place): TypeServer | string {
    const absolutePath = this.subject.codebase.absolutePath(fileKey(place.echo));
    const language = languageOf(place.echo.path, "").name;
    return this.servers.serverFor({ root: this.inquiries.rootOf(place), absolutePath, language });
  }

  private async askInTurn(server: TypeServer, places: readonly Place[]): Promise<string> {
    let [answered, cleared, hasAsked, failure] = [0, 0, false, ""];
    for (const { echo } of places) {
      const inquiry = this.inquiries.about(echo.id);
      if (!inquiry) continue;
      const own = await this.ask(server, inquiry.call).catch((error: unknown) => void (failure = messageOf(error)));
      if (!own) break;
      hasAsked = true;
      const refinement = conclude(inquiry, { server: server.name, own, fixed: await this.askAboutFix(inquiry) });
      if (!refinement) continue;
      answered += 1;
      if (refinement.cleared) cleared += 1;
      this.subject.scan.refinements.set(echo.id, refinement);
      this.hasNews = true;
      this.report();
    }
    const count = `answered for ${answered} of ${countOf(places.length, "place")}`;
    const outcome = cleared > 0 ? `${count}, which cleared ${cleared}` : count;
    if (failure) return `Types: ${server.name} ${failure}, and ${outcome}.`;
    return `Types: ${server.name} ${outcome}.${answered === 0 && hasAsked ? ` ${server.ifSilent}` : ""}`;
  }

  private async ask(server: TypeServer, call: Call): Promise<Reply> {
    this.stop.signal.throwIfAborted();
    return Promise.race([server.ask(call, this.stop.signal), this.stopped]);
  }

  private async askAboutFix({ fixed }: Inquiry): Promise<Reply | undefined> {
    const server = fixed && this.servers.serverFor({ ...fixed, root: this.inquiries.root });
    if (!fixed || typeof server !== "object") return undefined;
    const reply = this.fixedReplies.get(fixed) ?? this.ask(server, fixed).catch(() => undefined);
    this.fixedReplies.set(fixed, reply);
    return reply;
  }

  private report(): void {
    if (performance.now() < this.nextReport) return;
    this.judgeAgain();
    this.onChange();
    this.nextReport = performance.now() + REPORT_EVERY_MS;
  }

  /** What was cleared still counts among the uses, or its going would promote places that nothing is known of. */
  private judgeAgain(): void {
    const { findings, refinements } = this.subject.scan;
    if (!this.hasNews) return;
    this.hasNews = false;
    const byFile = [...groupBy(findings.places, ({ echo }) => fileKey(echo))];
    const replaceAll = (replace: (place: Place) => Place): void =>
      byFile.forEach(([key, places]) => findings.set(key, places.map(replace)));
    replaceAll((place) => {
      const refinement = refinements.get(place.echo.id);
      return refinement?.cleared ? { ...place, cleared: undefined } : refined(place, refinement);
    });
    findings.settle();
    replaceAll((place) => refined(place, refinements.get(place.echo.id)));
  }
}
