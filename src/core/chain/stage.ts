// What a stage is. Each kind names its kernels, and makes the state that they run on. The model calls those
// kernels and the generator compiles them, so a new stage needs nothing in the generator.
import type { LlrFormat } from "../../math/fixed/quantise.ts";
import type { Code, OuterCheck } from "../code.ts";
import type { Blocks } from "./blocks.kernel.ts";

/** What a kernel's tables are sized for. It never changes a result. */
export type Tuning = "size" | "speed" | "server" | "batch";

/** What a receiver searches for. */
export interface SyncWord {
  /** One bit an element. */
  readonly bits: Uint8Array;
  /** Where the word names a length: the bits that follow it. */
  readonly follows?: number;
  /** The least correlation that is a match, where the link sets it. */
  readonly correlation?: number | undefined;
}

interface Common {
  /** Its key in a link file. */
  readonly name: string;
  /** For `inspect` and the comments of emitted code. */
  readonly summary: string;
  /** All that decides what it sends. Frozen: it goes into the code id. */
  readonly definition: string;
  /** The bits that it gives for so many. */
  length(bits: number): number;
  /** Whether its state runs on from frame to frame. */
  readonly runsOn?: boolean;
  /** Whether it treats every byte alike wherever it stands, so that a receiver may join it anywhere. */
  readonly streams?: boolean;
  /** Whether it can be undone only when the frame's length is known, so that no length may lie inside it. */
  readonly needsLength?: boolean;
  readonly sync?: readonly SyncWord[];
}

/** Changes each bit where it stands: a scrambler or a line code. */
export interface Filter<State extends object = object> extends Common {
  readonly kind: "filter";
  /** Where each bit depends on those sent so many places before. */
  readonly feedback?: { readonly delays: readonly number[]; readonly inverts: boolean };
  state(tuning: Tuning): State;
  beginSending(state: State): void;
  sendByte(state: State, byte: number): number;
  beginReceiving(state: State): void;
  receiveLlr(state: State, llr: number): number;
}

/** Moves bits, and may put known ones among them: an interleaver or markers. */
export interface Placement<State extends object = object> extends Common {
  readonly kind: "placement";
  /** Whether the bits stay in their order, among known ones that a detector can use. */
  readonly marks?: boolean;
  /** Where whole bytes can be gathered faster: see `ByteGather`. */
  readonly stride?: number | undefined;
  state(): State;
  begin(state: State, bits: number): void;
  /** The input bit that is sent next, or KNOWN_ZERO or KNOWN_ONE. */
  nextPlace(state: State): number;
}

/** Puts bytes in front: a preamble, a sync word or a length. */
export interface Header<State extends object = object> extends Common {
  readonly kind: "header";
  readonly bytes: number;
  /** A receiver neither needs it nor waits for it. */
  readonly isPreamble?: boolean;
  /** What `begin` is given: the bytes of the payload, or the bits that follow. */
  readonly key?: "payload" | "bits";
  state(): State;
  begin?(state: State, key: number): void;
  byteAt(state: State, index: number): number;
  /** The payload's bytes, or -1, from LLRs that start with the header. */
  readLength?(state: State, llr: Int8Array): number;
}

/** Adds zeros. */
export interface Pad extends Common {
  readonly kind: "pad";
}

/** Adds bits by which a receiver checks the rest. */
export interface Check<State extends object = object> extends Common {
  readonly kind: "check";
  readonly bits: number;
  state(tuning: Tuning): State;
  /** Both take the bits before the check. */
  append(state: State, frame: Uint8Array, bits: number): void;
  holds(state: State, frame: Uint8Array, bits: number): boolean;
  /** For a decoder whose message is `bits`, their check, and padding up to `messageBits`. */
  outerCheck(bits: number, messageBits: number): OuterCheck;
}

/** Delimits a frame by flags that its data never shows, so what it gives depends on the data. `length` is the most. */
export interface Stuffing<State extends object = object> extends Common {
  readonly kind: "stuffing";
  /** All that it may give, rising. */
  readonly lengths: readonly number[];
  /** From the start of the opening flag to the end of the closing one. */
  readonly shortestSpan: number;
  /** The same, with flags after every frame up to so many bits. */
  filledTo(bits: number): Stuffing;
  state(): State;
  /** Both return the bits that they wrote, or -1. */
  stuff(state: State, from: Uint8Array, bits: number, to: Uint8Array): number;
  unstuff(state: State, frame: Uint8Array, bits: number): number;
}

/** Any CODE, with its own decoders and emitted plans. */
export interface NestedCode extends Common {
  readonly kind: "code";
  readonly code: Code;
  /** Where the input is not exactly one message. */
  readonly blocks?: Blocks | undefined;
}

/** A code of any length that is only a kernel. Its decoder always finds a word. */
export interface KernelCode<Sender extends object = object, Receiver extends object = object> extends Common {
  readonly kind: "kernel-code";
  readonly decoderName: string;
  /** Sent bits at the start that depend on the frame before. */
  readonly carriedBits: number;
  sender(): Sender;
  beginSending?(state: Sender): void;
  /** `bits` are those of the message, here and in `decode`. */
  encode(state: Sender, message: Uint8Array, bits: number, word: Uint8Array): void;
  receiver(format: LlrFormat, check: OuterCheck | undefined): Receiver;
  decode(state: Receiver, llr: Int8Array, bits: number, message: Uint8Array): void;
  readonly soft?: SoftOutput;
}

/** A slower decoder, which gives an LLR for each message bit and can be told some of them. */
export interface SoftOutput<State extends object = object> {
  receiver(format: LlrFormat): State;
  decode(
    state: State,
    llr: Int8Array,
    sentBits: number,
    pins: Int16Array,
    bits: number,
    out: Int8Array,
  ): void;
}

export type Stage = Filter | Placement | Header | Pad | Check | Stuffing | NestedCode | KernelCode;

export type CodeStage = NestedCode | KernelCode;

export function isCode(stage: Stage): stage is CodeStage {
  return stage.kind === "code" || stage.kind === "kernel-code";
}

export function readsLength(stage: Stage): stage is Header {
  return stage.kind === "header" && stage.readLength !== undefined;
}

/** All the lengths, in bits and rising, that may follow a stage. */
export function lengthsAfter(stage: Stage, lengths: readonly number[]): readonly number[] {
  if (stage.kind === "stuffing") return stage.lengths;
  return [...new Set(lengths.map((bits) => stage.length(bits)))].sort((a, b) => a - b);
}
