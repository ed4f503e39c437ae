import type { Random } from "../../math/random.ts";

/** Row `from` holds the chance of each next state. */
export type Transitions = readonly (readonly number[])[];

/** The long-run share of each state, from an even start. */
export function stationaryLaw(transitions: Transitions): number[] {
  // Staying put half the time changes no share, and lets a periodic chain settle. Each squaring doubles the time.
  let power = transitions.map((row, from) => row.map((chance, to) => (chance + Number(from === to)) / 2));
  for (let squarings = 0; squarings < 50; squarings++) {
    const last = power;
    power = last.map((row) => advance(last, row));
  }
  return advance(
    power,
    power.map(() => 1),
  );
}

/** The law one step later, normalised. */
function advance(transitions: Transitions, law: readonly number[]): number[] {
  const next = law.map((_, to) =>
    law.reduce((sum, chance, from) => sum + chance * (transitions[from]?.[to] ?? 0), 0),
  );
  const total = next.reduce((sum, chance) => sum + chance);
  return next.map((chance) => chance / total);
}

export function drawState(random: Random, law: readonly number[]): number {
  let rest = random.uniform();
  for (let state = 0; state < law.length - 1; state++) {
    rest -= law[state] as number;
    if (rest < 0) return state;
  }
  return law.length - 1;
}
