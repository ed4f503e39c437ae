import type { Code, Decoder } from "../core/code.ts";
import type { Resolver } from "../core/family.ts";
import type { Recipe } from "../core/recipe.ts";
import type { JsonObject } from "../input/json.ts";
import type { LlrFormat } from "../math/fixed/quantise.ts";
import type { Random } from "../math/random.ts";
import type { DetectorPlan } from "./plan.ts";

/** What arrived for one frame. */
export interface Reception {
  /** +1 for a clean 0, -1 for a clean 1, and 0 for an erasure. A channel may change their number. */
  readonly samples: Float32Array;
  /** The channel's hidden states, for a genie to compare detectors with. Only simulation has them. */
  readonly states?: ArrayLike<number>;
  /** Where frames vary in length: how many samples at either end may not be the frame's. */
  readonly slack?: Slack;
}

export interface Slack {
  readonly before: number;
  readonly after: number;
}

/** What a detector may ask of the decoder that it serves. */
export type Partner = Pick<Decoder, "foreknown"> & { readonly steps?: { readonly soft?: object } };

/** Where this is false, a detector that would iterate by default runs once. */
export function canIterate(partner: Partner | undefined): boolean {
  return partner === undefined || partner.steps?.soft !== undefined;
}

export interface FrameLengths {
  readonly least: number;
  readonly most: number;
  /** Why a frame of this many samples cannot be received, and the way out. */
  refusal(count: number): string;
}

/** What a search of a stream found. `position` and `length` count samples. */
export interface StreamFrame {
  readonly message: Uint8Array;
  /** The iterations, or FAILED. */
  readonly status: number;
  readonly position: number;
  readonly length: number;
}

/** Takes a stream in pieces of any size, and gives the frames that are ready. */
export interface Follower {
  push(samples: ArrayLike<number>): Iterable<StreamFrame>;
  finish(): Iterable<StreamFrame>;
}

/** Turns what arrived into one LLR a sent bit. It sees frames in order, so it may learn from earlier ones. */
export interface Detector {
  detect(reception: Reception, llr: Int8Array): void;
  /** The same in natural-log units, for the reference decoders. */
  detectFloat?(reception: Reception, llr: Float32Array): void;
  /** New LLRs for the same frame, given the code's extrinsic LLRs. A detector that has this is iterative. */
  refine?(extrinsic: Int16Array, llr: Int8Array): void;
  refineFloat?(extrinsic: Float32Array, llr: Float32Array): void;
  /** Decoder iterations between calls of `refine`; 1 by default. */
  readonly interval?: number;
}

/** A detector joined to a decoder. Writes its best guess, and returns the iterations or FAILED. */
export type Receiver = (reception: Reception, message: Uint8Array) => number;

/** A server's requests for one reading of a source code. `side` is what the channel made of that reading. */
export type Exchange = (reading: Uint8Array, stream: Uint8Array, side: Reception) => Exchanged;

/** A source code's decoder, which the simulator runs as an exchange, in place of a receiver. */
export interface ExchangeDecoder extends Decoder {
  exchange(channel: Channel): Exchange;
}

export function isExchangeDecoder(decoder: Decoder): decoder is ExchangeDecoder {
  return "exchange" in decoder;
}

export interface Exchanged {
  /** The iterations, or FAILED. */
  readonly status: number;
  readonly wrongBits: number;
  /** What the sensor had to send, and what a second one had to. */
  readonly askedBits: number;
  readonly otherBits: number;
}

/** Sends the packed codewords of one run, in order. */
export type Transmitter = (codeword: Uint8Array) => Reception;

/** The law of the quantised LLRs of a word of zeros, on a channel that treats 0 and 1 alike. */
export type LlrLaw =
  /** Independent draws: `probabilities[llrMax + v]` is the chance of the value v. */
  | { readonly kind: "independent"; readonly probabilities: Float64Array }
  /** Exactly `count` values are `-size`, and the rest `size`. */
  | { readonly kind: "flips"; readonly count: number; readonly size: number };

/** A channel at one setting, for frames of one size. */
export interface Channel {
  /** Bits a sent bit, where it is known. */
  readonly capacity?: number;
  /** Where only bounds on it are known. */
  readonly capacityBounds?: { readonly low: number; readonly high: number };
  /** How the information in a frame varies, in bits squared a sent bit, where `llrLaw` does not tell. */
  readonly spread?: { readonly dispersion: number; readonly onlyErases?: boolean } | undefined;
  /** For a channel whose capacity is itself a matter of chance: the chance that it falls below a rate. */
  outage?(rate: number): number;
  /** For noise that only flips: the chance of a flip, after so many bits and flips, of which the `last` was one. */
  flipChance?(bits: number, flips: number, last: boolean): number;
  /** Frames that share the channel's state; 1 by default. Shards and error bars count such runs. */
  readonly runFrames?: number;
  /** The samples in a frame, where that is fixed and is not one a bit. */
  readonly sampleCount?: number;
  /** Where the number of samples in a frame varies: the bounds that the detector can follow. */
  readonly lengths?: FrameLengths;
  /** What is doubtful in its settings, which the user should hear of. */
  readonly notes?: readonly string[];
  /** The typical size of a sample, where a receiver's gain may change it and the detector would be misled. */
  readonly level?: number;
  /** Its own figures, such as other capacities, for `channel inspect`. */
  describe?(): JsonObject;
  /** Starts a run, which draws all its noise from `random`. A recording goes by the number of its first frame. */
  open(random: Random, firstFrame?: number): Transmitter;
  /** Simulation makes one for each run. */
  createDetector(format: LlrFormat, partner?: Partner): Detector;
  /** The detector as data, where it can be emitted. */
  plan?(decoder: Decoder): DetectorPlan;
  /** What `joinDecoder` adds to this decoder's options, for an emitted receiver to add too. */
  decoderOptions?(decoder: Decoder): object;
  /** Where frames vary in length: finds them in a stream. */
  follow?(code: Code, decoder: Decoder): Follower;
  /** With this, simulation draws LLRs directly, in generated kernels, and skips `open` and the detector. */
  llrLaw?(format: LlrFormat): LlrLaw;
  /** Where it acts on whole symbols: minus the log of the chance of what arrived for one, had `value` been sent. */
  readonly symbols?: {
    readonly bits: number;
    costOf(reception: Reception, symbol: number, value: number): number;
  };
  /** Replaces the loop, for a decoder that needs more than one LLR a bit. Undefined keeps the loop. */
  joinDecoder?(decoder: Decoder): Receiver | undefined;
}

export type FrameSize = Pick<Code, "messageBits" | "sentBits" | "symbolBits" | "density" | "sideBits">;

export interface ChannelContext extends FrameSize {
  readonly file: Resolver["file"];
}

/** The key that `--at` sweeps. */
export interface MainParameter {
  readonly key: string;
  /** For an axis, such as "Eb/N0 (dB)". */
  readonly label: string;
  /** The ends of a search: no useful code works at `noisy`, and any works at `clean`. */
  readonly noisy: number;
  readonly clean: number;
  /** Whether a search moves by ratios, as it should for a probability. */
  readonly logarithmic?: boolean;
  readonly integer?: boolean;
}

export interface ChannelType {
  readonly name: string;
  readonly example: string;
  readonly summary: string;
  /** Set where its LLRs are so far from Gaussian that an LDPC code should default to sum-product. */
  readonly nonGaussian?: true;
  parameter(size: FrameSize): MainParameter;
  /** Reads every key, the main one and the detector's included. */
  create(recipe: Recipe, context: ChannelContext): Channel;
}
