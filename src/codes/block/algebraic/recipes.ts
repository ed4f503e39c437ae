import { MAX_FRAME_BITS, type Maker } from "../../../core/family.ts";
import type { Recipe } from "../../../core/recipe.ts";
import { InputError } from "../../../input/errors.ts";
import { byteLength } from "../../../math/algebra/bits.kernel.ts";
import { GaloisField } from "../../../math/algebra/field.ts";
import { AlgebraicCode } from "./code.ts";
import { type AlgebraicShape, addConjugates, sentParityBits } from "./shape.ts";

const MAX_LENGTH = 2 ** 16 - 1;
const MOST_ROOTS = 1024;

/** CCSDS 131.0-B, section 4.3. */
const CCSDS = { polynomial: 0x187, step: 11, dualOf: 117, deepest: 8 };

function widthFor(length: number): number {
  return Math.max(2, 32 - Math.clz32(length));
}

function readField(recipe: Recipe, n: number, usualWidth: number): GaloisField {
  const polynomial = recipe.has("poly") ? recipe.integer("poly", { min: 4, max: 2 ** 17 - 1 }) : undefined;
  const m = recipe.integer("m", { min: 2, max: 16 }, polynomial ? widthFor(polynomial) - 1 : usualWidth);
  if (n >= 2 ** m)
    throw recipe.error(
      `a word over GF(2^${m}) has at most ${2 ** m - 1} symbols, not ${n}. Raise m or lower n.`,
    );
  try {
    return new GaloisField(2 ** m, polynomial);
  } catch (error) {
    throw error instanceof InputError ? recipe.error(error.message) : error;
  }
}

function readShortening(recipe: Recipe, k: number): number {
  return recipe.integer("shorten", { min: 0, max: k - 1 }, 0);
}

/**
 * With length=any, the bytes of a frame must tell the length of its message. Where the longest message ends within
 * a byte, and so would fill as many bytes as a shorter one, it is cut to that one.
 */
function withFraming(recipe: Recipe, given: AlgebraicShape): AlgebraicShape {
  const shape = { ...given, inverted: recipe.choice("erased", ["00", "ff", "FF", "0xff"], "00") !== "00" };
  if (recipe.choice("length", ["fixed", "any"], "fixed") === "fixed") return shape;
  const { n, k, symbolBits, depth } = shape;
  const stepBits = symbolBits * depth;
  const cut = k % (8 / greatestCommonDivisor(8, stepBits));
  if (cut === k) throw recipe.error("length=any needs room for a message of whole bytes. Raise k.");
  const bytes = (symbols: number): number => byteLength(symbols * stepBits + sentParityBits(shape) * depth);
  return { ...shape, anyLength: true, ...(bytes(k) === bytes(k - cut) && { n: n - cut, k: k - cut }) };
}

function readPuncturing(recipe: Recipe, roots: number): number {
  return recipe.integer("puncture", { min: 0, max: roots - 1 }, 0);
}

/** People expect bytes, so say so where the length alone chose another width. */
function widthNotes(recipe: Recipe, n: number, bits: number): string[] {
  if (bits === 8 || recipe.has("m") || recipe.has("poly")) return [];
  const way =
    bits > 8 ? "A word of bytes has at most 255: lower n, and add depth=2 or more" : "For bytes, add m=8";
  return [
    `with n = ${n}, a symbol is ${bits} bits, not a byte. ${way}. To keep these symbols, add m=${bits}.`,
  ];
}

/** Berlekamp's form of each element z: the traces of z, z * beta, z * beta^2 and so on, first bit first. */
function dualBasis(field: GaloisField): Uint8Array {
  const trace = (element: number): number => {
    let sum = 0;
    for (let bit = 0, power = element; bit < 8; bit++, power = field.multiply(power, power)) sum ^= power;
    return sum;
  };
  return Uint8Array.from({ length: 256 }, (_, element) => {
    let sent = 0;
    for (let bit = 0; bit < 8; bit++)
      sent = (sent << 1) | trace(field.multiply(element, field.alpha(CCSDS.dualOf * bit)));
    return sent;
  });
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function reedSolomon(recipe: Recipe): AlgebraicCode {
  const n = recipe.integer("n", { min: 2, max: MAX_LENGTH });
  const k = recipe.integer("k", { min: 1, max: MAX_LENGTH });
  if (k >= n) throw recipe.error(`k = ${k} leaves no parity in a word of n = ${n}. Make k less than n.`);
  if (n - k > MOST_ROOTS) throw recipe.error(`n - k must be at most ${MOST_ROOTS}, not ${n - k}.`);
  const field = readField(recipe, n, n === 2 ** widthFor(n) - 1 ? widthFor(n) : Math.max(8, widthFor(n)));
  const period = field.order - 1;
  const first = recipe.integer("first", { min: 0, max: period }, 1);
  const step = recipe.integer("step", { min: 1, max: period - 1 }, 1);
  if (greatestCommonDivisor(period, step) !== 1)
    throw recipe.error(
      `step = ${step} shares a factor with ${period}, so the roots would repeat. Try step=1.`,
    );
  const cut = readShortening(recipe, k);
  const depth = recipe.integer(
    "depth",
    { min: 1, max: Math.min(255, Math.floor(MAX_FRAME_BITS / (16 * n))) },
    1,
  );
  const shape = { field, symbolBits: field.bits, n: n - cut, k: k - cut, roots: n - k, first, step, depth };
  const sent = withFraming(recipe, { ...shape, punctured: readPuncturing(recipe, n - k) });
  return new AlgebraicCode(recipe.text, sent, widthNotes(recipe, n, field.bits));
}

export function ccsdsReedSolomon(recipe: Recipe): AlgebraicCode {
  const errors = Number(recipe.choice("e", ["16", "8"], "16"));
  const field = new GaloisField(256, CCSDS.polynomial);
  const n = 255 - readShortening(recipe, 255 - 2 * errors);
  return new AlgebraicCode(recipe.text, {
    field,
    symbolBits: 8,
    n,
    k: n - 2 * errors,
    roots: 2 * errors,
    first: 128 - errors,
    step: CCSDS.step,
    depth: recipe.integer("depth", { min: 1, max: CCSDS.deepest }, 1),
    toSent:
      recipe.choice("basis", ["dual", "conventional"], "dual") === "dual" ? dualBasis(field) : undefined,
  });
}

/** The parity bits of the BCH codes that mend 1, 2, 3 and more errors, while a message bit is left. */
function bchParityBits(period: number, n: number, mostErrors: number): number[] {
  const sizes: number[] = [];
  const exponents = new Set<number>();
  for (let t = 1; t <= mostErrors && 2 * t < n; t++) {
    // The root 2t is a conjugate of t.
    addConjugates(exponents, period, 2 * t - 1);
    if (exponents.size >= n) break;
    sizes.push(exponents.size);
  }
  return sizes;
}

function bch(recipe: Recipe): AlgebraicCode {
  const n = recipe.integer("n", { min: 3, max: MAX_LENGTH });
  const field = readField(recipe, n, widthFor(n));
  if (!recipe.has("k") && !recipe.has("t"))
    throw recipe.error("give k, the message bits, or t, the errors to mend.");
  const sizes = bchParityBits(field.order - 1, n, MOST_ROOTS / 2);
  if (sizes.length === 0)
    throw recipe.error(`n = ${n} leaves no message bit beside ${field.bits} parity bits.`);
  const parity = recipe.has("t")
    ? (sizes[recipe.integer("t", { min: 1, max: sizes.length }) - 1] as number)
    : n - recipe.integer("k", { min: 1, max: n - 1 });
  const t = sizes.lastIndexOf(parity) + 1;
  if (t === 0) {
    const near = [sizes.find((size) => size > parity), sizes.findLast((size) => size < parity)];
    const choices = near.flatMap((size) => (size === undefined ? [] : `k=${n - size}`)).join(" or ");
    throw recipe.error(`no BCH code of length ${n} has k = ${n - parity}. Try ${choices}.`);
  }
  const k = n - parity;
  if (recipe.integer("k", { min: 1, max: n - 1 }, k) !== k)
    throw recipe.error(`that t gives k = ${k}. Give k or t alone.`);
  const cut = readShortening(recipe, k);
  const shape = { field, symbolBits: 1, n: n - cut, k: k - cut, roots: 2 * t, first: 1, step: 1, depth: 1 };
  return new AlgebraicCode(recipe.text, withFraming(recipe, shape));
}

export const ALGEBRAIC_MAKERS: readonly Maker[] = [
  {
    listing: {
      code: "bch:n=255,k=131",
      summary: "binary BCH code, by k or by t",
      messageBits: 131,
      sentBits: 255,
    },
    make: bch,
  },
  {
    listing: { code: "rs:n=255,k=223", summary: "Reed-Solomon code", messageBits: 1784, sentBits: 2040 },
    make: reedSolomon,
  },
  {
    listing: {
      code: "ccsds-rs",
      summary: "CCSDS Reed-Solomon, dual basis; depth=1 to 8",
      messageBits: 1784,
      sentBits: 2040,
    },
    make(recipe) {
      const { shape } = ccsdsReedSolomon(recipe);
      const punctured = readPuncturing(recipe, shape.roots);
      return new AlgebraicCode(recipe.text, withFraming(recipe, { ...shape, punctured }));
    },
  },
];
