import { getBit } from "../math/algebra/bits.kernel.ts";
import type { LlrFormat } from "../math/fixed/quantise.ts";
import { quantiseLlrs } from "../math/fixed/quantise.ts";
import { normalBelow } from "../math/numeric/normal.ts";
import { awgnCapacity } from "./capacity.ts";
import type { Channel, ChannelType } from "./channel.ts";

/** The noise's standard deviation for symbols of ±1 (Ratzer 2003, eq. B.3). */
export function noiseSigma(ebn0: number, rate: number): number {
  return Math.sqrt(1 / (2 * rate * 10 ** (ebn0 / 10)));
}

/** The chance of each quantised LLR, from -llrMax up, when 0 is sent. */
export function gaussianLlrProbabilities(sigma: number, { llrScale, llrMax }: LlrFormat): Float64Array {
  const noiseAt = (level: number): number => (level * sigma) / (2 * llrScale) - 1 / sigma;
  return Float64Array.from({ length: 2 * llrMax + 1 }, (_, index) => {
    const low = index === 0 ? -Infinity : noiseAt(index - llrMax - 0.5);
    const high = index === 2 * llrMax ? Infinity : noiseAt(index - llrMax + 0.5);
    // Each tail is taken from its own side, where it is a difference of small numbers.
    return low > 0 ? normalBelow(-low) - normalBelow(-high) : normalBelow(high) - normalBelow(low);
  });
}

function gaussianChannel(sigma: number, sentBits: number): Channel {
  const gain = 2 / sigma ** 2;
  return {
    get capacity() {
      return awgnCapacity(sigma);
    },
    level: Math.sqrt(1 + 0.45 * sigma ** 2),
    open: (random) => (codeword) => {
      const samples = new Float32Array(sentBits);
      for (let bit = 0; bit < sentBits; bit++) {
        samples[bit] = 1 - 2 * getBit(codeword, bit) + sigma * random.gaussian();
      }
      return { samples };
    },
    createDetector: ({ llrScale, llrMax }) => ({
      detect: ({ samples }, llr) => quantiseLlrs(samples, gain * llrScale, llrMax, llr),
      detectFloat: ({ samples }, llr) => llr.set(samples.map((sample) => gain * sample)),
    }),
    llrLaw: (format) => ({ kind: "independent", probabilities: gaussianLlrProbabilities(sigma, format) }),
  };
}

export const AWGN: ChannelType = {
  name: "awgn",
  example: "awgn:ebn0=2",
  summary: "±1 with Gaussian noise, by Eb/N0 in dB or by sigma",
  parameter: () => ({ key: "ebn0", label: "Eb/N0 (dB)", noisy: -4, clean: 20 }),
  create(recipe, { messageBits, sentBits }) {
    if (recipe.has("ebn0") && recipe.has("sigma")) throw recipe.error("give ebn0 or sigma, not both.");
    const sigma = recipe.has("sigma")
      ? recipe.number("sigma", { min: 1e-3, max: 1e3 })
      : noiseSigma(recipe.number("ebn0", { min: -50, max: 100 }), messageBits / sentBits);
    return gaussianChannel(sigma, sentBits);
  },
};
