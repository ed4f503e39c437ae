/** How the laws of independent messages combine at one side of the graph. */
export interface Side<Law> {
  join(a: Law, b: Law): Law;
  /** The law of a message drawn from several. The weights add up to 1. */
  mix(laws: readonly Law[], weights: readonly number[]): Law;
}

/** How far evolution is followed. */
export interface Effort {
  /** The bit error rate that counts as none. */
  readonly ber: number;
  /** Evolution has stalled once the error rate fails to fall by this share within `patience` iterations. */
  readonly gain: number;
  readonly patience: number;
  readonly iterations: number;
  /** Of a threshold, as a share of the channel's whole range. */
  readonly tolerance: number;
}

/** For laws that are a few numbers, exactly known. */
export const EXACT: Effort = { ber: 1e-10, gain: 1e-5, patience: 10, iterations: 20_000, tolerance: 1e-6 };

export const DENSITIES: Effort = { ber: 1e-7, gain: 5e-4, patience: 10, iterations: 3000, tolerance: 5e-5 };

/** Where an iteration takes hundreds of convolutions. The tolerance is 0.005 dB. */
export const COSTLY: Effort = { ...DENSITIES, gain: 3e-3, tolerance: 2.1e-4 };

/** What one decoder does to the law of its messages on one channel, when a word of zeros is sent. */
export interface Rules<Law> {
  readonly bits: Side<Law>;
  readonly checks: Side<Law>;
  /** What a bit that is sent once learns from the channel. */
  readonly input: Law;
  /** A message to a bit that says nothing. */
  readonly silence: Law;
  /** What a check of one bit hears from the others. */
  readonly certainty: Law;
  /** From the sum of the messages on the other edges of a bit to its message to a check. */
  variableToCheck(combined: Law, iteration: number): Law;
  checkToVariable(combined: Law, iteration: number): Law;
  /** The chance that a bit with this sum is decided wrongly. */
  error(combined: Law): number;
  /** How poor a message it then sends a check, where the chance of error is not the best measure of that. */
  doubt?(combined: Law, iteration: number): number;
}

export function mixNumbers(laws: readonly number[], weights: readonly number[]): number {
  return laws.reduce((total, law, index) => total + law * (weights[index] as number), 0);
}

/** Element by element. Shorter laws are placed at the start, or in the middle where `centred`. */
export function mixArrays(
  laws: readonly Float64Array[],
  weights: readonly number[],
  centred: boolean = false,
): Float64Array {
  const mixed = new Float64Array(Math.max(...laws.map(({ length }) => length)));
  for (const [index, law] of laws.entries()) {
    const [weight, start] = [weights[index] as number, centred ? (mixed.length - law.length) / 2 : 0];
    for (let at = 0; at < law.length; at++)
      mixed[start + at] = (mixed[start + at] as number) + weight * (law[at] as number);
  }
  return mixed;
}

export function convolve(a: Float64Array, b: Float64Array): Float64Array {
  const [few, many] = a.length < b.length ? [a, b] : [b, a];
  const sums = new Float64Array(a.length + b.length - 1);
  for (let i = 0; i < few.length; i++) {
    const chance = few[i] as number;
    if (chance === 0) continue;
    for (let j = 0; j < many.length; j++)
      sums[i + j] = (sums[i + j] as number) + chance * (many[j] as number);
  }
  return sums;
}

/** Each iteration would multiply a rounding error in the total by the degrees. Dust is dropped, as it is slow. */
export function normalised(law: Float64Array): Float64Array {
  let total = 0;
  for (let at = 0; at < law.length; at++) total += law[at] as number;
  for (let at = 0; at < law.length; at++)
    law[at] = (law[at] as number) < 1e-30 ? 0 : (law[at] as number) / total;
  return law;
}
