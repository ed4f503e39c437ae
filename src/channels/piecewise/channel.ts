import type { Recipe } from "../../core/recipe.ts";
import type { LlrFormat } from "../../math/fixed/quantise.ts";
import { quantiseLlrs } from "../../math/fixed/quantise.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import { binaryEntropy } from "../../math/numeric/probability.ts";
import { flipLlr, modulate } from "../binary.ts";
import { flipDispersion, flipOfCapacity } from "../capacity.ts";
import type { ChannelType, Detector, Partner } from "../channel.ts";
import { canIterate } from "../channel.ts";
import { SIGNS } from "../plan.ts";
import { piecewiseDetector, piecewiseModel, type Segmentation } from "./detector.ts";

const PROBABILITY = { min: 0, max: 0.5 };
const LENGTH = { min: 1, max: 2 ** 30, integer: true };

/** A stretch of a frame with one flip probability. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly flip: number;
}

/** `p` holds from the last change on. A frame that ends before a change never meets it. */
export function readSegments(recipe: Recipe, bits: number): Segment[] {
  const changes = recipe.numbers("changes", LENGTH);
  const flips = [...recipe.numbers("flips", PROBABILITY), recipe.number("p", PROBABILITY)];
  if (flips.length !== changes.length + 1) {
    throw recipe.error(
      "give as many flips as changes: each flip probability holds until its change, and then p.",
    );
  }
  if (changes.some((change, index) => change <= (changes[index - 1] ?? 0))) {
    throw recipe.error("the changes must be in ascending order.");
  }
  return flips
    .map((flip, index) => ({
      from: changes[index - 1] ?? 0,
      to: Math.min(bits, changes[index] ?? bits),
      flip,
    }))
    .filter(({ from, to }) => from < to);
}

function readChanges(recipe: Recipe, segments: readonly Segment[], bits: number): Segmentation {
  const how = recipe.choice("segments", ["recursive", "blocks", "known"], "recursive");
  if (how === "known") return { given: segments.slice(1).map(({ from }) => from) };
  if (how === "blocks") {
    // Block partitioning (Ndzana 2009, section 3.1.6): a change is assumed between every two blocks.
    const block = recipe.number("block", LENGTH, 100);
    return { given: upTo(Math.max(0, Math.round(bits / block) - 1)).map((index) => (index + 1) * block) };
  }
  const lengths = recipe.numbers("levels", LENGTH, "500+100+20");
  if (lengths.some((length, index) => length >= (lengths[index - 1] ?? Infinity))) {
    throw recipe.error("each of the levels must be shorter than the one before.");
  }
  const most = recipe.integer("most-changes", { min: 0, max: 1000 }, 4);
  return { levels: lengths, most };
}

function sideInformationDetector(flips: Float64Array, { llrScale, llrMax }: LlrFormat): Detector {
  const sizes = flips.map(flipLlr);
  const exact = (samples: Float32Array): Float32Array =>
    samples.map((sample, bit) => Math.sign(sample) * (sizes[bit] as number));
  return {
    detect: ({ samples }, llr) => quantiseLlrs(exact(samples), llrScale, llrMax, llr),
    detectFloat: ({ samples }, llr) => llr.set(exact(samples)),
  };
}

/** Ndzana 2009, section 3.1. As there, the receiver knows the capacity, which gives its first guess. */
export const PIECEWISE_BSC: ChannelType = {
  name: "piecewise-bsc",
  example: "piecewise-bsc:changes=5000+8000,flips=0.25+0.49,p=0.03",
  summary: "a flip probability that jumps at places that the receiver must find",
  parameter: () => ({ key: "p", label: "last flip probability", noisy: 0.5, clean: 1e-7, logarithmic: true }),
  create(recipe, { sentBits }) {
    const segments = readSegments(recipe, sentBits);
    const flips = new Float64Array(sentBits);
    for (const { from, to, flip } of segments) flips.fill(flip, from, to);
    const capacity =
      segments.reduce((sum, { from, to, flip }) => sum + (to - from) * (1 - binaryEntropy(flip)), 0) /
      sentBits;
    const asked = recipe.has("estimate")
      ? recipe.choice("estimate", ["em", "kt", "none", "genie"])
      : undefined;
    const guess = recipe.number("guess", PROBABILITY, flipOfCapacity(capacity));
    const changes = readChanges(recipe, segments, sentBits);
    const methodFor = (partner?: Partner): NonNullable<typeof asked> =>
      asked ?? (canIterate(partner) ? "em" : "none");
    return {
      capacity,
      spread: {
        dispersion:
          segments.reduce((sum, { from, to, flip }) => sum + (to - from) * flipDispersion(flip), 0) /
          sentBits,
      },
      open: (random) => (codeword) => ({
        samples: modulate(codeword, sentBits).map((sample, bit) =>
          random.uniform() < (flips[bit] as number) ? -sample : sample,
        ),
      }),
      createDetector(format, partner) {
        const method = methodFor(partner);
        if (method === "em" || method === "kt")
          return piecewiseDetector(piecewiseModel({ method, guess, ...changes }, format, sentBits));
        return sideInformationDetector(method === "genie" ? flips : flips.map(() => guess), format);
      },
      plan(decoder) {
        const [method, { settings }] = [methodFor(decoder), decoder];
        if (method === "genie")
          throw recipe.error("no receiver knows the true flip probabilities. Choose another estimate.");
        if (method !== "none")
          return {
            kind: "piecewise",
            samples: SIGNS,
            interval: 1,
            model: piecewiseModel({ method, guess, ...changes }, settings, sentBits),
          };
        const llrs = quantiseLlrs([-flipLlr(guess), 0, flipLlr(guess)], settings.llrScale, settings.llrMax);
        return { kind: "table", samples: SIGNS, interval: 0, llrs };
      },
    };
  },
};
