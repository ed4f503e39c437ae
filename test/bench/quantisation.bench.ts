import { createCodec } from "../../src/library/codec.ts";
import { settingFor } from "../support/simulation.ts";

const CODE = "wifi-648-1/2";
const GOAL = { fer: 1e-2, errors: 300 };

/** What narrow messages cost, and what a wrong input scale does, in dB. */
export default async function (report) {
  const setting = (decoder) => settingFor(CODE, { ...GOAL, decoder });
  const reference = await setting({ decoder: "float", schedule: "layered" });
  report({ what: `${CODE}, float: Eb/N0 at 1e-2`, value: reference, unit: "dB" });
  for (const bits of [16, 8, 6, 5, 4, 3, 2])
    report({ what: `${bits} bits: loss`, value: (await setting({ bits })) - reference, unit: "dB" });
  // With every other setting held, a changed scale is an input that is too loud or too quiet.
  const { settings } = createCodec(CODE);
  for (const factor of [0.25, 0.5, 2, 4]) {
    const value = (await setting({ ...settings, llrScale: factor * settings.llrScale })) - reference;
    report({ what: `8 bits, input times ${factor}: loss`, value, unit: "dB" });
  }
}
