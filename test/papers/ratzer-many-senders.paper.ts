// Ratzer 2003, ch. 4 to 6: 128 users, and codes of 10,000 bits.

import { crosstalkLimit } from "../../src/channels/parallel/capacity.ts";
import { createSparsifier, sparseWork } from "../../src/codes/sparse/sparsifier.ts";
import { sparsify } from "../../src/codes/sparse/sparsify.kernel.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";
import { binaryEntropy } from "../../src/math/numeric/probability.ts";
import { Random } from "../../src/math/random.ts";
import { crossing } from "../support/waterfall.ts";

const binary = (rate) => `mackay:n=10000,rate=${rate},j=3,seed=1`;
const BINARY = { decoder: "sum-product", iterations: 100 };

/** Each scheme is its code, the channel's further keys, and a first guess at its a. */
const CHANNELS = [
  {
    kind: "bsc",
    rate: 0.2,
    limit: 0.00463,
    gain: 1.6,
    others: {
      dense: [binary(0.2), "", 0.0031],
      "time-sharing": [binary(0.37), ",share=0.54", 0.0037],
      "Sparse-Dense": [`sparse-dense:code=(${binary(0.4)}),p1=0.11`, "", 0.0037],
    },
    sparse: { "Sparse LDPC": ["sparse-ldpc:q=5,n=10000,m=9139,columns=2:0.6+3:0.4,seed=1", "", 0.0051] },
  },
  {
    kind: "z",
    rate: 0.3,
    limit: 0.00832,
    gain: 1.1,
    others: {
      dense: [binary(0.3), "", 0.0064],
      "time-sharing": [binary(0.37), ",share=0.81", 0.0066],
      "Sparse-Dense": [`sparse-dense:code=(${binary(0.37)}),p1=0.25`, "", 0.0068],
    },
    sparse: {
      "Sparse LDPC": ["sparse-ldpc:q=3,n=10000,m=8107,columns=2:0.65+3:0.35,seed=1", "", 0.0083],
      "Sparse LDPC (2, 3, 10)": [
        "sparse-ldpc:q=3,n=10000,m=8107,columns=2:0.635+3:0.302+10:0.063,seed=1",
        "",
        0.0087,
      ],
    },
  },
];

/** Figures 5.2 and 5.3: the bits by which a block falls short of N H2 of its own density, and that density. */
function sparsifiers(report) {
  for (const bits of [100, 1000]) {
    const gaps = {};
    for (const algorithm of ["I", "C", "H"]) {
      const [plan, work, random, blocks] = [
        createSparsifier(algorithm, bits, 0.1),
        sparseWork(),
        new Random(1),
        4e6 / bits,
      ];
      let [taken, ones] = [0, 0];
      for (let count = 0; count < blocks; count++) {
        const block = new Uint8Array(Math.ceil(bits / 8));
        taken += sparsify(plan, work, random.bits(bits), bits, block, 0);
        ones += unpackBits(block, bits).reduce((sum, bit) => sum + bit);
      }
      const density = ones / blocks / bits;
      gaps[algorithm] = bits * binaryEntropy(density) - taken / blocks;
      const better = { C: gaps.I, H: gaps.C }[algorithm];
      report({
        what: `Algorithm ${algorithm}, N = ${bits}: gap`,
        value: gaps[algorithm],
        unit: "bits",
        atMost: better,
        note: `density ${density.toFixed(4)}`,
      });
    }
  }
}

export default async function (report) {
  sparsifiers(report);
  for (const { kind, rate, limit, gain, others, sparse } of CHANNELS) {
    const { a, at } = crosstalkLimit({ kind, users: 128 }, "timeSharing", rate);
    report({
      what: `parallel ${kind}: limit of time-sharing`,
      value: a,
      published: limit,
      tolerance: 0.005 * limit,
      note: `at ${(100 * at).toFixed(1)}% of the time`,
    });
    const find = ([code, keys, from], decoder) =>
      crossing(code, `parallel-${kind}:users=128${keys}`, { from, step: 0.03 * from, frames: 12, decoder });
    const each = (schemes, decoder) =>
      Object.entries(schemes).map(([name, scheme]) => {
        const value = find(scheme, decoder);
        report({ what: `parallel ${kind}, ${name}: a at which half the frames are lost`, value });
        return value;
      });
    const [theirs, own] = [each(others, BINARY), each(sparse, { iterations: 100 })];
    const value = 10 * Math.log10(Math.max(...own) / Math.max(...theirs));
    report({
      what: `parallel ${kind}: Sparse LDPC over the best of the others`,
      value,
      unit: "dB",
      published: gain,
      tolerance: 0.2,
    });
    for (const [name, scheme, fixed, keys] of [
      ["Sparse-Dense", others["Sparse-Dense"], theirs[2], { schedule: "layered" }],
      ["Sparse LDPC", sparse["Sparse LDPC"], own[0], {}],
    ]) {
      const float = find(scheme, { decoder: "float", iterations: 100, ...keys });
      report({
        what: `parallel ${kind}, ${name}: fixed point behind float`,
        value: 100 * (1 - fixed / float),
        unit: "%",
        atMost: 5,
      });
    }
  }
}
