// Ratzer 2003: table 6.1, figures 7.9 and 7.10, and section 9.8.

import { thresholdOf } from "../model/analysis/support.ts";
import { parityforgeJson } from "../support/cli.ts";

const analyze = (line) => parityforgeJson(["analyze", ...line.split(" ")]);

function sparseEnsembles(report) {
  const table = { "2:0.65+3:0.35": 8.48, "2:0.715+3:0.193+5:0.092": 8.74, "2:0.635+3:0.302+10:0.063": 8.91 };
  for (const [columns, published] of Object.entries(table)) {
    const threshold = (decoder) =>
      1000 * thresholdOf(`q=3,ones=1,rate=0.3,columns=${columns}`, "parallel-z", { decoder });
    // He stops after a fixed number of iterations, and does not say how many. The 80 is fitted to his table.
    const note = `with no limit: ${threshold({}).toFixed(2)}`;
    report({
      what: `GF(3), columns ${columns}: 1000 a`,
      value: threshold({ iterations: 80 }),
      published,
      tolerance: 0.03 * published,
      note,
    });
  }
}

function resynchroniser(report) {
  for (const [code, published] of [
    ["D", "open"],
    ["E", "closed"],
  ]) {
    const { open, curves } = analyze(`exit marker:code=${code} --channel indel:ins=0.04,del=0.04`);
    const note = `resynchroniser from ${curves.detector[0].toFixed(2)} to ${curves.detector.at(-1).toFixed(2)}`;
    report({
      what: `code ${code} at 4% insertions and deletions: tunnel`,
      value: open ? "open" : "closed",
      published,
      note,
    });
  }
  for (const [rate, published] of [
    [0.71, 0.0509],
    [0.5, 0.11],
  ]) {
    const value = analyze(`capacity --channel deletion --rate ${rate}`).lowerBoundLimit;
    report({
      what: `deletions at rate ${rate}: lower bound on the limit`,
      value,
      published,
      tolerance: 1e-4,
    });
  }
}

/** A rate-3/4 convolutional code of 3,000 bits, with checks of rate 0.9 and 0.95 (section 9.5). */
function intersected(report) {
  const gaps = [
    [300, 0],
    [300, 0.2],
    [300, 0.3],
    [150, 0.23],
    [150, 0.3],
  ].map(([checks, zero]) => {
    const code = `icg:inner=(conv-k7:rate=3/4),bits=${2244 - checks},checks=${checks},zero=${zero}`;
    const { threshold, shannonLimit } = analyze(`threshold ${code}`);
    const value = threshold - shannonLimit;
    report({
      what: `${checks} checks, ${100 * zero}% unchecked: gap to the Shannon limit`,
      value,
      unit: "dB",
    });
    return value;
  });
  report({
    what: "intersected codes: least gap",
    value: Math.min(...gaps),
    unit: "dB",
    atMost: 0.3,
    held: [0.37, 0.01],
  });
}

export default async function (report) {
  for (const experiment of [sparseEnsembles, resynchroniser, intersected]) experiment(report);
}
