// Gallager 1960, ch. V. His decoder is floating-point flooding sum-product; our codes are new draws of his ensembles.

import { awgnCapacity } from "../../src/channels/capacity.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { normalBelow } from "../../src/math/numeric/normal.ts";
import { binaryEntropy } from "../../src/math/numeric/probability.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { modelTrial, noiseKey } from "../../src/simulation/trial.ts";
import { measure, measureCurve } from "../support/simulation.ts";

const HIS = { decoder: "float", schedule: "flooding", iterations: 50 };

function range(first, last) {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function total(points, key) {
  return points.reduce((sum, point) => sum + point[key], 0);
}

async function curve(report, name, code, flips, frames) {
  const his = await measureCurve(code, flips, { channel: "flips", decoder: HIS, frames });
  const fixed = await measureCurve(code, flips, { channel: "flips", frames });
  for (const [index, { at, fer }] of his.entries()) {
    const note = `default fixed point: ${(100 * fixed[index].fer).toFixed(1)} %`;
    report({ what: `${name}, ${at} flips: frames lost`, value: 100 * fer, unit: "%", note });
  }
  return his;
}

async function rateHalf(report) {
  const text = "gallager:n=504,j=3,k=6,seed=1";
  const points = await curve(report, "(504,3,6)", text, [32, 37, 41], 1000);
  const undetected = total(points, "undetected");
  report({
    what: "(504,3,6): wrong codewords",
    value: undetected,
    published: 0,
    tolerance: 0,
    note: "in 3,000 frames",
  });

  const code = resolveCode(text);
  const decoded = range(37, 41).flatMap((count) => {
    const channel = resolveChannel(`flips:count=${count}`, code);
    const { status } = modelTrial(code, code.createDecoder(HIS), channel, noiseKey(1, count))(0, 200);
    return [...status].filter((iterations) => iterations > 0);
  });
  const share =
    (100 * decoded.filter((iterations) => iterations >= 9 && iterations <= 19).length) / decoded.length;
  report({
    what: "(504,3,6), 37 to 41 flips: successes in 9 to 19 iterations",
    value: share,
    unit: "%",
    published: 86,
    held: [68, 1],
  });
}

async function rateQuarter(report) {
  const code = "gallager:n=500,j=3,k=4,seed=1";
  await curve(report, "(500,3,4)", code, [65, 70, 77], 1000);
  // He tried each count from 20 to 77 once, and these a second time.
  const again = new Set([...range(65, 69), ...range(72, 77)]);
  const points = await measureCurve(code, range(20, 77), { channel: "flips", decoder: HIS, frames: 200 });
  const expected = points.reduce((sum, { at, fer }) => sum + fer * (again.has(at) ? 2 : 1), 0);
  const fewer = Math.exp(-expected) * (1 + expected + expected ** 2 / 2 + expected ** 3 / 6);
  const note = `4 or more has a chance of ${(100 * (1 - fewer)).toFixed(0)} %`;
  report({
    what: "(500,3,4): failures expected in his 69 trials",
    value: expected,
    published: 4,
    held: [1.4, 0.1],
    note,
  });
}

async function cyclic(report) {
  const code = resolveCode("gallager-cyclic");
  report({ what: "cyclic (511): message bits", value: code.messageBits, published: 127, tolerance: 0 });
  const outcomes = { 70: "decoded", 74: "decoded", 78: "decoded", 82: "wrong word", 86: "failed" };
  const lost = { 70: 23, 74: 37, 78: 56, 82: 67, 86: 86 };
  const options = { channel: "flips", decoder: HIS, frames: 200 };
  for (const { at, frames, fer, undetected } of await measureCurve(
    "gallager-cyclic",
    Object.keys(outcomes).map(Number),
    options,
  )) {
    const note = `one trial; ours has ${((100 * undetected) / frames).toFixed(1)} % wrong codewords`;
    report({
      what: `cyclic (511), ${at} flips: frames lost`,
      value: 100 * fer,
      unit: "%",
      published: outcomes[at],
      held: [lost[at], 1],
      note,
    });
  }
}

async function gaussian(report) {
  report({ what: "capacity at sigma = 1", value: awgnCapacity(1), published: 0.5, tolerance: 0.05 });
  const hard = 1 - binaryEntropy(normalBelow(-1));
  report({
    what: "capacity at sigma = 1, after hard decisions",
    value: hard,
    published: 0.37,
    tolerance: 0.005,
  });
  const { fer } = await measure("gallager:n=500,j=3,k=5,seed=1", {
    channel: "awgn:sigma=1",
    decoder: HIS,
    frames: 1000,
  });
  report({
    what: "(500,3,5), sigma = 1: frames lost",
    value: 100 * fer,
    unit: "%",
    published: "2 of 13",
    held: [52, 1],
  });
}

export default async function (report) {
  for (const experiment of [rateHalf, rateQuarter, cyclic, gaussian]) await experiment(report);
}
