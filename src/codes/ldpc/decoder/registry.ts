import { type DecoderDescriptor, type DecoderKind, pickDecoder } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import type { DecoderWith } from "../../../core/decoding/stepped.ts";
import { ADMM } from "../../../decoders/admm/decoder.ts";
import { BRANCH_AND_BOUND, LP, LP_FULL } from "../../../decoders/lp/decoder.ts";
import { thenOsd } from "../../../decoders/osd/decoder.ts";
import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import { type Outline, outlineOf } from "./defaults.ts";
import type { GraphDecoder } from "./descriptor.ts";
import { FLOAT } from "./float.ts";
import type { Graph } from "./graph.ts";
import { BIT_FLIP, GALLAGER_A, GALLAGER_B, PEELING } from "./hard.ts";
import { MIN_SUM } from "./min-sum.ts";
import type { LdpcSettings } from "./settings.ts";
import { GDBF } from "./sliced/gdbf.ts";
import { SLICED_MIN_SUM } from "./sliced/min-sum.ts";
import { SUM_PRODUCT } from "./sum-product.ts";

/** Those whose settings are `LdpcSettings`, which analysis and the message-passing plans follow. */
export const MESSAGE_PASSING = [
  MIN_SUM,
  SUM_PRODUCT,
  GALLAGER_A,
  GALLAGER_B,
  BIT_FLIP,
  PEELING,
  FLOAT,
] as const;

export const OSD = thenOsd(MIN_SUM, (layout: LdpcLayout) => layout);

export const LDPC_DECODERS = [
  ...MESSAGE_PASSING,
  SLICED_MIN_SUM,
  GDBF,
  OSD,
  ADMM,
  LP,
  LP_FULL,
  BRANCH_AND_BOUND,
] as const;

export function pickLdpcDecoder(
  options: DecoderOptions,
  usual: DecoderKind = MIN_SUM,
): DecoderDescriptor<LdpcLayout> {
  return pickDecoder<DecoderDescriptor<LdpcLayout>>(LDPC_DECODERS, options, usual);
}

function pickMessagePassing(options: DecoderOptions): GraphDecoder<LdpcSettings> {
  return pickDecoder<GraphDecoder<LdpcSettings>>(MESSAGE_PASSING, options, MIN_SUM);
}

export function settingsFor(outline: Outline, options: DecoderOptions): LdpcSettings {
  return pickMessagePassing(options).settings(outline, options);
}

export function ldpcSettings(graph: Graph, options: DecoderOptions): LdpcSettings {
  return settingsFor(outlineOf(graph), options);
}

export function createLdpcDecoder(layout: LdpcLayout, options: DecoderOptions): DecoderWith<LdpcSettings> {
  return pickMessagePassing(options).create(layout, options);
}
