import type { GaloisField } from "../../math/algebra/field.ts";
import { normalise } from "../../math/numeric/probability.ts";
import type { Random } from "../../math/random.ts";
import type { Effort, Rules } from "./law.ts";

/** A sampled error rate wanders, and cannot be followed far down. */
export const SAMPLED: Effort = { ber: 1e-4, gain: 2e-3, patience: 25, iterations: 1000, tolerance: 2.5e-4 };

/** Keeps a value that rounding has ruled out from being ruled out for ever. */
const LEAST_CHANCE = 1e-14;

function settle(chances: Float64Array, start: number, q: number): void {
  normalise(chances, start, q, LEAST_CHANCE);
}

/** In place, on the q values from `start`. It is its own inverse, but for a factor. */
function hadamard(values: Float64Array, start: number, q: number): void {
  for (let span = 1; span < q; span *= 2) {
    for (let low = 0; low < q; low = (low + span + 1) & ~span) {
      const a = values[start + low] as number;
      const b = values[start + low + span] as number;
      values[start + low] = a + b;
      values[start + low + span] = a - b;
    }
  }
}

/**
 * Monte Carlo evolution (Ratzer 2003, section 6.3.2). A law is a crowd of messages, each the chances of the q
 * values. They are listed by their difference from the value that was sent, so that a channel need not treat all
 * values alike. Checks work on Hadamard spectra where q is a power of two.
 */
export function sampledRules(
  field: GaloisField,
  received: Iterable<readonly [sent: number, likelihoods: Float64Array]>,
  crowd: number,
  random: Random,
): Rules<Float64Array> {
  const q = field.order;
  const spectral = field.characteristic === 2;
  const pick = (law: Float64Array): number => q * Math.floor((random.word() / 2 ** 32) * (law.length / q));
  const products = Uint8Array.from({ length: q * q }, (_, at) => field.multiply(Math.floor(at / q), at % q));

  const multiply = (a: Float64Array, b: Float64Array): Float64Array => {
    const joined = new Float64Array(crowd * q);
    for (let to = 0; to < joined.length; to += q) {
      const ofA = a.length === joined.length ? to : pick(a);
      const ofB = pick(b);
      for (let x = 0; x < q; x++) joined[to + x] = (a[ofA + x] as number) * (b[ofB + x] as number);
    }
    return joined;
  };
  const add = (a: Float64Array, b: Float64Array): Float64Array => {
    const joined = new Float64Array(crowd * q);
    for (let to = 0; to < joined.length; to += q) {
      const ofA = a.length === joined.length ? to : pick(a);
      const ofB = pick(b);
      for (let x = 0; x < q; x++) {
        for (let y = 0, at = x; y < q; y++, at = at + 1 === q ? 0 : at + 1)
          joined[to + at] = (joined[to + at] as number) + (a[ofA + x] as number) * (b[ofB + y] as number);
      }
    }
    return joined;
  };
  const mix = (laws: readonly Float64Array[], weights: readonly number[]): Float64Array => {
    const mixed = new Float64Array(crowd * q);
    let [share, to] = [0, 0];
    for (const [index, law] of laws.entries()) {
      share += weights[index] as number;
      for (const end = q * Math.round(crowd * share); to < end; to += q) {
        const from = pick(law);
        for (let x = 0; x < q; x++) mixed[to + x] = law[from + x] as number;
      }
    }
    return mixed;
  };
  /** Takes each message along an edge of random weight. */
  const weighted = (law: Float64Array): Float64Array => {
    const moved = new Float64Array(Math.min(law.length, crowd * q));
    for (let to = 0; to < moved.length; to += q) {
      const row = q === 2 ? q : q * (1 + random.below(q - 1));
      const from = law.length > moved.length ? pick(law) : to;
      for (let x = 0; x < q; x++) moved[to + (products[row + x] as number)] = law[from + x] as number;
    }
    return moved;
  };
  const each = (law: Float64Array, change: typeof settle): Float64Array => {
    for (let start = 0; start < law.length; start += q) change(law, start, q);
    return law;
  };
  const transformed = (law: Float64Array): Float64Array => (spectral ? each(law, hadamard) : law);

  const input: number[] = [];
  for (const [sent, likelihoods] of received) {
    if (input.length >= 20 * crowd * q) break;
    for (let x = 0; x < q; x++) input.push(likelihoods[field.add(sent, x)] as number);
  }
  return {
    bits: { join: (a, b) => each(multiply(a, b), settle), mix },
    checks: { join: spectral ? multiply : add, mix },
    input: each(Float64Array.from(input), settle),
    silence: new Float64Array(q).fill(1 / q),
    certainty: transformed(new Float64Array(q).fill(1, 0, 1)),
    variableToCheck: (combined) => transformed(weighted(combined)),
    checkToVariable: (combined) => each(weighted(transformed(combined.slice())), settle),
    // Messages are true posteriors, so each gives its own chance of error, which is smoother than a count.
    error(combined) {
      let errors = 0;
      for (let start = 0; start < combined.length; start += q) {
        let most = 0;
        for (let at = start; at < start + q; at++) most = Math.max(most, combined[at] as number);
        errors += 1 - most;
      }
      return (errors * q) / combined.length;
    },
  };
}
