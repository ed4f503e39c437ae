export type { Recovery, SourceServer } from "./compression/distributed/server.ts";
export type { Stream } from "./core/code.ts";
export type { Packet } from "./framing/deframer.ts";
export { type Identification, type Identified, identify } from "./identify/identify.ts";
export { InputError } from "./input/errors.ts";
export {
  type Codec,
  type CodecOptions,
  createCodec,
  type Decoded,
  type Estimate,
  type FoundFrame,
  type StreamReceiver,
} from "./library/codec.ts";
export {
  type CompressOptions,
  compress,
  type DecompressOptions,
  decompress,
} from "./library/compression.ts";
export {
  createFountain,
  type ErasureReceiver,
  type Fountain,
  type SoftReceiver,
} from "./library/fountain.ts";
export { createReceiver, createSender, type Receiver } from "./library/link.ts";
export { type SimulationOptions, simulate } from "./library/simulation.ts";
export { createSourceCodec, type SourceCodec } from "./library/source-codec.ts";
export type {
  AnyDecoderOptions as DecoderOptions,
  AnyDecoderSettings as DecoderSettings,
} from "./registry/decoders.ts";
export type { PointResult, RunResult } from "./simulation/result.ts";
