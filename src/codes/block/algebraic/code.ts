import { type Code, codeId, type Decoder, type Encoder } from "../../../core/code.ts";
import { type DecoderDescriptor, pickDecoder } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { hardInput, onePassDecoder } from "../../../core/decoding/settings.ts";
import type { JsonObject } from "../../../input/json.ts";
import { byteLength, xorBit } from "../../../math/algebra/bits.kernel.ts";
import type { GaloisField } from "../../../math/algebra/field.ts";
import { type Divider, encodeByDivision } from "./divide.kernel.ts";
import { decodeErrata, type ErrataDecoder } from "./errata.kernel.ts";

export const BERLEKAMP_MASSEY: DecoderDescriptor<{ errataDecoder(): ErrataDecoder }> = {
  name: "berlekamp-massey",
  options: {},
  create(code, options) {
    const state = code.errataDecoder();
    return onePassDecoder(hardInput(this.name, options), (llr, message) => decodeErrata(state, llr, message));
  },
};

export const ALGEBRAIC_DECODERS = [BERLEKAMP_MASSEY] as const;

export interface AlgebraicShape {
  readonly field: GaloisField;
  /** 1 for BCH, and the field's width for Reed-Solomon. */
  readonly symbolBits: number;
  /** Symbols in a word and in its message, after shortening. */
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
}

/** The exponents 1 to `roots` with their conjugates: the roots of a binary BCH code's generator. */
export function binaryRoots(period: number, roots: number): Set<number> {
  const exponents = new Set<number>();
  for (let root = 1; root <= roots; root++) {
    for (let power = root % period; !exponents.has(power); power = (2 * power) % period) exponents.add(power);
  }
  return exponents;
}

/** A Reed-Solomon or a binary BCH code. The message comes first, highest power first. */
export class AlgebraicCode implements Code {
  readonly name: string;
  readonly family: string = "classical";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly shape: AlgebraicShape;

  constructor(name: string, shape: AlgebraicShape) {
    this.name = name;
    this.shape = shape;
    this.messageBits = shape.k * shape.symbolBits * shape.depth;
    this.sentBits = shape.n * shape.symbolBits * shape.depth;
  }

  get symbolBits(): number {
    return this.shape.symbolBits;
  }

  get id(): number {
    const { field, symbolBits, n, k, depth, toSent = [] } = this.shape;
    const generator = this.generator().join(" ");
    const modulus = symbolBits === 1 ? 0 : field.polynomial;
    return codeId("algebraic", modulus, symbolBits, n, k, depth, generator, toSent.join(" "));
  }

  describe(): JsonObject {
    const { field, symbolBits, n, k, roots, first, step, depth, toSent } = this.shape;
    return {
      n,
      k,
      symbolBits,
      depth,
      designedDistance: roots + 1,
      corrects: roots >> 1,
      fieldPolynomial: `0x${field.polynomial.toString(16)}`,
      firstRoot: first,
      rootStep: step,
      basis: toSent === undefined ? "conventional" : "dual",
      generator: this.generator().join(symbolBits === 1 ? "" : " "),
    };
  }

  createEncoder(): Encoder {
    const divider = this.divider();
    return { encode: (message, codeword) => encodeByDivision(divider, message, codeword) };
  }

  createDecoder(options: DecoderOptions): Decoder {
    return pickDecoder(ALGEBRAIC_DECODERS, options, BERLEKAMP_MASSEY).create(this, options);
  }

  divider(): Divider {
    const { field, symbolBits, n, k, depth, toSent } = this.shape;
    const parityBits = (n - k) * symbolBits;
    const bytes = byteLength(parityBits);
    const wholeSteps = (bits: number): boolean => k % bits === 0 && bits <= parityBits;
    const stepBits = symbolBits > 1 ? symbolBits : ([8, 4, 2].find(wholeSteps) ?? 1);
    const taps = this.generator().slice(1);
    const rows = new Uint8Array(stepBits * bytes);
    let remainder = taps;
    for (let bit = 0; bit < stepBits; bit++) {
      const element = toSent?.indexOf(1 << bit) ?? 1 << bit;
      const symbols = symbolBits === 1 ? remainder : taps.map((tap) => field.multiply(tap, element));
      const start = 8 * bytes * (stepBits - 1 - bit);
      for (let place = 0; place < parityBits; place++) {
        const symbol = symbols[Math.floor(place / symbolBits)] as number;
        xorBit(
          rows,
          start + place,
          ((toSent?.[symbol] ?? symbol) >> (symbolBits - 1 - (place % symbolBits))) & 1,
        );
      }
      // In a binary code, the bit before this one stands for x times as much.
      const [top = 0, ...rest] = remainder;
      remainder = taps.map((tap, index) => (rest[index] ?? 0) ^ (top & tap));
    }
    const steps = (k * symbolBits) / stepBits;
    return { stepBits, steps, parityBits, depth, rows, register: new Uint8Array(bytes + 3) };
  }

  errataDecoder(): ErrataDecoder {
    const { field, symbolBits, n, k, roots, first, step, depth, toSent = new Uint8Array(0) } = this.shape;
    const logOf = (power: number): number => field.log[field.alpha(step * power)] as number;
    return {
      field,
      length: n,
      messageSymbols: k,
      symbolBits,
      depth,
      firstLocatorLog: logOf(n - 1),
      rootLogs: Uint16Array.from({ length: roots }, (_, root) => logOf(first + root)),
      termLogs: Uint16Array.from({ length: roots + 1 }, (_, term) => logOf(-term)),
      fromSent: toSent.map((_, sent) => toSent.indexOf(sent)),
      toSent,
      syndromes: new Uint16Array(roots),
      locator: new Uint16Array(roots + 1),
      earlier: new Uint16Array(roots + 1),
      places: new Uint16Array(roots),
      values: new Uint16Array(roots),
    };
  }

  /** Its coefficients, highest power first. */
  private generator(): number[] {
    const { field, symbolBits, roots, first, step } = this.shape;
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
}
