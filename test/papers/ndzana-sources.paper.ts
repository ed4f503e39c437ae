// Ndzana 2009, ch. 4: tables 4.3 and 4.4, and figure 4.5.
import { readFileSync } from "node:fs";
import { webAssemblyEngine } from "../../cli/compress/engine.ts";
import { compressor, runStage } from "../../src/library/compression.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { simulatePoint } from "../../src/simulation/simulate.ts";
import { dataPath, hasData } from "../support/needs.ts";
import { flipOfEntropy } from "../support/sensors.ts";

/** Bits a byte: the thesis's, and those of bzip2 -9. */
const CORPUS = {
  bib: [2.39, 1.974],
  book1: [2.62, 2.42],
  geo: [4.96, 4.446],
  news: [2.77, 2.515],
  obj2: [2.88, 2.477],
  "world192.txt": [1.71, 1.583],
};

const SCHEMES = {
  "two-layer LT": "doped-lt:n=396",
  syndrome: "syndrome:code=(peg:n=396,m=392,columns=2:0.35+3:0.45+8:0.2,seed=1)",
};
/** Our rates, at each entropy. None is within his 10%. */
const OURS = {
  "two-layer LT": [0.298, 0.394, 0.487, 0.592, 0.692, 0.788],
  syndrome: [0.25, 0.356, 0.451, 0.568, 0.678, 0.771],
};
const CRC_RATE = 32 / 396;

export default async function (report) {
  for (const [scheme, text] of Object.entries(SCHEMES)) {
    const code = resolveCode(text);
    for (const [index, entropy] of [0.2, 0.3, 0.4, 0.5, 0.6, 0.7].entries()) {
      const { rate, frameErrors } = simulatePoint(code, {
        channel: "bsc",
        at: flipOfEntropy(entropy),
        frames: 100,
      });
      report({
        what: `${scheme}, n = 396, H(Y|X) = ${entropy}: rate without the CRC`,
        value: rate - CRC_RATE,
        atMost: 1.1 * entropy,
        held: [OURS[scheme][index], 0.002],
        note: `${rate.toFixed(3)} with it; ${frameErrors} wrong of 100`,
      });
    }
  }
  if (!hasData) throw new Error("no reference data. Set PARITYFORGE_DATA to its folder.");
  const engine = await webAssemblyEngine();
  for (const [name, [thesis, bzip2]] of Object.entries(CORPUS)) {
    const data = readFileSync(dataPath("corpus", name));
    const value = (8 * runStage(compressor({}, engine), data).length) / data.length;
    report({
      what: `compress ${name}`,
      value,
      unit: "bits a byte",
      atMost: thesis,
      note: `bzip2 -9: ${bzip2}`,
    });
  }
}
