import type { DecoderSettings } from "../../../core/code.ts";
import { type DecoderDescriptor, pickDecoder } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { type ListFrame, thenList } from "../../../decoders/list/decoder.ts";
import type { DelayOptions } from "../bcjr.ts";
import type { TrellisDescriptor } from "./decoder.ts";
import { BCJR, BCJR_MAX_LOG, VITERBI, VITERBI_HARD } from "./decoder.ts";
import type { ConvolutionalMethod } from "./method.ts";
import { VITERBI_NARROW } from "./narrow.ts";
import type { TrellisFrame } from "./shape.ts";

/** Those that run one of the `ConvolutionalMethod`s. */
export const TRELLIS_DECODERS = [VITERBI, VITERBI_HARD, VITERBI_NARROW, BCJR, BCJR_MAX_LOG] as const;

export function listFrame(code: TrellisFrame): ListFrame {
  const { name, messageBits, steps, shape, trellis } = code;
  const { memory, tailInputs } = shape.machine;
  const { circularStarts, pattern } = code.trellisEncoder();
  const endsAtZero = shape.end === "terminated";
  return { ...trellis, name, messageBits, steps, memory, pattern, tailInputs, circularStarts, endsAtZero };
}

export const LIST = thenList(VITERBI, listFrame);

export const CONVOLUTIONAL_DECODERS = [...TRELLIS_DECODERS, LIST] as const;

export function pickConvolutionalDecoder(
  options: DecoderOptions & DelayOptions,
): DecoderDescriptor<TrellisFrame> {
  return pickDecoder<DecoderDescriptor<TrellisFrame>>(
    CONVOLUTIONAL_DECODERS,
    options,
    options.delay === undefined ? VITERBI : BCJR,
  );
}

/** Fresh state for the decoder that has these settings. */
export function convolutionalMethod(code: TrellisFrame, settings: DecoderSettings): ConvolutionalMethod {
  return pickDecoder<TrellisDescriptor>(TRELLIS_DECODERS, settings, VITERBI).method(code, settings);
}
