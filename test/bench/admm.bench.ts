// Linear programming in integers, against the solver.
import { measureSize } from "../support/emitted.ts";
import { measure } from "../support/simulation.ts";

/** Each with an Eb/N0 at which lp loses a little more than 1e-2. */
const CODES = [
  ["ccsds-tc128", 3.8],
  ["gallager:n=200,j=3,k=6,seed=1", 2.9],
];
const STEP = 0.4;

/** The Eb/N0 at which 1e-2 of the frames are wrong, from the points on either side. */
async function decibels(code, decoder, from, errors) {
  const logs = [];
  for (const at of [from, from + STEP]) {
    const { fer } = await measure(code, { decoder: { decoder }, at, errors });
    logs.push(Math.log(fer));
  }
  return from + (STEP * (logs[0] - Math.log(0.01))) / (logs[0] - logs[1]);
}

export default async function (report) {
  for (const [code, from] of CODES) {
    const [admm, lp] = [await decibels(code, "admm", from, 400), await decibels(code, "lp", from, 100)];
    const note = `${admm.toFixed(2)} dB, against ${lp.toFixed(2)}`;
    report({ what: `${code}: admm's loss to lp at 1e-2`, value: admm - lp, unit: "dB", atMost: 0.2, note });
    const options = { target: "cortex-m4", role: "decoder", optimize: "size", decoder: { decoder: "admm" } };
    const { decoder } = await measureSize(code, options);
    const work = `RAM ${decoder.ram}; at most ${decoder.worstInstructions} instructions`;
    report({ what: `${code}: admm on a Cortex-M4, flash`, value: decoder.flash, unit: "bytes", note: work });
  }
}
