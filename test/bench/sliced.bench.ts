// The decoders on bit planes: their cost on a Cortex-M0, their error rates, and their floors beside min-sum's.
import { awgn, measureOnFrames } from "../support/on-frames.ts";
import { measure } from "../support/simulation.ts";

const SLICED = "sliced-min-sum";

/** At `at` dB: the most RAM and mean instructions. `rates` has the most frames lost, by Eb/N0. */
const GOALS = [
  { code: "ccsds-tc512", decoder: SLICED, at: 3, ram: 1400, time: 60_000, rates: { 3: 2.5e-3, 4: 2e-5 } },
  {
    code: "ccsds-tm2048",
    decoder: SLICED,
    at: 2,
    ram: 6600,
    time: 700_000,
    rates: { 1.72: 1.1e-2, 2: 1e-3 },
  },
  { code: "wifi-648-1/2", decoder: SLICED, at: 2, ram: 3200, time: 240_000, rates: { 2: 1.1e-2, 3: 2e-5 } },
  { code: "ccsds-tc512", decoder: "gdbf", at: 5, ram: 400, time: 35_000, rates: { 5: 4e-3 } },
];

/** Enough emulated work to take in the frames that fail, which run every iteration. */
const INSTRUCTIONS_A_GOAL = 6e7;

/** Of each format, the codes most prone to a floor, where min-sum loses about one frame in a million. */
const FLOORS = [
  ["ccsds-tc128", 5.75],
  ["ccsds-tc512", 4.5],
  ["qc:j=4,k=8,z=67,seed=2", 4.5],
  ["ccsds-tm2048", 2.5],
  ["wifi-648-5/6", 5.5],
  ["wimax-576-1/2", 3.75],
];

const counted = ({ frameErrors, frames }) => `${frameErrors} of ${frames}`;

export default async function (report) {
  for (const { code, decoder, at, ram, time, rates } of GOALS) {
    const options = {
      target: "cortex-m0",
      decoder: { decoder },
      hard: decoder === "gdbf",
      channel: awgn(at),
    };
    for (const optimize of ["speed", "size"]) {
      const size = await measureOnFrames(code, {
        ...options,
        optimize,
        frames: Math.round(INSTRUCTIONS_A_GOAL / time),
      });
      const what = `${code}, ${decoder}, ${optimize}`;
      report({
        what: `${what}: RAM`,
        value: size.ram,
        unit: "bytes",
        atMost: ram,
        note: `${size.flash} bytes of flash`,
      });
      const note = `${size.iterations.toFixed(1)} iterations`;
      report({
        what: `${what}: at ${at} dB`,
        value: size.instructions,
        unit: "instructions",
        atMost: time,
        note,
      });
    }
    for (const [ebn0, atMost] of Object.entries(rates)) {
      const point = await measure(code, {
        decoder: { decoder },
        at: Number(ebn0),
        errors: 200,
        frames: Math.round(Math.max(1e5, 20 / atMost)),
      });
      report({
        what: `${code}, ${decoder}: frames lost at ${ebn0} dB`,
        value: point.fer,
        atMost,
        note: counted(point),
      });
    }
  }
  for (const [code, at] of FLOORS) {
    const [sliced, plain] = [
      await measure(code, { decoder: { decoder: SLICED }, at, frames: 5e5 }),
      await measure(code, { at, frames: 5e5 }),
    ];
    const note = `${counted(sliced)}; min-sum ${counted(plain)}`;
    report({
      what: `${code}, ${SLICED}: frames lost at ${at} dB`,
      value: sliced.fer,
      atMost: 1e-5 + plain.fer,
      note,
    });
  }
}
