import { bitsToLlrs, byteLength } from "../../math/algebra/bits.kernel.ts";
import { FAILED } from "../code.ts";
import { putBlock, takeWord } from "./blocks.kernel.ts";
import type { Chain } from "./chain.ts";
import { countMended, weighEvidence } from "./evidence.kernel.ts";
import { countHeard, sliceLlrs } from "./frame.kernel.ts";
import { pinDecodedWords } from "./pins.kernel.ts";
import { type Frame, stageEncoder } from "./send.ts";
import { type Header, readsLength } from "./stage.ts";
import { isSoft, softPass } from "./unwrap.ts";
import {
  type ChainDecoding,
  EVIDENCE,
  JOINT_VOUCH_BITS,
  type SecondPass,
  type StageDecoding,
  symbolBitsOf,
} from "./verdict.ts";

/** A frame on its way back: LLRs until a decoder has run, and then bits. */
type Data = Int8Array | Frame;

/** What is known of a frame so far. */
export interface Reception {
  data: Data;
  readonly samples: number;
  /** Once a header has told it, or where it never varies. */
  payloadBits: number | undefined;
  /** The iterations of the decoder, where there is just one. */
  iterations: number;
  /** Whether a decoder has failed, and none has overruled it. */
  doubted: boolean;
  refused: boolean;
  /** What each decoder took and gave, nearest the air first. */
  readonly decoded: { readonly llr: Int8Array; readonly message: Frame }[];
}

function bitsOf(data: Data): number {
  return data instanceof Int8Array ? data.length : data.bits;
}

function asLlrs(data: Data, hardLlr: number): Int8Array {
  if (data instanceof Int8Array) return data;
  const llr = new Int8Array(data.bits);
  bitsToLlrs(data.bytes, hardLlr, llr);
  return llr;
}

export function asBits(data: Data): Frame {
  if (!(data instanceof Int8Array)) return data;
  const bytes = new Uint8Array(byteLength(data.length));
  sliceLlrs(data, data.length, bytes);
  return { bytes, bits: data.length };
}

/** The size of LLR that bits are given before this stage: that of the next decoder to take them. */
export function hardLlrAt({ codes }: ChainDecoding, index: number): number {
  return codes.find((code) => code.index <= index)?.hardLlr ?? 1;
}

/** Returns the iterations, or FAILED. */
type Decode = (llr: Int8Array, message: Frame) => number;

function stageDecoder({ stage, decoder, check }: StageDecoding, decoding: ChainDecoding): Decode {
  if (stage.kind === "kernel-code") {
    const state = stage.receiver(decoding.settings, check);
    return (llr, { bytes, bits }) => {
      stage.decode(state, llr, bits, bytes);
      return 1;
    };
  }
  const { blocks, code } = stage;
  const decode = (llr: Int8Array, message: Uint8Array): number => decoder?.decode(llr, message) ?? FAILED;
  if (blocks === undefined) return (llr, message) => decode(llr, message.bytes);
  const [word, block] = [new Int8Array(code.sentBits), new Uint8Array(byteLength(code.messageBits))];
  return (llr, { bytes, bits }) => {
    let status = 1;
    for (let first = 0, at = 0; first < bits; first += code.messageBits, at += code.sentBits) {
      takeWord(blocks, llr, at, first, bits, word);
      if (decode(word, block) < 0) status = FAILED;
      if (!putBlock(blocks, block, first, bits, bytes)) status = FAILED;
    }
    return status;
  };
}

/** Runs a chain backward, a stage at a time. */
export class ChainReceiver {
  private readonly decoding: ChainDecoding;
  private readonly chain: Chain;
  private readonly steps: readonly ((reception: Reception, bits: number) => void)[];
  private readonly inverses: readonly ReadonlyMap<number, number>[];
  private readonly headerState: object | undefined;
  /** Planning an encoder can be slow, and most receivers never need one. */
  private readonly encoders: ReturnType<typeof stageEncoder>[] = [];
  private softState: object | undefined;

  constructor(decoding: ChainDecoding) {
    const { chain } = decoding;
    this.decoding = decoding;
    this.chain = chain;
    this.steps = chain.stages.map((_, index) => this.stepOf(index));
    this.inverses = chain.stages.map((_, index) => chain.inverse(index));
    this.headerState = chain.stages.find(readsLength)?.state();
  }

  begin(llr: Int8Array, payloadBits?: number): Reception {
    const lengths = this.chain.lengthsAt(0);
    const known = payloadBits ?? (lengths.length === 1 ? lengths[0] : undefined);
    const { codes } = this.decoding;
    // Erasures decode as zeros, which are a word of the outer code too.
    const refused = codes.length > 1 && countHeard(llr, llr.length) < this.chain.leastAt(0);
    return {
      data: llr,
      samples: llr.length,
      payloadBits: known,
      iterations: 1,
      doubted: false,
      refused,
      decoded: [],
    };
  }

  /** Undoes the stages from boundary `from` down to `to`. False where a header gives a length that the frame cannot have. */
  run(reception: Reception, from: number, to: number): boolean {
    for (let index = from - 1; index >= to; index--) {
      const stage = this.chain.stage(index);
      if (reception.payloadBits === undefined && readsLength(stage)) {
        reception.payloadBits = this.readLength(stage, reception.data);
        if (
          reception.payloadBits === undefined ||
          this.chain.bitsAt(this.chain.air, reception.payloadBits) !== reception.samples
        )
          return false;
      }
      const { payloadBits, data } = reception;
      const bits =
        payloadBits !== undefined && this.chain.follows(index)
          ? this.chain.bitsAt(index, payloadBits)
          : (this.inverses[index]?.get(bitsOf(data)) ?? bitsOf(data));
      this.steps[index]?.(reception, stage.kind === "filter" ? bitsOf(data) : bits);
    }
    return true;
  }

  /** The payload's bits, from the header. `llr` must hold at least the shortest frame. */
  measure(llr: Int8Array): number | undefined {
    const { chain } = this;
    const reception = this.begin(llr.subarray(0, chain.leastAt(chain.air)), chain.leastAt(0));
    this.run(reception, chain.air, chain.measuredBy + 1);
    return this.readLength(chain.stage(chain.measuredBy) as Header, reception.data);
  }

  /** The bits that the decoders changed. */
  corrected({ decoded }: Reception): number {
    return decoded.reduce((count, { llr, message }, order) => {
      const word = this.encodeAgain(order, message);
      return count + countMended(llr, word.bytes, this.carriedBits(order), word.bits, 1);
    }, 0);
  }

  /** Takes one decoder's answer, and judges it. */
  conclude(reception: Reception, llr: Int8Array, message: Frame, status: number): void {
    const order = reception.decoded.push({ llr, message }) - 1;
    const { spareEvidence, vouch, stage } = this.decoding.codes[order] as StageDecoding;
    reception.data = message;
    if (this.decoding.codes.length === 1) reception.iterations = status;
    if (status < 0) {
      reception.doubted = true;
    } else if (spareEvidence !== undefined) {
      reception.refused ||= this.evidence(order, llr, message) < message.bits + spareEvidence;
    } else if (reception.doubted && vouch !== undefined) {
      const word = this.encodeAgain(order, message);
      const before = reception.decoded[order - 1]?.llr as Int8Array;
      reception.doubted =
        countMended(llr, word.bytes, 0, word.bits, symbolBitsOf(stage)) > vouch.mostMended &&
        !(vouch.joint && this.evidence(order - 1, before, word) >= message.bits + JOINT_VOUCH_BITS);
    }
  }

  private carriedBits(order: number): number {
    const { stage } = this.decoding.codes[order] as StageDecoding;
    return stage.kind === "kernel-code" ? stage.carriedBits : 0;
  }

  private encodeAgain(order: number, message: Frame): Frame {
    const { stage } = this.decoding.codes[order] as StageDecoding;
    const bits = stage.length(message.bits);
    const bytes = new Uint8Array(byteLength(bits));
    this.encoders[order] ??= stageEncoder(stage);
    this.encoders[order](message, bytes);
    return { bytes, bits };
  }

  private evidence(order: number, llr: Int8Array, message: Frame): number {
    const word = this.encodeAgain(order, message);
    return weighEvidence(EVIDENCE, llr, word.bytes, this.carriedBits(order), word.bits);
  }

  private readLength(header: Header, data: Data): number | undefined {
    const bytes = header.readLength?.(this.headerState as object, asLlrs(data, 1)) ?? -1;
    return bytes < 0 ? undefined : 8 * bytes;
  }

  private stepOf(index: number): (reception: Reception, bits: number) => void {
    const stage = this.chain.stage(index);
    const hardLlr = hardLlrAt(this.decoding, index);
    if (isSoft(stage)) {
      const pass = softPass(stage);
      return (reception, bits) => {
        const { data } = reception;
        const isTrim = stage.kind === "pad" && !(data instanceof Int8Array);
        reception.data = isTrim ? { bytes: data.bytes, bits } : pass.unwrap(asLlrs(data, hardLlr), bits);
      };
    }
    if (stage.kind === "check") {
      const state = stage.state("server");
      return (reception, bits) => {
        const { bytes } = asBits(reception.data);
        reception.refused ||= !stage.holds(state, bytes, bits);
        reception.data = { bytes, bits };
      };
    }
    if (stage.kind === "stuffing") {
      const state = stage.state();
      return (reception) => {
        const frame = asBits(reception.data);
        const bytes = frame.bytes.slice();
        const bits = stage.unstuff(state, bytes, frame.bits);
        const carried = this.chain.lengthsAt(index).includes(bits);
        reception.refused ||= !carried;
        reception.data = { bytes, bits: carried ? bits : this.chain.leastAt(index) };
      };
    }
    const code = this.decoding.codes.find((each) => each.index === index) as StageDecoding;
    const decode = stageDecoder(code, this.decoding);
    const rounds = this.decoding.secondPass?.rounds ?? 0;
    return (reception, bits) => {
      let llr = asLlrs(reception.data, hardLlr);
      const message = { bytes: new Uint8Array(byteLength(bits)), bits };
      let status = decode(llr, message);
      const [inner] = reception.decoded;
      // Noise is not worth the time.
      const isSignal =
        status < 0 &&
        rounds > 0 &&
        inner !== undefined &&
        this.evidence(0, inner.llr, inner.message) >= inner.message.bits;
      for (let round = 0; isSignal && status < 0 && round < rounds; round++) {
        llr = this.hearAgain(reception, llr, message);
        status = decode(llr, message);
      }
      this.conclude(reception, llr, message, status);
    };
  }

  /** One round of the second pass: from the outer decoder's last input and guess, to its next input. */
  private hearAgain(reception: Reception, llr: Int8Array, guess: Frame): Int8Array {
    const { soft, words } = this.decoding.secondPass as SecondPass;
    const [inner, outer] = this.decoding.codes as [StageDecoding, StageDecoding];
    const { llr: heard, message } = reception.decoded[0] as Reception["decoded"][number];
    let pins = new Int16Array(words?.sentBits ?? 0);
    if (words !== undefined) {
      pinDecodedWords(words, llr, this.encodeAgain(1, guess).bytes, pins);
      for (const stage of this.chain.stages.slice(outer.index + 1, inner.index).filter(isSoft))
        pins = softPass(stage).spread?.(pins) ?? pins;
    }
    const out = new Int8Array(message.bits);
    this.softState ??= soft.receiver(this.decoding.settings);
    soft.decode(this.softState, heard, heard.length, pins, message.bits, out);
    sliceLlrs(out, message.bits, message.bytes);
    reception.data = out;
    this.run(reception, inner.index, outer.index + 1);
    return reception.data as Int8Array;
  }
}

/** The iterations, or FAILED. */
export function statusOf({ iterations, doubted, refused }: Reception): number {
  return doubted || refused ? FAILED : iterations;
}
