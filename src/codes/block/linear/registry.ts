import { adapted, type DecoderDescriptor, pickDecoder } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { ADMM } from "../../../decoders/admm/decoder.ts";
import { LP, LP_FULL } from "../../../decoders/lp/decoder.ts";
import type { CheckedFrame } from "../../../math/matrix/frame.ts";
import { type LinearSubject, MAXIMUM_LIKELIHOOD, SYNDROME, usualLinearDecoder } from "./decoder.ts";

const frameOf = (code: LinearSubject): CheckedFrame => code.checkFrame();

export const LINEAR_DECODERS = [
  MAXIMUM_LIKELIHOOD,
  SYNDROME,
  adapted(ADMM, frameOf),
  adapted(LP, frameOf),
  adapted(LP_FULL, frameOf),
] as const;

export function pickLinearDecoder(
  code: LinearSubject,
  options: DecoderOptions,
): DecoderDescriptor<LinearSubject> {
  return pickDecoder<DecoderDescriptor<LinearSubject>>(
    LINEAR_DECODERS,
    options,
    code.usualDecoder ?? usualLinearDecoder(code.generator.layout),
  );
}
