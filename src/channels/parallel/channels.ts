import type { Recipe } from "../../core/recipe.ts";
import type { JsonObject } from "../../input/json.ts";
import type { LlrFormat } from "../../math/fixed/quantise.ts";
import { quantiseLlrs } from "../../math/fixed/quantise.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import { CERTAIN, modulate } from "../binary.ts";
import type { Channel, ChannelType, FrameSize, MainParameter } from "../channel.ts";
import { lookUpLevels } from "../levels.kernel.ts";
import { quantiseSamples, SIGNS } from "../plan.ts";
import { type Crosstalk, crosstalkLimit, flipChance, information, SCHEMES } from "./capacity.ts";

function describeSchemes(crosstalk: Crosstalk, rate: number): JsonObject {
  const names = Object.keys(SCHEMES) as (keyof typeof SCHEMES)[];
  return Object.fromEntries(
    names.map((name) => {
      const setting = name === "timeSharing" ? "share" : "density";
      const { capacity, at } = SCHEMES[name](crosstalk);
      const limit = crosstalkLimit(crosstalk, name, rate);
      return [name, { capacity, [setting]: at, limit: limit.a, [`${setting}AtLimit`]: limit.at }];
    }),
  );
}

/** Every sender uses the same code, so the code's own density of ones sets the noise. */
function parallelChannel(recipe: Recipe, kind: Crosstalk["kind"], size: FrameSize): Channel {
  const crosstalk = {
    kind,
    a: recipe.number("a", { min: 0, max: 1 }),
    users: recipe.integer("users", { min: 2, max: 1e6 }, 128),
  };
  const share = recipe.number("share", { min: 1e-6, max: 1 }, 1);
  const { messageBits, sentBits, density = 0.5 } = size;
  const load = share * density;
  const flip = flipChance(crosstalk, load);
  const fall = kind === "z" ? 0 : flip;
  const llrOf = (asZero: number, asOne: number): number =>
    asZero === asOne ? 0 : clamp(Math.log(asZero / asOne), -CERTAIN, CERTAIN);
  const exact = [llrOf(flip, 1 - fall), 0, llrOf(1 - flip, fall)];
  const table = ({ llrScale, llrMax }: LlrFormat): Int8Array => quantiseLlrs(exact, llrScale, llrMax);
  const asked = crosstalk.a * load * (crosstalk.users - 1);
  return {
    capacity: information(crosstalk, density, load),
    notes:
      asked > flip
        ? [
            `the flip probability would be ${asked.toPrecision(3)}, so it is held at ${flip}, where nothing gets through. Lower a.`,
          ]
        : [],
    describe: () => ({ flip, ...describeSchemes(crosstalk, (share * messageBits) / sentBits) }),
    open: (random) => (codeword) => ({
      samples: modulate(codeword, sentBits).map((clean) =>
        random.uniform() < (clean > 0 ? flip : fall) ? -clean : clean,
      ),
    }),
    createDetector: (format) => ({
      detect: ({ samples }, llr) => lookUpLevels(table(format), quantiseSamples(samples, SIGNS), llr),
      detectFloat: ({ samples }, llr) =>
        llr.set(samples.map((sample) => exact[Math.sign(sample) + 1] as number)),
    }),
    plan: ({ settings }) => ({ kind: "table", samples: SIGNS, interval: 0, llrs: table(settings) }),
  };
}

function parameter(): MainParameter {
  return { key: "a", label: "crosstalk a", noisy: 1, clean: 1e-7, logarithmic: true };
}

export const PARALLEL_Z: ChannelType = {
  name: "parallel-z",
  example: "parallel-z:a=0.006,users=128",
  summary:
    "a 0 turns into a 1 with a times the ones that the other users send; each sends for a share of the time",
  nonGaussian: true,
  parameter,
  create: (recipe, size) => parallelChannel(recipe, "z", size),
};

export const PARALLEL_BSC: ChannelType = {
  name: "parallel-bsc",
  example: "parallel-bsc:a=0.003,users=128",
  summary: "the same, where any bit can flip",
  nonGaussian: true,
  parameter,
  create: (recipe, size) => parallelChannel(recipe, "bsc", size),
};
