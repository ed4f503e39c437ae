import type { Recipe } from "../../core/recipe.ts";
import { getBit } from "../../math/algebra/bits.kernel.ts";
import type { Random } from "../../math/random.ts";
import type { Channel, ChannelType, FrameSize, MainParameter, Partner } from "../channel.ts";
import { canIterate } from "../channel.ts";
import { SIGNS } from "../plan.ts";
import { joinChannel } from "../receiver.ts";
import { isMappedDecoder } from "../symbols/receiver.ts";
import { indelCapacityBounds } from "./capacity.ts";
import { driftDetector, driftModel, type Indels, meanLength } from "./detector.ts";
import { referenceResynchroniser } from "./reference.ts";
import { streamFollower } from "./stream.ts";
import { symbolResynchroniser } from "./symbols.ts";

const CHANCE = { min: 0, max: 0.45 };
const MOST_BITS = 2 ** 17;
const MOST_DRIFT = 4000;
/** Of two bytes each. */
const MOST_CELLS = 2 ** 27;

/** Of a frame's length. */
function deviationOf({ ins, del, bits }: Omit<Indels, "drift">): number {
  const deleted = del / (1 - ins);
  return Math.sqrt(bits * (ins / (1 - ins) ** 2 + deleted * (1 - deleted)));
}

function transmit({ ins, del, sub, bits }: Indels, codeword: Uint8Array, random: Random): Float32Array {
  const samples: number[] = [];
  for (let bit = 0; bit < bits; ) {
    const draw = random.uniform();
    if (draw < ins) samples.push(1 - 2 * random.below(2));
    else if (draw < ins + del) bit++;
    else samples.push(1 - 2 * (getBit(codeword, bit++) ^ Number(sub > 0 && random.uniform() < sub)));
  }
  return Float32Array.from(samples);
}

function indelChannel(recipe: Recipe, ins: number, del: number, { sentBits: bits }: FrameSize): Channel {
  const noise = { ins, del, sub: recipe.number("sub", { min: 0, max: 0.5 }, 0), bits };
  if (bits > MOST_BITS)
    throw recipe.error(`a frame has at most ${MOST_BITS} bits on this channel, not ${bits}.`);
  const deviation = deviationOf(noise);
  const usual = Math.ceil(5 * deviation) + 8;
  const drift = recipe.integer("drift", { min: 1, max: MOST_DRIFT }, usual);
  const most = Math.floor((MOST_CELLS / bits - 1) / 2);
  if (drift > most) {
    throw recipe.error(
      `following a drift of ${drift} over ${bits} bits takes more than ${MOST_CELLS / 2 ** 19} MB. Give drift=${most} or less, or a shorter code.`,
    );
  }
  const indels = { ...noise, drift };
  const asked = recipe.has("resync") ? recipe.choice("resync", ["iterative", "serial"]) : undefined;
  const interval = recipe.integer("interval", { min: 1, max: 10_000 }, 5);
  const intervalFor = (partner?: Partner): number =>
    asked === "serial" || (asked === undefined && !canIterate(partner)) ? 0 : interval;
  const mean = meanLength(indels);
  const channel: Channel = {
    capacityBounds: indelCapacityBounds(noise),
    lengths: {
      least: Math.max(0, mean - drift),
      most: mean + drift,
      refusal: (count) =>
        `${count} bits arrived, a drift of ${Math.abs(count - mean)} from the ${mean} expected, and the limit is drift=${drift}. ` +
        "Check the code and the channel, or raise the limit.",
    },
    notes:
      drift < 3 * deviation
        ? [
            `a frame's length varies by ${deviation.toFixed(1)} bits, so some will drift past the limit of ${drift} and fail. The default is drift=${usual}.`,
          ]
        : [],
    describe: () => ({ meanLength: mean, lengthDeviation: deviation, drift }),
    open: (random) => (codeword) => ({ samples: transmit(indels, codeword, random) }),
    createDetector(format, partner) {
      const foreknown = partner?.foreknown ?? new Int16Array(bits);
      return {
        ...driftDetector(driftModel(indels, format), foreknown, intervalFor(partner)),
        ...referenceResynchroniser(
          indels,
          new Float32Array(foreknown).map((llr) => llr / format.llrScale),
        ),
      };
    },
    joinDecoder(decoder) {
      if (!isMappedDecoder(decoder)) return undefined;
      if (asked === "iterative")
        throw recipe.error("a code over GF(q) is resynchronised once. Leave out resync.");
      return symbolResynchroniser(indels, decoder);
    },
    plan: (decoder) => ({
      kind: isMappedDecoder(decoder) ? "drift-symbols" : "drift",
      samples: SIGNS,
      interval: intervalFor(decoder),
      model: driftModel(indels, decoder.settings),
    }),
    follow: (code, decoder) =>
      streamFollower(
        driftModel(indels, decoder.settings),
        code,
        decoder,
        joinChannel(channel, decoder, bits),
      ),
  };
  return channel;
}

function parameter(label: string): () => MainParameter {
  return () => ({ key: "p", label, noisy: 0.3, clean: 1e-5, logarithmic: true });
}

/** Ratzer 2003, figure 7.1. */
export const INDEL: ChannelType = {
  name: "indel",
  example: "indel:ins=0.02,del=0.02",
  summary:
    "bits are inserted and deleted, and flipped with sub; p stands for whichever of ins and del is left out",
  nonGaussian: true,
  parameter: parameter("insertion and deletion probability"),
  create(recipe, size) {
    if (recipe.has("ins") && recipe.has("del") && recipe.has("p"))
      throw recipe.error("p, which --at sets, stands for ins or del. Leave one or both of those out.");
    const [ins = 0, del = 0] = ["ins", "del"].map((key) =>
      recipe.number(recipe.has("p") && !recipe.has(key) ? "p" : key, CHANCE),
    );
    return indelChannel(recipe, ins, del, size);
  },
};

export const DELETION: ChannelType = {
  name: "deletion",
  example: "deletion:p=0.05",
  summary: "each bit is left out with probability p, and nothing shows where",
  nonGaussian: true,
  parameter: parameter("deletion probability"),
  create: (recipe, size) => indelChannel(recipe, 0, recipe.number("p", CHANCE), size),
};
