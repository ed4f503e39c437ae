import { type DecoderDescriptor, pickDecoder } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { hardInput, onePassDecoder, softInput } from "../../../core/decoding/settings.ts";
import { InputError } from "../../../input/errors.ts";
import { decodeGmd, type GmdDecoder } from "./gmd.kernel.ts";
import { PLAIN_EVIDENCE, SOFTPLUS_SHIFT } from "./judge.kernel.ts";
import { type AlgebraicShape, sentParityBits } from "./shape.ts";
import { decodeErrata, type WordDecoder } from "./words.kernel.ts";

/** Each one more doubles the trials, and mends about half a symbol more. */
const MOST_FLIPS = 6;

/** log2(1 + 2^-x) by eighths, rounded up so that the bound holds. The last entry serves for all beyond it. */
const SOFTPLUS = Uint16Array.from({ length: 128 }, (_, eighths) =>
  Math.ceil(2 ** SOFTPLUS_SHIFT * Math.log2(1 + 2 ** (-eighths / 8)) - 1e-6),
);

/** `listed` is the most errata that it will hold. */
export function wordDecoderOf(shape: AlgebraicShape, listed: number = shape.roots): WordDecoder {
  const { field, symbolBits, n, k, roots, first, step, depth, toSent = new Uint8Array(0) } = shape;
  const logOf = (power: number): number => field.log[field.alpha(step * power)] as number;
  return {
    finder: {
      field,
      symbolBits,
      rootLogs: Uint16Array.from({ length: roots }, (_, root) => logOf(first + root)),
      termLogs: Uint16Array.from({ length: roots + 1 }, (_, term) => logOf(-term)),
      fromSent: toSent.map((_, sent) => toSent.indexOf(sent)),
      toSent,
      length: 0,
      erasures: 0,
      syndromes: new Uint16Array(roots),
      locator: new Uint16Array(roots + 1),
      earlier: new Uint16Array(roots + 1),
      places: new Uint16Array(listed),
      values: new Uint16Array(listed),
    },
    paritySymbols: n - k,
    punctured: shape.punctured ?? 0,
    depth,
    complement: shape.inverted ? 2 ** symbolBits - 1 : 0,
    lane: 0,
    corrected: 0,
  };
}

export function gmdDecoderOf(shape: AlgebraicShape, llrMax: number = 127): GmdDecoder {
  const { symbolBits, n, k, roots, punctured = 0 } = shape;
  // The shortest word has one symbol beside its parity.
  const flips = Math.min(MOST_FLIPS, n - k - punctured + 1);
  const erasable = roots - punctured;
  const ranked = Math.max(flips, erasable);
  const binary = symbolBits === 1;
  return {
    words: wordDecoderOf(shape, binary ? ranked + roots / 2 : flips + roots),
    llrMax,
    flips,
    trials: 2 ** flips + Math.ceil((binary ? ranked - flips : erasable) / 2),
    softplus: SOFTPLUS,
    weakest: new Uint16Array(ranked),
    sizes: new Uint8Array(ranked),
    masks: new Uint16Array(ranked),
    zeros: 0,
    cost: 0,
    evidence: 0,
  };
}

/** What the decoders ask of a code. */
export interface AlgebraicSubject {
  readonly shape: AlgebraicShape;
  readonly messageBits: number;
}

export const BERLEKAMP_MASSEY: DecoderDescriptor<AlgebraicSubject> = {
  name: "berlekamp-massey",
  options: {},
  create({ shape, messageBits }, options) {
    const words = wordDecoderOf(shape);
    return {
      ...onePassDecoder(hardInput(this.name, options), (llr, message) =>
        decodeErrata(words, llr, messageBits, message),
      ),
      corrected: () => words.corrected,
    };
  },
};

export const GMD: DecoderDescriptor<AlgebraicSubject> = {
  name: "gmd",
  options: {},
  create({ shape, messageBits }, options) {
    if (sentParityBits(shape) < PLAIN_EVIDENCE) {
      throw new InputError(
        `gmd needs ${PLAIN_EVIDENCE} parity bits to tell a word from noise, and this code has ${sentParityBits(shape)}. ` +
          "Use --decoder berlekamp-massey, or decode it exactly as linear:code=(CODE).",
      );
    }
    const settings = softInput(this.name, options);
    const gmd = gmdDecoderOf(shape, settings.llrMax);
    return {
      ...onePassDecoder(settings, (llr, message) => decodeGmd(gmd, llr, messageBits, message)),
      corrected: () => gmd.words.corrected,
    };
  },
};

export const ALGEBRAIC_DECODERS = [BERLEKAMP_MASSEY, GMD] as const;

export function pickAlgebraicDecoder(options: DecoderOptions): DecoderDescriptor<AlgebraicSubject> {
  return pickDecoder(ALGEBRAIC_DECODERS, options, BERLEKAMP_MASSEY);
}
