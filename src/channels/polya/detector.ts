import type { LlrFormat } from "../../math/fixed/quantise.ts";
import { bisect } from "../../math/numeric/roots.ts";
import { flipLlr, hardDetector } from "../binary.ts";
import type { Detector } from "../channel.ts";

/** The urn's balls, in units of those added at each draw. Red ones flip a bit. */
export interface Urn {
  readonly red: number;
  readonly black: number;
}

/** The beliefs of the first few iterations mislead, and most frames need no more. */
const INTERVAL = 8;

/**
 * An urn acts as a binary symmetric channel whose flip probability was drawn from Beta(red, black). This estimates
 * that probability from the decoder's beliefs, and carries the counts to later frames. It looks no higher than
 * `worst`: early beliefs that were too sure would drive it to 1/2, where the decoder learns nothing more.
 */
export function urnDetector(first: Urn, worst: number, format: LlrFormat, sentBits: number): Detector {
  // An urn that is mostly red is read the other way up.
  const side = first.red > first.black ? -1 : 1;
  let [rare, common] = side > 0 ? [first.red, first.black] : [first.black, first.red];
  let samples: Float32Array = new Float32Array(0);
  let estimate: number | undefined;
  const odds = new Float64Array(sentBits);
  const write = (p: number, llr: Int8Array): void =>
    hardDetector(side * flipLlr(Math.min(worst, p)), format).detect({ samples }, llr);
  /** One step of expectation-maximisation. A frame that needs a second iteration has a flip. */
  const revised = (p: number): number => {
    let flips = 0;
    for (let bit = 0; bit < sentBits; bit++) flips += p / (p + (1 - p) * (odds[bit] as number));
    return (rare + Math.max(1, flips)) / (rare + common + sentBits);
  };
  return {
    interval: INTERVAL,
    detect(reception, llr) {
      if (estimate !== undefined) {
        const balls = rare + common + sentBits;
        [rare, common] = [estimate * balls, (1 - estimate) * balls];
      }
      estimate = undefined;
      ({ samples } = reception);
      write(rare / (rare + common), llr);
    },
    refine(extrinsic, llr) {
      for (let bit = 0; bit < sentBits; bit++) {
        const agreement =
          (side * Math.sign(samples[bit] as number) * (extrinsic[bit] as number)) / format.llrScale;
        odds[bit] = Math.exp(Math.min(agreement, 40));
      }
      estimate = Math.exp(
        bisect((log) => revised(Math.exp(log)) > Math.exp(log), -30, Math.log(worst), 0.01),
      );
      write(estimate, llr);
    },
  };
}
