import { describe, expect, test } from "vitest";
import { loadCode } from "../../../cli/options/code.ts";
import { listParts } from "../../../generator/choose/choose.ts";
import { designOf, expectVerified, needTarget, verdictOf } from "../../support/emitted.ts";
import { AWKWARD, RATE_MATCHED } from "./awkward-codes.ts";

const LEVELS = [0, 1, 2, 4, 6, 10, 16, 31];
const FOREIGN = {
  posteriorBits: 6,
  checkMax: 15,
  normalise: 0.75,
  rounding: "truncate",
  saturation: "symmetric",
  freeze: false,
  clipFirst: true,
  stop: "syndrome",
  layerOrder: [1, 0],
};

function plansOf(code, options) {
  const sourced = typeof code === "string" ? loadCode(code) : code;
  return listParts(sourced.code, { name: "demo", ...options }, "decoder");
}

function verify(context, code, target, { plan, ...decoder }) {
  const options = { target, role: "decoder", decoder: { iterations: 6, ...decoder }, decoderPlan: plan };
  return expectVerified(context, code, { ...options, frames: 8 });
}

const CASES = {
  c99: [
    ["ccsds-tc128", { plan: "minima-unrolled" }],
    ["gallager-cyclic", { plan: "minima-unrolled", bits: 16, schedule: "flooding" }],
    ["ft8", { plan: "minima-packed", bits: 4, levels: LEVELS, offsets: [2, 0, 1], prior: 0.2 }],
    ["wifi-648-5/6:shorten=41", { plan: "minima", normalise: 0.75, earlyStop: false }],
    [RATE_MATCHED, { plan: "edges", schedule: "flooding", posteriorBits: 7 }],
    [RATE_MATCHED, { decoder: "gallager-b", margins: [3, 1] }],
    ["ccsds-tc128:shorten=3-5+9-20,puncture=7", { decoder: "sum-product", plan: "edges-packed", bits: 5 }],
    ["ccsds-c2-8160", { decoder: "sum-product", iterations: 2, prior: 0.6 }],
    ["dvbs2-16200-8/9:shorten=400", { iterations: 2 }],
    ["dvbs2-16200-8/9:shorten=400", { decoder: "bit-flip", iterations: 2 }],
    [AWKWARD, { plan: "edges-packed", bits: 3, levels: [0, 2, 9] }],
    [AWKWARD, { decoder: "gallager-a" }],
    ["ccsds-tm1280", { decoder: "erasure" }],
    ["wifi-648-5/6:shorten=41", { ...FOREIGN, plan: "minima", prior: 0.3 }],
    ["ccsds-tc128", { ...FOREIGN, plan: "edges", layerOrder: [7, 0, 6, 1, 5, 2, 4, 3], freeze: true }],
  ],
  avr: [
    ["ccsds-tc128", { bits: 16, llrMax: 127, checkMax: 1023, normalise: 0.5, offset: 127 }],
    ["ft8", { decoder: "sum-product" }],
    ["ccsds-tc128", { decoder: "gallager-b" }],
  ],
  "cortex-m0": [["wifi-648-1/2", { plan: "minima-unrolled", bits: 5 }]],
  mcs51: [["ccsds-tc128", { iterations: 2 }]],
  wasm: [
    [RATE_MATCHED, { bits: 4, levels: LEVELS, offsets: [2, 0, 1], prior: 0.2 }],
    ["ft8", { decoder: "sum-product", schedule: "flooding", earlyStop: false }],
    ["dvbs2-16200-8/9:shorten=400", { decoder: "gallager-b", iterations: 2 }],
    ["dvbs2-16200-8/9", { iterations: 2 }],
    [AWKWARD, { decoder: "erasure" }],
    ["ccsds-tc128", { decoder: "bit-flip" }],
    ["ccsds-tc128", { ...FOREIGN, prior: 0.3 }],
  ],
};

describe.each(Object.keys(CASES))("on %s, the decoder matches the model", (target) => {
  for (const [code, options] of CASES[target]) {
    test(`${code.code?.name ?? code} ${JSON.stringify(options)}`, (context) =>
      verify(context, code, target, options));
  }
});

test("a changed shift is found", async (context) => {
  const options = { target: "c99", role: "decoder", decoderPlan: "minima", frames: 8 };
  needTarget(context, options);
  const edit = (_path, text) => text.replace(/(_shifts\[\d+\][^{]*\{\s+)0u/, "$11u");
  expect((await verdictOf("ccsds-tc128", options, edit)).failure).toBeDefined();
});

test.each(["min-sum", "sum-product"])("narrower %s messages take less RAM", (decoder) => {
  const bytes = [8, 5, 4, 3, 2].map((bits) => {
    const plans = plansOf("ccsds-tc512", { target: "avr", decoder: { decoder, bits } });
    return Math.min(...plans.map(({ estimate }) => estimate.workspaceBytes));
  });
  for (let index = 1; index < bytes.length; index++) expect(bytes[index]).toBeLessThan(bytes[index - 1]);
});

test.each(["nr-bg1-z384", "dvbs2-64800-1/2"])("the tables of %s hold circulants, not ones", (code) => {
  for (const decoder of ["min-sum", "gallager-a"]) {
    const [{ units }] = plansOf(code, { target: "c99", decoder: { decoder } });
    expect(units[0].tables.reduce((sum, { values }) => sum + values.length, 0)).toBeLessThan(1500);
  }
});

test("the float decoder is not emitted", () => {
  expect(() => designOf("ft8", { target: "c99", decoder: { decoder: "float" } })).toThrow(
    /only in the model/,
  );
});
