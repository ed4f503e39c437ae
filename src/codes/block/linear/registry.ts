import { adapted, type DecoderDescriptor, pickDecoder } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { LP, LP_FULL, type LpFrame } from "../../../decoders/lp/decoder.ts";
import { type LinearSubject, MAXIMUM_LIKELIHOOD, SYNDROME, usualLinearDecoder } from "./decoder.ts";

const frameOf = (code: LinearSubject): LpFrame => code.checkFrame();

export const LINEAR_DECODERS = [
  MAXIMUM_LIKELIHOOD,
  SYNDROME,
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
