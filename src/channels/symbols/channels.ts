import type { Recipe } from "../../core/recipe.ts";
import { getBits } from "../../math/algebra/bits.kernel.ts";
import { binaryEntropy } from "../../math/numeric/probability.ts";
import { CERTAIN, hardDetector, modulate } from "../binary.ts";
import type { ChannelType, FrameSize } from "../channel.ts";
import { symbolReceivers } from "./receiver.ts";

function checkWhole(recipe: Recipe, bits: number, { sentBits }: FrameSize): number {
  if (sentBits % bits === 0) return bits;
  throw recipe.error(`the code's ${sentBits} bits do not make whole symbols of ${bits}.`);
}

/** The bits of a symbol: by the key q, or else the code's own, or else a byte of its packets. */
function readSymbolBits(recipe: Recipe, size: FrameSize): number {
  return checkWhole(recipe, recipe.symbolBits(Math.min(8, size.symbolBits ?? 1)), size);
}

export const PACKET_LOSS: ChannelType = {
  name: "packet-loss",
  example: "packet-loss:p=0.1",
  summary: "each of the code's symbols, or each run of `bits` bits, is lost whole with probability p",
  parameter: () => ({ key: "p", label: "loss probability", noisy: 1, clean: 1e-7, logarithmic: true }),
  create(recipe, { sentBits, symbolBits = 1 }) {
    const p = recipe.number("p", { min: 0, max: 1 });
    const bits = recipe.integer("bits", { min: 1, max: sentBits }, symbolBits);
    return {
      capacity: 1 - p,
      spread: { dispersion: bits * p * (1 - p), onlyErases: true },
      open: (random) => (codeword) => {
        const samples = modulate(codeword, sentBits);
        for (let first = 0; first < sentBits; first += bits) {
          if (random.uniform() < p) samples.fill(0, first, first + bits);
        }
        return { samples };
      },
      createDetector: (format) => hardDetector(CERTAIN, format),
    };
  },
};

/** Ndzana 2009, section 2.3.1. A symbol arrives as a sample for each of its bits. */
export const QSC: ChannelType = {
  name: "qsc",
  example: "qsc:p=0.11",
  summary: "each symbol of q values turns into any other with probability p",
  parameter: () => ({
    key: "p",
    label: "symbol error probability",
    noisy: 0.5,
    clean: 1e-7,
    logarithmic: true,
  }),
  create(recipe, size) {
    const p = recipe.number("p", { min: 0, max: 1 });
    const bits = readSymbolBits(recipe, size);
    const others = 2 ** bits - 1;
    const [right, wrong] = [1 - p, p / others].map((chance) => Math.min(CERTAIN, -Math.log(chance)));
    return {
      capacity: 1 - (binaryEntropy(p) + p * Math.log2(others)) / bits,
      spread: {
        dispersion: (p * (1 - p) * (((wrong as number) - (right as number)) / Math.LN2) ** 2) / bits,
      },
      open: (random) => (codeword) => {
        const samples = modulate(codeword, size.sentBits);
        for (let first = 0; first < samples.length; first += bits) {
          const error = random.uniform() < p ? 1 + random.below(others) : 0;
          for (let bit = 0; bit < bits; bit++) {
            if ((error >> bit) & 1) samples[first + bit] = -(samples[first + bit] as number);
          }
        }
        return { samples };
      },
      ...symbolReceivers({
        bits,
        symbols: size.sentBits / bits,
        hasLevels: false,
        cost: (wrong as number) - (right as number),
        costOf({ samples }, symbol, value) {
          for (let bit = 0; bit < bits; bit++) {
            const sent = 1 - 2 * ((value >> (bits - 1 - bit)) & 1);
            if (sent * (samples[symbol * bits + bit] as number) < 0) return wrong as number;
          }
          return right as number;
        },
      }),
    };
  },
};

/** A moment of the bits that a symbol loses, for equally likely levels two apart, by the trapezium rule. */
function pamLoss(q: number, sigma: number, moment: number): number {
  const step = 0.1;
  let loss = 0;
  for (let index = -70; index <= 70; index++) {
    const noise = index * step;
    for (let sent = 0; sent < q; sent++) {
      let odds = 0;
      for (let other = 0; other < q; other++) {
        odds += Math.exp((noise ** 2 - (noise + (2 * (sent - other)) / sigma) ** 2) / 2);
      }
      loss += Math.exp(-(noise ** 2) / 2) * Math.log2(odds) ** moment;
    }
  }
  return (loss * step) / (q * Math.sqrt(2 * Math.PI));
}

/** Section 2.3.2. A symbol arrives as one sample. The value 0 is the highest level, as a 0 bit is +1. */
export const PAM: ChannelType = {
  name: "pam",
  example: "pam:snr=19.3",
  summary: "each symbol is one of q levels, ±1, ±3 and so on, in Gaussian noise; snr is Es/σ² in dB",
  parameter: () => ({ key: "snr", label: "SNR (dB)", noisy: -10, clean: 70 }),
  create(recipe, size) {
    const snr = recipe.number("snr", { min: -50, max: 100 });
    const bits = readSymbolBits(recipe, size);
    const q = 2 ** bits;
    const symbols = size.sentBits / bits;
    const sigma = Math.sqrt((q * q - 1) / 3 / 10 ** (snr / 10));
    const level = (value: number): number => q - 1 - 2 * value;
    return {
      sampleCount: symbols,
      get capacity() {
        return 1 - pamLoss(q, sigma, 1) / bits;
      },
      get spread() {
        return { dispersion: Math.max(0, pamLoss(q, sigma, 2) - pamLoss(q, sigma, 1) ** 2) / bits };
      },
      open: (random) => (codeword) => ({
        samples: Float32Array.from(
          { length: symbols },
          (_, symbol) => level(getBits(codeword, symbol * bits, bits)) + sigma * random.gaussian(),
        ),
      }),
      ...symbolReceivers({
        bits,
        symbols,
        hasLevels: true,
        cost: 1 / (2 * sigma ** 2),
        costOf: ({ samples }, symbol, value) =>
          ((samples[symbol] as number) - level(value)) ** 2 / (2 * sigma ** 2),
      }),
    };
  },
};
