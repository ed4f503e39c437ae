import { InputError } from "../../input/errors.ts";
import { type FieldTables, fieldAdd, fieldDivide, fieldMultiply, fieldNegate } from "./field.kernel.ts";

export const MAX_FIELD_ORDER = 2 ** 16;

/** The default primitive polynomial of each degree from 1. Frozen: codes rest on them. */
const PRIMITIVE_POLYNOMIALS = [
  0x3, 0x7, 0xb, 0x13, 0x25, 0x43, 0x89, 0x11d, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x4443, 0x8003, 0x1100b,
];

export function isPrime(value: number): boolean {
  for (let divisor = 2; divisor * divisor <= value; divisor++) {
    if (value % divisor === 0) return false;
  }
  return true;
}

/** 1, alpha, alpha^2 and so on, or undefined where they do not run through every nonzero element. */
function powers(order: number, timesAlpha: (element: number) => number): number[] | undefined {
  const found = [1];
  let element = timesAlpha(1);
  for (; element !== 1 && found.length < order - 1; element = timesAlpha(element)) found.push(element);
  return element === 1 && found.length === order - 1 ? found : undefined;
}

function powersOfLeastRoot(prime: number): number[] {
  for (let root = 2; ; root++) {
    const found = powers(prime, (element) => (element * root) % prime);
    if (found !== undefined) return found;
  }
}

function powersOfX(order: number, polynomial: number): number[] {
  const degree = 31 - Math.clz32(order);
  const found =
    polynomial >= order && polynomial < 2 * order
      ? powers(order, (element) => (2 * element >= order ? (2 * element) ^ polynomial : 2 * element))
      : undefined;
  if (found !== undefined) return found;
  throw new InputError(
    `0x${polynomial.toString(16)} is not a primitive polynomial of degree ${degree}, so it does not give ` +
      `GF(${order}). One that does is 0x${PRIMITIVE_POLYNOMIALS[degree - 1]?.toString(16)}.`,
  );
}

/** GF(q) for a prime q or a power of two. Alpha is x in GF(2^m), and the least primitive root in GF(p). */
export class GaloisField implements FieldTables {
  readonly order: number;
  readonly characteristic: number;
  /** Bits that hold an element: m for GF(2^m). */
  readonly bits: number;
  /** The modulus of GF(2^m), with its leading term; 0 for an odd prime. */
  readonly polynomial: number;
  readonly exp: Uint16Array;
  readonly log: Int32Array;

  constructor(order: number, polynomial?: number) {
    const binary = (order & (order - 1)) === 0;
    if (!Number.isInteger(order) || order < 2 || order > MAX_FIELD_ORDER || !(binary || isPrime(order))) {
      throw new InputError(
        `a field's size must be a prime or a power of two, from 2 to ${MAX_FIELD_ORDER}, not ${order}.`,
      );
    }
    this.order = order;
    this.characteristic = binary ? 2 : order;
    this.bits = 32 - Math.clz32(order - 1);
    this.polynomial = binary ? (polynomial ?? (PRIMITIVE_POLYNOMIALS[this.bits - 1] as number)) : 0;
    const cycle = binary ? powersOfX(order, this.polynomial) : powersOfLeastRoot(order);
    this.exp = new Uint16Array(4 * (order - 1) + 1);
    this.exp.set(cycle);
    this.exp.set(cycle, order - 1);
    this.log = new Int32Array(order);
    this.log[0] = 2 * (order - 1);
    cycle.forEach((element, exponent) => {
      this.log[element] = exponent;
    });
  }

  add(a: number, b: number): number {
    return fieldAdd(this, a, b);
  }

  negate(a: number): number {
    return fieldNegate(this, a);
  }

  multiply(a: number, b: number): number {
    return fieldMultiply(this, a, b);
  }

  divide(a: number, b: number): number {
    if (b === 0) throw new RangeError("division by zero in a finite field");
    return fieldDivide(this, a, b);
  }

  inverse(a: number): number {
    return this.divide(1, a);
  }

  /** Alpha to any whole power, negative ones too. */
  alpha(exponent: number): number {
    const period = this.order - 1;
    return this.exp[((exponent % period) + period) % period] as number;
  }
}

export function primeFrom(least: number): number {
  let value = Math.max(2, least);
  while (!isPrime(value)) value++;
  return value;
}
