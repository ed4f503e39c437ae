import { sha256 } from "@noble/hashes/sha2.js";
import type { JsonObject } from "../input/json.ts";
import type { CodeDefinition } from "../math/matrix/definition.ts";

/** What a decoder returns, in place of an iteration count, when it knows that it has failed. */
export { FAILED } from "./status.kernel.ts";

/** A block code of any family: the one shape that commands, the simulator and the generator work with. */
export interface Code {
  /** The CODE that gave it. */
  readonly name: string;
  readonly family: string;
  readonly messageBits: number;
  readonly sentBits: number;
  /** Where the sent bits form symbols or packets: the bits of each. Channels that act on symbols take it. */
  readonly symbolBits?: number;
  /** Where the codeword is so many words, which take turns a symbol at a time. */
  readonly depth?: number;
  /** For a code that sends few ones: their mean share of a codeword. Channels with crosstalk take it. */
  readonly density?: number;
  /** For a source code: the bits of side information. A CHANNEL acts on those, and the codeword arrives unharmed. */
  readonly sideBits?: number;
  /** 32 bits that are equal where two codes send the same words. Frozen: devices hold it. */
  readonly id: number;
  /** Where a frame may hold a shorter message than `messageBits`, with the same parity after it. */
  readonly lengths?: Lengths | undefined;
  /** What was assumed in reading it, which the user should hear of. */
  readonly notes?: readonly string[];
  /** The family's own fields for `inspect`. */
  describe(): JsonObject;
  /** H, where the code has one, for `convert` and `inspect --svg`. */
  parityChecks?(): CodeDefinition;
  /** Where a packet around the code would undo what it does for its channel: how to send it. */
  readonly packing?: Packing | undefined;
  /** Where its usual decoder needs more than an LLR a bit: the one to take inside another code. */
  readonly nestedDefaults?: DecoderOptions;
  createEncoder(): Encoder;
  /** Where `createEncoder` runs a plan that is also emitted: a plainer one, for `verify` to hold that against. */
  createPlainEncoder?(): Encoder;
  /** Where a server can do better than the usual decoder: the options for that, before a check of so many bits. */
  strongest?(checkBits: number): DecoderOptions;
  /** Fills in defaults, and refuses a decoder or width that the family does not have. Most decoders ignore `check`. */
  createDecoder(options: DecoderOptions, check?: OuterCheck): Decoder;
}

/**
 * An affine check on a code's message, such as the CRC that follows it. It holds where the XOR of `columns[i]`, over
 * the message bits i that are 1, equals `target`.
 */
export interface OuterCheck {
  /** At most 32. */
  readonly bits: number;
  /** One for each message bit. */
  readonly columns: Int32Array;
  readonly target: number;
}

export interface Lengths {
  /** A message is any positive multiple of this, up to the code's `messageBits`. */
  readonly stepBits: number;
  /** The code of the frames of one such length. */
  shortenedTo(messageBits: number): Code;
}

export type Packing =
  /** No packet will do, for this reason. */
  | { readonly packetRefusal: string }
  /** A packet with these defaults goes around `inside`, and `around` gives the whole CODE. */
  | {
      readonly inside: Code;
      readonly keys: Readonly<Record<string, string>>;
      around(packet: string): string;
    };

export interface Encoder {
  /** Writes all of `codeword`. Pad bits are ignored on input and zero on output. */
  encode(message: Uint8Array, codeword: Uint8Array): void;
  /** For a code that is an endless stream, and not a row of frames: from message bytes to sent bytes. */
  openStream?(): Stream<Uint8Array>;
}

/** One end of an endless stream. It takes pieces of any size, and gives the whole bytes that are ready. */
export interface Stream<Input> {
  push(input: Input): Uint8Array;
  /** Gives what is still held, and starts afresh. */
  finish(): Uint8Array;
}

/** The choices that mean the same to every decoder. What is left out takes a default that suits the code. */
export interface DecoderOptions {
  readonly decoder?: string;
  /** A preset of every width. */
  readonly bits?: number;
  readonly llrBits?: number;
  readonly iterations?: number;
  readonly earlyStop?: boolean;
  /** Input steps to one natural-log unit. */
  readonly llrScale?: number;
  readonly llrMax?: number;
  /** For decoders that list `SCHEDULE`. */
  readonly schedule?: "layered" | "flooding";
  /** For decoders that list `PRIOR`: the chance that a message bit is 1, for a skewed source. */
  readonly prior?: number;
}

/** Options with every default spelt out, so that they give the same decoder in any release. */
export interface DecoderSettings extends DecoderOptions {
  readonly decoder: string;
  readonly llrScale: number;
  readonly llrMax: number;
}

export interface Decoder {
  readonly settings: DecoderSettings;
  /** The size of LLR that a hard decision is given. */
  readonly hardLlr: number;
  /** Whether it can tell that it has failed. One that cannot returns FAILED only for a wholly erased frame. */
  readonly detectsFailure: boolean;
  /** One LLR a sent bit; any value is safe. Writes its best guess, and returns the iterations or FAILED. */
  decode(llr: Int8Array, message: Uint8Array): number;
  /** Reference decoders take natural-log LLRs as they are. Callers use this where it exists. */
  decodeFloat?(llr: Float32Array, message: Uint8Array): number;
  readonly steps?: DecoderSteps;
  /** What is known of each sent bit before anything arrives, such as a marker: an extrinsic LLR. */
  readonly foreknown?: Int16Array;
  /** For a code that is an endless stream: from LLRs to message bytes. The stream may be joined at any symbol. */
  openStream?(): Stream<Int8Array>;
  /** An early guess, from the LLRs of a frame so far. Returns how many message bits it wrote. */
  estimate?(llr: Int8Array, message: Uint8Array): number;
  /** For a block decoder: the symbols that it mended in the frame that it decoded last, parity included. */
  corrected?(): number;
  /** What an LP decoder can say of the frame that it decoded last. */
  verdict?(): Verdict;
}

export interface Verdict {
  /** True where no codeword is more likely than the answer. */
  readonly maximumLikelihood: boolean;
  /** Where the optimum was fractional: its value, from 0 to 1, in each column of H. */
  readonly pseudocodeword?: readonly number[];
}

/** A decoder an iteration at a time. */
export interface DecoderSteps {
  begin(llr: Int8Array): void;
  /** One iteration. True once every check holds. */
  step(): boolean;
  finish(message: Uint8Array): void;
  /** The live state, as the emitted NAME_posterior() reads it. */
  readonly posteriors: ArrayLike<number>;
  /** Each check's last message to each of its bits, check by check, where the decoder has those. */
  readonly checkMessages?: ArrayLike<number>;
  /** What a detector needs, where the decoder has soft output. */
  readonly soft?: SoftExchange;
  /** The same in natural-log units, unrounded, in reference decoders. */
  readonly softFloat?: SoftExchange<Float32Array, Float32Array> & { begin(llr: Float32Array): void };
}

/** Both run between steps, on one value a sent bit, in the steps of `llrScale`. */
export interface SoftExchange<Input = Int8Array, Output = Int16Array> {
  /** What the code says of each bit, without that bit's own input. */
  extrinsic(out: Output): void;
  /** Replaces the input and keeps what the decoder has learnt. */
  update(llr: Input): void;
}

/** The first 32 bits of the SHA-256 of the lines that define a code. */
export function codeId(...lines: readonly (string | number)[]): number {
  const digest = sha256(new TextEncoder().encode(lines.map((line) => `${line}\n`).join("")));
  return new DataView(digest.buffer, digest.byteOffset).getUint32(0);
}

/** As C, manifests and results write it. */
export function hexId({ id }: Code): string {
  return `0x${id.toString(16).padStart(8, "0")}`;
}
