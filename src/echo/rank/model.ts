// Two logistic regressions turn features into a chance: one for a group of a rule's uses, one for a copy.
import weights from "./weights.json";

/** A feature that is left out is 0. */
export type Features = Record<string, number>;

export const logOddsAt = (chance: number): number => Math.log(chance / (1 - chance));

export const chanceAt = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** From this chance a place is a BUG, unless something puts it in doubt. */
export const BUG_FROM = logOddsAt(0.5);

export const numbersOf = (features: Record<string, number | boolean | undefined>): Features =>
  Object.fromEntries(Object.entries(features).flatMap(([name, value]) => (value ? [[name, Number(value)]] : [])));

export const logOddsOf = (model: keyof typeof weights, features: Features): number =>
  Object.entries(features).reduce((sum, [name, value]) => sum + value * ((weights[model] as Features)[name] ?? 0), 0);
