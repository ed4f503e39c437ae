import type { DecoderSteps } from "../../../core/code.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";
import type { BcjrFrame } from "./frame.kernel.ts";
import type { TrellisFrame } from "./shape.ts";

/** Where each sent bit stands among the values and posteriors of the BCJR algorithm. */
export function sentPlaces({ trellis, shape, steps }: TrellisFrame): Int32Array {
  const places: number[] = [];
  for (let step = 0; step < steps; step++) {
    const sent = shape.pattern[step % shape.pattern.length] as number;
    for (let output = 0; output < trellis.outputs; output++) {
      if ((sent >> (trellis.outputs - 1 - output)) & 1)
        places.push(step * (trellis.outputs + trellis.inputs) + output);
    }
  }
  return Int32Array.from(places);
}

/** Adds soft output to the steps of a decoder that keeps its state in `frame`. */
export function softSteps(
  code: TrellisFrame,
  { pass, reader }: BcjrFrame,
  steps: Pick<DecoderSteps, "begin" | "step" | "finish">,
): DecoderSteps {
  const places = sentPlaces(code);
  const input = new Int8Array(places.length);
  return {
    ...steps,
    posteriors: pass.posteriors,
    begin(llr) {
      for (let bit = 0; bit < input.length; bit++) input[bit] = clip(llr[bit] as number, reader.llrMax);
      steps.begin(llr);
    },
    soft: {
      extrinsic(out) {
        for (const [bit, place] of places.entries())
          out[bit] = (pass.posteriors[place] as number) - (input[bit] as number);
      },
      update(llr) {
        for (const [bit, place] of places.entries()) {
          const change = clip(llr[bit] as number, reader.llrMax) - (input[bit] as number);
          for (const values of [pass.values, pass.posteriors])
            values[place] = (values[place] as number) + change;
          input[bit] = (input[bit] as number) + change;
        }
      },
    },
  };
}
