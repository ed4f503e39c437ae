import { parityforgeJson } from "../support/cli.ts";
import { measureSize } from "../support/emitted.ts";
import { settingFor } from "../support/simulation.ts";

const TINY = "tiny-ra:k=256,rate=1/2";

async function tiniestEncoder(report) {
  const { encoder } = await measureSize(TINY, { target: "attiny13", optimize: "size" });
  const what = `${TINY}, ATtiny13`;
  report({ what: `${what}: flash`, value: encoder.flash, unit: "bytes", atMost: 256 });
  report({ what: `${what}: RAM`, value: encoder.ram, unit: "bytes", atMost: 16 });
  report({ what: `${what}: a frame`, value: encoder.cycles, unit: "cycles" });
  const goal = { fer: 1e-3, errors: 200 };
  const [tiny, standard] = [await settingFor(TINY, goal), await settingFor("ccsds-tc512", goal)];
  report({
    what: `${TINY}: loss to ccsds-tc512 at 1e-3`,
    value: tiny - standard,
    unit: "dB",
    atMost: 0.5,
    note: `${tiny.toFixed(2)} against ${standard.toFixed(2)} dB`,
  });
}

const BOTH_ENDS = "--target cortex-m0 --rate 1/2 --flash 2k --ram 256 --role both --channel bsc";

/** Each with the flip probability that its winner must reach, if any. */
const DESIGNS = [
  ["--target attiny13 --message-bits 256 --rate 1/2 --flash 256 --ram 16"],
  ["--target cortex-m0 --message-bits 1024 --rate 1/2 --flash 2k --ram 512"],
  ["--target cortex-m0 --payload 20 --flash 2k --ram 256"],
  [`--message-bits 64 ${BOTH_ENDS}`, 0.025],
  [`--message-bits 192 ${BOTH_ENDS}`, 0.01],
];

export default async function (report) {
  await tiniestEncoder(report);
  for (const [flags, atLeast] of DESIGNS) {
    const start = performance.now();
    const [{ code, at }] = parityforgeJson(["design", ...flags.split(" ")]).candidates;
    const what = `design ${flags}`;
    report({
      what,
      value: (performance.now() - start) / 1000,
      unit: "s",
      atMost: 60,
      note: `${code} at ${at}`,
    });
    if (atLeast !== undefined) report({ what: `${what}: flip probability`, value: at, atLeast });
  }
}
