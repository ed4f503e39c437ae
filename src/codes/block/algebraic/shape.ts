import type { GaloisField } from "../../../math/algebra/field.ts";

/** A Reed-Solomon or a binary BCH code. The message comes first, highest power first. */
export interface AlgebraicShape {
  readonly field: GaloisField;
  /** 1 for BCH, and the field's width for Reed-Solomon. */
  readonly symbolBits: number;
  /** Symbols in a word and in its message, after shortening and before puncturing. */
  readonly n: number;
  readonly k: number;
  /** Every word has the roots alpha^(step * (first + i)), for i below `roots`. */
  readonly roots: number;
  readonly first: number;
  readonly step: number;
  /** Words in a frame, interleaved by symbol. */
  readonly depth: number;
  /** The sent symbol for each field element, where the two differ. */
  readonly toSent?: Uint8Array | undefined;
  /** Parity symbols at the end of each word that are not sent. */
  readonly punctured?: number;
  /** Whether words are sent as their complements, which makes all ones a codeword. */
  readonly inverted?: boolean;
  /** Whether a frame may hold a shorter message. */
  readonly anyLength?: boolean;
}

export function addConjugates(exponents: Set<number>, period: number, root: number): void {
  for (let power = root % period; !exponents.has(power); power = (2 * power) % period) exponents.add(power);
}

/** The exponents 1 to `roots` with their conjugates: the roots of a binary BCH code's generator. */
export function binaryRoots(period: number, roots: number): Set<number> {
  const exponents = new Set<number>();
  for (let root = 1; root <= roots; root++) addConjugates(exponents, period, root);
  return exponents;
}

/** The generator polynomial's coefficients, highest power first. */
export function generatorOf({ field, symbolBits, roots, first, step }: AlgebraicShape): number[] {
  const exponents =
    symbolBits === 1
      ? [...binaryRoots(field.order - 1, roots)]
      : Array.from({ length: roots }, (_, root) => step * (first + root));
  const product = [1];
  for (const exponent of exponents) {
    const root = field.alpha(exponent);
    product.push(0);
    for (let index = product.length - 1; index > 0; index--)
      product[index] = (product[index] as number) ^ field.multiply(product[index - 1] as number, root);
  }
  return product;
}

/** Of one word. */
export function sentParityBits({ n, k, symbolBits, punctured = 0 }: AlgebraicShape): number {
  return (n - k - punctured) * symbolBits;
}
