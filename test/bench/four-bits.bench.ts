import { loadCode } from "../../cli/options/code.ts";
import { searchSettings } from "../../cli/tune/search.ts";
import { flagWords } from "../../generator/folder/command-line.ts";
import { measureCurve } from "../support/simulation.ts";

const CODE = "wifi-1944-1/2";
const FER = 1e-3;
/** The search runs at `tune`'s default goal, which each decoder reaches about STEP dB before FER. */
const SEARCH = { channel: "awgn", fer: 1e-2, errors: 100, seed: 1 };
const STEP = 0.2;
const QUIET = { progress: { update() {}, stop() {} } };

/** The Eb/N0 at FER, on the line through a point near it and a noisier one. */
async function crossing(decoder, near, errors) {
  const [noisy, clean] = await measureCurve(CODE, [near - STEP, near], { decoder, errors });
  return near + (STEP * Math.log(clean.fer / FER)) / Math.log(noisy.fer / clean.fer);
}

/** What 4-bit messages cost once tuned. It takes about twenty minutes on one core. */
export default async function (report) {
  const floats = {
    flooding: await crossing({ decoder: "float" }, 1.62, 50),
    layered: await crossing({ decoder: "float", schedule: "layered" }, 1.58, 100),
  };
  for (const [schedule, value] of Object.entries(floats))
    report({ what: `${schedule} float: Eb/N0 at 1e-3`, value, unit: "dB" });
  for (const { given, near, errors, atMost, held } of [
    { given: { checkBits: 4 }, near: 1.67, errors: 200, atMost: 0.1, held: { layered: [0.11, 0.01] } },
    { given: { bits: 4 }, near: 1.85, errors: 100 },
  ]) {
    const name = flagWords(given).join(" ");
    const decoder = await searchSettings(loadCode(CODE), given, { ...SEARCH, at: near - STEP }, QUIET);
    const value = await crossing(decoder, near, errors);
    report({ what: `${name}: Eb/N0 at 1e-3`, value, unit: "dB", note: flagWords(decoder).join(" ") });
    for (const [schedule, float] of Object.entries(floats))
      report({
        what: `${name}: loss to ${schedule} float`,
        value: value - float,
        unit: "dB",
        atMost,
        held: held?.[schedule],
      });
  }
}
