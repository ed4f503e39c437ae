import type { Recipe } from "../../core/recipe.ts";
import { modulate } from "../binary.ts";
import type { Channel, FrameSize, Partner } from "../channel.ts";
import { canIterate } from "../channel.ts";
import { burstCapacity, genieCapacity, interleavedCapacity } from "./capacity.ts";
import { drawState, stationaryLaw } from "./chain.ts";
import { burstDetector, burstPlan, ESTIMATES, type Estimate, genieDetector } from "./detector.ts";
import { type BurstModel, corrupt, type StateNoise } from "./noise.ts";
import { referenceDetector } from "./reference.ts";

const CAPACITIES: Readonly<Record<Estimate, (burst: BurstModel) => number>> = {
  iterative: burstCapacity,
  once: burstCapacity,
  none: interleavedCapacity,
  genie: genieCapacity,
};

const MOST_USUAL_INTERVAL = 16;

/** Each frame starts in a state drawn from the chain's long-run law. Reads the detector's keys. */
export function markovChannel(recipe: Recipe, burst: BurstModel, { sentBits }: FrameSize): Channel {
  const asked = recipe.has("estimate") ? recipe.choice("estimate", ESTIMATES) : undefined;
  // A pass grows dearer with the states, so it runs less often, and an iteration stays within three times its time.
  const usual = burst.states.length <= 2 ? 1 : Math.min(MOST_USUAL_INTERVAL, burst.states.length + 1);
  const interval = recipe.integer("interval", { min: 1, max: 10_000 }, usual);
  const estimateFor = (partner?: Partner): Estimate => asked ?? (canIterate(partner) ? "iterative" : "once");
  const initial = stationaryLaw(burst.transitions);
  return {
    get capacity() {
      return CAPACITIES[estimateFor()](burst);
    },
    describe: () => ({
      interleavedCapacity: interleavedCapacity(burst),
      genieCapacity: genieCapacity(burst),
      stateShares: initial,
    }),
    open: (random) => (codeword) => {
      const states = new Uint8Array(sentBits);
      let law: readonly number[] = initial;
      const samples = modulate(codeword, sentBits).map((clean, bit) => {
        const state = drawState(random, law);
        states[bit] = state;
        law = burst.transitions[state] as readonly number[];
        return corrupt(burst.states[state] as StateNoise, clean, random);
      });
      return { samples, states };
    },
    createDetector(format, partner) {
      const estimate = estimateFor(partner);
      const foreknown = partner?.foreknown ?? new Int16Array(sentBits);
      return {
        ...(estimate === "genie"
          ? genieDetector(burst, format)
          : burstDetector(burstPlan(burst, format, estimate, interval), foreknown)),
        ...referenceDetector(
          burst,
          estimate,
          new Float32Array(foreknown).map((llr) => llr / format.llrScale),
        ),
      };
    },
    plan(decoder) {
      const estimate = estimateFor(decoder);
      if (estimate === "genie")
        throw recipe.error("no receiver knows the true states. Choose another estimate.");
      return burstPlan(burst, decoder.settings, estimate, interval);
    },
  };
}
