import { loadCode } from "../../cli/options/code.ts";
import { STANDARDS } from "../../src/codes/ldpc/standards/catalogue.ts";
import { measure, measureCurve } from "../support/simulation.ts";

/** Where 16 bits lose about 1e-2, 1e-4 and 1e-6 of the frames. */
const POINTS = [
  { at: 1.45, errors: 400 },
  { at: 1.85, errors: 100 },
  { at: 2.25, frames: 2e7 },
];

/** Of each standard, the shapes that differ most in rate and column weight. */
const CODES = [
  "ft8",
  "ccsds-tc256",
  "ccsds-tm1280",
  "ccsds-tm2048",
  "ccsds-c2",
  "wifi-648-5/6",
  "wifi-1944-1/2",
  "wimax-576-1/2",
  "nr-bg1-z32",
  "nr-bg2-z32",
  "dvbs2-16200-1/4",
  "dvbs2-16200-8/9",
];
const SENT_BITS_A_POINT = 4e7;
const CATALOGUE_BITS_A_POINT = 1e6;

/** On the model, since building a kernel for each would take longer than these few frames. */
async function wholeCatalogue(report) {
  const worse = [];
  for (const { listing } of STANDARDS) {
    const frames = Math.ceil(CATALOGUE_BITS_A_POINT / listing.sentBits);
    const curve = await measureCurve(listing.code, [6, 9, 12], { frames, engine: "model", workers: 1 });
    if (rises(curve) > 0) worse.push(listing.code);
  }
  const what = `of all ${STANDARDS.length} catalogue codes, those that get worse from 6 to 12 dB`;
  report({ what, value: worse.length, atMost: 0, note: worse.join(" ") });
}

/** Steps at which the rate climbs by more than two standard deviations of the two counts. */
function rises(curve) {
  const variance = ({ fer, frames }) => fer / frames;
  return curve.slice(1).filter((point, index) => {
    const before = curve[index];
    return point.fer - before.fer > 2 * Math.sqrt(variance(point) + variance(before));
  }).length;
}

export default async function (report) {
  await wholeCatalogue(report);
  for (const point of POINTS) {
    const narrow = await measure("wifi-1944-1/2", { ...point, decoder: { bits: 8 } });
    const wide = await measure("wifi-1944-1/2", { ...point, decoder: { bits: 16 } });
    report({
      what: `wifi-1944-1/2 at ${point.at} dB: frames lost, 8 bits over 16`,
      value: narrow.fer / wide.fer,
      atMost: 2,
      note: [narrow, wide]
        .map(({ fer, frameErrors }) => `${fer.toExponential(1)} (${frameErrors} errors)`)
        .join(" over "),
    });
  }
  let steps = 0;
  for (const name of CODES) {
    const code = loadCode(name);
    const frames = Math.ceil(SENT_BITS_A_POINT / code.code.sentBits);
    const curve = await measureCurve(code, [3, 4, 6, 8, 10, 12], { frames, errors: 50 });
    steps += rises(curve);
  }
  report({
    what: `steps from 3 to 12 dB that lose more frames, over ${CODES.length} codes`,
    value: steps,
    atMost: 0,
  });
}
