import { getBit } from "../math/algebra/bits.kernel.ts";
import type { LlrFormat } from "../math/fixed/quantise.ts";
import { clamp } from "../math/numeric/arrays.ts";
import { binaryEntropy } from "../math/numeric/probability.ts";
import { flipsCapacity } from "./capacity.ts";
import type { Channel, ChannelType, Detector, LlrLaw } from "./channel.ts";

/** The LLR of a bit that cannot be wrong. It is finite, so that sums of such bits stay numbers. */
export const CERTAIN = 1000;

/** A codeword as clean samples of ±1. */
export function modulate(codeword: Uint8Array, sentBits: number): Float32Array {
  const samples = new Float32Array(sentBits);
  for (let bit = 0; bit < sentBits; bit++) samples[bit] = 1 - 2 * getBit(codeword, bit);
  return samples;
}

/** The LLR of a 0 that arrives where bits flip with probability p. */
export function flipLlr(p: number): number {
  return clamp(Math.log((1 - p) / p), -CERTAIN, CERTAIN);
}

/** A hard decision keeps at least one step, or a coarse format would erase the whole frame. */
function hardSteps(llr: number, { llrScale, llrMax }: LlrFormat): number {
  return Math.sign(llr) * clamp(Math.round(Math.abs(llr) * llrScale), 1, llrMax);
}

export function hardDetector(size: number, format: LlrFormat): Detector {
  const steps = hardSteps(size, format);
  return {
    detect: ({ samples }, llr) => llr.set(samples.map((sample) => steps * Math.sign(sample))),
    detectFloat: ({ samples }, llr) => llr.set(samples.map((sample) => size * Math.sign(sample))),
  };
}

/** The LLR is `spoilt` with probability p, and else `clean`. */
function twoValues(clean: number, spoilt: number, p: number, { llrMax }: LlrFormat): LlrLaw {
  const probabilities = new Float64Array(2 * llrMax + 1);
  probabilities[llrMax + clean] = 1 - p;
  probabilities[llrMax + spoilt] = (probabilities[llrMax + spoilt] as number) + p;
  return { kind: "independent", probabilities };
}

export function flipChannel(p: number, sentBits: number): Channel {
  return {
    capacity: 1 - binaryEntropy(p),
    flipChance: () => p,
    open: (random) => (codeword) => ({
      samples: modulate(codeword, sentBits).map((sample) => (random.uniform() < p ? -sample : sample)),
    }),
    createDetector: (format) => hardDetector(flipLlr(p), format),
    llrLaw: (format) => twoValues(hardSteps(flipLlr(p), format), -hardSteps(flipLlr(p), format), p, format),
  };
}

export const BSC: ChannelType = {
  name: "bsc",
  example: "bsc:p=0.05",
  summary: "each bit flips with probability p",
  parameter: () => ({ key: "p", label: "flip probability", noisy: 0.5, clean: 1e-7, logarithmic: true }),
  create: (recipe, { sentBits }) => flipChannel(recipe.number("p", { min: 0, max: 1 }), sentBits),
};

export const BEC: ChannelType = {
  name: "bec",
  example: "bec:p=0.4",
  summary: "each bit is erased with probability p",
  parameter: () => ({ key: "p", label: "erasure probability", noisy: 1, clean: 1e-7, logarithmic: true }),
  create(recipe, { sentBits }) {
    const p = recipe.number("p", { min: 0, max: 1 });
    return {
      capacity: 1 - p,
      open: (random) => (codeword) => ({
        samples: modulate(codeword, sentBits).map((sample) => (random.uniform() < p ? 0 : sample)),
      }),
      createDetector: (format) => hardDetector(CERTAIN, format),
      llrLaw: (format) => twoValues(hardSteps(CERTAIN, format), 0, p, format),
    };
  },
};

/** Gallager 1960, ch. V. The detector takes it for a binary symmetric channel with p = count / n. */
export const FLIPS: ChannelType = {
  name: "flips",
  example: "flips:count=32",
  summary: "exactly count bits of each frame flip",
  parameter: ({ sentBits }) => ({
    key: "count",
    label: "flips in a frame",
    noisy: Math.floor(sentBits / 2),
    clean: 0,
    integer: true,
  }),
  create(recipe, { sentBits }) {
    const count = recipe.integer("count", { min: 0, max: sentBits });
    const size = flipLlr(count / sentBits);
    return {
      get capacity() {
        return flipsCapacity(count, sentBits);
      },
      open: (random) => (codeword) => {
        const signs = random.shuffle(new Int8Array(sentBits).fill(1).fill(-1, 0, count));
        return {
          samples: modulate(codeword, sentBits).map((sample, bit) => sample * (signs[bit] as number)),
        };
      },
      createDetector: (format) => hardDetector(size, format),
      llrLaw: (format) => ({ kind: "flips", count, size: hardSteps(size, format) }),
    };
  },
};
