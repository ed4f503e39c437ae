import { test } from "vitest";
import { decoderGraph } from "../../../src/codes/ldpc/decoder/graph.ts";
import { fillSizes, iterateMinSum } from "../../../src/codes/ldpc/decoder/min-sum.kernel.ts";
import { iterateSumProduct } from "../../../src/codes/ldpc/decoder/sum-product.kernel.ts";
import { gallagerTable } from "../../../src/codes/ldpc/decoder/sum-product.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { kernelChecks } from "../../support/kernels.ts";

test("kernels agree with their WebAssembly at the ends of every range", async () => {
  const agrees = await kernelChecks({ fillSizes, iterateMinSum, iterateSumProduct });
  const graph = decoderGraph(resolveCode("ft8").layout);
  const random = new Random(1);
  const ends = (length, most) =>
    Int16Array.from(
      { length },
      () => [-most - 1, -most, 1 - most, -1, 0, 1, most - 1, most][random.below(8)],
    );
  for (const flooding of [false, true]) {
    for (const posteriorMax of [127, 32767]) {
      const checkMax = Math.min(posteriorMax, 1023);
      const [channel, posteriors, sums] = [0, 1, 2].map(() => ends(graph.columns, posteriorMax));
      const messages = ends(graph.edgeColumn.length, checkMax - 1);
      const state = {
        llrMax: 127,
        checkMax,
        posteriorMin: -posteriorMax - 1,
        posteriorMax,
        frozenFrom: posteriorMax,
        prior: 0,
        flooding,
        channel,
        posteriors,
        sums,
        messages,
        incoming: new Int32Array(graph.maxDegree),
      };
      const sizes = new Int16Array(2 * checkMax);
      const rounded = Int16Array.from({ length: checkMax + 1 }, (_, size) => size);
      agrees.fillSizes(sizes, 13, 8, 1, rounded);
      fillSizes(sizes, 13, 8, 1, rounded);
      agrees.iterateMinSum(graph, state, sizes);
      agrees.iterateSumProduct(graph, state, gallagerTable({ llrScale: 8, checkMax }));
    }
  }
});
