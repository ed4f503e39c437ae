import type { JsonObject } from "../../input/json.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import type { Code, Decoder, Encoder, Packing } from "../code.ts";
import type { DecoderOptions } from "../decoding/options.ts";
import { Chain, describeLengths } from "./chain.ts";
import { chainDecoder } from "./decoder.ts";
import { openSender } from "./send.ts";
import { type ChainDecoding, checkBefore, type OptionsFor, planDecoding } from "./verdict.ts";

/** What a recipe says of its chain, beside the stages. */
export interface ChainIdentity {
  readonly name: string;
  readonly family: string;
  id(): number;
  /** Its own fields for `inspect`. */
  describe?(): JsonObject;
  readonly symbolBits?: number | undefined;
  readonly density?: number | undefined;
  readonly packing?: Packing | undefined;
  readonly optionsFor?: OptionsFor;
  /** Whether it is used through its framer and deframer, and not a frame of fixed length at a time. */
  readonly isLink?: boolean;
}

/** The chain for the longest payload that is always carried. */
function longestFrame(chain: Chain): Chain {
  if (chain.lengthsAt(0).length === 1 && chain.follows(chain.air)) return chain;
  const at = chain.stages.findIndex(({ kind }) => kind === "stuffing");
  const fits = (bits: number): boolean => at < 0 || chain.bitsAt(at + 1, bits) <= chain.mostAt(at + 1);
  const payloadBits = chain.lengthsAt(0).findLast(fits) ?? chain.leastAt(0);
  const stages = chain.stages.map((stage) =>
    stage.kind === "stuffing" ? stage.filledTo(chain.bitsAt(at + 1, payloadBits)) : stage,
  );
  return new Chain([payloadBits], stages);
}

/** A chain as a CODE. Where lengths vary, its message is the longest payload, sent from a fresh state. */
export class ChainCode implements Code {
  readonly name: string;
  readonly family: string;
  readonly messageBits: number;
  readonly sentBits: number;
  readonly symbolBits?: number;
  readonly density?: number;
  readonly packing: Packing | undefined;
  readonly isLink: boolean;
  /** Only a framer takes payloads of other lengths. */
  readonly lengths = undefined;
  /** What is sent. */
  readonly chain: Chain;
  /** What a deframer receives: that, and the link's other forms. */
  readonly formats: readonly Chain[];
  /** What `createEncoder` and `createDecoder` run. */
  readonly frame: Chain;
  private readonly identity: ChainIdentity;

  constructor(identity: ChainIdentity, chain: Chain, others: readonly Chain[] = []) {
    this.identity = identity;
    this.name = identity.name;
    this.family = identity.family;
    if (identity.symbolBits !== undefined) this.symbolBits = identity.symbolBits;
    if (identity.density !== undefined) this.density = identity.density;
    this.packing = identity.packing;
    this.isLink = identity.isLink ?? false;
    this.chain = chain;
    this.formats = [chain, ...others].map((format) => format.withoutPreamble());
    this.frame = longestFrame(chain);
    this.messageBits = this.frame.mostAt(0);
    this.sentBits = this.frame.mostAt(this.frame.air);
  }

  get id(): number {
    return this.identity.id();
  }

  describe(): JsonObject {
    const { chain } = this;
    const stages = chain.stages.map(({ name, summary }, index) => ({
      stage: name,
      gives: describeLengths(chain.lengthsAt(index + 1)),
      does: summary,
    }));
    return { ...this.identity.describe?.(), stages };
  }

  createEncoder(): Encoder {
    const { frame, messageBits } = this;
    const standing = frame.stages.map((stage) => ({ ...stage, runsOn: false }));
    const send = openSender(new Chain([messageBits], standing));
    return {
      encode(message, codeword) {
        const bytes = message.subarray(0, byteLength(messageBits));
        codeword.set(send({ bytes, bits: messageBits })?.bytes ?? []);
      },
    };
  }

  strongest(): DecoderOptions {
    const index = this.frame.stages.findLastIndex(({ kind }) => kind === "code");
    const stage = this.frame.stages[index];
    return (
      (stage?.kind === "code" && stage.code.strongest?.(checkBefore(this.frame, index)?.bits ?? 0)) || {}
    );
  }

  decoding(options: DecoderOptions, chain: Chain = this.frame): ChainDecoding {
    return planDecoding(this.name, chain, options, this.identity.optionsFor);
  }

  /** One for each of `formats`. A form with no nested code has nothing to take the options. */
  formatDecodings(options: DecoderOptions): ChainDecoding[] {
    return this.formats.map((chain, index) =>
      this.decoding(index === 0 || chain.stages.some(({ kind }) => kind === "code") ? options : {}, chain),
    );
  }

  createDecoder(options: DecoderOptions): Decoder {
    return chainDecoder(this.decoding(options));
  }
}
