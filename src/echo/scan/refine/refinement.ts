import type { Place } from "../../evidence/place";

/** What a language server's reply changes of a place. It is kept by the place's id, so it outlasts typing. */
export interface Refinement {
  /** For `--explain`. */
  said: string[];
  cleared?: string;
  isSameDeclaration?: true;
  /** It gives the promise or the error that its rule is about. */
  givesResult?: true;
}

export function refined(place: Place, refinement: Refinement | undefined): Place {
  const { use } = place;
  if (!refinement || place.isFixed || place.cleared) return place;
  if (refinement.cleared) return { ...place, cleared: refinement.cleared, remedy: () => ({}) };
  if (use && refinement.isSameDeclaration) return { ...place, use: { ...use, isSameDeclaration: true } };
  if (!use?.rule.dropped || !refinement.givesResult) return place;
  const answer = { result: use.rule.dropped, because: "declared", takers: use.answer?.takers ?? 0 } as const;
  return { ...place, use: { ...use, answer } };
}
