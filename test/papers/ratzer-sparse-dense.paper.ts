// Ratzer 2003, sections 6.3 and 6.4: Sparse-Dense against time-sharing, for 128 users. They differ by too little for a
// simulation to show, so these are thresholds by density evolution, for columns of weight 3.

import { ensembleOfDegrees, evenRows } from "../../src/analysis/ensemble/ensemble.ts";
import { Evolution, errorRates } from "../../src/analysis/evolution/evolve.ts";
import { floatRules } from "../../src/analysis/evolution/float.ts";
import { DENSITIES } from "../../src/analysis/evolution/law.ts";
import { flipChance } from "../../src/channels/parallel/capacity.ts";
import { binaryEntropy } from "../../src/math/numeric/probability.ts";
import { bisect } from "../../src/math/numeric/roots.ts";

const COLUMNS = [[3, 1]];

/** A bit that is 1 with the chance `density`, once each output has been turned so that it favours 0. */
function mixtureOfBits(kind, flip, density, share) {
  const fall = kind === "z" ? 0 : flip;
  return [
    [(1 - density) * (1 - flip), density * fall],
    [(1 - density) * flip, density * (1 - fall)],
  ].map(([zero, one]) => ({ share: share * (zero + one), flip: Math.min(zero, one) / (zero + one) }));
}

/** The message bits have this density, and the sender is on the air for a share `time`. */
function thresholdOf(kind, rate, density, time) {
  const ensemble = ensembleOfDegrees(COLUMNS, evenRows(COLUMNS, rate));
  const load = time * (rate * density + (1 - rate) / 2);
  const works = (a) => {
    const flip = flipChance({ kind, a, users: 128 }, load);
    const known = [...mixtureOfBits(kind, flip, density, rate), ...mixtureOfBits(kind, flip, 0.5, 1 - rate)];
    const evolution = new Evolution(ensemble, floatRules(known, 0.25), false);
    return errorRates(() => evolution.step(), DENSITIES).at(-1) <= DENSITIES.ber;
  };
  return bisect(works, 0.002, 0.009, 4e-6);
}

export default async function (report) {
  for (const [kind, carried, sharedRate, sparseRate, published] of [
    ["bsc", 0.2, 0.37, 0.4, "Sparse-Dense"],
    ["z", 0.3, 0.37, 0.37, undefined],
  ]) {
    // Both carry exactly the same bits in a time slot.
    const density = bisect((p) => sparseRate * binaryEntropy(p) < carried, 0, 0.5);
    const shared = thresholdOf(kind, sharedRate, 0.5, carried / sharedRate);
    const sparse = thresholdOf(kind, sparseRate, density, 1);
    report({ what: `parallel ${kind}, time-sharing: 1000 a`, value: 1000 * shared });
    report({ what: `parallel ${kind}, Sparse-Dense: 1000 a`, value: 1000 * sparse });
    report({
      what: `parallel ${kind}: ahead`,
      value: sparse > shared ? "Sparse-Dense" : "time-sharing",
      published,
    });
  }
}
