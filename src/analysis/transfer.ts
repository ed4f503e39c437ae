import type { Channel } from "../channels/channel.ts";
import type { Code } from "../core/code.ts";
import { getBit } from "../math/algebra/bits.kernel.ts";
import type { LlrFormat } from "../math/fixed/quantise.ts";
import { quantiseLlrs } from "../math/fixed/quantise.ts";
import { interpolate } from "../math/numeric/arrays.ts";
import { softplus } from "../math/numeric/probability.ts";
import { evenSteps } from "../math/numeric/roots.ts";
import { Random } from "../math/random.ts";
import { varianceOfEquivocation } from "./information.ts";
import { type Framing, framingOf, measuredBits, receive, WIDE } from "./sample-channel.ts";

/** From the information in what a part is told of each bit, to that in what it adds. Both run from 0 to 1. */
export type Transfer = (information: number) => number;

/** A part with soft input and output. `open` starts a frame, and gives what to tell its beliefs to. */
interface SoftPart {
  readonly format: LlrFormat;
  readonly framing: Framing;
  open(word: Uint8Array, random: Random): (told: Int8Array) => ArrayLike<number>;
}

/** Tells a part Gaussian LLRs of each strength, on the same frames, and measures its answers (Ratzer 2003, 7.5). */
function measure(part: SoftPart, inputs: readonly number[], bits: number, seed: number): Transfer {
  const { format, framing } = part;
  const places = measuredBits(framing);
  const random = new Random(seed);
  const frames = Math.ceil(bits / places.length);
  const losses = inputs.map(() => 0);
  for (let frame = 0; frame < frames; frame++) {
    const word = framing.drawWord(random);
    const answer = part.open(word, random);
    const signs = new Float64Array(framing.sentBits).map((_, bit) => 1 - 2 * getBit(word, bit));
    const noise = signs.map(() => random.gaussian());
    for (const [index, input] of inputs.entries()) {
      const variance = varianceOfEquivocation(1 - input);
      const told = signs.map(
        (sign, bit) => sign * (variance / 2 + Math.sqrt(variance) * (noise[bit] as number)),
      );
      const llrs = answer(quantiseLlrs(told, format.llrScale, format.llrMax));
      for (const bit of places) {
        const right = ((signs[bit] as number) * (llrs[bit] as number)) / format.llrScale;
        losses[index] = (losses[index] as number) + softplus(-right);
      }
    }
  }
  const outputs = losses.map((loss) => Math.max(0, 1 - loss / (Math.LN2 * frames * places.length)));
  return (information) => interpolate(inputs, outputs, information);
}

/** Of the BCJR decoder of a convolutional code, on its sent bits (figure 9.3). */
export function bcjrTransfer(code: Code, seed: number): Transfer {
  const { steps, settings } = code.createDecoder({ decoder: "bcjr", llrScale: 6, llrMax: 127 });
  const extrinsic = new Int16Array(code.sentBits);
  const answer = (told: Int8Array): Int16Array => {
    steps?.begin(told);
    steps?.step();
    steps?.soft?.extrinsic(extrinsic);
    return extrinsic;
  };
  return measure(
    { format: settings, framing: framingOf(code), open: () => answer },
    evenSteps(0, 1, 30),
    40_000,
    seed,
  );
}

export function isIterative(channel: Channel): boolean {
  return channel.createDetector(WIDE).refine !== undefined;
}

/** Of a detector that takes the decoder's beliefs (figure 7.9a). */
export function detectorTransfer(channel: Channel, framing: Framing, seed: number): Transfer {
  const { foreknown, sentBits } = framing;
  // The chart stands in for a decoder with soft output, without which a detector would run once.
  const detector = channel.createDetector(WIDE, { foreknown, steps: { soft: {} } });
  const llr = new Int8Array(sentBits);
  const open: SoftPart["open"] = (word, random) => {
    detector.detect(receive(channel, word, random), llr);
    return (told) => {
      const beliefs = foreknown.map((marker, bit) => marker || (told[bit] as number));
      detector.refine?.(beliefs, llr);
      return llr;
    };
  };
  return measure({ format: WIDE, framing, open }, evenSteps(0, 1, 5), 60_000, seed);
}
