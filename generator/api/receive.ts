// A chain run backward, as steps. It follows the model's ChainReceiver, stage for stage.
import type { Chain } from "../../src/core/chain/chain.ts";
import { hardLlrAt } from "../../src/core/chain/receive.ts";
import { type Header, readsLength } from "../../src/core/chain/stage.ts";
import { isSoft } from "../../src/core/chain/unwrap.ts";
import {
  EVIDENCE,
  JOINT_VOUCH_BITS,
  type SecondPass,
  type StageDecoding,
  symbolBitsOf,
} from "../../src/core/chain/verdict.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import {
  type Argument,
  type CallerArray,
  call,
  callEntry,
  callExternal,
  compute,
  type Entry,
  hardLlrs,
  input,
  output,
  type Step,
  scalar,
} from "../compile/program.ts";
import type { Part } from "../plan/part.ts";
import { type Builder, run } from "./builder.ts";
import { decoderFunction } from "./nested.ts";
import { type Fused, fuse, spreadSteps } from "./passes.ts";
import { againName, type Receiving } from "./receiving.ts";
import { type Bits, clearSteps, encodeSteps } from "./send.ts";
import {
  and,
  bytesOf,
  type Count,
  either,
  isAmong,
  less,
  mapped,
  not,
  or,
  plus,
  result,
  type Truth,
} from "./values.ts";

/** A frame on its way back. */
export interface Data extends Bits {
  readonly kind: "llr" | "bits";
}

interface Decoded {
  readonly code: StageDecoding;
  readonly llr: Argument;
  readonly message: Bits;
  readonly sentBits: Count;
  word?: Argument;
}

/** The steps of one entry. */
export class Reception {
  readonly steps: Step[] = [];
  data: Data;
  iterations: Count = 1;
  private readonly receiving: Receiving;
  private readonly builder: Builder;
  private readonly chain: Chain;
  private readonly samples: Count;
  private payloadBits: Count | undefined;
  private doubted: Truth = false;
  private refused: Truth = false;
  private readonly decoded: Decoded[] = [];

  constructor(receiving: Receiving, data: Data, payloadBits?: Count) {
    const { chain } = receiving.decoding;
    const [only, other] = chain.lengthsAt(0);
    this.receiving = receiving;
    this.builder = receiving.builder;
    this.chain = chain;
    this.data = data;
    this.samples = data.bits;
    this.payloadBits = payloadBits ?? (other === undefined ? only : undefined);
  }

  get ok(): Truth {
    return not(or(this.doubted, this.refused));
  }

  /** Erasures decode as zeros, which are a word of an outer code too. */
  refuseSilence(): void {
    const { kind, array, bits } = this.data;
    if (kind === "llr" && this.receiving.decoding.codes.length > 1)
      this.refused = less(this.keep("heard", call("countHeard", array, bits)), this.chain.leastAt(0));
  }

  /** Undoes the stages from boundary `from` down to `to`. `message` may take the last decoder's answer. */
  run(from: number, to: number, message?: Argument): void {
    for (let boundary = from; boundary > to; ) {
      const index = boundary - 1;
      const stage = this.chain.stage(index);
      if (this.payloadBits === undefined && readsLength(stage)) this.takeLength(stage);
      if (isSoft(stage)) {
        const fused = fuse(this.chain, boundary, to);
        this.unwrap(fused);
        boundary = fused.to;
        continue;
      }
      const bits = this.bitsAt(index, boundary);
      if (stage.kind === "check") {
        const { array } = this.sliced();
        const state = this.receiving.state(`check ${index}`, () => stage.state(this.builder.tuning));
        this.refused = or(this.refused, not(this.keep("checked", run(stage.holds, state, array, bits))));
        this.data = { kind: "bits", array, bits };
      } else if (stage.kind === "stuffing") {
        const [frame, array] = [
          this.sliced(),
          this.builder.buffer(Uint8Array, "unstuffed", byteLength(this.room(boundary))),
        ];
        this.steps.push(call("copyBytes", frame.array, 0, bytesOf(frame.bits), array));
        const state = this.receiving.state("stuffing", () => stage.state());
        const found = this.keep("found", run(stage.unstuff, state, array, frame.bits));
        const carried = isAmong(found, this.chain.lengthsAt(index));
        this.refused = or(this.refused, not(carried));
        const least = this.chain.leastAt(index);
        this.data = {
          kind: "bits",
          array,
          bits: least === this.chain.mostAt(index) ? least : this.held("bits", either(carried, found, least)),
        };
      } else {
        this.decode(index, bits, index === 0 ? message : undefined);
      }
      boundary = index;
    }
  }

  /** The payload's bytes, or -1, from data that starts with the header. */
  readLength(header: Header): Step {
    const state = this.receiving.state("length", () => header.state());
    return this.keep(
      "length",
      run(header.readLength as NonNullable<Header["readLength"]>, state, this.asLlrs(1)),
    );
  }

  /** What a payload has become at a boundary. */
  grown(payloadBits: Count, boundary: number): Count {
    if (typeof payloadBits === "number") return this.chain.bitsAt(boundary, payloadBits);
    return mapped(
      payloadBits,
      new Map(this.chain.lengthsAt(0).map((bits) => [bits, this.chain.bitsAt(boundary, bits)])),
    );
  }

  /** Takes one decoder's answer, and judges it. */
  conclude(code: StageDecoding, llr: Argument, sentBits: Count, message: Bits, status: Count): void {
    const before = this.decoded.at(-1);
    const decoded: Decoded = { code, llr, message, sentBits };
    const { spareEvidence, vouch } = code;
    this.decoded.push(decoded);
    this.data = { kind: "bits", ...message };
    if (this.receiving.decoding.codes.length === 1) this.iterations = status;
    if (spareEvidence !== undefined) {
      const evidence = this.keep("evidence", this.evidence(decoded, this.wordOf(decoded)));
      this.refused = or(this.refused, less(evidence, plus(message.bits, spareEvidence)));
    } else if (vouch !== undefined && before !== undefined) {
      const word = this.wordOf(decoded);
      const mended = call("countMended", llr, word, 0, sentBits, symbolBitsOf(code.stage));
      let unsure: Truth = vouch.mostMended < 0 || less(vouch.mostMended, mended);
      if (vouch.joint) {
        const both = this.wordOf({ ...before, message: { array: word, bits: sentBits } }, "joint");
        unsure = and(unsure, less(this.evidence(before, both), plus(message.bits, JOINT_VOUCH_BITS)));
      }
      const doubted = and(this.doubted, unsure);
      this.doubted = typeof doubted === "boolean" ? doubted : this.keep("doubted", doubted);
    }
    this.doubted = or(this.doubted, less(status, 0));
  }

  /** The bits that the decoders changed. */
  corrected(): Count {
    return this.decoded.reduce((total: Count, decoded) => {
      const count = call(
        "countMended",
        decoded.llr,
        this.wordOf(decoded),
        carriedBits(decoded.code),
        decoded.sentBits,
        1,
      );
      return plus(total, this.keep("mended", count));
    }, 0);
  }

  /** Leaves the payload in `to`. */
  deliver(to: Argument): void {
    const { kind, array, bits } = this.data;
    if (kind === "llr") this.steps.push(call("sliceLlrs", array, bits, to));
    else if (array !== to)
      this.steps.push(
        call("copyBytes", array, 0, bytesOf(bits), to),
        ...clearSteps({ array: to, bits }, this.chain.lengthsAt(0)),
      );
  }

  /** The LLRs in an array of the workspace or the caller's, as a nested decoder needs them. */
  plainLlrs(index: number, mustCopy: boolean = false): Argument {
    if (this.data.kind === "llr" && !mustCopy) return this.data.array;
    const llr = this.builder.buffer(Int8Array, `llr${index + 1}`, this.chain.mostAt(index + 1));
    this.steps.push(
      call("copyLlrs", this.asLlrs(hardLlrAt(this.receiving.decoding, index)), this.data.bits, llr),
    );
    return llr;
  }

  private keep(name: string, step: Step): Step {
    const named = step.named(name);
    this.steps.push(named);
    return named;
  }

  private held(name: string, count: Count): Count {
    return typeof count === "object" && "named" in count && !this.steps.includes(count)
      ? this.keep(name, count)
      : count;
  }

  /** A search for flags hands over some samples before the frame too. */
  private room(boundary: number): number {
    const isFlagged = !this.chain.follows(boundary) && typeof this.samples !== "number";
    return (
      this.chain.mostAt(boundary) +
      (isFlagged && this.chain.stages.every(({ sync }) => sync === undefined) ? 32 : 0)
    );
  }

  /** At a boundary below `known`, whose bits the data has. */
  private bitsAt(boundary: number, known: number): Count {
    if (this.payloadBits !== undefined && this.chain.follows(boundary))
      return this.held("bits", this.grown(this.payloadBits, boundary));
    let { bits } = this.data;
    for (let index = known - 1; index >= boundary; index--) {
      const { kind } = this.chain.stage(index);
      if (kind !== "filter" && kind !== "stuffing") bits = mapped(bits, this.chain.inverse(index));
    }
    return this.held("bits", bits);
  }

  private asLlrs(size: number): Argument {
    const { kind, array } = this.data;
    return kind === "llr"
      ? array
      : hardLlrs(array as CallerArray | Uint8Array, 8 * (array as Uint8Array).length, size);
  }

  private sliced(): Bits {
    const { kind, array, bits } = this.data;
    if (kind === "bits") return this.data;
    const bytes = this.builder.buffer(Uint8Array, "signs", byteLength((array as Int8Array).length));
    this.steps.push(call("sliceLlrs", array, bits, bytes));
    return { array: bytes, bits };
  }

  private takeLength(header: Header): void {
    const bytes = this.readLength(header);
    const payloadBits = this.keep(
      "payloadBits",
      compute("<<", compute("max", bytes, this.chain.leastAt(0) / 8), 3),
    );
    const fits = compute("==", this.grown(payloadBits, this.chain.air), this.samples);
    this.refused = or(this.refused, or(less(bytes, 0), not(fits)));
    this.payloadBits = payloadBits;
  }

  private unwrap(fused: Fused): void {
    const { from, to, outer, inner, placement, headerBits } = fused;
    const { builder, data } = this;
    const count = placement && this.bitsAt(to + 1, from);
    const bits = this.bitsAt(to, from);
    const onlyCuts = outer.length + inner.length === 0 && placement === undefined;
    // A decoder in AssemblyScript may take its length from its array.
    if (onlyCuts && headerBits === 0 && (data.kind === "bits" || builder.inC)) {
      this.data = { ...data, bits };
    } else if (onlyCuts && data.kind === "bits") {
      const array = builder.buffer(Uint8Array, `bytes${to}`, byteLength(this.room(to)));
      this.steps.push(call("copyBytes", data.array, headerBits / 8, bytesOf(bits), array));
      this.data = { kind: "bits", array, bits };
    } else {
      const loop = this.receiving.loop(fused);
      const inPlace = builder.inC && placement === undefined && this.scratch === data.array;
      const array = inPlace ? data.array : builder.buffer(Int8Array, `llr${to}`, this.room(to));
      const heard = this.asLlrs(hardLlrAt(this.receiving.decoding, from - 1));
      this.steps.push(...loop.begin(bits), call("unwrapLlrs", loop.pass, heard, count ?? bits, array));
      this.scratch = array;
      this.data = { kind: "llr", array, bits };
    }
  }

  /** The LLRs that the last loop wrote. */
  private scratch: Argument | undefined;

  private decode(index: number, bits: Count, given: Argument | undefined): void {
    const { builder, data } = this;
    const { codes, secondPass } = this.receiving.decoding;
    const code = codes.find((each) => each.index === index) as StageDecoding;
    const fits = given !== undefined && code.stage.kind === "code" && code.stage.blocks === undefined;
    const array = fits
      ? given
      : builder.buffer(Uint8Array, `message${index}`, byteLength(this.chain.mostAt(index)));
    const [inner] = this.decoded;
    const llr = this.asLlrs(code.hardLlr);
    let status = this.answer(code, { array, bits });
    if (secondPass !== undefined && inner !== undefined) {
      const isSignal = this.keep(
        "isSignal",
        not(less(this.evidence(inner, this.wordOf({ ...inner })), inner.message.bits)) as Step,
      );
      const again = this.receiving.state(`again ${typeof this.payloadBits}`, () =>
        this.roundOf(secondPass, inner, code, llr),
      );
      for (let round = 0; round < secondPass.rounds; round++) {
        const retried = callEntry(again, inner.llr, this.payloadBits ?? 0, array);
        status = this.held("status", either(and(isSignal, less(status, 0)), retried, status));
      }
    }
    this.conclude(code, llr, data.bits, { array, bits }, status);
    // Both passes then leave the outer decoder's input in the same buffer.
    if (secondPass !== undefined && inner === undefined)
      this.data = { kind: "llr", array: this.plainLlrs(index - 1), bits };
  }

  /** Runs a decoder on the data. */
  private answer(code: StageDecoding, { array, bits }: Bits): Count {
    const { builder, receiving, data } = this;
    const { stage, hardLlr, index } = code;
    const llr = this.asLlrs(hardLlr);
    let status: Count = 1;
    if (stage.kind === "kernel-code") {
      const state = receiving.state(`decoder ${index}`, () =>
        stage.receiver(receiving.decoding.settings, code.check),
      );
      this.steps.push(run(stage.decode, state, llr, bits, array));
    } else {
      const member = receiving.suffixes(stage);
      const part = receiving.parts.get(member) as Part;
      const nested = (name: string): ReturnType<typeof decoderFunction> => ({
        ...decoderFunction(part.name, member, name, [1]),
        result: [-1, 32767],
      });
      const { blocks } = stage;
      if (blocks !== undefined) {
        const word = builder.buffer(Int8Array, "word", blocks.sentBits);
        const message = builder.buffer(Uint8Array, "decoded", byteLength(blocks.messageBits));
        const decoder = receiving.state(`decoder ${index}`, () => ({
          blocks,
          decode: nested("decode"),
          word,
          message,
        }));
        status = this.keep("status", call("decodeInBlocks", decoder, llr, bits, array));
      } else if (data.kind === "bits" && builder.inC && part.features.includes("decodeHard")) {
        status = this.keep("status", callExternal(nested("decode_hard"), data.array, array));
      } else {
        status = this.keep("status", callExternal(nested("decode"), this.plainLlrs(index), array));
      }
    }
    return status;
  }

  /** One round of the second pass, as the model's `hearAgain`. `last` is the outer decoder's input. */
  private roundOf({ soft, words }: SecondPass, inner: Decoded, outer: StageDecoding, last: Argument): Entry {
    const { builder, receiving, chain } = this;
    const { index } = inner.code;
    const heard = input("heard", "Int8Array", chain.mostAt(index + 1));
    const payload = scalar("payloadBits", chain.leastAt(0), chain.mostAt(0));
    const guess = output("guess", "Uint8Array", byteLength(chain.mostAt(outer.index)));
    const payloadBits = typeof this.payloadBits === "number" ? this.payloadBits : payload;
    const [bits, out] = [
      this.grown(payloadBits, index),
      builder.buffer(Int8Array, `llr${index}`, chain.mostAt(index)),
    ];
    const round = new Reception(receiving, { kind: "llr", array: out, bits }, payloadBits);
    const message = { array: guess, bits: this.grown(payloadBits, outer.index) };
    const pins = builder.buffer(Int16Array, "pins", words === undefined ? 0 : chain.mostAt(index));
    if (words !== undefined) {
      const word = round.wordOf({ code: outer, llr: last, message, sentBits: words.sentBits });
      const pin = (beliefs: Argument): Step => call("pinDecodedWords", words, last, word, beliefs);
      round.steps.push(
        ...spreadSteps(builder, chain, [outer.index, index], (fused) => receiving.loop(fused), pin, pins),
      );
    }
    const state = receiving.state("soft", () => soft.receiver(receiving.decoding.settings));
    round.steps.push(
      run(soft.decode, state, heard, this.grown(payloadBits, index + 1), pins, bits, out),
      call("sliceLlrs", out, bits, inner.message.array),
    );
    round.run(index, outer.index + 1);
    const status = round.answer(outer, message);
    const comment = "Decodes the inner code again, with soft output, and then the outer one.";
    return {
      name: "second_pass",
      comment,
      parameters: [heard, payload, guess],
      steps: [...round.steps, result(status)],
    };
  }

  private wordOf(decoded: Decoded, name: string = "again"): Argument {
    if (decoded.word !== undefined && name === "again") return decoded.word;
    const { builder, receiving } = this;
    const { stage, index } = decoded.code;
    const word = builder.buffer(Uint8Array, `${name}${index}`, byteLength(this.chain.mostAt(index + 1)));
    const suffix = stage.kind === "code" ? receiving.suffixes(stage) : "";
    if (suffix !== "") receiving.encodedAgain.add(suffix);
    this.steps.push(
      ...encodeSteps(builder, stage, againName(builder.request.name, suffix), decoded.message, word),
    );
    decoded.word = word;
    return word;
  }

  private evidence({ code, llr, sentBits }: Decoded, word: Argument): Step {
    return call("weighEvidence", EVIDENCE, llr, word, carriedBits(code), sentBits);
  }
}

function carriedBits({ stage }: StageDecoding): number {
  return stage.kind === "kernel-code" ? stage.carriedBits : 0;
}
