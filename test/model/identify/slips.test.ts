import { expect, test } from "vitest";
import { findSlip } from "../../../src/identify/slips.ts";
import { createCodec } from "../../../src/index.ts";
import { Random } from "../../../src/math/random.ts";
import { captureCode } from "../../../src/registry/code-source.ts";
import { noisyFrames } from "../../support/signals.ts";

const TURNS = {
  inverted: (values) => values.map((value) => -value),
  lsb: (values) => values.map((_, bit) => values[bit ^ 7]),
  "bits-reversed": (values) => values.slice().reverse(),
};
const RANDOMISED = "packet:code=ccsds-tc256,sync=none,crc=0,interleave=no";

function search(given, frames, readings = Infinity) {
  const sourced = captureCode(given, () => undefined);
  const cannotFail = !sourced.code.createDecoder({}).detectsFailure;
  let left = readings;
  return findSlip(sourced, frames, { cannotFail, timeIsUp: () => left-- <= 0 });
}

test.for([
  ["rs:n=30,k=20", "rs:n=30,k=20,first=0", []],
  ["rs:n=255,k=223", "rs:n=255,k=223,first=201", []],
  ["rs:n=204,k=188", "rs:n=204,k=188,poly=0x171,first=0", []],
  ["rs:n=15,k=9", "rs:n=15,k=9,poly=0x19", []],
  ["rs:n=100,k=68", "ccsds-rs:shorten=155", []],
  ["rs:n=100,k=80,depth=2", "rs:n=100,k=80,depth=2,first=0", ["lsb"]],
  ["ccsds-rs:depth=2", "ccsds-rs:depth=2,basis=conventional", []],
  ["ccsds-rs:shorten=100", "rs:n=155,k=123", []],
  ["bch:n=160,t=4", "bch:n=160,t=4", ["lsb"]],
  ["ccsds-tc256", "ccsds-tc256", ["bits-reversed"]],
  ["bch:n=1000,t=8", "bch:n=1000,t=8,poly=0x481", []],
  ["wifi-648-1/2", "wifi-648-1/2", ["inverted"]],
  ["conv-k7", "conv-k7", ["inverted"]],
  ["conv-k7", "conv-k7:swap=yes", []],
  ["conv-k7", "ccsds-conv:swap=yes", []],
  ["ccsds-conv", "conv-k7", []],
  ["conv-k7:rate=3/4", "conv:polys=133+171,rate=3/4", []],
  ["conv-k7", "conv:polys=117+155", []],
  ["conv:polys=133+171+165", "conv:polys=171+165+133", []],
  ["ccsds-tc256", RANDOMISED, []],
  [`${RANDOMISED},randomiser=none`, `${RANDOMISED},randomiser=ccsds-tc`, []],
  ["packet:code=ccsds-rs", "packet:code=(ccsds-rs:basis=conventional)", []],
])("frames given to %s are found to be of %s %j", ([given, sent, turns]) => {
  const frames = noisyFrames(sent, 4, /rs|bch/.test(sent) ? 0.33 : 0.5);
  const turn = (values) => turns.reduce((turned, name) => TURNS[name](turned), values);
  const slip = search(
    given,
    frames.map(({ samples }) => turn(samples)),
  );
  expect(slip?.turns).toEqual(turns);
  expect(createCodec(slip.code).decodeLlrs(frames[0].samples).message).toEqual(frames[0].message);
});

test.for(["rs:n=12,k=10", "bch:n=63,t=1", "conv-k7:bits=40", "hamming:m=3", "golay"])(
  "no slip of %s is found in noise, or in its own frames",
  (given) => {
    const own = noisyFrames(given, 4, 0.7).map(({ samples }) => samples);
    const random = new Random(2);
    const noise = own.map((samples) => samples.map(() => random.gaussian()));
    expect([search(given, noise, 400), search(given, own, 400)?.causes.length || undefined]).toEqual([
      undefined,
      undefined,
    ]);
  },
);

test("erased flash is not taken for inverted zeros", () => {
  expect(search("rs:n=30,k=20", [new Float64Array(240).fill(-1)], 100)).toBeUndefined();
});
