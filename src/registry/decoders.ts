import { channelType } from "../channels/registry.ts";
import type { ALGEBRAIC_DECODERS } from "../codes/block/algebraic/decoder.ts";
import type { LINEAR_DECODERS } from "../codes/block/linear/registry.ts";
import type { FOUNTAIN_DECODERS } from "../codes/fountain/decoders.ts";
import { nonGaussianOptions } from "../codes/ldpc/decoder/non-gaussian.ts";
import type { LDPC_DECODERS } from "../codes/ldpc/decoder/registry.ts";
import type { CONVOLUTIONAL_DECODERS } from "../codes/trellis/convolutional/registry.ts";
import type { Code, DecoderSettings } from "../core/code.ts";
import { type DecoderKind, optionsOf } from "../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../core/decoding/options.ts";
import { checkOptions, type OptionSpecs } from "../core/decoding/options.ts";
import { FAMILIES } from "./families.ts";

type Descriptor = (
  | typeof LDPC_DECODERS
  | typeof LINEAR_DECODERS
  | typeof ALGEBRAIC_DECODERS
  | typeof CONVOLUTIONAL_DECODERS
  | typeof FOUNTAIN_DECODERS
)[number];

/** Choices for any decoder: what would suit the `create` of every one. What is left out takes a default that suits the code. */
export type AnyDecoderOptions = Descriptor["create"] extends (
  subject: never,
  options: infer Options,
) => unknown
  ? Options
  : never;

/** The settings of any decoder, with its own options spelt out. */
export type AnyDecoderSettings = DecoderSettings & AnyDecoderOptions;

/** Decoders of different families may share a name. */
export const DECODERS: readonly DecoderKind[] = FAMILIES.flatMap(({ decoders }) => decoders);

/** Flags, manifests and library calls are all checked against these. */
export const DECODER_OPTIONS: OptionSpecs = optionsOf(DECODERS);

/** Checks options that came from outside, and drops those that are undefined. */
export function checkDecoderOptions(options: object): AnyDecoderOptions {
  return checkOptions(DECODER_OPTIONS, options);
}

/** The user's decoder options, over the defaults that suit the CHANNEL. */
export function optionsOver(text: string | undefined, code: Code, options: DecoderOptions): DecoderOptions {
  return text !== undefined && channelType(text).nonGaussian ? nonGaussianOptions(code, options) : options;
}
