// A chain's stages, as steps that each work on the whole frame.
import type { Chain } from "../../src/core/chain/chain.ts";
import type { CodeStage, Filter, Placement, Stage } from "../../src/core/chain/stage.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../src/math/numeric/arrays.ts";
import { MOST_DEVICE_TABLE } from "../../src/stages/scrambler/scrambler.ts";
import { type Argument, call, callExternal, compute, type Step } from "../compile/program.ts";
import { type Builder, partly, run } from "./builder.ts";
import { encoderFunction, type Suffixes } from "./nested.ts";
import type { StrideGather } from "./send.kernel.ts";
import { bytesOf, type Count, mapped } from "./values.ts";

/** Packed bits in an array of the caller's or of the workspace. */
export interface Bits {
  readonly array: Argument;
  readonly bits: Count;
}

/** The steps that encode one code's message, from a fresh state unless `state` runs on. */
export function encodeSteps(
  builder: Builder,
  stage: CodeStage,
  part: string,
  from: Bits,
  to: Argument,
  state?: object,
): Step[] {
  if (stage.kind === "kernel-code") {
    const own = state ?? stage.sender();
    const begin = state === undefined && stage.beginSending ? [run(stage.beginSending, own)] : [];
    return [...begin, run(stage.encode, own, from.array, from.bits, to)];
  }
  const { blocks, code } = stage;
  if (blocks === undefined) return [callExternal(encoderFunction(part), from.array, to)];
  const message = builder.buffer(Uint8Array, "block", byteLength(code.messageBits));
  const word = builder.buffer(Uint8Array, "word", byteLength(code.sentBits));
  return [
    call(
      "encodeInBlocks",
      { blocks, encode: encoderFunction(part), message, word },
      from.array,
      from.bits,
      to,
    ),
  ];
}

type Gather = Omit<StrideGather, "randomiser" | "headerBytes">;

function strideGather(stride: number, bits: number): Gather {
  const places = upTo(8).map((bit) => (bit * stride) % bits);
  const distance = Uint16Array.from(places, (place) => place >> 3);
  return {
    frameBytes: bits / 8,
    byteStride: stride % (bits / 8),
    distance,
    farthest: Math.max(...distance),
    bitPlace: Uint8Array.from(places, (place) => 7 - (place & 7)),
  };
}

/** What a filter with no feedback XORs into a frame. */
function sequenceOf(filter: Filter, bytes: number): Uint8Array {
  const state = filter.state("server");
  filter.beginSending(state);
  return new Uint8Array(bytes).map(() => filter.sendByte(state, 0));
}

/** Stages that cannot work where the frame lies. */
function moves({ kind }: Stage): boolean {
  return kind === "code" || kind === "kernel-code" || kind === "placement" || kind === "stuffing";
}

/** Gives the steps for the stages below boundary `end`, which leave their frame in `output`. */
export class Sender {
  /** What starts the stages that run on from frame to frame. Only a framer keeps those. */
  readonly beginnings: Step[] = [];
  /** The filters that an interleaver has run, and the headers for which it has left room. */
  private readonly fused = new Set<Stage>();
  private readonly builder: Builder;
  private readonly chain: Chain;
  private readonly suffixes: Suffixes;
  private readonly end: number;
  private readonly runsOn: boolean;
  private readonly moving: readonly number[];

  constructor(
    builder: Builder,
    chain: Chain,
    suffixes: Suffixes,
    options: { readonly end?: number; readonly runsOn?: boolean } = {},
  ) {
    this.builder = builder;
    this.chain = chain;
    this.suffixes = suffixes;
    this.end = options.end ?? chain.air;
    this.runsOn = options.runsOn ?? false;
    this.moving = upTo(this.end).filter((index) => moves(chain.stage(index)));
  }

  /** From the payload, which is only read, up to boundary `to`. */
  fromPayload(payload: Bits, output: Argument, to: number = this.end): [Step[], Bits] {
    if (this.moving[0] === 0 && this.gatherAt(0) === undefined)
      return this.between(0, to, payload, output, payload.bits);
    const array = this.bufferBefore(0, output);
    const [steps, frame] = this.between(0, to, { array, bits: payload.bits }, output, payload.bits);
    return [[call("copyBytes", payload.array, 0, bytesOf(payload.bits), array), ...steps], frame];
  }

  between(from: number, to: number, first: Bits, output: Argument, payloadBits: Count): [Step[], Bits] {
    const steps: Step[] = [];
    let frame = first;
    for (let index = from; index < to; index++) {
      const stage = this.chain.stage(index);
      const array = moves(stage) ? this.bufferBefore(this.moving.indexOf(index) + 1, output) : frame.array;
      const lengths = new Map(this.chain.lengthsAt(index).map((bits) => [bits, stage.length(bits)]));
      let bits = mapped(frame.bits, lengths);
      if (stage.kind === "stuffing") {
        const stuffed = run(stage.stuff, stage.state(), frame.array, frame.bits, array).named("stuffed");
        steps.push(stuffed);
        bits = stage.lengths.length === 1 && !this.runsOn ? (stage.lengths[0] as number) : stuffed;
      } else {
        if (typeof bits === "object" && "named" in bits && bits !== frame.bits) {
          bits = bits.named("bits");
          steps.push(bits);
        }
        steps.push(...this.stepsOf(index, frame, { array, bits }, payloadBits));
      }
      frame = { array, bits };
    }
    return [steps, frame];
  }

  /** Where the frame lies before one of the stages that move it. C takes turns between the output and one buffer. */
  bufferBefore(order: number, output: Argument): Argument {
    const { builder, moving } = this;
    const room = (at: number): number =>
      byteLength(this.chain.mostAt(moving[at] as number)) * (this.gatherAt(moving[at] as number) ? 2 : 1);
    if (order === moving.length) return output;
    if (!builder.inC) return builder.buffer(Uint8Array, `frame${order}`, room(order));
    if (this.gatherAt(moving[order] as number))
      return builder.buffer(Uint8Array, `codeword${order}`, room(order));
    const spare = upTo(moving.length).filter(
      (at) => (moving.length - at) % 2 === 1 && !this.gatherAt(moving[at] as number),
    );
    if (!spare.includes(order)) return output;
    const isRead = (at: number): boolean => at > 0 || moving[0] !== 0;
    return builder.buffer(Uint8Array, "frame", Math.max(...spare.filter(isRead).map(room)));
  }

  private gatherAt(index: number): Gather | undefined {
    const [stage, [bits = 0, other]] = [this.chain.stage(index), this.chain.lengthsAt(index)];
    const pays = this.builder.tuning !== "size" && other === undefined && bits % 8 === 0 && bits < 2 ** 18;
    return pays && stage.kind === "placement" && stage.stride !== undefined
      ? strideGather(stage.stride, bits)
      : undefined;
  }

  private placementSteps(stage: Placement, index: number, from: Bits, to: Bits): Step[] {
    const gather = this.gatherAt(index);
    if (gather !== undefined) {
      const [next, after] = this.chain.stages.slice(index + 1, this.end);
      const tabulates =
        next?.kind === "filter" && next.feedback === undefined && gather.frameBytes <= MOST_DEVICE_TABLE;
      const header = tabulates ? after : next;
      if (tabulates) this.fused.add(next);
      if (header?.kind === "header") this.fused.add(header);
      const randomiser = tabulates ? sequenceOf(next, gather.frameBytes) : new Uint8Array(0);
      const headerBytes = header?.kind === "header" ? header.bytes : 0;
      return [call("gatherByStride", { ...gather, randomiser, headerBytes }, from.array, to.array)];
    }
    const state = stage.state();
    return [
      beginPlacement(stage, state, from.bits),
      call("placeBytes", partly(stage.nextPlace, state), from.array, to.bits, to.array),
    ];
  }

  private stepsOf(index: number, from: Bits, to: Bits, payloadBits: Count): Step[] {
    const { builder } = this;
    const stage = this.chain.stage(index);
    const keeps = this.runsOn && stage.runsOn === true;
    switch (stage.kind) {
      case "filter": {
        if (this.fused.has(stage)) return [];
        const state = stage.state(builder.tuning);
        const begin = run(stage.beginSending, state);
        if (keeps) this.beginnings.push(begin);
        return [
          ...(keeps ? [] : [begin]),
          call("filterBytes", partly(stage.sendByte, state), from.array, bytesOf(from.bits)),
        ];
      }
      case "header": {
        const state = stage.state();
        const key =
          stage.key !== "payload"
            ? from.bits
            : typeof payloadBits === "number"
              ? payloadBits / 8
              : compute(">>", payloadBits, 3);
        return [
          ...(this.fused.has(stage)
            ? []
            : [call("moveFrameUp", from.array, bytesOf(from.bits), stage.bytes)]),
          ...(stage.begin ? [run(stage.begin, state, key)] : []),
          call("writeHeader", partly(stage.byteAt, state), stage.bytes, from.array),
        ];
      }
      case "placement":
        return this.placementSteps(stage, index, from, to);
      case "pad":
        return [call("padFrame", from.array, from.bits, to.bits)];
      case "check":
        return [run(stage.append, stage.state(builder.tuning), from.array, from.bits)];
      case "code":
        return encodeSteps(builder, stage, `${builder.request.name}_${this.suffixes(stage)}`, from, to.array);
      case "kernel-code": {
        const state = keeps ? stage.sender() : undefined;
        if (state && stage.beginSending) this.beginnings.push(run(stage.beginSending, state));
        return encodeSteps(builder, stage, "", from, to.array, state);
      }
      default:
        return [];
    }
  }
}

/** A kernel that needs no length has no parameter for it. */
export function beginPlacement({ begin }: Placement, state: object, bits: Count): Step {
  return begin.length > 1 ? run(begin, state, bits) : run(begin, state);
}

/** Zeroes the pad bits, where there may be any. */
export function clearSteps({ array, bits }: Bits, lengths: readonly number[]): Step[] {
  return lengths.every((each) => each % 8 === 0) ? [] : [call("clearPadding", array, bits)];
}
