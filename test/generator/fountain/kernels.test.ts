import { test } from "vitest";
import { estimateByEm, estimateByKt } from "../../../src/channels/flip-estimate.kernel.ts";
import { markovModel } from "../../../src/channels/markov/detector.ts";
import { detectMarkov } from "../../../src/channels/markov/forward-backward.kernel.ts";
import { eliminateRow, solveElimination } from "../../../src/codes/fountain/erasure/eliminate.kernel.ts";
import { symbolRow } from "../../../src/codes/fountain/rows.kernel.ts";
import { iterateMajority } from "../../../src/codes/fountain/soft/majority.kernel.ts";
import { bitPlaneExtrinsic } from "../../../src/codes/fountain/soft/planes.kernel.ts";
import { BitPlanes, graphOf } from "../../../src/codes/fountain/soft/planes.ts";
import { iterateBitPlane } from "../../../src/codes/fountain/soft/sum-product.kernel.ts";
import { weightTables } from "../../../src/codes/fountain/soft/tables.ts";
import { isPlaneDecoded } from "../../../src/codes/fountain/soft/verdict.kernel.ts";
import { iterateHadamard } from "../../../src/codes/fountain/symbols/hadamard.kernel.ts";
import { fountainCodeOf } from "../../../src/library/fountain.ts";
import { crcOfBits } from "../../../src/math/algebra/crc.kernel.ts";
import { updateSymbolCheck } from "../../../src/math/algebra/symbol-check.kernel.ts";
import { createSymbolCheck } from "../../../src/math/algebra/symbol-check.ts";
import { costsToFormLlrs } from "../../../src/math/algebra/symbol-transform.kernel.ts";
import { Random } from "../../../src/math/random.ts";
import { kernelChecks } from "../../support/kernels.ts";

const random = new Random(1);
const extremes = (Type, length, values) => Type.from({ length }, () => values[random.below(values.length)]);
const agrees = await kernelChecks({
  ...{ crcOfBits, updateSymbolCheck, costsToFormLlrs, detectMarkov },
  ...{ estimateByEm, estimateByKt, symbolRow, iterateMajority, bitPlaneExtrinsic, iterateBitPlane },
  ...{ isPlaneDecoded, iterateHadamard, eliminateRow, solveElimination },
});

test("CRCs", () => {
  const bytes = extremes(Uint8Array, 9, [0, 0x80, 0xff]);
  for (const crcBytes of [1, 4]) agrees.crcOfBits(0x87000000 | 0, crcBytes, bytes, 70);
});

test("rows, up to the last index", () => {
  for (const code of [
    "lt:k=100,seed=4294967295",
    "lt:k=100,systematic=yes",
    "raptor:k=1",
    "lorawan-ts004-v2",
  ]) {
    const { shape, indexLimit } = fountainCodeOf(code).block;
    for (const index of [0, 50, 99, 300, indexLimit / 2, indexLimit - 2, indexLimit - 1]) {
      agrees.symbolRow(shape, index | 0, { counter: 0, columns: new Int32Array(shape.columns) });
    }
  }
});

test("elimination, on the top bits of words", () => {
  const [columns, rowWords] = [64, 4];
  const [words, filled] = [new Int32Array(65 * rowWords), new Uint8Array(columns)];
  const system = { sumWords: 2, rowWords, words, filled, symbol: new Uint8Array(5), deficit: columns };
  for (let turn = 0; turn < 100; turn++) {
    const row = { counter: 0, columns: random.shuffle(Int32Array.from(filled.keys())) };
    agrees.eliminateRow(system, row, 9 + (turn % 2), extremes(Uint8Array, 5, [0, 0x80, 0xff]));
  }
  agrees.solveElimination(system, new Uint8Array(5 * columns), 40);
});

test("binary decoders, on saturated and erased input", () => {
  const { block } = fountainCodeOf("raptor:k=40");
  const graph = graphOf(block, 120);
  for (const values of [[127], [-128, 127, 0, 1]]) {
    const [plane] = new BitPlanes(graph, block.shape.columns, 1).planes;
    plane.channel.set(extremes(Int8Array, graph.rows, values));
    for (let round = 0; round < 8; round++) agrees.iterateBitPlane(graph, weightTables(64), plane);
    agrees.isPlaneDecoded(block.shape, graph, weightTables(0.25), plane);
    agrees.bitPlaneExtrinsic(graph, plane, new Int16Array(120), 0, 1);
    agrees.iterateMajority(graph, plane, 512);
  }
});

test("symbol checks, on certain and on flat beliefs", () => {
  for (const [q, values] of [
    [256, [0]],
    [256, [0, 2 ** 20, 2 ** 20]],
    [5, [0, 30_000]],
    [3, [-(2 ** 20), 0]],
  ]) {
    const check = createSymbolCheck(q, 6);
    check.costs.set(extremes(Int32Array, 6 * q, values));
    agrees.updateSymbolCheck(check, 6);
  }
  agrees.costsToFormLlrs(Int32Array.of(0, 99_999, 99_999, 99_999), 4);
  const graph = graphOf(fountainCodeOf("lt:k=8").block, 20);
  const state = [new Int16Array(4 * graph.edgeColumn.length), new Int32Array(32)];
  agrees.iterateHadamard(graph, createSymbolCheck(4, 9), extremes(Int32Array, 80, [0, 24_576]), ...state);
});

test("channel estimators, on certain and impossible evidence", () => {
  const states = Array.from({ length: 64 }, (_, state) => ({ flip: (state % 3) / 2, sigma: 0, loss: 0 }));
  const transitions = Array.from({ length: 64 }, () =>
    Array.from({ length: 64 }, (_, to) => Number(to === 0)),
  );
  for (const llrScale of [0.01, 128]) {
    const model = markovModel({ transitions, states }, { llrScale, llrMax: 127 });
    const work = { forward: new Uint16Array(64 * 20), belief: new Int32Array(64), next: new Int32Array(64) };
    const extrinsic = extremes(Int16Array, 20, [-32768, 0, 32767]);
    agrees.detectMarkov(model, work, extremes(Int8Array, 20, [-1, 1]), extrinsic, new Int8Array(20));
  }
  const agreement = extremes(Int32Array, 70_000, [-(2 ** 25), -(2 ** 25), 0, 2 ** 25]);
  agrees.estimateByEm(agreement, 0, 70_000, 1, 2, new Int32Array(70_000));
  agrees.estimateByKt(agreement, 0, 70_000, 16_384, 10, new Int32Array(70_000));
});
