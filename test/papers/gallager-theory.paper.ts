// Gallager 1960, ch. II to IV. His values are points on figures, so those here were recomputed from his equations.

import { GALLAGER_TABLE } from "../model/analysis/support.ts";
import { parityforgeJson } from "../support/cli.ts";

export default async function (report) {
  for (const [j, k, ...published] of GALLAGER_TABLE) {
    const analyze = (line) => parityforgeJson(["analyze", ...line.split(" "), "--ensemble", `j=${j},k=${k}`]);
    const bounds = analyze("bounds --at 0.05");
    const ours = {
      "decoder A": analyze("threshold --channel bsc --decoder gallager-a").threshold,
      "decoder B": analyze("threshold --channel bsc --decoder gallager-b").threshold,
      "distance ratio": analyze("distance").distanceRatio,
      breakpoint: bounds.breakpoint,
      erasures: analyze("threshold --channel bec --decoder erasure").threshold,
    };
    for (const [index, [what, value]] of Object.entries(ours).entries())
      report({ what: `(${j},${k}): ${what}`, value, published: published[index], tolerance: 1e-4 });
    const note = `capacity allows ${bounds.shannonLimit}`;
    report({
      what: `(${j},${k}): limit by theorem 3.1`,
      value: bounds.rateBoundLimit,
      atLeast: bounds.breakpoint,
      note,
    });
  }
}
