import { expect, test } from "vitest";
import { gaussianLlrProbabilities } from "../../src/channels/awgn.ts";
import { seedRandom } from "../../src/math/random.kernel.ts";
import { Random } from "../../src/math/random.ts";
import * as noise from "../../src/simulation/noise.kernel.ts";
import { buildNoiseTable } from "../../src/simulation/noise-table.ts";
import { kernelChecks } from "../support/kernels.ts";

const { CELL_BITS, FINE_BITS, drawFlips, drawIndependent, refineNoise } = noise;
const FINE = 2 ** FINE_BITS;

function seeded(frame) {
  const state = new Int32Array(4);
  seedRandom(state, 1, 0, frame, 0);
  return state;
}

test("the kernels agree with their WebAssembly", async () => {
  const { applyCodeword } = noise;
  const agrees = await kernelChecks({ drawIndependent, drawFlips, applyCodeword, refineNoise });
  const table = buildNoiseTable(gaussianLlrProbabilities(1, { llrScale: 30, llrMax: 127 }));
  const llr = new Int8Array(999);
  agrees.drawIndependent(table, seeded(-1), new Uint16Array(1008), llr);
  agrees.applyCodeword(new Random(1).bits(999), llr);
  agrees.drawFlips(998, -127, seeded(0), llr);
  expect(agrees.refineNoise(table, 0, 0)).toBe(-127);
  expect(agrees.refineNoise(table, 2 ** CELL_BITS - 1, FINE - 1)).toBe(127);
});
