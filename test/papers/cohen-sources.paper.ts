// Cohen 2008, section 4.4. He gives curves and their order, and no numbers. Our codes are new draws.

import { normalBelow } from "../../src/math/numeric/normal.ts";
import { bisect } from "../../src/math/numeric/roots.ts";
import { measure, settingFor } from "../support/simulation.ts";

const SYSTEMATIC = "gallager:n=200,j=3,k=6,seed=1";
const PUNCTURED = "mackay:n=300,m=200,j=3,seed=1,puncture=message";
const FLIPS = [0.05, 0.06, 0.07];

const ORDERS = new Map([
  [0.9, "punctured, systematic, standard"],
  [0.8, "systematic, punctured, standard"],
  [0.7, "systematic, standard, punctured"],
]);

/** A fractional answer is a failure, even where it rounds to the right message. */
async function lost(code, prior) {
  const rates = [];
  for (const at of FLIPS) {
    const options = { channel: "bsc", at, decoder: { decoder: "lp", prior }, errors: 60, frames: 1000 };
    const { frameErrors, falseAlarms, frames } = await measure(code, options);
    rates.push((frameErrors + falseAlarms) / frames);
  }
  return rates;
}

export default async function (report) {
  // The standard decoder ignores the source, so one curve serves for all.
  const standard = await lost(SYSTEMATIC, undefined);
  for (const [prior, published] of ORDERS) {
    const curves = {
      standard,
      systematic: await lost(SYSTEMATIC, prior),
      punctured: await lost(PUNCTURED, prior),
    };
    for (const [name, rates] of Object.entries(curves)) {
      const value = rates.map((rate) => rate.toFixed(3)).join(", ");
      report({ what: `p1 = ${prior}, ${name}: frames lost at ${FLIPS.join(", ")}`, value });
    }
    const total = (name) => curves[name].reduce((a, b) => a + b);
    const value = Object.keys(curves)
      .sort((a, b) => total(a) - total(b))
      .join(", ");
    report({ what: `p1 = ${prior}: best first`, value, published });
  }

  const goal = { fer: 0.05, errors: 60, decoder: { decoder: "lp", prior: 0.8 } };
  const soft = await settingFor(SYSTEMATIC, { ...goal, channel: "awgn" });
  const flip = await settingFor(SYSTEMATIC, { ...goal, channel: "bsc" });
  const hard = bisect((ebn0) => normalBelow(-(10 ** (ebn0 / 20))) <= flip, 20, -10);
  report({
    what: "p1 = 0.8: gain of soft decisions",
    value: hard - soft,
    unit: "dB",
    published: 2,
    tolerance: 0.4,
  });
}
