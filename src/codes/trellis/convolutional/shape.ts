import type { JsonObject } from "../../../input/json.ts";
import type { Machine } from "../circuit.ts";
import type { Trellis } from "../trellis.kernel.ts";
import type { TrellisEncoder } from "./encode.kernel.ts";

/** How a frame ends. A stream has no end; its frames, for simulation, are truncated. */
export const ENDS = ["terminated", "tail-biting", "truncated", "stream"] as const;

export interface ConvolutionalShape {
  readonly machine: Machine;
  /** The outputs that each step of the puncturing period sends, the first at the top. */
  readonly pattern: Uint8Array;
  readonly end: (typeof ENDS)[number];
  /** What the recipe said of the circuit, for `inspect`. */
  readonly about: JsonObject;
}

/** What decoders and streams need of a convolutional code. */
export interface TrellisFrame {
  readonly name: string;
  readonly messageBits: number;
  readonly sentBits: number;
  readonly shape: ConvolutionalShape;
  readonly trellis: Trellis;
  /** In a frame, with its tail. */
  readonly steps: number;
  /** The rate without the tail. */
  readonly streamRate: number;
  /** The bits that the steps before this one send. */
  sentBefore(step: number): number;
  trellisEncoder(): TrellisEncoder;
}
