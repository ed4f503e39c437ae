import { BitMatrix } from "./bit-matrix.ts";

/** A polynomial over GF(2): bit i is the coefficient of x^i. */
export type Polynomial = bigint;

export function exponentsOf(polynomial: Polynomial): number[] {
  const digits = polynomial.toString(2);
  const exponents: number[] = [];
  for (let at = digits.lastIndexOf("1"); at >= 0; at = at === 0 ? -1 : digits.lastIndexOf("1", at - 1))
    exponents.push(digits.length - 1 - at);
  return exponents;
}

export function weightOf(polynomial: Polynomial): number {
  return polynomial === 0n ? 0 : exponentsOf(polynomial).length;
}

function degreeOf(polynomial: Polynomial): number {
  const digits = polynomial.toString(16);
  return 4 * digits.length + 27 - Math.clz32(Number.parseInt(digits[0] as string, 16));
}

/** GF(2)[x]/(x^z + 1), which is the z by z circulants. */
export class Ring {
  readonly z: number;
  private readonly mask: Polynomial;
  private readonly inverses = new Map<Polynomial, Polynomial | undefined>();

  constructor(z: number) {
    this.z = z;
    this.mask = (1n << BigInt(z)) - 1n;
  }

  /** Any integer, brought to 0..z-1. */
  wrap(exponent: number): number {
    return ((exponent % this.z) + this.z) % this.z;
  }

  of(exponents: Iterable<number>): Polynomial {
    let sum = 0n;
    for (const exponent of exponents) sum ^= 1n << BigInt(this.wrap(exponent));
    return sum;
  }

  /** Quickest with the sparser factor first. */
  multiply(a: Polynomial, b: Polynomial): Polynomial {
    if (a === 0n || b === 0n) return 0n;
    let product = 0n;
    for (const exponent of exponentsOf(a)) product ^= b << BigInt(exponent);
    return (product & this.mask) ^ (product >> BigInt(this.z));
  }

  /** Euclid's algorithm: the greatest common divisor with x^z + 1, and the factor that turns `a` into it. */
  divisor(a: Polynomial): { common: Polynomial; factor: Polynomial } {
    let [common, rest, factor, restFactor] = [this.mask + 2n, a, 0n, 1n];
    while (rest !== 0n) {
      const gap = degreeOf(common) - degreeOf(rest);
      if (gap < 0) [common, rest, factor, restFactor] = [rest, common, restFactor, factor];
      else [common, factor] = [common ^ (rest << BigInt(gap)), factor ^ (restFactor << BigInt(gap))];
    }
    return { common, factor: (factor & this.mask) ^ (factor >> BigInt(this.z)) };
  }

  /** Undefined where `a` is no unit. */
  inverse(a: Polynomial): Polynomial | undefined {
    if (!this.inverses.has(a)) {
      const exponents = exponentsOf(a);
      if (exponents.length === 1) return this.of([-(exponents[0] as number)]);
      // x + 1 divides both x^z + 1 and any polynomial of even weight.
      if (exponents.length % 2 === 0) return undefined;
      const { common, factor } = this.divisor(a);
      this.inverses.set(a, common === 1n ? factor : undefined);
    }
    return this.inverses.get(a);
  }
}

export interface RingSolution {
  /** One for each right-hand side. */
  readonly solutions: readonly (readonly Polynomial[])[];
  /** The dimension, over GF(2), of the vectors that the matrix sends to 0. */
  readonly nullity: number;
  nullBasis(): Polynomial[][];
}

/** Solves `rows` times y = each of `sides`, bit by bit, so it needs no units. Undefined where one has no solution. */
export function solveOverRing(
  ring: Ring,
  rows: readonly (readonly Polynomial[])[],
  sides: readonly (readonly Polynomial[])[],
): RingSolution | undefined {
  const { z } = ring;
  const unknowns = rows[0]?.length ?? 0;
  const width = unknowns * z;
  const bits = new BitMatrix(rows.length * z, width + sides.length);
  rows.forEach((entries, row) => {
    entries.forEach((entry, column) => {
      for (const exponent of exponentsOf(entry)) {
        for (let power = 0; power < z; power++)
          bits.flip(row * z + ((power + exponent) % z), column * z + power);
      }
    });
    sides.forEach((side, index) => {
      for (const exponent of exponentsOf(side[row] as Polynomial))
        bits.flip(row * z + exponent, width + index);
    });
  });
  const pivots = bits.reduce();
  if (pivots.some((pivot) => pivot >= width)) return undefined;

  const vectorFor = (column: number): Polynomial[] => {
    const ones = [column, ...pivots.filter((_, row) => bits.get(row, column) === 1)];
    return Array.from({ length: unknowns }, (_, block) =>
      ring.of(ones.filter((one) => Math.floor(one / z) === block)),
    );
  };
  return {
    solutions: sides.map((_, index) => vectorFor(width + index)),
    nullity: width - pivots.length,
    nullBasis: () => {
      const pivoted = new Set(pivots);
      return [...new Array(width).keys()].filter((column) => !pivoted.has(column)).map(vectorFor);
    },
  };
}
