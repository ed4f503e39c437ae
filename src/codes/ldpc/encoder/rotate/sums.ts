import { exponentsOf, type Polynomial, type Ring, weightOf } from "../../../../math/algebra/ring.ts";

/**
 * A block of z bits, by number: the message's blocks first, then one for each sum. As a polynomial, its bit i
 * is the coefficient of x^-i, so that x^s rotates it left by s, as a circulant of shift s does.
 */
export type Signal = number;

export const ZERO: Signal = -1;

export interface Term {
  readonly source: Signal;
  /** Places to rotate left. */
  readonly shift: number;
}

export interface Sum {
  readonly terms: readonly Term[];
  /** Keeps the first bit and clears the others. Only codes with dependent rows need it. */
  readonly firstBitOnly: boolean;
}

/** A straight line of rotate-and-XOR. Sum i is signal `inputs + i`, and reads only earlier signals. */
export interface Schedule {
  readonly z: number;
  readonly inputs: number;
  readonly sums: readonly Sum[];
  /** The blocks that the codeword needs, in order. */
  readonly outputs: readonly Signal[];
}

export type Product = readonly [factor: Polynomial, signal: Signal];

/** The terms that multiplying by a polynomial takes, roughly, once its repeated pairs are shared. */
export function costOf(factor: Polynomial): number {
  const weight = weightOf(factor);
  return Math.min(weight, 2 * weight ** 0.72);
}

/**
 * Factors whose product is the inverse of a unit. 1/u = u/u^2, and where z is even, squaring folds the
 * exponents together. So a few sparse factors often replace one dense inverse.
 */
export function inverseFactors(ring: Ring, unit: Polynomial, spacing: number = 1): Polynomial[] {
  const direct = [ring.inverse(unit) as Polynomial];
  if (ring.z % (2 * spacing) !== 0 || weightOf(unit) === 1) return direct;
  const chain = [unit, ...inverseFactors(ring, ring.multiply(unit, unit), 2 * spacing)];
  return chainCost(chain) < chainCost(direct) ? chain : direct;
}

export function chainCost(factors: readonly Polynomial[]): number {
  return factors.reduce((cost, factor) => cost + costOf(factor) - 0.5, 0);
}

export class SumBuilder {
  readonly ring: Ring;
  readonly inputs: number;
  readonly sums: Sum[] = [];

  constructor(ring: Ring, inputs: number) {
    this.ring = ring;
    this.inputs = inputs;
  }

  add(products: readonly Product[], firstBitOnly: boolean = false): Signal {
    const byFactor = new Map<Polynomial, Signal[]>();
    for (const [factor, signal] of products) {
      if (factor !== 0n && signal !== ZERO) byFactor.set(factor, [...(byFactor.get(factor) ?? []), signal]);
    }
    const terms = [...byFactor].flatMap(([factor, signals]) => {
      const shifts = exponentsOf(factor);
      const shared = signals.length > 1 && shifts.length > 1;
      const sources = shared ? [this.add(signals.map((signal) => [1n, signal]))] : signals;
      return sources.flatMap((source) => shifts.map((shift) => ({ source, shift })));
    });
    return terms.length === 0 ? ZERO : this.inputs + this.sums.push({ terms, firstBitOnly }) - 1;
  }

  divide(signal: Signal, unit: Polynomial): Signal {
    return inverseFactors(this.ring, unit).reduce((value, factor) => this.add([[factor, value]]), signal);
  }

  /** Every signal, where message block `input` is 1 and the others are 0. */
  responseTo(input: Signal): Polynomial[] {
    const { ring } = this;
    const values = Array.from({ length: this.inputs }, (_, index): Polynomial => (index === input ? 1n : 0n));
    for (const { terms } of this.sums) {
      const parts = terms.map(({ source, shift }) => ring.multiply(ring.of([shift]), values[source] ?? 0n));
      values.push(parts.reduce((sum, part) => sum ^ part));
    }
    return values;
  }
}
